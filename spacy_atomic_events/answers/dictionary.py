"""What the encoder's dictionary says of a word."""

from functools import lru_cache

from .. import bundled

# The dictionary's classes are 1 + 2 × the tag's number + whether the word is frequent.
_NAME_TAGS = {1: "person", 5: "place", 7: "name", 8: "body"}


@lru_cache(maxsize=1 << 14)
def look_up(word: str) -> tuple[str | None, bool]:
    """A type of name, "name", "word" or None; and whether it is frequent. Its tags of names are often wrong."""
    if not 2 <= len(word) <= 6 or not word.isalpha() or min(word) < "一":
        return None, False
    reader, encoder = bundled.text_model()
    known, key = encoder.lexicon.words, reader.hash_words([word])[0]
    at = known.searchsorted(key)
    if at == len(known) or known[at] != key:
        return None, False
    tag, frequent = divmod(int(encoder.lexicon.word_classes[at]) - 1, 2)
    return _NAME_TAGS.get(tag, "word"), bool(frequent)


def is_common_word(word: str) -> bool:
    return look_up(word) == ("word", True)
