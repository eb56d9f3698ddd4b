"""Score whole events against labelled ones, by character offsets: see docs/accuracy.md."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import AtomicEventsError
from ..labels import Record
from .scoring import Part, Scores, near

Edge = tuple[Part, str, Part]  # a predicate, a label, and a phrase or another predicate


def all_events(record: Record) -> list[Part]:
    return [*record["events"], *record.get("embedded_events", ())]


def argument_edges(events: Iterable[Part]) -> list[Edge]:
    return [(event["predicate"], argument["role"], argument) for event in events for argument in event["arguments"]]


def circumstance_edges(events: Iterable[Part]) -> list[Edge]:
    return [(event["predicate"], own["type"], own) for event in events for own in event.get("circumstances", ())]


def same_edge(found: Edge, gold: Edge) -> bool:
    return found[1] == gold[1] and near(found[0], gold[0]) and near(found[2], gold[2])


def _links(record: Record) -> list[Edge]:
    at = [event["predicate"] for event in record["events"]]
    return [(at[link["source"]], link["type"], at[link["target"]]) for link in record.get("links", ())]


def _modality(event: Part) -> str:
    return event.get("modality", "asserted")


def matched(found: Iterable[Any], wanted: Iterable[Any], matches: Callable[[Any, Any], bool]) -> list[bool]:
    """Whether each found item is right. A wanted item makes at most one right."""
    left, right = list(wanted), []
    for item in found:
        hit = next((i for i, gold in enumerate(left) if matches(item, gold)), None)
        right.append(hit is not None)
        if hit is not None:
            del left[hit]
    return right


def _same_whole(found: Part, gold: Part) -> bool:
    if not near(found["predicate"], gold["predicate"]) or _modality(found) != _modality(gold):
        return False
    own, wanted = ([edge for edge in argument_edges([event]) if edge[1] in ("A", "P")] for event in (found, gold))
    alike = found.get("negated", False) == gold.get("negated", False)
    return alike and len(own) == len(wanted) and all(matched(own, wanted, same_edge))


# measure -> the items of a record, and whether a found item matches a gold one
MEASURES: dict[str, tuple[Callable[[Record], list[Any]], Callable[[Any, Any], bool]]] = {
    "event": (lambda record: [event["predicate"] for event in all_events(record)], near),
    "argument": (lambda record: argument_edges(all_events(record)), same_edge),
    "main": (lambda record: argument_edges(record["events"]), same_edge),
    "embedded": (lambda record: argument_edges(record.get("embedded_events", ())), same_edge),
    "whole": (all_events, _same_whole),
    "party": (lambda record: [x for x in argument_edges(all_events(record)) if x[2].get("kind") == "party"], same_edge),
    "circumstance": (lambda record: circumstance_edges(all_events(record)), same_edge),
    "negation": (lambda record: [event["predicate"] for event in all_events(record) if event.get("negated")], near),
    "modality": (
        lambda record: [
            (e["predicate"], _modality(e), e["predicate"]) for e in all_events(record) if _modality(e) != "asserted"
        ],
        same_edge,
    ),
    "link": (_links, same_edge),
    "relation": (lambda record: [edge for edge in _links(record) if edge[1] != "content"], same_edge),
}


def score_events(golds: Sequence[Record], records: Sequence[Record], measures: Iterable[str] = MEASURES) -> Scores:
    """Precision, recall and F in percent, and the number of gold items, by measure."""
    for gold, record in zip(golds, records, strict=True):
        if gold["text"] != record["text"]:
            raise AtomicEventsError(f"Cannot score {record['text']!r} against {gold['text']!r}: give the same texts.")
    scores = {}
    for name in measures:
        items, matches = MEASURES[name]
        right = found = wanted = 0
        for gold, record in zip(golds, records, strict=True):
            outcomes = matched(items(record), own := items(gold), matches)
            right, found, wanted = right + sum(outcomes), found + len(outcomes), wanted + len(own)
        shares = {"p": right / max(1, found), "r": right / max(1, wanted), "f": 2 * right / max(1, found + wanted)}
        scores[name] = {**{key: round(100 * share, 2) for key, share in shares.items()}, "gold": wanted}
    return scores
