"""Exact decoding: the paper's hybrid second-order search, and a first-order one for any state graph.

Sequences come joined, with `bounds` saying where each begins. Ties go to the lower state.
"""

import numpy as np

from libc.math cimport INFINITY

cdef enum:
    S = 6  # roles


cdef Py_ssize_t longest(const int[::1] bounds, Py_ssize_t n) except -1:
    cdef Py_ssize_t i, most = 1
    for i in range(bounds.shape[0] - 1):
        if not 0 <= bounds[i] <= bounds[i + 1] <= n:
            raise ValueError("bounds must rise from 0 to the number of observations")
        most = max(most, bounds[i + 1] - bounds[i])
    return most


def viterbi(const double[::1] start, const double[:, ::1] transition, const double[::1] end,
            const double[:, ::1] scores, const int[::1] bounds):
    """The best state at each step. Transitions of -inf cost no time."""
    cdef Py_ssize_t states = start.shape[0], s, t, j, e, first, length, state
    if not states == transition.shape[0] == transition.shape[1] == end.shape[0] == scores.shape[1] > 0:
        raise ValueError("start, transition, end and scores must agree on the number of states")
    cdef int[::1] edges = np.empty(states + 1, np.int32), source = np.empty(states * states, np.int32)
    cdef double[::1] weight = np.empty(states * states)
    e = edges[0] = 0
    for j in range(states):
        for state in range(states):
            source[e], weight[e] = state, transition[state, j]
            e += transition[state, j] > -INFINITY
        edges[j + 1] = e
    cdef int[:, ::1] back = np.empty((longest(bounds, scores.shape[0]), states), np.int32)
    cdef double[:, ::1] delta = np.empty((2, states))
    result = np.zeros(scores.shape[0], np.int32)
    cdef int[::1] path = result
    cdef double best, value
    with nogil:
        for s in range(bounds.shape[0] - 1):
            first, length = bounds[s], bounds[s + 1] - bounds[s]
            if length == 0:
                continue
            for j in range(states):
                delta[0, j] = start[j] + scores[first, j]
            for t in range(1, length):
                for j in range(states):
                    best, state = -INFINITY, 0
                    for e in range(edges[j], edges[j + 1]):
                        value = delta[(t - 1) & 1, source[e]] + weight[e]
                        if value > best:
                            best, state = value, source[e]
                    delta[t & 1, j] = best + scores[first + t, j]
                    back[t, j] = state
            best, state = -INFINITY, 0
            for j in range(states):
                value = delta[(length - 1) & 1, j] + end[j]
                if value > best:
                    best, state = value, j
            for t in range(length - 1, 0, -1):
                path[first + t] = state
                state = back[t, state]
            path[first] = state
    return result


