"""Recognise a text's encoding from its bytes.

General detectors need a paragraph to tell GBK from Big5, and a file here may hold one short sentence. Knowing that
the text is Chinese, we decode it in every candidate and take the reading whose characters are the most probable.
"""

import codecs
import math
import unicodedata
from collections import Counter
from functools import cache
from typing import Any

from ...errors import AtomicEventsError
from .frequent import FREQUENT_CHARACTERS

# Stands for bytes that did not decode. It is a lone surrogate, which no valid text holds.
UNDECODED = "\udcff"
_MARK_UNDECODED = "spacy_atomic_events.mark"

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16's, with which it begins
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)

# Costs are negative log-probabilities, roughly: of each encoding before a byte is seen, and of one character of a kind.
_ENCODING_COSTS = {"utf-8": 0.0, "gb18030": 3.0, "cp950": 4.0, "utf-16-le": 9.0, "utf-16-be": 11.0}
_ASCII, _FREQUENT, _EVERYDAY, _FOREIGN, _RARE, _BROKEN = 4.0, 7.0, 10.3, 10.5, 14.5, 20.0
_PUNCTUATION = frozenset("，。、；：？！“”‘’「」『』（）《》—…·\u3000")
_DECISIVE_LEAD = math.log(20)
_FAMILIAR_NAMES = {"cp950": "big5"}


def _mark_undecoded(error: Any) -> tuple[str, int]:
    if error.encoding in ("gb18030", "gbk", "gb2312") and error.object[error.start] == 0x80:
        return "€", error.start + 1  # Windows' addition to GBK, which Python's codecs lack
    return UNDECODED, error.end


codecs.register_error(_MARK_UNDECODED, _mark_undecoded)


def make_decoder(encoding: str) -> codecs.IncrementalDecoder:
    return codecs.getincrementaldecoder(encoding)(_MARK_UNDECODED)


def detect_encoding(sample: bytes, *, complete: bool) -> str:
    """The encoding of a text that begins with `sample`, or is all of it if `complete`."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding

    def read(encoding: str) -> str:
        return make_decoder(encoding).decode(sample, complete)

    # A few GBK characters are valid two-byte UTF-8 too (学校 is ѧУ); longer sequences do not arise by chance.
    as_utf8 = read("utf-8")
    if UNDECODED not in as_utf8 and "\0" not in as_utf8 and max(as_utf8, default="") >= "\u0800":
        return "utf-8"

    kinds = {encoding: _count_kinds(read(encoding)) for encoding in _ENCODING_COSTS}
    costs = {name: cost + sum(kind * n for kind, n in kinds[name].items()) for name, cost in _ENCODING_COSTS.items()}
    best, second = sorted(costs, key=costs.__getitem__)[:2]
    if not _is_plausible(best, kinds[best]):
        if _is_plausible("utf-8", kinds["utf-8"]):
            return "utf-8"  # the safe reading: only the lines with stray bytes are lost, and they are reported
        if any(byte < 9 for byte in sample):
            raise AtomicEventsError("is a binary file, not text. Save it as text, CSV, xlsx, docx or PDF.")
        raise AtomicEventsError(
            "is not Chinese text in UTF-8, UTF-16, GB18030 or Big5. If it is text, name its encoding with --encoding."
        )
    valid_utf8 = best == "utf-8" and UNDECODED not in as_utf8
    if costs[second] - costs[best] < _DECISIVE_LEAD and not valid_utf8 and read(best) != read(second):
        choices = (f"--encoding {_FAMILIAR_NAMES.get(name, name)} ({_excerpt(read(name))})" for name in (best, second))
        raise AtomicEventsError(f"has too little Chinese to tell its encoding. Choose {' or '.join(choices)}.")
    return best


def _count_kinds(text: str) -> Counter[float]:
    kinds: Counter[float] = Counter()
    for character, count in Counter(text).items():
        kinds[_kind(character)] += count
    return kinds


@cache
def _kind(character: str) -> float:
    if " " <= character <= "~" or character in "\t\n\r\f\x1b":
        return _ASCII
    if character in FREQUENT_CHARACTERS or character in _PUNCTUATION:
        return _FREQUENT
    # GB 2312 and Big5 each set their everyday characters apart, in a first level.
    if (
        b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9"
        or b"\xa4\x40" <= character.encode("big5", "ignore") <= b"\xc6\x7e"
        or "！" <= character <= "～"
    ):
        return _EVERYDAY
    if unicodedata.category(character) in ("Cc", "Cs", "Co", "Cn"):
        return _BROKEN
    return _FOREIGN if character < "\u0250" or "\u0370" <= character < "\u0700" else _RARE  # Latin, Greek to Arabic


def _is_plausible(encoding: str, kinds: Counter[float]) -> bool:
    """Whether a reading is text with a stray byte at worst, and Chinese unless its encoding validates itself."""
    if kinds[_BROKEN] > max(1, kinds.total() // 10):
        return False
    if encoding == "utf-8":
        return True
    usual = kinds[_FREQUENT] + kinds[_EVERYDAY] + (kinds[_ASCII] if encoding.startswith("utf-16") else 0)
    return usual >= kinds[_FOREIGN] + kinds[_RARE] + kinds[_BROKEN]


def _excerpt(text: str) -> str:
    shown = (character if character.isprintable() else "?" for character in text if not character.isascii())
    return "".join(shown)[:10]
