"""From units to words: segmenting, tagging, and aligning another tokenizer's tokens."""

import numpy as np

cdef enum:
    LONGEST_WORD = 24
    MOST_TAGS = 256


cdef inline bint stands_alone(Py_UCS4 code) noexcept nogil:
    return code in ",.;:!?“”()《》、"


def segment(const float[:, :] opens, const int[::1] codes, const int[::1] starts, const int[::1] ends,
            const int[::1] sentences):
    """The words' bounds in units, and the sentences' bounds in words. `opens` scores the start of a word."""
    table = np.empty((2, codes.shape[0] + 1), np.int32)
    cdef int[:, ::1] out = table
    cdef Py_ssize_t s, i, count = 0
    with nogil:
        for s in range(sentences.shape[0] - 1):
            out[1, s] = count
            for i in range(sentences[s], sentences[s + 1]):
                if (
                    i == sentences[s] or opens[i, 0] > 0 or stands_alone(codes[i]) or stands_alone(codes[i - 1])
                    or (codes[i] < 128 and codes[i - 1] < 128 and ends[i - 1] < starts[i])  # New York
                    or i - out[0, count - 1] == LONGEST_WORD
                ):
                    out[0, count] = i
                    count += 1
        out[0, count], out[1, sentences.shape[0] - 1] = codes.shape[0], count
    return table[0, :count + 1], table[1, :sentences.shape[0]]


def offsets_of(const int[::1] starts, const int[::1] ends, const int[::1] first, const int[::1] end):
    """Where each run of units starts and ends in the text."""
    table = np.empty((2, first.shape[0]), np.int32)
    cdef int[:, ::1] out = table
    cdef Py_ssize_t i
    with nogil:
        for i in range(first.shape[0]):
            out[0, i], out[1, i] = starts[first[i]], ends[end[i] - 1]
    return table[0], table[1]


def align(const int[::1] token_starts, const int[::1] token_ends, const int[::1] starts, const int[::1] ends):
    """Words from tokens: each word's first token, first unit, end unit, start and end.

    A token without a unit (white space, an emoji, a final full stop) is no word, and tokens that share a
    unit (pieces of a URL) are one word.
    """
    table = np.empty((5, token_starts.shape[0]), np.int32)
    cdef int[:, ::1] out = table
    cdef Py_ssize_t token, first = 0, end, count = 0, n = starts.shape[0]
    with nogil:
        for token in range(token_starts.shape[0]):
            while first < n and ends[first] <= token_starts[token]:
                first += 1
            end = first
            while end < n and starts[end] < token_ends[token]:
                end += 1
            if end == first:
                continue
            if count == 0 or out[2, count - 1] <= first:
                out[0, count], out[1, count], out[3, count] = token, first, token_starts[token]
                count += 1
            out[2, count - 1], out[4, count - 1] = end, token_ends[token]
    return table[:, :count]


def best_tags(const float[:, :] logits, const int[::1] first, const int[::1] end):
    """The tag whose logits add up highest over each word."""
    cdef Py_ssize_t word, i, tag, best, n = logits.shape[1]
    if n > MOST_TAGS:
        raise ValueError("there are too many tags")
    result = np.empty(first.shape[0], np.int32)
    cdef int[::1] out = result
    cdef float[MOST_TAGS] total
    cdef float top
    with nogil:
        for word in range(first.shape[0]):
            for tag in range(n):
                total[tag] = logits[first[word], tag]
            for i in range(first[word] + 1, end[word]):
                for tag in range(n):
                    total[tag] += logits[i, tag]
            best, top = 0, total[0]
            for tag in range(1, n):
                best = tag if total[tag] > top else best
                top = max(top, total[tag])
            out[word] = best
    return result
