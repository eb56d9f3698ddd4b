"""What `atomic_event_tagger` asks of a role model, and the data that one learns from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..counting import bounds_of
from ..labels import PRED, N
from ..stored.weights import State


@dataclass
class Clauses:
    """Words in clauses in sentences, joined."""

    tags: np.ndarray  # int32, below n_tags; the last id stands for any tag that training did not see
    n_tags: int
    forms: np.ndarray  # uint32 hash of each folded word
    is_de: np.ndarray  # whether the word is 的 or 之, which ends a modifier
    bounds: np.ndarray  # int32: where each clause begins, then the number of words
    sentences: np.ndarray  # the same for sentences; each is one or more whole clauses

    def select(self, sentences: np.ndarray) -> tuple["Clauses", np.ndarray]:
        """The sentences that a mask picks, and the mask of their words."""
        lengths = np.diff(self.sentences)
        words = np.repeat(sentences, lengths)
        bounds = bounds_of(np.diff(self.bounds)[words[self.bounds[:-1]]])
        columns = self.tags[words], self.n_tags, self.forms[words], self.is_de[words]
        return Clauses(*columns, bounds, bounds_of(lengths[sentences])), words


@dataclass
class Roles:
    """Each word's role id, and whether it begins a phrase. `begins` means nothing where the role is N."""

    roles: np.ndarray
    begins: np.ndarray

    @classmethod
    def from_runs(cls, roles: np.ndarray, clauses: Clauses, splits: np.ndarray | None = None) -> "Roles":
        """A phrase is a run of one role within a clause, cut at `splits`, or else between predicates."""
        begins = roles == PRED if splits is None else splits.copy()
        begins[1:] |= roles[1:] != roles[:-1]
        begins[clauses.bounds[:-1]] = True
        return cls(roles, begins)

    def __getitem__(self, words: np.ndarray) -> "Roles":
        return Roles(self.roles[words], self.begins[words])


class RoleModel(Protocol):
    kind: str  # names the class of model in stored weights

    def fit(self, clauses: Clauses, gold: Roles) -> None: ...

    def decode(self, clauses: Clauses, evidence: np.ndarray | None = None) -> Roles:
        """The best roles. No phrase crosses the bound of a clause.

        `evidence[0, word, role]` is a log score to add if the word begins a phrase of that role, and
        `evidence[1, word, role]` if it goes on with one (for N: if the word before it in the clause is N too).
        """
        ...

    def to_state(self) -> State:
        """What `fit` learnt, with its "kind". The options come from the pipeline's config."""
        ...

    def from_state(self, state: State) -> None: ...


def role_f(gold: np.ndarray, found: np.ndarray) -> float:
    """The paper's measure: F over words, micro-averaged without N, in percent."""
    return float(200 * ((gold == found) & (gold != N)).sum() / max(1, (gold != N).sum() + (found != N).sum()))


def folds(n_sentences: int) -> Iterator[np.ndarray]:
    """Masks of the sentences to hold out in turn. Needs two sentences or more."""
    from sklearn.model_selection import KFold

    for _, held_out in KFold(min(5, n_sentences), shuffle=True, random_state=0).split(np.arange(n_sentences)):
        yield np.isin(np.arange(n_sentences), held_out)
