"""Bounds: where each of several joined sequences begins, and last where the final one ends."""

import numpy as np


def without_empty(bounds):
    """The same array if no sequence is empty."""
    cdef const int[::1] own = bounds
    cdef Py_ssize_t i
    for i in range(1, own.shape[0]):
        if own[i] == own[i - 1]:
            return np.unique(bounds)
    return bounds


def bounds_of_runs(const int[:] values):
    """A sequence for each run of one value."""
    cdef Py_ssize_t n = values.shape[0], i, count = 0
    result = np.empty(n + 1, np.int32)
    cdef int[::1] out = result
    with nogil:
        for i in range(n + 1):
            out[count] = i
            count += i == 0 or i == n or values[i] != values[i - 1]
    return result[:count]


def bounds_at(const int[:] offsets, const int[::1] starts, const int[::1] ends, const int[::1] sentences):
    """Bounds in words, at every sentence and at the word that holds or follows each of the ordered offsets."""
    cdef Py_ssize_t n = starts.shape[0], word, at = 0, high = offsets.shape[0], middle, sentence = 0, count = 0
    result = np.empty(n + 1, np.int32)
    cdef int[::1] out = result
    cdef bint cut
    with nogil:
        while n and at < high:  # a long text has many offsets before these words
            middle = (at + high) // 2
            at, high = (middle + 1, high) if offsets[middle] < starts[0] else (at, middle)
        for word in range(n + 1):
            cut = False
            while word < n and at < offsets.shape[0] and offsets[at] < ends[word]:
                at, cut = at + 1, True
            while sentence < sentences.shape[0] and sentences[sentence] <= word:
                sentence, cut = sentence + 1, True
            out[count] = word
            count += cut
    return result[:count]
