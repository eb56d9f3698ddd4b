"""Fixtures for every test folder. They are shared by the whole run: load your own pipeline to change one."""

import os
from pathlib import Path

import pytest

import spacy_atomic_events


@pytest.fixture(scope="session")
def nlp():
    return spacy_atomic_events.load()


@pytest.fixture(scope="session")
def paper_nlp():
    return spacy_atomic_events.load("paper")


@pytest.fixture(scope="session")
def corpora():
    """The folder of public corpora, which the project may not redistribute."""
    folder = os.environ.get("ATOMIC_EVENTS_CORPORA")
    if not folder:
        pytest.skip("needs the corpora: set ATOMIC_EVENTS_CORPORA to their folder (docs/training.md)")
    if not Path(folder).is_dir():
        pytest.fail(f"ATOMIC_EVENTS_CORPORA is {folder}, which is not a folder")
    return Path(folder).resolve()
