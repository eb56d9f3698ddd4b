"""Look runs of units up by their hash: the embedding rows of characters, bigrams and dictionary words."""

import numpy as np

cimport cython

from .hashing cimport mix, seed
from .prefetch cimport PREFETCH

cdef enum:
    LONGEST = 6
    CLASSES = 32

LONGEST_WORD = LONGEST
WORD_CLASSES = CLASSES
# Row 0 is empty. Then: the longest word that starts at a unit, ends at it or runs through it, by length
# and class, and the two-character word that starts at it. Characters and bigrams come after these.
DICTIONARY_ROWS = 1 + (3 * (LONGEST - 1) + 1) * CLASSES
FEATURES = 6


def hash_runs(const int[::1] codes, const int[::1] first, const int[::1] end):
    result = np.empty(first.shape[0], np.uint32)
    cdef unsigned int[::1] out = result
    cdef Py_ssize_t run, i
    with nogil:
        for run in range(first.shape[0]):
            out[run] = seed()
            for i in range(first[run], end[run]):
                out[run] = mix(out[run], codes[i])
    return result


@cython.final
cdef class Table:
    """Hashes to positive numbers, by open addressing. Any other hash gives 0."""

    cdef unsigned int[:, ::1] slots
    cdef unsigned int mask

    def __init__(self, const unsigned int[::1] keys, const int[::1] values):
        cdef Py_ssize_t i
        cdef unsigned int at
        self.mask = (1 << int(2 * keys.shape[0] + 1).bit_length()) - 1
        self.slots = np.zeros((self.mask + 1, 2), np.uint32)
        for i in range(keys.shape[0]):
            at = self.place(keys[i])
            self.slots[at, 0], self.slots[at, 1] = keys[i], values[i]

    cdef inline unsigned int place(self, unsigned int key) noexcept nogil:
        cdef unsigned int at = key & self.mask
        while self.slots[at, 1] and self.slots[at, 0] != key:
            at = (at + 1) & self.mask
        return at

    cdef inline int find(self, unsigned int key) noexcept nogil:
        return self.slots[self.place(key), 1]

    cdef inline void expect(self, unsigned int key) noexcept nogil:
        PREFETCH(&self.slots[key & self.mask, 0])

    def look_up(self, const unsigned int[::1] keys):
        result = np.empty(keys.shape[0], np.int32)
        cdef int[::1] out = result
        cdef Py_ssize_t i
        with nogil:
            for i in range(keys.shape[0]):
                out[i] = self.find(keys[i])
        return result

    def of_word(self, str word not None):
        """For a word whose characters are its codes."""
        cdef unsigned int state = seed()
        cdef Py_UCS4 code
        for code in word:
            state = mix(state, code)
        return self.find(state)

    def has(self, const unsigned int[::1] keys):
        result = np.empty(keys.shape[0], bool)
        cdef unsigned char[::1] out = result
        cdef Py_ssize_t i
        with nogil:
            for i in range(keys.shape[0]):
                out[i] = self.find(keys[i]) != 0
        return result


def embedding_rows(const int[::1] codes, const int[::1] sentences, Table grams not None, Table dictionary not None):
    """FEATURES rows a unit. `grams` gives rows for characters and bigrams, `dictionary` a word's class + 1."""
    result = np.zeros((codes.shape[0], FEATURES), np.int32)
    cdef int[:, ::1] out = result
    cdef Py_ssize_t s, i, j, inner
    cdef unsigned int state
    cdef int kind, row, group = (LONGEST - 1) * CLASSES
    with nogil:
        for s in range(sentences.shape[0] - 1):
            for i in range(sentences[s], sentences[s + 1]):  # the tables are larger than the CPU's near caches
                state = mix(seed(), codes[i])
                grams.expect(state)
                for j in range(i + 1, min(i + LONGEST, sentences[s + 1])):
                    state = mix(state, codes[j])
                    dictionary.expect(state)
                    if j == i + 1:
                        grams.expect(state)
            for i in range(sentences[s], sentences[s + 1]):
                state = mix(seed(), codes[i])
                out[i, 0] = grams.find(state)
                for j in range(i + 1, min(i + LONGEST, sentences[s + 1])):
                    state = mix(state, codes[j])
                    kind = dictionary.find(state)
                    if j == i + 1:
                        out[i, 1] = grams.find(state)
                        out[i, 2] = 3 * group + kind if kind else 0
                    if kind:
                        row = (j - i - 1) * CLASSES + kind
                        out[i, 3] = row
                        out[j, 4] = max(out[j, 4], group + row)
                        for inner in range(i + 1, j):
                            out[inner, 5] = max(out[inner, 5], 2 * group + row)
    return result
