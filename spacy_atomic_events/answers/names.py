"""`names` and `refers_to`: who each argument is."""

from collections.abc import Sequence

from ..labels import Record
from ..record.fields import Mention
from ..text.plain import plain_text
from .bare import names_in
from .folding import fold_document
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
    uses: dict[tuple[int, int], Use] = {}
    asked: list[Use] = []
    pending = []
    for event in events:
        for argument in (*event["arguments"], event["source"]) if "source" in event else event["arguments"]:
            if argument["role"] == "T":
                continue
            if "names" in argument:
                del argument["names"]
                argument.pop("refers_to", None)
            start, end = at = argument["start"], argument["end"]
            is_stand_in = text[start:end] in STAND_INS
            if not (use := uses.get(at)):
                use = uses[at] = argument, event, [] if is_stand_in else names_in(names, start, end, argument["role"])
                if is_stand_in:
                    asked.append(use)
            if is_stand_in:
                pending.append(argument)
            elif use[2]:
                argument["names"] = list(
                    dict.fromkeys([plain_text(written[a:b]) for a, b, _ in map(names.in_full, use[2])])
                )
    resolved = Resolver(record, names).resolve(list(uses.values()), asked) if asked and names.ending else {}
    for argument in pending:
        if references := resolved.get(argument["start"]):
            argument["names"] = [plain_text(written[start:end]) for (start, end, _), _ in references]
            start, end = min(mention[0] for _, mention in references), max(mention[1] for _, mention in references)
            if end - start > LONGEST_PAIR:
                start = max(mention[0] for _, mention in references)
            argument["refers_to"] = {"start": start, "end": end, "text": written[start:end]}
