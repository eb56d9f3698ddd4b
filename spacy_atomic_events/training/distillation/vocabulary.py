"""The tables that the text encoder reads with: character folding, frequent bigrams and a dictionary."""

import unicodedata
from collections.abc import Iterable, Sequence
from importlib.resources import files

import numpy as np

from ...encoder.runtime import Lexicon
from ...kernels.ngrams import DICTIONARY_ROWS, LONGEST_WORD, hash_runs
from ...text.reader import Reader
from ...text.texts import Texts

_ALIKE = {
    "\n": "\n\r\v\f\x85\u2028\u2029",
    ".": "。｡",
    "．": "．",
    "“": "“‘「『｢﹁﹃〝",
    "”": "”’」』｣﹂﹄〞",
    "《": "《〈<＜«‹",
    "》": "》〉>＞»›",
    "(": "[{【〔〖［｛",
    ")": "]}】〕〗］｝",
    "-": "—–―‐─−",
    "·": "·•‧・∙",
    ":": "∶︰",
    "…": "…⋯",
    "零": "〇○",
    "着": "著",
    "你": "妳",
    "它": "牠",
    "么": "麽",
    "°": "°℃℉",
}
_DICTIONARY_TAGS = ("n", "nr", "v", "i", "l", "ns", "m", "nz", "nt", "a", "vn", "z", "d", "t", "r")
_COMMON = 60  # a dictionary count above which a word's class says so


def simplified_characters() -> dict[str, str]:
    """OpenCC's traditional and regional characters, each with its simplified form."""
    table: dict[str, str] = {}
    for name in ("TSCharacters", "TWVariantsRev", "HKVariantsRev"):
        for line in (files("opencc") / "dictionary" / f"{name}.txt").read_text("utf-8").splitlines():
            character, form, *_ = line.split()
            table.setdefault(character, table.get(form, form))
    return {character: form for character, form in table.items() if ord(form) < 0x10000 > ord(character)}


def folding_table() -> np.ndarray:
    alike = {character: code for code, characters in _ALIKE.items() for character in characters}
    forms = simplified_characters()
    # Where converting a character there and back can change it (干, 乾), both ends must fold alike.
    forms = {character: forms.get(form, form) for character, form in forms.items()}

    def fold(character: str) -> str:
        if character in alike:
            return alike[character]
        character = unicodedata.normalize("NFKC", character)[0]
        character = forms.get(character, character)
        category = unicodedata.category(character)
        if category[0] in "CZM" or category in ("So", "Sk"):
            return "\0"
        if category == "Nd":
            return "0"
        return "a" if category in ("Ll", "Lu", "Lt") else alike.get(character, character)

    return np.array([min(ord(fold(chr(code))), 0xFFFD) for code in range(0x10000)], np.uint16)


def build_lexicon(reader: Reader, texts: Iterable[str], *, characters: int = 6000, bigrams: int = 30000) -> Lexicon:
    """The most frequent characters and bigrams of the texts, and jieba's dictionary as hashed word classes."""
    batch = Texts(list(texts))
    codes = reader.read(batch.joined, breaks=batch.offsets).codes
    places = np.arange(len(codes), dtype=np.int32)
    grams = np.unique(
        np.concatenate(
            [
                _most_frequent(hash_runs(codes, places, places + 1), characters),
                _most_frequent(hash_runs(codes, places[:-1], places[:-1] + 2), bigrams),
            ]
        )
    )
    entries = [line.split() for line in (files("jieba") / "dict.txt").read_text("utf-8").splitlines()]
    entries = sorted(
        (e for e in entries if 2 <= len(e[0]) <= LONGEST_WORD and min(e[0]) >= "㐀"), key=lambda e: -int(e[1])
    )
    words, first = np.unique(reader.hash_words([word for word, _, _ in entries]), return_index=True)
    classes = np.array([_word_class(entry) for entry in entries], np.uint8)[first]
    return Lexicon(grams, DICTIONARY_ROWS + np.arange(len(grams), dtype=np.int32), words, classes)


def _most_frequent(hashes: np.ndarray, most: int) -> np.ndarray:
    values, counts = np.unique(hashes, return_counts=True)
    order = np.argsort(-counts, kind="stable")[:most]
    return values[order[counts[order] >= 3]]


def _word_class(entry: Sequence[str]) -> int:
    _, count, tag = entry
    tag = tag if tag in _DICTIONARY_TAGS else tag[:2]
    kind = _DICTIONARY_TAGS.index(tag) if tag in _DICTIONARY_TAGS else len(_DICTIONARY_TAGS)
    return 1 + 2 * kind + (int(count) > _COMMON)
