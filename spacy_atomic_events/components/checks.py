"""Mistakes in a pipeline or its training data that would otherwise give poor results in silence."""

import warnings

import numpy as np

from .. import bundled
from ..errors import AtomicEventsError
from ..labels import ROLES, N
from .reading import DocBatch


def require_words(batch: DocBatch, component: str, *, by_character: bool) -> None:
    """Refuse a Doc of single characters in which our own segmenter finds longer words.

    A sentence can consist of one-character words, so more proof is needed unless the pipeline's
    tokenizer is known to split `by_character`.
    """
    for text, (_, lengths) in zip(batch.texts.texts, batch.tokens, strict=True):
        if max(lengths, default=0) != 1:
            continue
        reader, encoder = bundled.text_model()
        passage = reader.read(text[:200])
        words = encoder.words(passage, encoder.lower(passage))
        if (words.end - words.first > 1).sum() >= (2 if by_character else 4):
            raise AtomicEventsError(
                f'{component} needs words, but this Doc is split into single characters, as spacy.blank("zh") '
                'splits. Use spacy_atomic_events.load(), or set the tokenizer\'s segmenter to "pkuseg" or "jieba".'
            )


def warn_of_missing_roles(roles: np.ndarray, component: str) -> None:
    if missing := [name for role, name in enumerate(ROLES[:N]) if role not in roles]:
        warnings.warn(f"{component} has no example of {', '.join(missing)}, and will hardly find any.", stacklevel=2)
