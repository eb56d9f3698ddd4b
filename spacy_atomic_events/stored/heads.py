"""What the stages need of a stored list of heads. encoder/heads.py declares them."""

from dataclasses import dataclass, field

from ..labels import EDGES, MODALITIES, ROLES, TAGS
from .parts import Part

MOST_EDGE_LABELS = 16
MOST_KINDS = 15  # of phrase, in one head


def _labels_of(phrases: list[str]) -> list[str]:
    return [*phrases, "N", *(f"in {kind}" for kind in phrases)]


# The heads whose columns the stages know: level, labels and kinds of phrase.
_KNOWN = {
    "word_start": ("lexical", ["yes"], []),
    "tag": ("lexical", list(TAGS), []),
    "role": ("semantic", _labels_of(list(ROLES[:-1])), list(ROLES[:-1])),
    "clause_start": ("semantic", ["yes"], []),
    "negated": ("semantic", ["yes"], []),
    "modality": ("semantic", list(MODALITIES), []),
}
_OF_FORMAT_1 = ("word_start", "tag", "role", "clause_start", "negated", "edge")


@dataclass
class HeadSizes:
    """What an encoder's layers must fit. `widths` counts labels by level, and `kinds` the linked kinds of phrase."""

    names: list[str] = field(default_factory=list)
    widths: dict[str, int] = field(default_factory=lambda: {"lexical": 0, "semantic": 0, "edges": 0})
    kinds: int = 0

    @property
    def nested(self) -> bool:
        return self.kinds > len(ROLES) - 1


def first_heads() -> HeadSizes:
    """Those of format version 1, which lists none."""
    sizes = HeadSizes(list(_OF_FORMAT_1), kinds=len(ROLES) - 1)
    for level, labels, _ in (*(_KNOWN[name] for name in _OF_FORMAT_1[:-1]), ("edges", EDGES, ())):
        sizes.widths[level] += len(labels)
    return sizes


def check_heads(encoder: Part) -> HeadSizes:
    sizes = HeadSizes()
    for head in encoder.parts("heads"):
        head.only("name", "level", "labels", "loss_weight", "phrases", "linked")
        name, labels, phrases = head.string("name"), head.strings("labels", 1), head.strings("phrases")
        head.require(name not in sizes.names, "name", f"repeats {name!r}")
        head.require(len(set(labels)) == len(labels), "labels", "repeats a label")
        head.number("loss_weight", 0)
        if name == "edge":
            _check_edges(head, labels)
        elif name in _KNOWN:
            for key, value in zip(("level", "labels", "phrases"), _KNOWN[name], strict=True):
                head.one_of(key, value)
            head.one_of("linked", name == "role")
        else:
            head.one_of("level", "lexical", "semantic")
        if head.flag("linked") or phrases:
            head.require(0 < len(phrases) <= MOST_KINDS, "phrases", f"must name from 1 to {MOST_KINDS} kinds")
            head.one_of("labels", _labels_of(phrases))
        if head["linked"]:
            head.require(sizes.kinds or name == "role", "name", "is not 'role', which must be the first linked head")
            sizes.kinds += len(phrases)
        sizes.names.append(name)
        sizes.widths[head["level"]] += len(labels)
    # Further layers of phrases are read only where modality is learnt too.
    for name in (*_OF_FORMAT_1, "modality") if sizes.nested else _OF_FORMAT_1:
        encoder.require(name in sizes.names, "heads", f"has none called {name!r}")
    return sizes


def _check_edges(head: Part, labels: list[str]) -> None:
    head.one_of("level", "edges")
    head.one_of("phrases", [])
    head.require(tuple(labels[: len(EDGES)]) == EDGES, "labels", f"does not start with {', '.join(EDGES)}")
    head.require(len(labels) <= MOST_EDGE_LABELS, "labels", f"has more than {MOST_EDGE_LABELS}")
    for label in labels[len(EDGES) :]:
        refines, _, detail = label.partition(":")
        head.require(detail and refines in (*EDGES[1:], "circumstance"), "labels", f"has {label!r}, which is no edge")
