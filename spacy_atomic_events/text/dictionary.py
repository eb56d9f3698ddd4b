"""A user's own names, which are never cut and hold no predicate."""

import codecs
import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from ..errors import AtomicEventsError
from ..kernels.text import scan
from .plain import plain_text

_ENTRY = re.compile(r"(.+?)(?:[ \t]([0-9]+))?(?:[ \t]([a-z]{1,4}))?")
_PREDICATE_TAGS = frozenset({"v", "vd", "vg", "vi", "vq", "a", "ad", "ag"})
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SHARED_CODE = re.compile("[ad149\u4dbf]")  # of all Latin words, of numbers, and of all rare Han


class Dictionary:
    """Names match whatever their script, width or case, and across markup and wrapped lines."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(sorted(set(names)))
        self._index: _Index | None = None

    @classmethod
    def of(cls, source: "Dictionary | str | os.PathLike[str] | Iterable[str]") -> "Dictionary":
        """From the path of a file in jieba's format (`name [count] [tag]` a line), or from the names themselves."""
        if isinstance(source, Dictionary):
            return source
        if isinstance(source, str | os.PathLike):
            return cls(_names_in(Path(source)))
        if isinstance(source, bytes) or not isinstance(source, Iterable):
            raise AtomicEventsError(f"A dictionary is a file's path or a list of names, not {type(source).__name__}.")
        names = list(source)
        for name in names:
            if not isinstance(name, str) or re.search("[\ud800-\udfff]", name):
                raise AtomicEventsError(f"The dictionary holds {name!r}, which is not valid text. Remove that entry.")
        return cls(" ".join(name.split()) for name in names if name.strip())

    def __len__(self) -> int:
        return len(self.names)

    def __reduce__(self) -> tuple[type["Dictionary"], tuple[tuple[str, ...]]]:
        return Dictionary, (self.names,)

    def find(
        self, folding: np.ndarray, codes: np.ndarray, lines: np.ndarray, spell: Callable[[int], str]
    ) -> np.ndarray:
        """The (first, end) units of the leftmost, longest matches within lines. `spell` gives a unit's text."""
        if self._index is None or self._index.folding is not folding:
            self._index = _Index(self.names, folding)
        index, folded = self._index, _as_text(codes)
        places = np.flatnonzero(index.begins[codes])
        found, reached = [], 0
        for first, limit in zip(places.tolist(), lines[lines.searchsorted(places, "right")].tolist(), strict=True):
            if first < reached:
                continue
            for length in (*index.lengths.get(folded[first : first + 2], ()), 1):
                form = folded[first : first + length]
                if first + length <= limit and form in index.forms and _key(form, first, spell) in index.keys:
                    reached = first + length
                    found.append((first, reached))
                    break
        return np.array(found, np.int32).reshape(-1, 2)


class _Index:
    """The names as one folding table reads them."""

    def __init__(self, names: Iterable[str], folding: np.ndarray) -> None:
        text = "\n".join(map(plain_text, names))
        codes, starts, ends, lines = scan(text, folding)
        folded, bounds = _as_text(codes), lines.tolist()
        forms = [folded[first:end] for first, end in zip(bounds, bounds[1:], strict=False)]
        self.folding = folding
        self.forms = set(forms)
        self.keys = {
            _key(form, first, lambda unit: text[starts[unit] : ends[unit]])
            for form, first in zip(forms, bounds, strict=False)
        }
        self.begins = np.zeros(len(folding), bool)
        self.begins[codes[lines[:-1]]] = True
        lengths: dict[str, set[int]] = {}
        for form in self.forms:
            lengths.setdefault(form[:2], set()).add(len(form))
        self.lengths = {opening: sorted(found, reverse=True) for opening, found in lengths.items()}


def _as_text(codes: np.ndarray) -> str:
    return codes.astype("<u4").tobytes().decode("utf-32-le")


def _key(form: str, first: int, spell: Callable[[int], str]) -> str:
    """The folded form, with the units that share a code spelt out, so that TCL科技 is not ABC科技."""
    return _SHARED_CODE.sub(lambda unit: unicodedata.normalize("NFKC", spell(first + unit.start())).casefold(), form)


def _names_in(path: Path) -> list[str]:
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        raise AtomicEventsError(
            f"Cannot read the dictionary {path}: {getattr(error, 'strerror', error)}. "
            "Give the path of a file with one name a line, or in Python a list of names."
        ) from None
    lines = (" ".join(line.split()) for line in _decoded(data, path).splitlines())
    entries = [entry.groups() for line in lines if (entry := _ENTRY.fullmatch(line))]
    if not entries:
        raise AtomicEventsError(f"The dictionary {path} is empty. Write one name a line.")
    # To jieba, a count of 0 removes a word. A verb or adjective is no name, and must stay free to be a predicate.
    return [name for name, count, tag in entries if count != "0" and tag not in _PREDICATE_TAGS]


def _decoded(data: bytes, path: Path) -> str:
    marked = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]
    readings = {}
    for encoding in marked[:1] or ("utf-8", "gb18030", "cp950"):
        try:
            text = data.decode(encoding).replace("\ufeff", "")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            readings[encoding] = text
    if not readings:
        raise AtomicEventsError(f"The dictionary {path} is not text in UTF-8, UTF-16, GBK or Big5. Save it as UTF-8.")
    return readings.get("utf-8") or min(readings.values(), key=_rare_characters)


def _rare_characters(text: str) -> int:
    """GBK and Big5 often decode each other's bytes, but into characters outside the everyday set of either."""
    return sum(
        not (b"\xb0" <= c.encode("gb2312", "ignore") < b"\xd8" or b"\xa4" <= c.encode("big5", "ignore") < b"\xc7")
        for c in text
        if not c.isascii()
    )
