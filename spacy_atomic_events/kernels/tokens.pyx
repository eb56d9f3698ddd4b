"""Words to a Doc's tokens, which must also cover what lies between the words."""

import numpy as np


def cover_text(str text, const int[::1] starts, const int[::1] ends):
    """The tokens, whether a space follows each, and which word each is: -1 for white space, -2 for other gaps."""
    cdef list tokens = [], spaces = []
    result = np.empty(len(text), np.int32)
    cdef int[::1] words = result
    cdef Py_ssize_t at = 0, end, limit, word = 0, n = len(text)
    cdef Py_UCS4 first
    cdef bint blank
    while at < n:
        limit = starts[word] if word < starts.shape[0] else n
        if at == limit:
            end, words[len(tokens)] = ends[word], word
            word += 1
        else:
            first, end = text[at], at + 1
            blank = first.isspace()
            while end < limit and first not in "。." and text[end] not in "。." and text[end].isspace() == blank:
                end += 1
            words[len(tokens)] = -1 if blank else -2
        tokens.append(text[at:end])
        # A space that parts two clauses is a word, and so a token of its own.
        blank = end < n and text[end] == " " and not (word < starts.shape[0] and starts[word] == end)
        spaces.append(blank)
        at = end + blank
    return tokens, spaces, result[:len(tokens)]
