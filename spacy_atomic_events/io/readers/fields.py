"""Find the field or column that holds the text."""

import unicodedata
from collections.abc import Iterable, Sequence

DEFAULT_FIELD = "text"


def find_field(names: Sequence[object], field: str) -> list[int]:
    """The places of the names that equal `field` or, if none does, that differ only in case, width or spaces."""
    exact = [i for i, name in enumerate(names) if name == field]
    wanted = _fold(field)
    return exact or [i for i, name in enumerate(names) if isinstance(name, str) and _fold(name) == wanted]


def list_names(names: Iterable[object]) -> str:
    shown = [repr(str(name).strip()[:30]) for name in names if name not in ("", None)]
    return ", ".join(shown[:12]) + (", …" if len(shown) > 12 else "") or "none"


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip(" \t\n\u200b\ufeff").casefold()
