import tarfile
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """What release/make.py saved: pipeline/, docs.spacy and results.json."""
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(Path(__file__).parent / "release" / "saved.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder
