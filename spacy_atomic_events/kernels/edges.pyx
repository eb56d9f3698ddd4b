"""From the scores of pairs of phrases to the graph's edges. Pairs are the rows of `candidate_pairs`."""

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


def likely_edges(const int[:, ::1] pairs, const int[::1] labels, const float[::1] probability, const float[::1] least,
                 const int[::1] first, const int[::1] end, const unsigned char[::1] may_link,
                 const unsigned char[::1] is_link):
    """The rows that are as likely as their label's `least`. Links join only phrases that `may_link`, no phrase
    serves a predicate that it overlaps, and of two that overlap each other the likelier serves."""
    result = np.empty(pairs.shape[0], np.intp)
    cdef Py_ssize_t[::1] out = result
    cdef Py_ssize_t e, count = 0, last
    cdef int p, q
    with nogil:
        for e in range(pairs.shape[0]):
            p, q = pairs[e, 0], pairs[e, 1]
            if not probability[e] >= least[labels[e]] or (first[p] < end[q] and first[q] < end[p]):
                continue
            if is_link[labels[e]] and not (may_link[p] and may_link[q]):
                continue
            last = out[count - 1] if count else -1
            if last >= 0 and pairs[last, 0] == p and first[q] < end[pairs[last, 1]]:
                if probability[e] > probability[last]:
                    out[count - 1] = e
                continue
            out[count] = e
            count += 1
    return result[:count]
