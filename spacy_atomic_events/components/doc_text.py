"""A Doc's text, made once. `doc.text` joins a Token object for each token whenever it is read."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

if TYPE_CHECKING:
    from spacy.tokens import Doc

_texts: "WeakKeyDictionary[Doc, str]" = WeakKeyDictionary()


def remember_text(doc: "Doc", text: str) -> None:
    """For a Doc that was just made from this text. Retokenising does not change it."""
    if text:  # an empty Doc can still be filled
        _texts[doc] = text


def text_of(doc: "Doc") -> str:
    return _texts.get(doc) or doc.text
