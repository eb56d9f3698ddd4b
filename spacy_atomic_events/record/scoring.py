"""Score records against gold ones by character offsets, whatever the segmentation: see docs/accuracy.md."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ..errors import AtomicEventsError
from ..labels import ROLES, Record

Part = dict[str, Any]
Scores = dict[str, dict[str, float]]


def overlap(a: Part, b: Part) -> int:
    return max(0, min(a["end"], b["end"]) - max(a["start"], b["start"]))


def near(a: Part, b: Part) -> bool:
    """Whether two phrases share half of their union."""
    return 2 * overlap(a, b) >= max(a["end"], b["end"]) - min(a["start"], b["start"])


def same_argument(found: tuple[Part, Part], gold: tuple[Part, Part]) -> bool:
    return near(found[0], gold[0]) and found[1]["role"] == gold[1]["role"] and near(found[1], gold[1])


def arguments(record: Record, gold: Record) -> list[tuple[Part, Part]]:
    """(predicate, argument) pairs that the gold can judge."""
    pairs = [(event["predicate"], argument) for event in record.get("events", []) for argument in event["arguments"]]
    return [pair for pair in pairs if not _unjudged(gold, *pair)]


def _unjudged(gold: Record, predicate: Part, argument: Part) -> bool:
    """Gold often leaves out a subject that clauses share, so it cannot judge an inferred one where it has none."""
    if not (argument.get("inferred") and argument["role"] == "A"):
        return False
    if any(overlap(clause, predicate) and overlap(clause, argument) for clause in gold.get("clauses", [])):
        return False
    events = [event for event in gold["events"] if near(event["predicate"], predicate)]
    return bool(events) and not any(own["role"] == "A" for event in events for own in event["arguments"])


def _same(a: Part, b: Part) -> bool:
    return (a["start"], a["end"], a.get("role")) == (b["start"], b["end"], b.get("role"))


def _links(record: Record, _gold: Record) -> list[tuple[str, Part, Part]]:
    predicates = [event["predicate"] for event in record.get("events", [])]
    return [(link["type"], predicates[link["source"]], predicates[link["target"]]) for link in record.get("links", [])]


def _same_link(found: tuple[str, Part, Part], gold: tuple[str, Part, Part]) -> bool:
    return found[0] == gold[0] and found[1] != found[2] and near(found[1], gold[1]) and near(found[2], gold[2])


# measure -> what gold must annotate, the items of a record, and whether a found item matches a gold one
_MEASURES: dict[str, tuple[str, Callable[[Record, Record], list[Any]], Callable[[Any, Any], bool]]] = {
    "span": ("spans", lambda record, _: record["spans"], _same),
    "argument": ("events", arguments, same_argument),
    "negation": ("events", lambda record, _: [e["predicate"] for e in record["events"] if e.get("negated")], near),
    "link": ("events", _links, _same_link),
    "relation": ("events", lambda record, gold: [x for x in _links(record, gold) if x[0] != "content"], _same_link),
    "clause": ("clauses", lambda record, _: record.get("clauses", []), _same),
}


def word_roles(gold: Record, spans: Sequence[Part]) -> Iterator[str]:
    """Each gold word takes the role that covers most of its characters."""
    roles = ["N"] * len(gold["text"])
    for span in spans:
        roles[span["start"] : span["end"]] = [span["role"]] * (span["end"] - span["start"])
    at = 0
    for word in gold["words"]:
        at = gold["text"].index(word, at) + len(word)
        yield Counter(roles[at - len(word) : at]).most_common(1)[0][0]


def confusion(golds: Iterable[Record], records: Iterable[Record]) -> Counter[tuple[str, str]]:
    """How many gold words have each (gold role, found role)."""
    return Counter(
        pair
        for gold, record in zip(golds, records, strict=True)
        for pair in zip(word_roles(gold, gold["spans"]), word_roles(gold, record["spans"]), strict=True)
    )


def score_records(golds: Sequence[Record], records: Sequence[Record]) -> Scores:
    """Precision, recall and F in percent, and the number of gold items, by measure."""
    right: Counter[str] = Counter()
    found: Counter[str] = Counter()
    wanted: Counter[str] = Counter()
    for gold, record in zip(golds, records, strict=True):
        if gold["text"] != record["text"]:
            raise AtomicEventsError(f"Cannot score {record['text']!r} against {gold['text']!r}: give the same texts.")
        for name, (needs, items, matches) in _MEASURES.items():
            if needs not in gold:
                continue
            left = list(items(gold, gold))
            wanted[name] += len(left)
            for item in items(record, gold):
                found[name] += 1
                if (hit := next((own for own in left if matches(item, own)), None)) is not None:
                    left.remove(hit)
                    right[name] += 1
    for (want, got), n in confusion(golds, records).items():
        for counter, role in ((wanted, want), (found, got), (right, got if got == want else "N")):
            if role != "N":
                counter.update({"role": n, f"role.{role}": n})
    return {
        name: {
            "p": round(100 * right[name] / max(1, found[name]), 2),
            "r": round(100 * right[name] / max(1, wanted[name]), 2),
            "f": round(200 * right[name] / max(1, found[name] + wanted[name]), 2),
            "gold": wanted[name],
        }
        for name in ("role", *(f"role.{role}" for role in ROLES[:-1]), *_MEASURES)
    }
