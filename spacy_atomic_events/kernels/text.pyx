"""Characters to units, and units to sentences. See text/reader.py for what a unit is."""

import numpy as np

cdef extern from "Python.h":
    Py_UCS4* PyUnicode_AsUCS4(object text, Py_UCS4* buffer, Py_ssize_t size, int copy_null) except NULL

cdef enum:
    SKIP = 0
    LETTER = 97  # a
    DIGIT = 48  # 0
    STOP = 46  # .
    OPEN = 0x201C
    CLOSE = 0x201D
    WIDE_DOT = 0xFF0E
    ELLIPSIS = 0x2026
    QUOTE_REACH = 200
    START = 1  # in `is_start`: a sentence starts at this unit
    INSIDE = 2  # none should

CONTEXT_SHAPE = (4, 5, 3)  # the mark, how it stands to quotation marks, what follows
cdef Py_ssize_t CONTEXTS = np.prod(CONTEXT_SHAPE)


cdef inline unsigned int folded(const unsigned short* fold, unsigned int c) noexcept nogil:
    if c < 0x10000:
        return fold[c]
    return 0x4DBF if 0x20000 <= c < 0x40000 else SKIP  # one code for all rare Han; emoji are skipped


cdef inline bint is_alnum(unsigned int code) noexcept nogil:
    return code == LETTER or code == DIGIT


cdef inline bint is_han(Py_UCS4 code) noexcept nogil:
    return 0x3400 <= <unsigned int>code < 0xA000


cdef inline bint is_numeral(Py_UCS4 code) noexcept nogil:
    return code in "零一二三四五六七八九十"


cdef Py_ssize_t run_end(const unsigned int* text, Py_ssize_t i, Py_ssize_t n, const unsigned short* fold) noexcept nogil:
    """Where the Latin word, number, address or URL that starts at i ends."""
    cdef Py_ssize_t first = i, digits
    cdef Py_UCS4 c, raw
    while i < n:
        c, raw = folded(fold, text[i]), text[i]
        if is_alnum(c) or 0x300 <= text[i] < 0x370:  # a combining accent belongs to its letter
            i += 1
        elif (raw == ":" and i + 2 < n and text[i + 1] == 47 and text[i + 2] == 47) or (
            raw == "." and i == first + 3 and text[first] == text[first + 1] == text[first + 2] == 119  # www.
        ):
            while i < n and 32 < text[i] < 127 and <Py_UCS4>text[i] not in "\"<>(),;!":
                i += 1
            while <Py_UCS4>text[i - 1] in ".?:'":
                i -= 1
            break
        elif i + 1 == n or not is_alnum(folded(fold, text[i + 1])):
            break
        elif c in "-_/&@．'" or raw == "." or raw == "’":
            i += 1
        elif c in ",:" and folded(fold, text[i - 1]) == DIGIT:
            digits = 0
            while digits < 4 and i + 1 + digits < n and folded(fold, text[i + 1 + digits]) == DIGIT:
                digits += 1
            if digits != (3 if c == "," else 2):
                break
            i += 1
        else:
            break
    return i


cdef unsigned int run_code(const unsigned int* text, Py_ssize_t first, Py_ssize_t end, const unsigned short* fold) noexcept nogil:
    """'a' with any letter; else '1' for a small number, '4' for a possible year, 'd' for a date, '9' for the rest."""
    cdef Py_ssize_t i, marks = 0, dashes = 0
    cdef Py_UCS4 c
    for i in range(first, end):
        c = folded(fold, text[i])
        if c == "a":
            return LETTER
        marks += c != "0"
        if c in "-/.．:":
            dashes += 1 + (c == ":")
    if dashes >= 2:
        return 100
    return 57 if marks else 49 if end - first <= 2 else 52 if end - first == 4 else 57


def scan(str characters not None, const unsigned short[::1] folding):
    """Each unit's code, start and end, and the units that begin a line (then the number of units)."""
    cdef Py_ssize_t n = len(characters), i = 0, end, count = 0, line_count = 1, opened = 0
    if folding.shape[0] != 0x10000:
        raise ValueError("the folding table needs an entry for each of 65,536 characters")
    table = np.empty((5, n + 2), np.int32)
    cdef int[:, ::1] out = table
    cdef const unsigned int* text = <unsigned int*>PyUnicode_AsUCS4(characters, <Py_UCS4*>&out[4, 0], n, False)
    cdef const unsigned short* fold = &folding[0]
    cdef Py_UCS4 code
    cdef int bit
    out[3, 0] = 0
    with nogil:
        while i < n:
            code, end = folded(fold, text[i]), i + 1
            if code == "\n":
                opened = 0
                if out[3, line_count - 1] != count:
                    out[3, line_count] = count
                    line_count += 1
            elif code != "\0":
                if is_alnum(code):
                    end = run_end(text, i, n, fold)
                    code = run_code(text, i, end, fold)
                elif code in "\"'":  # a straight quotation mark opens and closes in turn
                    bit = 1 if code == '"' else 2
                    opened ^= bit
                    code = OPEN if opened & bit else CLOSE
                elif code in ".．" and 0 < i < n - 1 and text[i] != 0x3002 and (
                    is_numeral(folded(fold, text[i - 1])) and is_numeral(folded(fold, text[i + 1]))
                ):
                    code = "点"
                elif code == "．":  # Taiwan's texts part foreign names with it
                    code = "·" if end < n and is_han(folded(fold, text[end])) else "."
                elif code in ".…-!?~,":
                    while end < n and folded(fold, text[end]) == <unsigned int>code:
                        end += 1
                    if code == "." and end - i > 1:
                        code = ELLIPSIS
                out[0, count], out[1, count], out[2, count] = <int>code, i, end
                count += 1
            i = end
        if out[3, line_count - 1] != count:
            out[3, line_count] = count
            line_count += 1
    return table[0, :count], table[1, :count], table[2, :count], table[3, :line_count]


