"""Mistakes in a pipeline or its training data that would otherwise give poor results in silence."""

import warnings

import numpy as np

from .. import bundled
from ..encoder.segmenting import find_words
from ..errors import AtomicEventsError
from ..labels import ROLES, N
from .reading import DocSource


def require_words(batch: DocSource, component: str, *, by_character: bool) -> None:
    """Refuse a Doc of single characters in which our own segmenter finds longer words.

    A tokenizer that does not split `by_character` may still do so to an odd text, which must not end a run.
    Then there is only a warning, and more proof is needed: a sentence can consist of one-character words.
    """
    for text, doc in zip(batch.texts.texts, batch.docs, strict=True):
        if len(doc) + text.count(" ") < len(text) or 3 * sum(map(str.isspace, text)) > len(text):  # or spaced out
            continue
        reader, encoder = bundled.text_model()
        passage = reader.read(text[:200])
        words = find_words(passage, encoder.encode(passage)) if len(passage.codes) else None
        if words and (words.end - words.first > 1).sum() >= (2 if by_character else 4):
            message = (
                f'{component} needs words, but this Doc is split into single characters, as spacy.blank("zh") '
                'splits. Use spacy_atomic_events.load(), or set the tokenizer\'s segmenter to "pkuseg" or "jieba".'
            )
            if by_character:
                raise AtomicEventsError(message)
            warnings.warn(message, stacklevel=2)


def warn_of_missing_roles(roles: np.ndarray, component: str) -> None:
    if missing := [name for role, name in enumerate(ROLES[:N]) if role not in roles]:
        warnings.warn(f"{component} has no example of {', '.join(missing)}, and will hardly find any.", stacklevel=2)
