"""Compare a model's records with labels of any format, in just what each label annotates."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..labels import Record
from ..record.event_scoring import MEASURES, all_events
from ..record.scoring import Part, Scores

# Parts of "argument" and of "link".
_LEFT_OUT = ("main", "relation")


def _same(found: Part, gold: Part) -> bool:
    return all(found[key] == gold[key] for key in ("role", "start", "end"))


_Measure = tuple[Callable[[Record], list[Any]], Callable[[Any, Any], bool]]
_MEASURES: dict[str, _Measure] = {
    **{name: measure for name, measure in MEASURES.items() if name not in _LEFT_OUT},
    "phrase": (lambda record: record["spans"], _same),
    "slot": (lambda record: record.get("slots", []), _same),
}


def _judges(gold: Record, measure: str) -> bool:
    if measure in ("phrase", "slot"):
        return ("spans" if measure == "phrase" else "slots") in gold
    if measure in ("embedded", "party", "circumstance"):
        return "embedded_events" in gold
    if measure in ("whole", "modality"):
        return "events" in gold and all("modality" in event for event in all_events(gold))
    return "events" in gold


def outcomes(gold: Record, record: Record) -> Iterator[tuple[str, str, Any]]:
    """A measure, "right", "wrong" or "missed", and the item, for all that the labels can judge."""
    if "embedded_events" not in gold:
        record = {**record, "embedded_events": []}
    for measure, (items, matches) in _MEASURES.items():
        if _judges(gold, measure):
            left = list(items(gold))
            for item in items(record):
                hit = next((i for i, wanted in enumerate(left) if matches(item, wanted)), None)
                yield (measure, "wrong", item) if hit is None else (measure, "right", left.pop(hit))
            yield from ((measure, "missed", item) for item in left)


def score_labels(golds: Sequence[Record], records: Sequence[Record]) -> Scores:
    """Precision, recall and F in percent, and the number of gold items: for each measure and slot that has any."""
    counts: dict[str, Counter[str]] = {measure: Counter() for measure in _MEASURES}
    for gold, record in zip(golds, records, strict=True):
        for measure, outcome, item in outcomes(gold, record):
            counts[measure][outcome] += 1
            if measure == "slot":
                counts.setdefault(f"slot: {item['role']}", Counter())[outcome] += 1
    scores = {}
    for measure, own in counts.items():
        right, found, wanted = own["right"], own["right"] + own["wrong"], own["right"] + own["missed"]
        if wanted:
            shares = {"p": right / max(1, found), "r": right / wanted, "f": 2 * right / (found + wanted)}
            scores[measure] = {**{key: 100 * share for key, share in shares.items()}, "gold": wanted}
    return scores
