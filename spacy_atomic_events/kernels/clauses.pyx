"""Punctuation blocks, their features for the clause splitter, and its rules for quotation marks."""

import numpy as np

from .hashing cimport mix, seed
from .prefetch cimport PREFETCH

cdef enum:
    OPEN = 0x201C
    CLOSE = 0x201D
    COUNT = 26

FEATURES = COUNT
PAPER_FEATURES = 13  # these come first
NOUN, VERB = 1, 2


def find_blocks(const int[::1] marks, const int[::1] sentences):
    """The blocks' bounds in words, and the sentences' bounds in blocks. `marks` is each word's first code."""
    table = np.empty((2, max(marks.shape[0] + 1, sentences.shape[0])), np.int32)
    cdef int[:, ::1] out = table
    cdef Py_ssize_t s, i, count = 0
    cdef bint closed
    with nogil:
        for s in range(sentences.shape[0] - 1):
            out[1, s], closed = count, True
            for i in range(sentences[s], sentences[s + 1]):
                if closed and (i == sentences[s] or <Py_UCS4>marks[i] not in "”》),;:.!?"):
                    out[0, count], closed = i, False
                    count += 1
                if <Py_UCS4>marks[i] in ",;:.!?":
                    closed = True
        out[0, count], out[1, sentences.shape[0] - 1] = marks.shape[0], count
    return table[0, :count + 1], table[1, :sentences.shape[0]]


cdef struct Block:
    unsigned int first, last, first_tag, last_tag, mark, verbs, subject, size, shape


cdef inline unsigned int of(unsigned int a, unsigned int b) noexcept nogil:
    return mix(mix(seed(), a), b)


