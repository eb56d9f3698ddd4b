"""The pairs of a predicate and another phrase that an edge of the graph may join, with their features."""

import numpy as np

cdef enum:
    PRED = 1
    REACH = 20  # phrases either way: this keeps the work linear

PAIR_FEATURES = 1 + 120 + 60 + 17


def candidate_pairs(const int[::1] codes, const int[::1] first, const int[::1] end, const int[::1] roles,
                    const int[::1] sentence):
    """A row a pair, in order: the predicate, the other phrase, and three feature numbers below PAIR_FEATURES.

    Phrases are given in text order by their units, their role and the number of their sentence.
    """
    cdef Py_ssize_t n = roles.shape[0], p, q, i, low, high, count = 0
    cdef int kind, verbs, alike
    # How many of each role, and how many pauses, come before each phrase.
    cdef int[:, ::1] seen = np.zeros((n + 1, 6), np.int32)
    with nogil:
        for p in range(n):
            for i in range(6):
                seen[p + 1, i] = seen[p, i]
            seen[p + 1, roles[p]] += 1
            for i in range(end[p], first[p + 1] if p + 1 < n else 0):
                seen[p + 1, 5] += <Py_UCS4>codes[i] in ",;:.!?"
    result = np.empty((seen[n, PRED] * min(n, 2 * REACH), 5), np.int32)
    cdef int[:, ::1] out = result
    with nogil:
        for p in range(n):
            if roles[p] != PRED:
                continue
            for q in range(max(0, p - REACH), min(n, p + REACH + 1)):
                if q == p or sentence[q] != sentence[p]:
                    continue
                low, high, kind = min(p, q), max(p, q), 2 * roles[q] + (q > p)
                verbs, alike = seen[high, PRED] - seen[low + 1, PRED], seen[high, roles[q]] - seen[low + 1, roles[q]]
                out[count, 0], out[count, 1] = p, q
                out[count, 2] = 1 + (kind * 4 + min(verbs, 3)) * 3 + min(seen[high, 5] - seen[low, 5], 2)
                out[count, 3] = 121 + (kind * 3 + min(alike, 2)) * 2 + (end[low] == first[high])
                out[count, 4] = 181 + 8 + max(-8, min(8, q - p))
                count += 1
    return result[:count]
