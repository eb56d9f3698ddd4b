"""`names` and `refers_to`: who each argument is."""

from collections.abc import Sequence

from ..labels import Record
from ..record.fields import Mention
from .bare import names_in
from .folding import fold_document
from .mentions import Names
from .standins import PAIRS, STAND_INS, Resolver, Use


def add_names(record: Record, mentions: Sequence[Mention] = ()) -> None:
    """Without mentions, only names of a telling shape are found."""
    events = [*record["events"], *record.get("embedded_events", ())]
    if not events:
        return
    text = fold_document(record["text"])
    names = Names(record, text, mentions)
    uses: dict[tuple[int, int], Use] = {}
    arguments = []
    has_stand_ins = False
    for event in events:
        if "source" in event:
            arguments.append(event["source"])
        for argument in event["arguments"]:
            if argument["role"] == "T":
                continue
            arguments.append(argument)
            start, end = at = argument["start"], argument["end"]
            if at in uses:
                continue
            if text[start:end] in STAND_INS or text[start:end] in PAIRS:
                has_stand_ins = True
                uses[at] = Use(argument, event, [])
            else:
                uses[at] = Use(argument, event, names_in(names, start, end, argument["role"]))
    resolved = Resolver(record, names, uses).resolve() if has_stand_ins else {}
    for argument in arguments:
        argument.pop("names", None)
        argument.pop("refers_to", None)
        at = argument["start"], argument["end"]
        if bearers := resolved.get(at):
            argument["names"] = [names.written(bearer.name) for bearer in bearers if bearer.name]
            start, end = min(b.mention.start for b in bearers), max(b.mention.end for b in bearers)
            argument["refers_to"] = {"start": start, "end": end, "text": record["text"][start:end]}
        elif (use := uses.get(at)) and use.names:
            argument["names"] = list(dict.fromkeys([names.written(names.in_full(name)) for name in use.names]))
