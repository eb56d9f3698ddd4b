import dataclasses
from itertools import pairwise

import pytest

from spacy_atomic_events import bundled


@pytest.fixture(scope="session")
def reader():
    return dataclasses.replace(bundled.text_model()[0], cleans=True)


@pytest.fixture(scope="session")
def reads(reader):
    """The folded sentences of a text. With `cleans=False`, every character of it is taken at face value."""

    def read(text, cleans=True):
        passage = dataclasses.replace(reader, cleans=cleans).read(text)
        return ["".join(map(chr, passage.codes[low:high])) for low, high in pairwise(passage.sentences)]

    return read
