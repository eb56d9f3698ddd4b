"""What the encoder's dictionary says of a folded word."""

from collections.abc import Callable
from functools import cache

from .. import bundled
from ..kernels.ngrams import WORD_CLASSES

# The dictionary's classes are 1 + 2 × the tag's number + whether the word is frequent.
_NAME_TAGS = {1: "person", 5: "place", 7: "name", 8: "body"}
_UNKNOWN = None, False
_MEANINGS = [_UNKNOWN, *((_NAME_TAGS.get(i // 2, "word"), bool(i % 2)) for i in range(WORD_CLASSES))]


def look_up(word: str) -> tuple[str | None, bool]:
    """A type of name, "name", "word" or None; and whether it is frequent. Its tags of names are often wrong."""
    found = 2 <= len(word) <= 6 and _class_of()(word)
    return _MEANINGS[found] if found and word.isalpha() and min(word) >= "一" else _UNKNOWN


@cache
def _class_of() -> Callable[[str], int]:
    return bundled.text_model()[1].lexicon.dictionary.of_word


def is_common_word(word: str) -> bool:
    return look_up(word) == ("word", True)
