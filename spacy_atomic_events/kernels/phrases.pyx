"""From a head's scores by unit to phrases of words. Its labels are each kind's start, no phrase, each kind's rest."""

import numpy as np

from libc.math cimport INFINITY, expf, logf

cdef enum:
    MOST = 16  # kinds of phrase in one head


cdef struct Scores:
    const float* values
    Py_ssize_t stride  # from one unit to the next
    int kinds


cdef Scores scores_of(const float[:, :] logits) except *:
    if logits.shape[1] % 2 == 0 or logits.shape[1] > 2 * MOST:
        raise ValueError("a head of phrases has two labels for each of up to 15 kinds, and one for no phrase")
    if logits.shape[1] > 1 and logits.strides[1] != sizeof(float):
        raise ValueError("a unit's scores must lie side by side")
    return Scores(&logits[0, 0], logits.strides[0] // <Py_ssize_t>sizeof(float), logits.shape[1] // 2)


cdef inline float odds(const float* logits, int labels, float* p) noexcept nogil:
    """Fills in a unit's unnormalised probabilities, and returns their sum."""
    cdef float top = logits[0], total = 0
    cdef int k
    for k in range(labels):
        top = max(top, logits[k])
    for k in range(labels):
        p[k] = expf(max(logits[k] - top, <float>-16))
    for k in range(labels):
        total += p[k]
    return total


cdef inline void pool(Scores scores, int first, int end, float* begin, float* go_on) noexcept nogil:
    """A kind's probability is the mean over the word's units; its first unit shares that between the two."""
    cdef float[2 * MOST] p
    cdef float[MOST] mean, opening
    cdef float total
    cdef int n = scores.kinds, i, k
    for k in range(n + 1):
        mean[k] = 0
    for i in range(first, end):
        total = odds(scores.values + i * scores.stride, 2 * n + 1, p)
        for k in range(n):
            mean[k] += (p[k] + p[n + 1 + k]) / total
            if i == first:
                opening[k] = p[k] / (p[k] + p[n + 1 + k])
        mean[n] += p[n] / total
    for k in range(n):
        total = mean[k] / (end - first)
        begin[k], go_on[k] = logf(total * opening[k]), logf(total * (<float>1.000001 - opening[k]))
    begin[n] = go_on[n] = logf(mean[n] / (end - first))


def pool_phrases(const float[:, :] logits, const int[::1] first, const int[::1] end):
    """[2, words, kinds + 1]: log-probabilities that a word begins a phrase of a kind, and that it goes on with one."""
    cdef Scores scores = scores_of(logits)
    cdef int n = scores.kinds, k
    result = np.empty((2, first.shape[0], n + 1))
    cdef double[:, :, ::1] out = result
    cdef float[MOST] begin, go_on
    cdef Py_ssize_t word
    with nogil:
        for word in range(first.shape[0]):
            pool(scores, first[word], end[word], begin, go_on)
            for k in range(n + 1):
                out[0, word, k], out[1, word, k] = begin[k], go_on[k]
    return result


cdef inline bint surely_none(Scores scores, int first, int end) noexcept nogil:
    cdef const float* logits
    cdef int n = scores.kinds, i, k
    cdef float top
    for i in range(first, end):
        logits = scores.values + i * scores.stride
        top = logits[0]
        for k in range(n):
            top = max(top, max(logits[k], logits[n + 1 + k]))
        if top > logits[n] - 4:
            return False
    return True


def best_phrases(const float[:, :] logits, const int[::1] first, const int[::1] end, const int[::1] sentences,
                 const int[::1] barred, const unsigned char[::1] joined=None, float bonus=0):
    """The likeliest phrases: rows of first word, end word and kind, then their probabilities.

    Bit k of `barred[word]`, if given, keeps the word out of kind k. No phrase starts or ends just before a `joined` word.
    `bonus` is added to each phrase's log-probability.
    """
    cdef Scores scores = scores_of(logits)
    cdef int n = scores.kinds, k, top, state
    cdef Py_ssize_t size = first.shape[0], s, word, count = size, stop
    table, probabilities = np.empty((3, size), np.int32), np.empty(size)
    cdef int[:, ::1] out = table
    cdef double[::1] probability = probabilities
    # By word and state: where the best way came from (-1: it goes on with its phrase), and the word's own score.
    cdef signed char[:, ::1] back = np.empty((size, n + 1), np.int8)
    cdef float[:, ::1] own = np.empty((size, n + 1), np.float32)
    cdef float[MOST] begin, go_on, best
    cdef float most, fresh, total = 0
    cdef bint tied
    with nogil:
        for s in range(sentences.shape[0] - 2, -1, -1):
            for k in range(n):
                best[k] = -INFINITY
            best[n], top = 0, n
            for word in range(sentences[s], sentences[s + 1]):
                most = best[top]
                tied = joined is not None and joined[word] and word > sentences[s]
                if not tied and surely_none(scores, first[word], end[word]):  # most words, and no exponentials
                    for k in range(n):
                        best[k] = -INFINITY
                    best[n], back[word, n], top = most, top, n
                    continue
                pool(scores, first[word], end[word], begin, go_on)
                for k in range(n):
                    if tied:
                        go_on[k], begin[k] = max(go_on[k], begin[k]), -INFINITY
                    fresh = most + begin[k] + bonus
                    if barred is not None and barred[word] >> k & 1:
                        best[k] = -INFINITY
                    elif fresh > best[k] + go_on[k]:
                        best[k], back[word, k], own[word, k] = fresh, top, begin[k]
                    else:
                        best[k], back[word, k], own[word, k] = best[k] + go_on[k], -1, go_on[k]
                best[n], back[word, n] = (best[n] if tied else most) + begin[n], n if tied else top
                top = n
                for k in range(n):
                    if best[k] > best[top]:
                        top = k
            state, stop = top, sentences[s + 1]
            for word in range(sentences[s + 1] - 1, sentences[s] - 1, -1):
                if state < n:
                    total += expf(own[word, state])
                    if back[word, state] < 0:
                        continue
                    count -= 1
                    out[0, count], out[1, count], out[2, count], probability[count] = word, stop, state, total / (stop - word)
                state, stop, total = back[word, state], word, 0
    return table[:, count:], probabilities[count:]


def phrase_starts(const float[:, :] logits):
    """Whether each unit's likeliest label does other than go on with the kind of the unit before it."""
    cdef int n = scores_of(logits).kinds, k, top, before = n
    result = np.zeros(logits.shape[0], np.uint8)
    cdef unsigned char[::1] out = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(logits.shape[0]):
            top = 0
            for k in range(2 * n + 1):
                if logits[i, k] > logits[i, top]:
                    top = k
            out[i] = top < n or top % (n + 1) != before
            before = top % (n + 1)
    return result.view(bool)