cdef inline int mark_of(Py_UCS4 code) noexcept nogil:
    return 0 if code == "." else 1 if code in "!?" else 2 if code == "…" else 3 if code == ";" else -1


def possible_sentence_starts(const int[::1] codes, const int[::1] lines):
    """The units that follow a final mark and its closing quotes, and each one's index in CONTEXT_SHAPE."""
    table = np.empty((2, codes.shape[0]), np.int32)
    count = find_possible_starts(codes, lines, table)
    return table[0, :count], table[1, :count]


cdef Py_ssize_t find_possible_starts(const int[::1] codes, const int[::1] lines, int[:, ::1] out) noexcept:
    cdef Py_ssize_t line, i, j, last, opener, closer, count = 0
    cdef int mark, quoted
    with nogil:
        for line in range(lines.shape[0] - 1):
            i, last, opener, closer = lines[line], lines[line + 1], -1, -1
            while i < last:
                if i > closer and <Py_UCS4>codes[i] in "“《(":
                    opener, closer = i, partner(&codes[0], i, min(last, i + QUOTE_REACH))
                mark = mark_of(codes[i])
                j = i + 1
                if mark >= 0:
                    while j < last and (mark_of(codes[j]) >= 0 or <Py_UCS4>codes[j] in "”》)"):
                        j += 1
                    if i > closer:
                        quoted = 0
                    elif j <= closer:
                        quoted = 1
                    elif opener == lines[line] or mark_of(codes[opener - 1]) >= 0 or codes[opener - 1] == CLOSE:
                        quoted = 2  # a quotation that opens its sentence: its speaker may follow
                    else:
                        quoted = 3 if <Py_UCS4>codes[opener - 1] in ":," else 4
                    if j < last:
                        out[0, count] = j
                        out[1, count] = (mark * 5 + quoted) * 3 + (
                            1 if <Py_UCS4>codes[j] in ",、的" else 2 if codes[j] == OPEN else 0
                        )
                        count += 1
                i = j
    return count


cdef Py_ssize_t partner(const int* codes, Py_ssize_t opener, Py_ssize_t limit) noexcept nogil:
    cdef Py_ssize_t i, depth = 0
    for i in range(opener, limit):
        depth += (codes[i] == codes[opener]) - (codes[i] == codes[opener] + 1)  # each closer follows its opener
        if depth == 0:
            return i
    return -1


def forbid_cuts(unsigned char[::1] is_start, const int[::1] starts, const int[:, ::1] whole):
    """Mark the units that start strictly inside one of the ordered (start, end) rows."""
    cdef Py_ssize_t i, row = 0
    for i in range(starts.shape[0]):
        while row < whole.shape[0] and whole[row, 1] <= starts[i]:
            row += 1
        if row < whole.shape[0] and whole[row, 0] < starts[i]:
            is_start[i] = INSIDE


def learnt_starts(const int[::1] codes, const int[::1] lines, const unsigned char[::1] splits):
    """For `is_start`: whether `splits`, which has an entry a context, starts a sentence at each unit."""
    if splits.shape[0] != CONTEXTS:
        raise ValueError("the splits need an entry for each context")
    result = np.zeros(codes.shape[0] + 1, np.uint8)
    cdef unsigned char[::1] is_start = result
    cdef int[:, ::1] found = np.empty((2, codes.shape[0]), np.int32)
    cdef Py_ssize_t i
    for i in range(find_possible_starts(codes, lines, found)):
        is_start[found[0, i]] = splits[found[1, i]]
    return result


def cut_sentences(const int[::1] codes, const int[::1] starts, const int[::1] ends, const int[::1] lines,
                  unsigned char[::1] is_start, int longest):
    """The units without each sentence's final full stop, and the bounds of the sentences.

    Every line starts one. A sentence longer than `longest` is cut after its last comma, or at that length if it has none.
    """
    cdef Py_ssize_t n = codes.shape[0], first = 0, end, i, count = 0, sentences = 0
    table = np.empty((4, n + 1), np.int32)
    cdef int[:, ::1] out = table
    out[3, 0] = 0
    with nogil:
        for i in range(lines.shape[0]):
            is_start[lines[i]] = START
        while first < n:
            if codes[first] == STOP:  # it ends nothing
                first += 1
                continue
            end = first + 1
            while end < n and is_start[end] != START and end - first < longest:
                end += 1
            if end < n and is_start[end] != START:
                for i in range(end - 1, first + longest // 4, -1):
                    if <Py_UCS4>codes[i] in ",;.!?" and is_start[i + 1] != INSIDE:
                        end = i + 1
                        break
                i = end
                while is_start[i] == INSIDE and i > first + longest // 4:
                    i -= 1
                if is_start[i] != INSIDE:
                    end = i
            for i in range(first, end - (codes[end - 1] == STOP)):
                out[0, count], out[1, count], out[2, count] = codes[i], starts[i], ends[i]
                count += 1
            sentences += 1
            out[3, sentences] = count
            first = end
    return table[0, :count], table[1, :count], table[2, :count], table[3, :sentences + 1]
