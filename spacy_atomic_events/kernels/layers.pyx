"""The table of phrases. A layer is three rows, of first word, end word and kind, with a probability for each column."""

import numpy as np

from libc.math cimport exp


def trim_marks(const int[::1] codes, const int[::1] first, const int[::1] end, int[::1] roles,
               unsigned char[::1] begins, int outside, const unsigned char[::1] fixed):
    """Give the role `outside` to a comma or an unpaired bracket at the edge of its phrase, unless it is `fixed`."""
    cdef Py_ssize_t i, n = roles.shape[0]
    cdef Py_UCS4 mark
    cdef bint loose = False, opens
    with nogil:
        for i in range(n):
            opens, mark = begins[i], codes[end[i] - 1]
            begins[i] |= loose
            loose = opens and mark in ",;:、.!?)”》" or (i + 1 == n or begins[i + 1]) and mark in ",;:、.!?(“《"
            loose = loose and roles[i] != outside and end[i] - first[i] == 1 and (fixed is None or not fixed[i])
            if loose:
                roles[i], begins[i] = outside, True


def chosen_probabilities(const double[:, :, ::1] pooled, const int[::1] roles, const unsigned char[::1] begins):
    """Of what was decoded for each word. `pooled` is what `pool_phrases` gives."""
    result = np.empty(roles.shape[0])
    cdef double[::1] out = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(roles.shape[0]):
            out[i] = exp(pooled[0 if begins[i] else 1, i, roles[i]])
    return result


def role_layer(const int[::1] roles, const unsigned char[::1] begins, const double[::1] certainty, int outside):
    """A phrase's probability is the mean of its words' `certainty`."""
    cdef Py_ssize_t n = roles.shape[0], i, j, count = 0
    for i in range(n):
        count += begins[i] and roles[i] != outside
    table, probabilities = np.empty((3, count), np.int32), np.empty(count)
    cdef int[:, ::1] out = table
    cdef double[::1] probability = probabilities
    cdef double total
    count = 0
    with nogil:
        for i in range(n):
            if begins[i] and roles[i] != outside:
                j, total = i + 1, certainty[i]
                while j < n and not begins[j]:
                    total += certainty[j]
                    j += 1
                out[0, count], out[1, count], out[2, count], probability[count] = i, j, roles[i], total / (j - i)
                count += 1
    return table, probabilities


def merge_layers(const int[:, :] old, const double[::1] old_probability, const int[:, :] new,
                 const double[::1] new_probability, int first_kind):
    """In text order, the longer first. Of two with the same words, the `old` stays. New kinds count from `first_kind`."""
    cdef Py_ssize_t n = old.shape[1], m = new.shape[1], i = 0, j = 0, count = 0
    table, probabilities = np.empty((3, n + m), np.int32), np.empty(n + m)
    cdef int[:, ::1] out = table
    cdef double[::1] probability = probabilities
    with nogil:
        while i < n or j < m:
            if j == m or i < n and (old[0, i] < new[0, j] or old[0, i] == new[0, j] and old[1, i] >= new[1, j]):
                j += j < m and old[0, i] == new[0, j] and old[1, i] == new[1, j]
                out[0, count], out[1, count], out[2, count] = old[0, i], old[1, i], old[2, i]
                probability[count] = old_probability[i]
                i += 1
            else:
                out[0, count], out[1, count], out[2, count] = new[0, j], new[1, j], first_kind + new[2, j]
                probability[count] = new_probability[j]
                j += 1
            count += 1
    return (table, probabilities) if count == n + m else (table[:, :count], probabilities[:count])


def place_phrases(const int[:, :] layer, const int[::1] first, const int[::1] end, const int[::1] clauses,
                  const int[::1] sentences, const unsigned char[::1] kind_is_predicate):
    """Each phrase's first unit, end unit, clause, sentence and whether it is a predicate; then the predicates.

    `first` and `end` are the words' units, and `clauses` and `sentences` are bounds in words.
    """
    cdef Py_ssize_t n = layer.shape[1], p, clause = 0, sentence = 0, count = 0
    table, flags = np.empty((5, n), np.int32), np.empty(n, np.uint8)
    cdef int[:, ::1] out = table
    cdef unsigned char[::1] is_predicate = flags
    with nogil:
        for p in range(n):
            while clause + 2 < clauses.shape[0] and clauses[clause + 1] <= layer[0, p]:
                clause += 1
            while sentence + 2 < sentences.shape[0] and sentences[sentence + 1] <= layer[0, p]:
                sentence += 1
            out[0, p], out[1, p], out[2, p], out[3, p] = first[layer[0, p]], end[layer[1, p] - 1], clause, sentence
            is_predicate[p], out[4, count] = kind_is_predicate[layer[2, p]], p
            count += is_predicate[p]
    return table[0], table[1], table[2], table[3], flags, table[4, :count]


def head_words(const int[::1] first, const int[::1] end, const int[::1] tags, const unsigned char[::1] may_be_head):
    """The last word of each phrase whose tag `may_be_head`, or else its first."""
    result = np.empty(first.shape[0], np.int32)
    cdef int[::1] out = result
    cdef Py_ssize_t p
    with nogil:
        for p in range(first.shape[0]):
            out[p] = end[p] - 1
            while out[p] > first[p] and not may_be_head[tags[out[p]]]:
                out[p] -= 1
    return result
