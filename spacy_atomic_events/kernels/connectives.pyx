"""What connectives add to the scores of links: see events/rules/connectives.py."""

import numpy as np

# How many classes of connectives there is room for, and how two predicates can stand to each other
cdef enum:
    CLASSES = 16
    PLACES = 24

LINK_FEATURES = 2 * CLASSES * PLACES + 2 * CLASSES * CLASSES


def link_features(const int[::1] connectives, const int[::1] word_roles, const int[::1] word_clauses,
                  const int[::1] first, const int[::1] roles, const int[:, ::1] pairs, int predicate, int no_role):
    """Three feature numbers for each pair of predicates: the connective before each, with their distance
    in clauses and whether they open theirs, and both connectives together."""
    result = np.zeros((pairs.shape[0], 3), np.int32)
    cdef int[:, ::1] out = result
    cdef int[:, ::1] memory = np.zeros((2, first.shape[0]), np.int32)
    cdef int* kind = &memory[0, 0]
    cdef int* opens = &memory[1, 0]
    cdef Py_ssize_t p, q, e, i, before = -1
    cdef int place
    with nogil:
        for p in range(first.shape[0]):
            if roles[p] == predicate:
                opens[p] = before < 0 or word_clauses[before] != word_clauses[first[p]]
                for i in range(before + 1, first[p]):
                    if word_roles[i] == no_role and word_clauses[i] == word_clauses[first[p]]:
                        kind[p] = max(kind[p], connectives[i] % CLASSES)
                before = first[p]
        for e in range(pairs.shape[0]):
            p, q = pairs[e, 0], pairs[e, 1]
            place = (2 * min(abs(word_clauses[first[q]] - word_clauses[first[p]]), 2) + (q > p)) * 4 + 2 * opens[p] + opens[q]
            out[e, 0] = kind[p] * PLACES + place
            out[e, 1] = (CLASSES + kind[q]) * PLACES + place
            out[e, 2] = 2 * CLASSES * PLACES + (kind[p] * CLASSES + kind[q]) * 2 + (q > p)
    return result


def weigh_connectives(float[:, ::1] logits, const int[:, ::1] pairs, const unsigned char[::1] is_predicate,
                      const int[:, ::1] features, const float[:, ::1] table, const int[::1] labels, float weight):
    """For each pair of predicates, add its features' rows of `table` to the logits that `labels` names."""
    if table.shape[0] != LINK_FEATURES or table.shape[1] != labels.shape[0] or max(labels) >= logits.shape[1]:
        raise ValueError("the weights do not fit the edges' labels")
    cdef Py_ssize_t e, f, k
    with nogil:
        for e in range(pairs.shape[0]):
            if is_predicate[pairs[e, 1]]:
                for f in range(features.shape[1]):
                    for k in range(labels.shape[0]):
                        logits[e, labels[k]] += weight * table[features[e, f], k]
