"""Score against OEE-CFC (Wan et al., 2024), whose open events in financial commentary were annotated by people."""

from collections.abc import Iterable
from pathlib import Path

import srsly

from ..labels import Record
from ..record.event_scoring import all_events, matched
from ..record.scoring import near, overlap

# Its subjects and objects are syntactic, so A and P are not told apart.
_KINDS = {
    "subject": "core",
    "object": "core",
    "A": "core",
    "P": "core",
    "time": "T",
    "T": "T",
    "location": "L",
    "L": "L",
}


def _rows(corpora: Path) -> Iterable[Record]:
    return srsly.read_jsonl(corpora / "oee-cfc" / "dev.jsonl")


def texts_of_oee(corpora: Path) -> list[str]:
    return ["".join(token for sentence in row["sentences"] for token in sentence) for row in _rows(corpora)]


def score_oee(corpora: Path, records: Iterable[Record]) -> dict[str, float]:
    """In percent. Many verbs are unmarked there, so only the arguments of the triggers that it has are judged."""
    triggers = hit = right = found = wanted = 0
    for row, record in zip(_rows(corpora), records, strict=True):
        for start, end, _ in row["evt_triggers"]:
            gold = [
                (_KINDS[role], {"start": low, "end": high})
                for trigger, (low, high), role in row["gold_evt_links"]
                if trigger == [start, end] and role in _KINDS
            ]
            ours = [event for event in all_events(record) if overlap(event["predicate"], {"start": start, "end": end})]
            got = {
                (own["role"], own["start"]): (_KINDS[own["role"]], own) for event in ours for own in event["arguments"]
            }
            right += sum(matched(got.values(), gold, lambda a, b: a[0] == b[0] and near(a[1], b[1])))
            triggers, hit, found, wanted = triggers + 1, hit + bool(ours), found + len(got), wanted + len(gold)
    shares = {"triggers": hit / triggers, "p": right / found, "r": right / wanted, "f": 2 * right / (found + wanted)}
    return {name: round(100 * share, 1) for name, share in shares.items()}
