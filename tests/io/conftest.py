import io
import sys

import pytest

from spacy_atomic_events.io.readers import Document, Problem, Reader, find_sources


@pytest.fixture
def items(tmp_path, monkeypatch):
    """Writes a file, or standard input if it is named "-", and gives its documents and its problems."""
    monkeypatch.chdir(tmp_path)

    def items(name, content, **options):
        data = content.encode() if isinstance(content, str) else content
        if name == "-":
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        else:
            (tmp_path / name).write_bytes(data)
        read = list(Reader(**options).read(find_sources([name])[0]))
        return [item for item in read if isinstance(item, Document)], [i for i in read if isinstance(i, Problem)]

    return items


@pytest.fixture
def texts(items):
    """The texts of a file that must give no failure."""

    def texts(name, content, **options):
        documents, problems = items(name, content, **options)
        assert [problem for problem in problems if not problem.expected] == []
        return [document.text for document in documents]

    return texts
