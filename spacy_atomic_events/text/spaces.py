"""A space between clauses is a comma. One between the words of segmented text, or around a number, is nothing."""

import re
from collections import Counter

from .cues import runs_on
from .edits import BREAK, HAN, SPACE, Edit

_SENTENCE = re.compile(f"[^。！？\r\n{BREAK}]+[。！？]?")
_GAP = re.compile(f"(?<![{SPACE}])[{SPACE}]+")
_ENDS_CLAUSE = re.compile(f"[{HAN}”」』）)》%％]").match
_OPENS_CLAUSE = re.compile(f"[{HAN}“「『《]").match
_IS_HAN = re.compile(f"[{HAN}]").match
_HAS_HAN = re.compile(f"[{HAN}]").search
_COMMA = re.compile(r"，|,(?!\d)")
_SET_OFF_MARK = re.compile(f"[{HAN}][{SPACE}]{{1,2}}[，。、！？；]")
_FOREIGN_THEN_HAN = re.compile(f"[A-Za-z0-9][!-~]{{0,30}}[{HAN}]")
_HAN_THEN_FOREIGN = re.compile(f"[{HAN}][!-~％]{{1,30}}$")
# What comes before and after a number or a Latin word in one clause.
_LEADS = frozenset(
    "于於在为為是约約达達至到了的第近和与與及从從自以共计計有超过過逾按由比长長降增减減加少仅僅额額价價用年月日"
)
_FOLLOWS = frozenset(
    "年月日号號时時点點分秒万萬亿億千百元美港个個家名人位次条條件台股份吨噸米公岁歲倍多余餘左以的等和与與及至到届屆期版"
)
_SHORT_WORD = 2
_SHORTEST_CLAUSE = 4  # beside a number or a Latin word, where a space is often only a habit


def find_pauses(text: str) -> list[Edit]:
    """An edit to a comma for each stretch of white space that parts two clauses."""
    edits = []
    for sentence in _SENTENCE.finditer(text):
        low, high = sentence.span()
        gaps = [gap.span() for gap in _GAP.finditer(text, low, high) if low < gap.start() and gap.end() < high]
        if not gaps:
            continue
        bounds = [low, *(offset for gap in gaps for offset in gap), high]
        chunks = [text[start:end].strip("。！？ ") for start, end in zip(bounds[::2], bounds[1::2], strict=True)]
        between_words = ""
        if _is_segmented(sentence[0], chunks):
            between_words = Counter(text[start] for start, _ in gaps).most_common(1)[0][0]
        has_commas = _COMMA.search(sentence[0])
        for (start, end), before, after in zip(gaps, chunks, chunks[1:], strict=False):
            if between_words:
                parts = text[start] != between_words and _IS_HAN(before[-1:]) and _IS_HAN(after)
            elif _IS_HAN(before[-1:]) and _IS_HAN(after):
                parts = len(before) > 1 and len(after) > 1
            else:
                parts = not has_commas and _parts_clauses(before, after)
            if parts and not runs_on(text, start, end):
                edits.append((start, end, ","))
    return edits


def _is_segmented(sentence: str, chunks: list[str]) -> bool:
    """Whether the spaces stand between words or characters."""
    lengths = [len(chunk) for chunk in chunks if _HAS_HAN(chunk)]
    if not lengths:
        return True
    mean = sum(lengths) / len(lengths)
    if mean < 5 and _SET_OFF_MARK.search(sentence):
        return True
    if len(lengths) < 3:
        return mean <= _SHORT_WORD
    return mean < 3 or (mean < 4 and 2 * sum(length <= _SHORT_WORD for length in lengths) > len(lengths))


def _parts_clauses(before: str, after: str) -> bool:
    """A writer who sets off numbers and Latin words does so on both sides, so a space on one side alone is a pause."""
    if min(len(before), len(after)) < _SHORTEST_CLAUSE:
        return False
    ends, opens = _ENDS_CLAUSE(before[-1]), _OPENS_CLAUSE(after)
    if before[-1].isascii() and before[-1].isalnum() or before[-1] in "%％":
        is_amount = not before[-1].isalpha() and before[-1] not in "%％"
        is_open = after[0] in (_FOLLOWS if is_amount else "的以左等和与與至到股")
        return bool(opens and _HAN_THEN_FOREIGN.search(before[-32:]) and not is_open)
    if ends and _FOREIGN_THEN_HAN.match(after):
        return before[-1] not in _LEADS
    return bool(ends and opens and before[-1] not in _LEADS and after[0] not in "等和与與及中")
