"""From scores to the graph's edges and its predicates' features. Pairs are the rows of `candidate_pairs`."""

import numpy as np

from libc.math cimport INFINITY, expf

cdef enum:
    MOST = 16  # labels


def best_labels(const float[:, ::1] logits, const int[:, ::1] pairs, const unsigned char[::1] is_predicate,
                const unsigned char[::1] is_link, const int[::1] groups, float margin=INFINITY):
    """Each pair's likeliest label other than the first, which is no edge, and its probability.

    A predicate takes a label that `is_link`, and another phrase one that is not. Labels of one group (the number
    of its first label) count together. Where no edge leads every other logit by `margin`, the probability is given as 0.
    """
    cdef Py_ssize_t n = is_link.shape[0], e, k, best, group
    if n > min(MOST, logits.shape[1]) or groups.shape[0] != n or logits.shape[0] != pairs.shape[0]:
        raise ValueError("the scores do not fit the edges' labels")
    labels, probabilities = np.empty(pairs.shape[0], np.int32), np.empty(pairs.shape[0], np.float32)
    cdef int[::1] label = labels
    cdef float[::1] probability = probabilities
    cdef float[MOST] p, together
    cdef float top, total
    with nogil:
        for e in range(pairs.shape[0]):
            top, total = logits[e, 1], 0
            for k in range(2, n):
                top = max(top, logits[e, k])
            if logits[e, 0] - top > margin:  # most pairs, and no exponentials
                label[e], probability[e] = 0, 0
                continue
            top = max(top, logits[e, 0])
            for k in range(n):
                p[k], together[k] = expf(logits[e, k] - top), 0
                total += p[k]
            for k in range(n):
                together[groups[k]] += p[k] / total
            group = 0
            for k in range(1, n):
                if is_link[k] == is_predicate[pairs[e, 1]] and (not group or together[k] > together[group]):
                    group = k
            best = group
            for k in range(group, n):
                if groups[k] == group and p[k] > p[best]:
                    best = k
            label[e], probability[e] = best, together[group]
    return labels, probabilities


def likely_edges(const int[:, ::1] pairs, const int[::1] labels, const float[::1] probability, const int[::1] first,
                 const int[::1] end, const int[::1] kinds, const int[::1] clauses, int roles,
                 const unsigned char[::1] is_link, float least_argument, float least_link, int agent):
    """The columns of `Edges`, for the pairs that are likely enough. Links join only phrases of the first `roles` kinds,
    no phrase serves a predicate that it overlaps, and of two that overlap each other the likelier serves."""
    cdef Py_ssize_t n = pairs.shape[0], e, count = 0
    table, probabilities, flags = np.empty((3, n), np.int32), np.empty(n, np.float32), np.empty(n, bool)
    cdef int[:, ::1] out = table
    cdef float[::1] sure = probabilities
    cdef unsigned char[::1] inferred = flags
    cdef int p, q
    with nogil:
        for e in range(n):
            p, q = pairs[e, 0], pairs[e, 1]
            if not probability[e] >= (least_link if is_link[labels[e]] else least_argument):
                continue
            if (first[p] < end[q] and first[q] < end[p]) or (is_link[labels[e]] and max(kinds[p], kinds[q]) >= roles):
                continue
            if count and out[0, count - 1] == p and first[q] < end[out[1, count - 1]]:
                if not probability[e] > sure[count - 1]:
                    continue
                count -= 1
            out[0, count], out[1, count], out[2, count], sure[count] = p, q, labels[e], probability[e]
            inferred[count] = labels[e] == agent and clauses[p] != clauses[q]
            count += 1
    return table[0, :count], table[1, :count], table[2, :count], probabilities[:count], flags[:count]


def read_predicates(const float[:, :] negation, const float[:, :] modality, float bonus, const int[::1] first,
                    const int[::1] predicates):
    """Whether each is negated, and its modality, by the logits of its `first` unit. All modalities but the first get
    the `bonus`."""
    flags, labels = np.empty(predicates.shape[0], bool), np.zeros(predicates.shape[0], np.int32)
    cdef unsigned char[::1] negated = flags
    cdef int[::1] best = labels
    cdef Py_ssize_t i, k, unit
    cdef float top
    with nogil:
        for i in range(predicates.shape[0]):
            unit = first[predicates[i]]
            negated[i], top = negation[unit, 0] > 0, modality[unit, 0] - bonus
            for k in range(1, modality.shape[1]):
                if modality[unit, k] > top:
                    best[i], top = k, modality[unit, k]
    return flags, labels
