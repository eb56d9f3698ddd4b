"""Find the fields or columns that hold the text."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from .items import Document, Problem

DEFAULT_FIELD = "text"

# Without --field, the first of these that the input has is taken.
USUAL_FIELDS = (
    DEFAULT_FIELD,
    *("正文", "内容", "內容", "评论内容", "評論內容", "content", "文本", "內文", "正文内容", "文本内容", "新闻正文"),
    *(
        "新闻内容",
        "文章内容",
        "微博正文",
        "微博内容",
        "评价内容",
        "body",
        "review",
        "comment",
        "评论",
        "評論",
        "sentence",
    ),
)
_RANKS = {name: rank for rank, name in enumerate(USUAL_FIELDS)}
_LONGEST_NAME = 200


def find_field(names: Sequence[object], field: str) -> list[int]:
    """The places of the names that equal `field` or, if none does, that differ only in case, width or spaces."""
    exact = [i for i, name in enumerate(names) if name == field]
    wanted = _fold(field)
    return exact or [i for i, name in enumerate(names) if _is_name(name) and _fold(name) == wanted]


def usual_fields(names: Iterable[Any]) -> list[str]:
    """The usual names for a text that are among `names`, the likeliest first."""
    return sorted({_fold(name) for name in names if _is_name(name)} & _RANKS.keys(), key=_RANKS.__getitem__)


def announce_field(names: Iterable[Any], place: str) -> list[Problem]:
    """The notice that a usual name was taken, unless it is the default."""
    taken, *others = usual_fields(names)
    if taken == DEFAULT_FIELD:
        return []
    passed_over = f", and not from {list_names(others)}" if others else ""
    return [Problem(place, f"the text is read from {taken!r}{passed_over}. --field chooses another.", expected=True)]


def name_field(document: Document, field: str) -> Document:
    """For one of several documents from a row. A column that is itself called "field" is kept."""
    meta = {"field (input)" if name == "field" else name: value for name, value in document.meta.items()}
    return document._replace(meta={**meta, "field": field})


def list_names(names: Iterable[object]) -> str:
    shown = [repr(str(name).strip()[:30]) for name in names if name not in ("", None)]
    return ", ".join(shown[:12]) + (", …" if len(shown) > 12 else "") or "none"


def _is_name(name: object) -> bool:
    return isinstance(name, str) and len(name) <= _LONGEST_NAME


@lru_cache(maxsize=1024)
def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip(" \t\n\u200b\ufeff").casefold()
