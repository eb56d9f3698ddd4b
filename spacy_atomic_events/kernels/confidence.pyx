"""The evidence that an event or an edge is right, a row each, and the confidence that follows from it."""

import numpy as np

from libc.math cimport exp, log, logf, rint

cdef enum:
    MOST = 7  # columns


cdef inline double odds(double probability) noexcept nogil:
    return log((probability + 1e-3) / (1.001 - probability))


def event_evidence(const double[::1] probability, const int[::1] kinds, int roles, const int[::1] predicates):
    """The predicate's log-odds, and whether it is inner: of a kind past the first `roles`."""
    result = np.empty((predicates.shape[0], 2))
    cdef double[:, ::1] out = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(predicates.shape[0]):
            out[i, 0], out[i, 1] = odds(probability[predicates[i]]), kinds[predicates[i]] >= roles
    return result


def edge_evidence(const double[::1] probability, const int[::1] kinds, int roles, const int[::1] predicates,
                  const int[::1] others, const float[::1] own, const unsigned char[::1] inferred):
    """The log-odds of the predicate, the other phrase and the edge; whether it is inferred; whether each phrase is
    inner; and the least of those log-odds, since one doubtful part is enough to be wrong."""
    result = np.empty((predicates.shape[0], MOST))
    cdef double[:, ::1] out = result
    cdef Py_ssize_t e
    with nogil:
        for e in range(predicates.shape[0]):
            out[e, 0], out[e, 1] = odds(probability[predicates[e]]), odds(probability[others[e]])
            out[e, 2], out[e, 3] = logf((own[e] + <float>1e-3) / (<float>1.001 - own[e])), inferred[e]
            out[e, 4], out[e, 5] = kinds[predicates[e]] >= roles, kinds[others[e]] >= roles
            out[e, 6] = min(out[e, 0], out[e, 1], out[e, 2])
    return result


def confidence(const double[:, ::1] evidence, setting):
    """To three places, by a logistic weight a column and then a bias. Older weights know only the first columns."""
    cdef Py_ssize_t n = len(setting) - 1, i, k
    if not 0 <= n <= min(evidence.shape[1], MOST):
        raise ValueError("the weights do not fit the evidence")
    cdef double[MOST + 1] weights
    for k in range(n + 1):
        weights[k] = setting[k]
    result = np.empty(evidence.shape[0])
    cdef double[::1] out = result
    cdef double total
    with nogil:
        for i in range(evidence.shape[0]):
            total = 0
            for k in range(n):
                total += evidence[i, k] * weights[k]
            out[i] = rint(1 / (1 + exp(-total - weights[n])) * 1000) / 1000
    return result
