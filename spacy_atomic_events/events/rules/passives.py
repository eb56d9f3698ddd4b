"""The subject before 被 is the patient. The gold has too few passives to outweigh "a person first is the agent"."""

from ...labels import PRED, A, N, P
from ..phrases import Phrases

_BEI = ord("被")


def recast_subjects(phrases: Phrases) -> list[tuple[int, int]]:
    """Make each passive's subject a P phrase, and return (its predicate, the subject) as indices of phrases."""
    words, roles, clauses = phrases.words, phrases.kinds, phrases.clauses
    found = []
    for marker in (words.passage.codes[words.first] == _BEI).nonzero()[0].tolist():
        if words.end[marker] - words.first[marker] > 1 or phrases.word_roles[marker] != N:
            continue  # 被告, or a relative clause
        clause, after = phrases.word_clauses[marker], int(phrases.first.searchsorted(marker))
        subject, predicate = after - 1, after
        while subject >= 0 and roles[subject] not in (A, P, PRED):
            subject -= 1
        while predicate < len(roles) and roles[predicate] != PRED:
            predicate += 1
        if subject < 0 or predicate == len(roles) or roles[subject] == PRED:
            continue
        if clauses[subject] == clause == clauses[predicate]:
            roles[subject] = phrases.word_roles[phrases.first[subject] : phrases.end[subject]] = P
            found.append((predicate, subject))
    return found
