"""A space between clauses is a comma. One between the words of segmented text, or around a number, is nothing."""

from collections import Counter
from collections.abc import Iterator

from .cues import runs_on
from .edits import BREAK, HAN, SPACE, Edit
from .lazy import pattern

_SENTENCE = pattern(f"[^。！？\r\n{BREAK}]+[。！？]?")
_GAP = pattern(f"[{SPACE}]+")
_ENDS_CLAUSE = pattern(f"[{HAN}”」』）)》%％]")
_OPENS_CLAUSE = pattern(f"[{HAN}“「『《]")
_IS_HAN = pattern(f"[{HAN}]")
_HAS_HAN = pattern(f"[{HAN}]")
_COMMA = pattern(r"，|,(?!\d)")
_BETWEEN_HAN = pattern(f"[{SPACE}](?<=[{HAN}].)[{SPACE}]*[{HAN}]")
_ON_ONE_SIDE = pattern(
    f"[{HAN}][!-~％]{{1,30}}[{SPACE}]|[{SPACE}][!-~]{{1,31}}[{HAN}]|[”」』）》][{SPACE}]|[{SPACE}][“「『《]"
)
_SET_OFF_MARK = pattern(f"[{HAN}][{SPACE}]{{1,2}}[，。、！？；,]")
_FOREIGN_THEN_HAN = pattern(f"[A-Za-z0-9][!-~]{{0,30}}[{HAN}]")
_HAN_THEN_FOREIGN = pattern(f"[{HAN}][!-~％]{{1,30}}$")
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
    edits: list[Edit] = []
    for sentence in _SENTENCE.finditer(text):
        low, high = sentence.span()
        # Beside anything but Han, a space is doubtful, and counts only where the writer has no other way to pause.
        if _BETWEEN_HAN.search(text, low, high) or (
            not _COMMA.search(text, low, high) and _ON_ONE_SIDE.search(text, low, high)
        ):
            edits += [(*gap, ",") for gap in _pauses(text, low, high) if not runs_on(text, *gap)]
    return edits


def _pauses(text: str, low: int, high: int) -> Iterator[tuple[int, int]]:
    gaps = [gap.span() for gap in _GAP.finditer(text, low, high) if low < gap.start() and gap.end() < high]
    bounds = [low, *(offset for gap in gaps for offset in gap), high]
    chunks = [text[start:end].strip().strip("。！？") for start, end in zip(bounds[::2], bounds[1::2], strict=True)]
    between_words = ""
    if gaps and _is_segmented(text[low:high], chunks):
        between_words = Counter(text[start] for start, _ in gaps).most_common(1)[0][0]
    for gap, before, after in zip(gaps, chunks, chunks[1:], strict=False):
        if _IS_HAN.match(before[-1:]) and _IS_HAN.match(after):
            if text[gap[0]] != between_words if between_words else min(len(before), len(after)) > 1:
                yield gap
        elif not between_words and _parts_clauses(before, after):
            yield gap


def _is_segmented(sentence: str, chunks: list[str]) -> bool:
    """Whether the spaces stand between words or characters."""
    lengths = [len(chunk) for chunk in chunks if _HAS_HAN.search(chunk) and chunk[0] != "《"]
    if not lengths:
        return False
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
    ends, opens = _ENDS_CLAUSE.match(before[-1]), _OPENS_CLAUSE.match(after)
    if before[-1].isascii() and before[-1].isalnum() or before[-1] in "%％":
        is_amount = not before[-1].isalpha() and before[-1] not in "%％"
        is_open = after[0] in (_FOLLOWS if is_amount else "的以左等和与與至到股")
        return bool(opens and _HAN_THEN_FOREIGN.search(before[-32:]) and not is_open)
    if ends and _FOREIGN_THEN_HAN.match(after):
        return before[-1] not in _LEADS
    return bool(ends and opens and before[-1] not in _LEADS and after[0] not in "等和与與及中")
