"""`names` and `refers_to`: who each argument is."""

from collections.abc import Sequence

from ..labels import Record
from ..record.fields import Mention
from ..text.plain import plain_text
from .bare import names_in
from .endings import NOTHING, WINDOW, ending_of
from .folding import fold_document
from .mending import Name
from .mentions import Names
from .references import Resolver, Use
from .standins import STAND_INS

LONGEST_PAIR = 120  # of two mentions further apart, `refers_to` is the later


def add_names(record: Record, mentions: Sequence[Mention] = ()) -> None:
    """Without mentions, only names of a telling shape are found."""
    events = [*record["events"], *record.get("embedded_events", ())]
    if not events:
        return
    written = record["text"]
    text = fold_document(written)
    names = Names(record, text, mentions)
    found: dict[tuple[int, int], list[Name]] = {}
    stand_ins = []
    for event in events:
        for argument in (*event["arguments"], event["source"]) if "source" in event else event["arguments"]:
            if (role := argument["role"]) == "T":
                continue
            if "names" in argument:
                del argument["names"]
                argument.pop("refers_to", None)
            start, end = argument["start"], argument["end"]
            if (phrase := text[start:end]) in STAND_INS:
                stand_ins.append(argument)
            # Most phrases end here: the document has no name yet, and they have no telling shape.
            elif names.types or ending_of(phrase[-WINDOW:], role) is not NOTHING:
                if (own := found.get((start, end))) is None:
                    own = found[start, end] = names_in(names, start, end, role)
                if own:
                    spellings = [plain_text(written[a:b]) for a, b, _ in map(names.in_full, own)]
                    argument["names"] = list(dict.fromkeys(spellings)) if len(own) > 1 else spellings
    if stand_ins and names.ending:
        _resolve(record, names, _uses(events, found), stand_ins)


def _uses(events: list[Record], found: dict[tuple[int, int], list[Name]]) -> dict[tuple[int, int], Use]:
    uses: dict[tuple[int, int], Use] = {}
    for event in events:
        for argument in (*event["arguments"], event["source"]) if "source" in event else event["arguments"]:
            if argument["role"] != "T" and (at := (argument["start"], argument["end"])) not in uses:
                uses[at] = argument, event, found.get(at, [])
    return uses


def _resolve(record: Record, names: Names, uses: dict[tuple[int, int], Use], stand_ins: list[Record]) -> None:
    written = record["text"]
    asked = [uses[argument["start"], argument["end"]] for argument in stand_ins]
    resolved = Resolver(record, names).resolve(list(uses.values()), asked)
    for argument in stand_ins:
        if references := resolved.get(argument["start"]):
            argument["names"] = [plain_text(written[start:end]) for (start, end, _), _ in references]
            start, end = min(mention[0] for _, mention in references), max(mention[1] for _, mention in references)
            if end - start > LONGEST_PAIR:
                start = max(mention[0] for _, mention in references)
            argument["refers_to"] = {"start": start, "end": end, "text": written[start:end]}
