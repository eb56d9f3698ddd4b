import os
from functools import partial

import pytest

from spacy_atomic_events.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run in this process, in an empty folder. Gives the status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))  # the command sets thread counts

    def command(*arguments):
        try:
            status = main(arguments)
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def run(command):
    return partial(command, "extract")
