"""Words to a Doc's tokens, which must also cover what lies between the words."""

import numpy as np

cdef enum:
    GAP = 2  # rows of `attributes`, counted from its end
    BLANK = 1


def cover_text(str text, list parts, const unsigned long long[:, ::1] attributes):
    """The tokens, whether a space follows each, and a row for each: its three attributes, its offset and a 0.

    A part is its words' starts, ends and tags, and its sentences' bounds. `attributes` has a row a tag, then one for
    what lies between words and one for white space. The third attribute is made 1 where a sentence starts.
    """
    cdef list tokens = [], spaces = []
    result = np.zeros((len(text), 5), np.uint64)
    cdef unsigned long long[:, ::1] out = result
    cdef const int[::1] starts, ends, tags, sentences
    cdef Py_ssize_t at = 0, end, limit, word = 0, words = 0, part = 0, sentence = 0, row, k, n = len(text)
    cdef Py_UCS4 first
    cdef bint blank, opens, has_begun = False
    while at < n:
        if word == words and part < len(parts):
            starts, ends, tags, sentences = parts[part]
            word, words, sentence, part = 0, starts.shape[0], 0, part + 1
            continue
        limit = starts[word] if word < words else n
        # A space that parts two clauses is a word, and so a token of its own.
        if spaces and at < limit and text[at] == " " and not spaces[len(spaces) - 1]:
            spaces[len(spaces) - 1], at = True, at + 1
            continue
        opens = not tokens  # the first sentence starts at the first token, word or not
        if at == limit:
            end, row = ends[word], tags[word]
            while sentences[sentence] <= word:
                opens, sentence = opens or has_begun, sentence + 1
            word, has_begun = word + 1, True
        else:
            first, end = text[at], at + 1
            blank = first.isspace()
            while end < limit and first not in "。." and text[end] not in "。." and text[end].isspace() == blank:
                end += 1
            row = attributes.shape[0] - (BLANK if blank else GAP)
        for k in range(3):
            out[len(tokens), k] = 1 if opens and k == 2 else attributes[row, k]
        out[len(tokens), 3] = at
        tokens.append(text[at:end])
        spaces.append(False)
        at = end
    return tokens, spaces, result[:len(tokens)]
