"""From units to words: segmenting, aligning another tokenizer's tokens, and pooling the encoder's scores."""

import numpy as np

from libc.math cimport expf, logf

cdef enum:
    ROLES = 6
    N = 5
    CLASSES = 11
    LONGEST_WORD = 24


cdef inline bint stands_alone(Py_UCS4 code) noexcept nogil:
    return code in ",.;:!?“”()《》、"


def segment(const float[:, ::1] lexical, const int[::1] codes, const int[::1] starts, const int[::1] ends,
            const int[::1] sentences):
    """The words' bounds in units, and the sentences' bounds in words. Column 0 scores the start of a word."""
    table = np.empty((2, codes.shape[0] + 1), np.int32)
    cdef int[:, ::1] out = table
    cdef Py_ssize_t s, i, count = 0
    with nogil:
        for s in range(sentences.shape[0] - 1):
            out[1, s] = count
            for i in range(sentences[s], sentences[s + 1]):
                if (
                    i == sentences[s] or lexical[i, 0] > 0 or stands_alone(codes[i]) or stands_alone(codes[i - 1])
                    or (codes[i] < 128 and codes[i - 1] < 128 and ends[i - 1] < starts[i])  # New York
                    or i - out[0, count - 1] == LONGEST_WORD
                ):
                    out[0, count] = i
                    count += 1
        out[0, count], out[1, sentences.shape[0] - 1] = codes.shape[0], count
    return table[0, :count + 1], table[1, :sentences.shape[0]]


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


def best_tags(const float[:, ::1] lexical, int n_tags, const int[::1] first, const int[::1] end):
    """The tag whose logits, in the columns after the first, add up highest over each word."""
    result = np.zeros(first.shape[0], np.int32)
    cdef int[::1] out = result
    cdef float[::1] sums = np.empty(n_tags, np.float32)
    cdef Py_ssize_t word, i, tag
    with nogil:
        for word in range(first.shape[0]):
            for tag in range(n_tags):
                sums[tag] = lexical[first[word], 1 + tag]
            for i in range(first[word] + 1, end[word]):
                for tag in range(n_tags):
                    sums[tag] += lexical[i, 1 + tag]
            for tag in range(n_tags):
                if sums[tag] > sums[out[word]]:
                    out[word] = tag
    return result


def pool_roles(const float[:, ::1] logits, const int[::1] first, const int[::1] end):
    """Log-probabilities that each word begins a phrase of each role, and that it goes on with one.

    The role's probability is the mean over the word's units; its first unit shares that between the two.
    """
    result = np.zeros((2, first.shape[0], ROLES))
    cdef double[:, :, ::1] out = result
    cdef float[CLASSES] p
    cdef float[ROLES] mean, opening
    cdef float top, total
    cdef Py_ssize_t word, i, k
    with nogil:
        for word in range(first.shape[0]):
            for k in range(ROLES):
                mean[k] = 0
            for i in range(first[word], end[word]):
                top, total = logits[i, 0], 0
                for k in range(CLASSES):
                    top = max(top, logits[i, k])
                for k in range(CLASSES):
                    p[k] = expf(max(logits[i, k] - top, <float>-16))
                    total += p[k]
                for k in range(N):
                    mean[k] += (p[k] + p[ROLES + k]) / total
                    if i == first[word]:
                        opening[k] = p[k] / (p[k] + p[ROLES + k])
                mean[N] += p[N] / total
            for k in range(N):
                total = mean[k] / (end[word] - first[word])
                out[0, word, k] = logf(total * opening[k])
                out[1, word, k] = logf(total * (<float>1.000001 - opening[k]))
            out[0, word, N] = out[1, word, N] = logf(mean[N] / (end[word] - first[word]))
    return result
