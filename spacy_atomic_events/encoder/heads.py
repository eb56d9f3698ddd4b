"""What an encoder scores. A head is declared here alone, and is saved with the weights that learnt it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from ..labels import CIRCUMSTANCES, EDGES, LINK_TYPES, MODALITIES, NAME_TYPES, ROLES, TAGS

Level = Literal["lexical", "semantic", "edges"]
LEVELS: tuple[Level, ...] = ("lexical", "semantic", "edges")
BLOCK = 16  # the kernels give outputs in multiples of this

PARTY = "P:party"
CIRCUMSTANCE_EDGES = tuple(f"circumstance:{name}" for name in CIRCUMSTANCES)


@dataclass(frozen=True)
class Head:
    """Lexical heads read the lower layer and semantic ones the upper, a unit at a time; edges are between phrases.

    One label means yes or no. A head with `phrases` finds those kinds of phrase. If it is `linked`, they
    join the table that edges are scored over; if not, the record lists them under the head's name.
    """

    name: str
    level: Level
    labels: tuple[str, ...]
    loss_weight: float = 1.0
    phrases: tuple[str, ...] = ()
    linked: bool = False

    @classmethod
    def of_phrases(cls, name: str, level: Level, kinds: Sequence[str], weight: float, *, linked: bool) -> "Head":
        """The labels are the start of each kind, then no phrase, then the rest of each kind."""
        return cls(name, level, (*kinds, "N", *(f"in {kind}" for kind in kinds)), weight, tuple(kinds), linked)


class Kind(NamedTuple):
    """A kind of phrase. `layer` is the head that finds it; phrases of one layer never overlap."""

    layer: str
    name: str


class Heads:
    def __init__(self, heads: Iterable[Head]) -> None:
        self._heads = {head.name: head for head in heads}
        self.columns: dict[str, slice] = {}  # within the outputs of the head's level
        self.widths = dict.fromkeys(LEVELS, 0)
        for head in self:
            self.columns[head.name] = slice(self.widths[head.level], self.widths[head.level] + len(head.labels))
            self.widths[head.level] += len(head.labels)
        self.places = {head.name: (head.level, np.s_[:, self.columns[head.name]]) for head in self}
        self.kinds = [Kind(head.name, name) for head in self if head.linked for name in head.phrases]
        self.other_layers = [head for head in self if head.linked and head.name != "role"]
        self.listed = [head for head in self if head.phrases and not head.linked]
        self._first_kinds = {kind.layer: i for i, kind in reversed(list(enumerate(self.kinds)))}
        self.is_predicate = np.array([kind.name == "Pred" for kind in self.kinds], np.uint8)
        edges = self["edge"].labels
        self.is_link = np.array([label in LINK_TYPES for label in edges], np.uint8)
        self.edge_groups = np.array([edges.index("P" if label == PARTY else label) for label in edges], np.int32)

    def __iter__(self) -> Iterator[Head]:
        return iter(self._heads.values())

    def __contains__(self, name: str) -> bool:
        return name in self._heads

    def __getitem__(self, name: str) -> Head:
        return self._heads[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Heads) and list(self) == list(other)

    @property
    def by_unit(self) -> list[Head]:
        return [head for head in self if head.level != "edges"]

    def padded_width(self, level: Level) -> int:
        return -(-self.widths[level] // BLOCK) * BLOCK

    def first_kind(self, layer: str) -> int:
        return self._first_kinds[layer]

    def to_state(self) -> list[dict[str, Any]]:
        return [asdict(head) for head in self]

    @classmethod
    def from_state(cls, state: Sequence[dict[str, Any]] | None) -> "Heads":
        """Weights of format version 1 list no heads."""
        if state is None:
            return FIRST_HEADS
        return cls(Head(**{**own, "labels": tuple(own["labels"]), "phrases": tuple(own["phrases"])}) for own in state)


_SHARED = (
    Head("word_start", "lexical", ("yes",), 0.7),
    Head("tag", "lexical", TAGS, 0.3),
    # First among the linked heads, so that a role's id is its kind's.
    Head.of_phrases("role", "semantic", ROLES[:-1], 1.0, linked=True),
    Head("clause_start", "semantic", ("yes",), 2.0),
    Head("negated", "semantic", ("yes",), 1.0),
)

FIRST_HEADS = Heads((*_SHARED, Head("edge", "edges", EDGES, 1.2)))

HEADS = Heads(
    (
        *_SHARED,
        Head("modality", "semantic", MODALITIES, 1.0),
        Head.of_phrases("circumstance", "semantic", ("phrase",), 0.7, linked=True),
        # Predicates inside another event's phrase, and any other phrase that an event takes from inside one.
        Head.of_phrases("inner", "semantic", ("Pred", "phrase"), 1.0, linked=True),
        Head.of_phrases("mentions", "lexical", NAME_TYPES, 0.4, linked=False),
        Head("edge", "edges", (*EDGES, PARTY, *CIRCUMSTANCE_EDGES), 1.5),
    )
)