def hybrid_viterbi(const double[:, ::1] first_word, const double[:, ::1] second_step,
                   const double[:, :, ::1] transition, const double[:, :, ::1] emission,
                   const double[:, ::1] position, const int[::1] tags, const int[::1] bounds,
                   const double[:, ::1] begin=None, const double[:, ::1] stay=None):
    """The best role for each word: equations 7 to 9, with the streams' weights already applied.

    first_word[tag, j], second_step[i, j], transition[i, j, k], emission[tag, j, k] and
    position[bin, k] are log scores. begin[word, k] is added where the role changes to k (or the clause
    starts), and stay[word, k] where it remains k.

    The paper's back-pointer (equation 11) keeps one predecessor per state and can lose the best path.
    Here δ is kept for every pair of states, and the way back is recomputed from it.
    """
    cdef Py_ssize_t n = tags.shape[0], bins = position.shape[0], s, t, i, j, k, first, length, word, row
    cdef bint streamed = begin is not None
    if not (S == first_word.shape[1] == position.shape[1] == second_step.shape[0] == second_step.shape[1]
            == transition.shape[0] == transition.shape[1] == transition.shape[2]
            == emission.shape[1] == emission.shape[2]) or emission.shape[0] != first_word.shape[0] or bins == 0:
        raise ValueError("the tables must have six roles and agree on the number of tags")
    if streamed and (stay is None or not (begin.shape[0] == stay.shape[0] == n and begin.shape[1] == stay.shape[1] == S)):
        raise ValueError("begin and stay need six scores for every word")
    for t in range(n):
        if not 0 <= tags[t] < emission.shape[0]:
            raise ValueError("a tag is outside the emission table")
    cdef double[:, :, ::1] lattice = np.empty((longest(bounds, n), S, S))
    result = np.zeros(n, np.int32)
    cdef int[::1] path = result
    cdef double[S] own, opening, best
    cdef const double* a = &transition[0, 0, 0]
    cdef const double* b
    cdef double* before
    cdef double* now
    with nogil:
        for s in range(bounds.shape[0] - 1):
            first, length = bounds[s], bounds[s + 1] - bounds[s]
            for t in range(length):
                word = first + t
                row = <unsigned int>(bins * (t + 1) - 1) // <unsigned int>length  # equation 5, rounded up
                for k in range(S):
                    own[k] = position[row, k] + (begin[word, k] if streamed else 0)
                if t == 0:
                    for k in range(S):
                        opening[k] = first_word[tags[word], k] + own[k]
                    continue
                before, now, b = &lattice[t - 1, 0, 0], &lattice[t, 0, 0], &emission[tags[word], 0, 0]
                for j in range(S):
                    if t == 1:
                        for k in range(S):
                            best[k] = opening[j] + second_step[j, k]
                    else:
                        extend(best, before + j, a + j * S)
                    for k in range(S):
                        now[j * S + k] = best[k] + b[j * S + k] + own[k]
                if streamed:
                    for k in range(S):
                        now[k * S + k] += stay[word, k] - begin[word, k]
            if length == 1:
                path[first] = argmax(opening, S)
            elif length > 1:
                i = argmax(&lattice[length - 1, 0, 0], S * S)
                j, k = i // S, i % S
                path[first + length - 1], path[first + length - 2] = k, j
                for t in range(length - 2, 0, -1):
                    for i in range(S):
                        best[i] = lattice[t, i, j] + a[(i * S + j) * S + k]
                    j, k = argmax(best, S), j
                    path[first + t - 1] = j
    return result


def staying(const double[:, ::1] begin, const double[:, ::1] go_on, int outside):
    """The evidence that a role remains: in a new phrase or the same one, but `outside` only goes on."""
    result = np.empty((begin.shape[0], begin.shape[1]))
    cdef double[:, ::1] stay = result
    cdef Py_ssize_t word, k
    with nogil:
        for word in range(begin.shape[0]):
            for k in range(begin.shape[1]):
                stay[word, k] = go_on[word, k] if k == outside else max(begin[word, k], go_on[word, k])
    return result


def phrase_beginnings(const int[::1] roles, const int[::1] bounds, const double[:, ::1] begin,
                      const double[:, ::1] go_on):
    """Whether each word opens a sequence or a run of one role, or has more evidence to begin than to go on."""
    result = np.empty(roles.shape[0], bool)
    cdef unsigned char[::1] out = result
    cdef Py_ssize_t s, i
    with nogil:
        for s in range(bounds.shape[0] - 1):
            for i in range(bounds[s], bounds[s + 1]):
                out[i] = i == bounds[s] or roles[i] != roles[i - 1] or begin[i, roles[i]] > go_on[i, roles[i]]
    return result


cdef extern from *:
    """
    /* best[k] = max over i of delta[i, j] + a[i, j, k], for the j that both pointers are offset to. */
    #if defined(__SSE2__) || defined(_M_X64)
    #include <emmintrin.h>
    static inline void extend(double *best, const double *delta, const double *a) {
        __m128d top[3];
        for (int i = 0; i < 6; i++)
            for (int k = 0; k < 3; k++) {
                __m128d value = _mm_add_pd(_mm_set1_pd(delta[6 * i]), _mm_loadu_pd(a + 36 * i + 2 * k));
                top[k] = i ? _mm_max_pd(top[k], value) : value;
            }
        for (int k = 0; k < 3; k++) _mm_storeu_pd(best + 2 * k, top[k]);
    }
    #else
    static inline void extend(double *best, const double *delta, const double *a) {
        for (int i = 0; i < 6; i++)
            for (int k = 0; k < 6; k++) {
                double value = delta[6 * i] + a[36 * i + k];
                best[k] = i && best[k] > value ? best[k] : value;
            }
    }
    #endif
    """
    void extend(double* best, const double* delta, const double* a) noexcept nogil


cdef inline int argmax(const double* values, int n) noexcept nogil:
    cdef int i, best = 0
    cdef double top = values[0]
    for i in range(1, n):
        best = i if values[i] > top else best
        top = max(top, values[i])
    return best
