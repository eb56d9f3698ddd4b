"""Whether each event happened: negation and modality, from modal words, governing verbs and links."""

import numpy as np

from ..labels import FIRST_LINK, MODALITIES, PRED, TAGS, A, N, P, T
from . import cues as cue
from .linking import CONDITION, CONTENT, PURPOSE, Edges
from .phrases import Phrases

_BY_HIGHEST_BIT = [
    MODALITIES.index(name)
    for name in ("asserted", "future", "intended", "required", "possible", "conditional", "question")
]
_MODALITY_OF = np.array([_BY_HIGHEST_BIT[bits.bit_length()] for bits in range(cue.MODAL + 1)])
# Where 该 is "this", 得 is a particle or 计划 is a noun, the word is no cue.
_NOT_A_CUE = np.array([tag in ("DT", "DER", "NN", "NR", "PN", "M", "CC", "JJ") for tag in (*TAGS, "unknown")])
_MAY_FOLLOW_MODAL = np.array([tag in ("VV", "VC", "VE", "AD", "P", "SB", "LB") for tag in (*TAGS, "unknown")])
_ASPECT, _MARK, _PREPOSITION, _BA = map(TAGS.index, ("AS", "PU", "P", "BA"))


def cues_in_force(phrases: Phrases, cues: np.ndarray) -> np.ndarray:
    """The bits that count. A word inside an argument says nothing of the event, but for 明天 or 我."""
    roles = phrases.word_roles
    outside = cues * ((roles == PRED) | (roles == N) & ~_NOT_A_CUE[phrases.tags])
    # 将 is "take" where its object follows. The tag alone is often wrong.
    takes = (roles[1:] == P) | (phrases.tags[:-1] == _BA) & ~_MAY_FOLLOW_MODAL[phrases.tags[1:]]
    outside[:-1][takes & (roles[:-1] == N)] &= ~cue.FUTURE
    outside[phrases.tags == _PREPOSITION] &= ~cue.CONDITIONAL  # 如 is also "as"
    return outside | cues & cue.ASKS | cues & cue.LATER * (roles == T) | cues & cue.PERSON * (roles == A)


def read_clauses(phrases: Phrases, cues: np.ndarray) -> tuple[list[int], np.ndarray]:
    """For each predicate, the modal bits that its clause gives it, and whether an odd number of negators
    stands between it and the predicate before."""
    is_predicate = np.zeros(len(cues), bool)
    is_predicate[phrases.first[phrases.predicates]] = True
    marked = (is_predicate | (cues != 0)).nonzero()[0]
    # 了 or 过 with more to follow marks what did happen; at the end of a clause it may not (我要走了).
    after = np.concatenate([phrases.tags, [_MARK, _MARK]])
    completed = (after[marked + 1] == _ASPECT) & (after[marked + 2] != _MARK)
    columns = cues[marked], is_predicate[marked], completed, phrases.word_clauses[marked]
    bits: list[int] = []
    negated: list[bool] = []
    current, found, odd, person, opened = -1, 0, False, False, 0
    for own, predicate, done, clause in zip(*(column.tolist() for column in columns), strict=True):
        if clause != current or own & cue.COLON:
            current, found, odd, person, opened = clause, 0, False, False, len(bits)
        if predicate:
            if done and bits[opened:]:
                found &= ~(cue.INTENDED | cue.REQUIRED)
            bits.append(found)
            negated.append(odd)
            odd = False
        elif own & cue.NEGATOR:
            odd = not odd
        elif own & cue.PAUSE:
            odd = False
        if own & cue.DONE:
            found &= ~(cue.FUTURE | cue.INTENDED)
        elif own & cue.ASKS:
            bits[opened:] = [earlier | cue.QUESTION for earlier in bits[opened:]]
        elif own & cue.PERSON:
            person = True
        elif own & cue.WILL and not found:
            found = cue.INTENDED if person and not odd else cue.REQUIRED
        elif own & cue.LATER:
            found |= cue.FUTURE
        found |= own & cue.MODAL
    return bits, np.array(negated, bool)


def modalities(phrases: Phrases, cues: np.ndarray, bits: list[int], edges: Edges) -> np.ndarray:
    """Indices in MODALITIES. Links carry modality into other clauses."""
    bits = bits.copy()
    is_link = edges.labels >= FIRST_LINK
    sources = edges.predicates[is_link]
    columns = (
        phrases.predicates.searchsorted(sources),
        phrases.predicates.searchsorted(edges.others[is_link]),
        edges.labels[is_link],
        cues[phrases.first[sources]] & cue.MODAL,
    )
    for source, target, label, governs in zip(*(column.tolist() for column in columns), strict=True):
        if label == CONTENT:
            bits[target] |= governs
        elif label == PURPOSE:
            bits[target] = bits[target] or cue.INTENDED
        elif label == CONDITION and bits[source] & cue.CONDITIONAL:
            bits[target] = bits[target] or cue.CONDITIONAL
    return _MODALITY_OF[bits]
