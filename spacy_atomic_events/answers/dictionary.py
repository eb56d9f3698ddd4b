"""What the encoder's dictionary says of a folded word."""

from array import array
from bisect import bisect_left
from functools import cache, lru_cache

from .. import bundled
from ..kernels.ngrams import hash_runs

# The dictionary's classes are 1 + 2 × the tag's number + whether the word is frequent.
_NAME_TAGS = {1: "person", 5: "place", 7: "name", 8: "body"}
_STARTS = array("i", [0])


@lru_cache(maxsize=1 << 14)
def look_up(word: str) -> tuple[str | None, bool]:
    """A type of name, "name", "word" or None; and whether it is frequent. Its tags of names are often wrong."""
    if not 2 <= len(word) <= 6 or not word.isalpha() or min(word) < "一":
        return None, False
    hashes, classes = _lexicon()
    key = hash_runs(array("i", map(ord, word)), _STARTS, array("i", [len(word)])).item()
    at = bisect_left(hashes, key)
    if at == len(hashes) or hashes[at] != key:
        return None, False
    tag, frequent = divmod(classes[at] - 1, 2)
    return _NAME_TAGS.get(tag, "word"), bool(frequent)


@cache
def _lexicon() -> tuple[memoryview, memoryview]:
    lexicon = bundled.text_model()[1].lexicon
    return lexicon.words.data, lexicon.word_classes.data


def is_common_word(word: str) -> bool:
    return look_up(word) == ("word", True)