def block_features(const unsigned int[::1] forms, const int[::1] tags, const unsigned char[::1] kinds,
                   const int[::1] marks, const int[::1] blocks, const int[::1] sentences, unsigned int rows):
    """FEATURES hashed features a block, each below `rows`. kinds[tag] is NOUN, VERB or 0."""
    cdef Py_ssize_t n = blocks.shape[0] - 1, s, b, i, last
    result = np.empty((n, COUNT), np.int32)
    cdef int[:, ::1] out = result
    cdef unsigned int[:, ::1] memory = np.zeros((n + 1, sizeof(Block) // sizeof(unsigned int)), np.uint32)
    cdef Block* every = <Block*>&memory[0, 0]
    cdef Block now, before, after
    cdef unsigned int[COUNT] f
    cdef unsigned int nouns, left, ahead
    with nogil:
        for s in range(sentences.shape[0] - 1):
            ahead = 0
            for b in range(sentences[s], sentences[s + 1]):
                now, last, nouns = every[n], blocks[b + 1] - 1, 0
                while last > blocks[b] and <Py_UCS4>marks[last] in "”》),;:.!?":
                    now.mark = of(now.mark, marks[last])
                    last -= 1
                for i in range(blocks[b], last + 1):
                    nouns += kinds[tags[i]] == 1
                    if kinds[tags[i]] == 2:
                        if not now.verbs:
                            now.subject, now.shape = nouns > 0, forms[i]
                        now.verbs = 1 + (now.verbs > 0)
                now.first, now.last, now.size = forms[blocks[b]], forms[last], min(last + 1 - blocks[b], 12)
                now.first_tag, now.last_tag = tags[blocks[b]] + 1, tags[last] + 1
                every[b] = now
                ahead += now.verbs
            left = 0
            for b in range(sentences[s], sentences[s + 1]):
                now = every[b]
                before = every[b - 1 if b > sentences[s] else n]
                after = every[b + 1 if b + 1 < sentences[s + 1] else n]
                left, ahead = left + now.verbs, ahead - now.verbs
                f[0], f[1], f[2], f[3], f[4] = now.first, now.last, now.first_tag, now.last_tag, now.mark
                f[5], f[6] = of(now.first, now.last), of(now.first_tag, now.last_tag)
                f[7], f[8], f[9] = of(before.last_tag, now.first_tag), now.verbs > 0, now.verbs > 1
                f[10], f[11], f[12] = now.subject, now.size, 0
                f[13], f[14], f[15] = after.first, after.first_tag, of(now.last_tag, after.first_tag)
                f[16], f[17] = of(after.verbs, after.subject), of(now.verbs, after.verbs)
                f[18], f[19] = of(left > 0, ahead > 0), of(now.first_tag, now.verbs)
                f[20], f[21], f[22] = of(now.last_tag, now.verbs), now.shape, after.shape
                f[23], f[24] = after.last_tag, of(now.mark, of(now.verbs > 0, after.verbs > 0))
                f[25] = of(now.first_tag, of(now.subject, left == now.verbs))
                for i in range(COUNT):
                    out[b, i] = of(i, f[i]) % rows
    return result


def block_scores(const float[:, ::1] emission, int rows, const int[:, :] features, const int[::1] blocks,
                 const int[::1] first, const float[:, :] starts_clause, float weight):
    """By block and state. An odd state ends a clause, and gains `weight` times the next block's logit, if given."""
    if emission.shape[0] != rows:
        raise ValueError("the weights do not fit the features")
    result = np.zeros((features.shape[0], emission.shape[1]))
    cdef double[:, ::1] out = result
    cdef Py_ssize_t b, i, state
    with nogil:
        for b in range(features.shape[0]):
            for i in range(features.shape[1]):
                PREFETCH(&emission[features[min(b + 2, features.shape[0] - 1), i], 0])
                for state in range(emission.shape[1]):
                    out[b, state] += emission[features[b, i], state]
            if starts_clause is not None and b + 1 < features.shape[0]:
                for state in range(1, emission.shape[1], 2):
                    out[b, state] += weight * starts_clause[first[blocks[b + 1]], 0]
    return result


def clause_bounds(const int[::1] states, const int[::1] blocks, bint quotation_rules, const int[::1] marks,
                  const int[::1] tags, const unsigned char[::1] kinds, const int[::1] sentences):
    """In words, from the blocks' states."""
    result = np.zeros(marks.shape[0] + 1, np.int32)
    cdef int[::1] cuts = result
    cdef Py_ssize_t i, count = 1
    for i in range(states.shape[0]):
        cuts[blocks[i + 1]] = states[i] & 1
    if quotation_rules:
        keep_quotations_paired(cuts, marks, tags, kinds, sentences)
    cuts[0] = 0
    for i in range(1, cuts.shape[0]):
        if cuts[i]:
            cuts[count] = i
            count += 1
    return result[:count]


cdef keep_quotations_paired(int[::1] cuts, const int[::1] marks, const int[::1] tags,
                            const unsigned char[::1] kinds, const int[::1] sentences):
    """Clear each cut, given by the word that would follow it, that parts a pair of quotation marks wrongly.

    Rule 1: a quotation of simple words stays in one clause; one that is a sentence may be cut. Rule 2: the
    marks of such a sentence stand at the edges of clauses, both of them. Rules 3 and 4: where either mark
    is inside a clause, that clause reaches to the other.
    """
    cdef Py_ssize_t s, i, j, opener, end
    cdef bint has_verb = False, opens_clause, closes_clause
    with nogil:
        for s in range(sentences.shape[0] - 1):
            opener, end = -1, sentences[s + 1]
            for i in range(sentences[s], end):
                if marks[i] == OPEN:
                    opener, has_verb = i, False
                elif marks[i] == CLOSE and opener >= 0:
                    opens_clause = opener == sentences[s] or <Py_UCS4>marks[opener - 1] in ",;:.!?”"
                    closes_clause = i + 1 == end or <Py_UCS4>marks[i - 1] in ",.!?…" or <Py_UCS4>marks[i + 1] in ",;.!?"
                    if not (has_verb and opens_clause and closes_clause):
                        for j in range(opener + 1, i + 1):
                            cuts[j] = False
                    opener = -1
                elif kinds[tags[i]] == 2:
                    has_verb = True
