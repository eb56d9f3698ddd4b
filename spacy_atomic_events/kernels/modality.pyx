"""Whether each event happened: negation and modality, from the cues of events/rules/cues.py and from links."""

import numpy as np

from ..labels import EDGES, MODALITIES, ROLES, TAGS

# A word's cues, as bits. The first six are modalities, weakest first: where several apply, the highest wins.
cpdef enum Cue:
    FUTURE = 1
    INTENDED = 2
    REQUIRED = 4
    POSSIBLE = 8
    CONDITIONAL = 16
    QUESTION = 32
    MODAL = 63
    NEGATOR = 64
    DONE = 128
    ASKS = 256
    WILL = 512
    LATER = 1024
    CAUSATIVE = 2048
    SAYS = 4096
    PAUSE = 8192
    PERSON = 16384
    COLON = 32768

cdef int A, PRED, P, T, N
A, PRED, P, T, N = map(ROLES.index, ("A", "Pred", "P", "T", "N"))


def _among(*names):
    return np.array([tag in names for tag in (*TAGS, "unknown")], np.uint8)


# Where 该 is "this", 得 is a particle or 计划 is a noun, the word is no cue.
cdef const unsigned char[::1] not_a_cue = _among("DT", "DER", "NN", "NR", "PN", "M", "CC", "JJ")
cdef const unsigned char[::1] may_follow_modal = _among("VV", "VC", "VE", "AD", "P", "SB", "LB")
cdef int ASPECT = TAGS.index("AS"), MARK = TAGS.index("PU"), PREPOSITION = TAGS.index("P"), BA = TAGS.index("BA")
cdef int CONTENT = EDGES.index("content"), CONDITION = EDGES.index("condition"), PURPOSE = EDGES.index("purpose")
cdef const int[::1] by_highest_bit = np.array(
    [MODALITIES.index(name) for name in ("asserted", "future", "intended", "required", "possible", "conditional", "question")],
    np.int32,
)


cdef class _Words:
    cdef const int[::1] cues, roles, tags, clauses

    cdef inline bint goes_on(self, Py_ssize_t i) noexcept nogil:
        return i + 1 < self.cues.shape[0] and self.clauses[i + 1] == self.clauses[i]

    cdef int in_force(self, Py_ssize_t i) noexcept nogil:
        """The cues that count. A word inside an argument says nothing of the event, but for 明天 or 我."""
        cdef int own = self.cues[i], role = self.roles[i]
        if role != PRED and (role != N or not_a_cue[self.tags[i]]):
            return own & (ASKS | (LATER if role == T else 0) | (PERSON if role == A else 0))
        if role == N and self.goes_on(i) and (
            self.roles[i + 1] == P or (self.tags[i] == BA and not may_follow_modal[self.tags[i + 1]])
        ):
            own &= ~FUTURE  # 将 is "take" where its object follows
        return own & ~CONDITIONAL if self.tags[i] == PREPOSITION else own  # 如 is also "as"

    cdef inline bint completed(self, Py_ssize_t i) noexcept nogil:
        """了 or 过 with more to follow marks what did happen; at the end of a clause it may not (我要走了)."""
        return self.goes_on(i) and self.tags[i + 1] == ASPECT and self.goes_on(i + 1) and self.tags[i + 2] != MARK


def read_modality(cues, word_roles, tags, word_clauses, const int[::1] first, const int[::1] predicates,
                  const int[::1] sources, const int[::1] targets, const int[::1] labels):
    """For each predicate, its index in MODALITIES, and whether an odd number of negators stands before it.

    `first` is each phrase's first word. `predicates`, and the edges' `sources` and `targets`, are phrases.
    """
    cdef _Words words = _Words()
    words.cues, words.roles, words.tags, words.clauses = cues, word_roles, tags, word_clauses
    result = np.zeros((3, first.shape[0]), np.int32)
    cdef int[:, ::1] out = result
    cdef int* bits = &out[2, 0]  # by phrase
    cdef Py_ssize_t i, k, seen = 0, opened = 0
    cdef int own, found = 0, highest
    cdef bint odd = False, person = False
    with nogil:
        for i in range(words.cues.shape[0]):
            own = words.in_force(i)
            if i == 0 or not words.goes_on(i - 1) or own & COLON:
                found, odd, person, opened = 0, False, False, seen
            if seen < predicates.shape[0] and first[predicates[seen]] == i:
                if seen > opened and words.completed(i):
                    found &= ~(INTENDED | REQUIRED)
                bits[predicates[seen]], out[1, seen], odd = found, odd, False
                seen += 1
            elif own & NEGATOR:
                odd = not odd
            elif own & PAUSE:
                odd = False
            if own & DONE:
                found &= ~(FUTURE | INTENDED)
            elif own & ASKS:
                for k in range(opened, seen):
                    bits[predicates[k]] |= QUESTION
            elif own & PERSON:
                person = True
            elif own & WILL and not found:
                found = INTENDED if person and not odd else REQUIRED
            elif own & LATER:
                found |= FUTURE
            found |= own & MODAL

        for k in range(labels.shape[0]):  # links carry modality into other clauses
            if labels[k] == CONTENT:
                bits[targets[k]] |= words.in_force(first[sources[k]]) & MODAL
            elif labels[k] == PURPOSE and not bits[targets[k]]:
                bits[targets[k]] = INTENDED
            elif labels[k] == CONDITION and bits[sources[k]] & CONDITIONAL and not bits[targets[k]]:
                bits[targets[k]] = CONDITIONAL

        for k in range(seen):
            highest = 0
            while bits[predicates[k]] >> highest:
                highest += 1
            out[0, k] = by_highest_bit[highest]
    return result[0, :seen], result[1, :seen] > 0
