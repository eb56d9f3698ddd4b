import errno
import gzip
import os
import stat

import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.io.output import check_output, open_output
from spacy_atomic_events.io.readers import Source

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and named pipes")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "events.jsonl"
    path.write_bytes(b"old")
    return path


def test_the_name_changes_hands_only_at_the_end(path):
    with open_output(path) as output:
        output.write(b"new")
        output.flush()
        assert path.read_bytes() == b"old"
    assert path.read_bytes() == b"new"
    assert list(path.parent.iterdir()) == [path]


def test_an_interruption_leaves_nothing(path):
    with pytest.raises(KeyboardInterrupt), open_output(path) as output:
        output.write(b"half")
        raise KeyboardInterrupt
    assert path.read_bytes() == b"old"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("error", [AtomicEventsError("It broke."), OSError(errno.ENOSPC, "It broke")])
def test_a_failure_keeps_the_old_file(path, error):
    with pytest.raises(AtomicEventsError, match="It broke"), open_output(path) as output:
        output.write(b"half")
        raise error
    assert path.read_bytes() == b"old"
    assert list(path.parent.iterdir()) == [path]


@posix
def test_two_runs_cannot_write_one_file(path):
    with open_output(path) as output:
        output.write(b"first")
        with pytest.raises(AtomicEventsError, match="Another run"), open_output(path):
            pass
    assert path.read_bytes() == b"first"


def test_the_longest_name(tmp_path):
    with open_output(tmp_path / ("事" * 85)) as output:
        output.write(b"new")
    assert (tmp_path / ("事" * 85)).read_bytes() == b"new"


@pytest.mark.parametrize("name", ["a.jsonl", "a.jsonl.gz"])
def test_a_failure_before_any_result_leaves_nothing(tmp_path, name):
    with pytest.raises(AtomicEventsError, match=r"^No model\.$"), open_output(tmp_path / name):
        raise AtomicEventsError("No model.")
    assert list(tmp_path.iterdir()) == []


def test_gzip(tmp_path):
    with open_output(tmp_path / "a.jsonl.gz") as output:
        output.write(b"new")
    assert gzip.decompress((tmp_path / "a.jsonl.gz").read_bytes()) == b"new"


@pytest.mark.parametrize("name", ["missing/a.jsonl", "."])
def test_a_place_that_cannot_be_written(tmp_path, name):
    with pytest.raises(AtomicEventsError, match="Cannot write to"), open_output(tmp_path / name):
        pass


@posix
def test_a_link_and_a_private_mode_are_kept(path):
    path.chmod(0o600)
    link = path.with_name("link")
    link.symlink_to(path)
    with open_output(link) as output:
        output.write(b"new")
    assert link.is_symlink() and path.read_bytes() == b"new"
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


@posix
def test_a_named_pipe_is_written_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with open_output(pipe) as output:
            output.write(b"new")
        assert reader.read() == b"new" and pipe.is_fifo()


@posix
@pytest.mark.parametrize("make_link", [os.link, os.symlink])
def test_an_input_is_refused_under_any_name(path, make_link):
    make_link(path, path.with_name("other"))
    with pytest.raises(AtomicEventsError, match="both an input and the output"):
        check_output(path.with_name("other"), [Source(path)])
