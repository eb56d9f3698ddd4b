"""The trees that annotated roles imply, and what is counted in them.

A phrase is any number of modifiers, each running up to and including a 的, and then its other words,
the head. A run of N is a phrase too.
"""

from dataclasses import dataclass

import numpy as np

from ...counting import count
from ...labels import ROLES, N
from ..role_model import Clauses, Roles

S = len(ROLES)
HEAD, IN_MODIFIER = 0, 1  # the parts of a phrase
# Beside the roles, a clause's table has rows for its start and a column for its end.
FIRST_CLAUSE, LATER_CLAUSE, CLAUSE_END = S, S + 1, S
# Beside the symbols, a phrase's table has the modifier, and a row for entry and a column for exit.
MODIFIER, EDGE = -2, -1


def symbols_of(clauses: Clauses, de_tags: np.ndarray) -> np.ndarray:
    """A word's symbol is its tag, but 的 has further ones: one for each of `de_tags`, and one for any other tag."""
    as_de = np.full(clauses.n_tags, len(de_tags))
    as_de[de_tags] = np.arange(len(de_tags))
    return np.where(clauses.is_de, clauses.n_tags + as_de[clauses.tags], clauses.tags)


def clause_starts(clauses: Clauses) -> np.ndarray:
    """FIRST_CLAUSE or LATER_CLAUSE for each clause: the sentence's two child states."""
    return np.where(np.isin(clauses.bounds[:-1], clauses.sentences), FIRST_CLAUSE, LATER_CLAUSE)


@dataclass
class TreeCounts:
    de_tags: np.ndarray
    clause: np.ndarray  # [role or start, next role or end]
    phrase: np.ndarray  # [role, child or entry, next child or exit]
    modifier: np.ndarray  # [role, symbol or entry, next symbol]; 的 is its only exit
    crossings: np.ndarray  # [role, its last symbol, next role, part, first symbol], within a clause
    neighbours: np.ndarray  # [symbol, next symbol], within a clause

    @property
    def is_de(self) -> np.ndarray:
        """Whether each symbol stands for 的."""
        return np.arange(len(self.neighbours)) >= len(self.neighbours) - len(self.de_tags) - 1

    @classmethod
    def of(cls, clauses: Clauses, gold: Roles) -> "TreeCounts":
        de_tags = np.unique(clauses.tags[clauses.is_de])
        symbols, roles, v = symbols_of(clauses, de_tags), gold.roles, clauses.n_tags + len(de_tags) + 1
        begins = Roles.from_runs(roles, clauses, gold.begins & (roles != N)).begins
        words, phrase_of = np.arange(len(roles)), begins.cumsum() - 1
        last_de = np.full(begins.sum(), -1)
        np.maximum.at(last_de, phrase_of[clauses.is_de], words[clauses.is_de])
        in_modifier = words <= last_de[phrase_of]

        before, role_before = np.roll(symbols, 1), np.roll(roles, 1)
        goes_on = ~np.isin(words, clauses.bounds)
        is_child = begins | ~in_modifier | np.roll(clauses.is_de, 1)  # the word opens a child of its phrase
        child, edge = np.where(in_modifier, v, symbols), v + 1
        ends, crosses = np.roll(begins, -1), begins & goes_on
        context = role_before.copy()
        context[clauses.bounds[:-1]] = clause_starts(clauses)

        clause = count((S + 2, S + 1), context[begins], roles[begins])
        clause[:S, CLAUSE_END] = count((S,), roles[clauses.bounds[1:] - 1])
        steps = np.array([roles, np.where(begins, edge, np.roll(child, 1)), child])
        phrase = count((S, v + 2, v + 2), *steps[:, is_child])
        phrase[:, :, EDGE] = count((S, v + 2), roles[ends], child[ends])
        modifier = count((S, v + 1, v), *np.array([roles, np.where(is_child, v, before), symbols])[:, in_modifier])
        crossings = count((S, v, S, 2, v), *np.array([role_before, before, roles, in_modifier, symbols])[:, crosses])
        neighbours = count((v, v), before[goes_on], symbols[goes_on])
        return cls(de_tags, *(table.astype(np.int32) for table in (clause, phrase, modifier, crossings, neighbours)))
