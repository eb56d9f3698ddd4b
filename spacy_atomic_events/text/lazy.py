"""Patterns that are compiled on first use: a class of Han takes milliseconds, and clean text needs few of them."""

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, source: str) -> None:
        self._source = source

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(re.compile(self._source), name)
        setattr(self, name, value)
        return value


def pattern(source: str) -> re.Pattern[str]:
    return cast("re.Pattern[str]", _Lazy(source))
