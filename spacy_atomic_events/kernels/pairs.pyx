"""The pairs of a predicate and another phrase that an edge of the graph may join, with their features."""

import numpy as np

cdef enum:
    REACH = 20  # phrases either way: this keeps the work linear
    DISTANCES = 17


def pair_features(int kinds, bint nested):
    """How many feature numbers there are. Only phrases of several layers can be `nested`."""
    return 1 + 36 * kinds + DISTANCES * (4 if nested else 1)


def candidate_pairs(const int[::1] codes, const int[::1] first, const int[::1] end, const int[::1] kinds,
                    const int[::1] sentence, const unsigned char[::1] is_predicate):
    """A row a pair, in order: the predicate, the other phrase, and three feature numbers.

    Phrases are given by their units, their kind and the number of their sentence: in text order, the longer first.
    `is_predicate` has an entry a kind.
    """
    cdef Py_ssize_t n = kinds.shape[0], size = is_predicate.shape[0], p, q, i, low, high, count = 0, predicates = 0
    cdef Py_ssize_t outer = -1
    cdef int kind, verbs, alike, nesting
    # How many of each kind, and how many pauses, come before each phrase; then the phrase that holds it.
    cdef int[:, ::1] seen = np.zeros((n + 1, size + 2), np.int32)
    cdef Py_ssize_t pauses = size, host = size + 1
    for p in range(n):
        if not 0 <= kinds[p] < size:
            raise ValueError("a phrase is of no known kind")
        for i in range(size + 1):
            seen[p + 1, i] = seen[p, i]
        seen[p + 1, kinds[p]] += 1
        predicates += is_predicate[kinds[p]]
        if outer >= 0 and end[p] <= end[outer]:
            seen[p, host] = outer
        else:
            seen[p, host], outer = -1, p
        for i in range(end[outer], first[p + 1] if p + 1 < n else 0):
            seen[p + 1, pauses] += <Py_UCS4>codes[i] in ",;:.!?"
    result = np.empty((predicates * min(n, 2 * REACH), 5), np.int32)
    cdef int[:, ::1] out = result
    with nogil:
        for p in range(n):
            if not is_predicate[kinds[p]]:
                continue
            for q in range(max(0, p - REACH), min(n, p + REACH + 1)):
                if q == p or sentence[q] != sentence[p]:
                    continue
                low, high, kind = min(p, q), max(p, q), 2 * kinds[q] + (q > p)
                verbs = seen[high, kinds[p]] - seen[low + 1, kinds[p]]
                alike = seen[high, kinds[q]] - seen[low + 1, kinds[q]]
                if seen[p, host] < 0:
                    nesting = seen[q, host] >= 0
                else:
                    nesting = 2 if seen[p, host] == seen[q, host] else 3
                out[count, 0], out[count, 1] = p, q
                out[count, 2] = 1 + (kind * 4 + min(verbs, 3)) * 3 + min(seen[high, pauses] - seen[low, pauses], 2)
                out[count, 3] = 1 + 24 * size + (kind * 3 + min(alike, 2)) * 2 + (end[low] == first[high])
                out[count, 4] = 1 + 36 * size + DISTANCES * nesting + 8 + max(-8, min(8, q - p))
                count += 1
    return result[:count]
