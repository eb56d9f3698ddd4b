"""The command as a real process: pipes, signals, terminals and locales."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from subprocess import PIPE

import psutil
import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")

COMMAND = [sys.executable, "-m", "spacy_atomic_events", "extract"]
TEXT = "他昨天没去北京。"
LINES = f"{TEXT}\n".encode() * 8_000  # several batches, and more than a pipe holds
PATIENCE = 120


def heed_interrupts():
    """A test run started in the background ignores SIGINT, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def start(*arguments, command=COMMAND, **streams):
    streams = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE, **streams}
    options = {"bufsize": 0, "start_new_session": True, "preexec_fn": heed_interrupts}
    with subprocess.Popen([*command, *arguments], **options, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def find_workers(process):
    return [child for child in psutil.Process(process.pid).children() if "spawn_main" in " ".join(child.cmdline())]


@pytest.fixture
def terminal():
    import termios

    screen, device = os.openpty()
    if hasattr(termios, "tcsetwinsize"):
        termios.tcsetwinsize(device, (24, 100))
    with os.fdopen(screen, "r+b", buffering=0) as screen_file, os.fdopen(device, "r+b", buffering=0) as device_file:
        yield screen_file, device_file


@pytest.mark.parametrize("arguments", [["--help"], ["--text", TEXT]])
def test_spacy_is_not_imported(arguments):
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0 and "argparse" in imported
    assert not imported & {"spacy", "openpyxl", "tqdm"}


def test_an_ascii_locale_changes_nothing(tmp_path):
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    path = tmp_path / "新闻.csv"
    path.write_text(f"正文\n{TEXT}\n一,二\n", encoding="utf-8")
    for arguments in (["--text", TEXT], [path, "--field", "正文"]):
        done = subprocess.run([*COMMAND, *arguments, "--format", "jsonl"], env=environment, capture_output=True)
        assert json.loads(done.stdout.decode())["text"] == TEXT
    assert "新闻.csv:3" in done.stderr.decode()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(tmp_path, jobs):
    (tmp_path / "a.txt").write_bytes(LINES)
    with start(tmp_path / "a.txt", "--jobs", jobs) as process:
        assert "北京" in process.stdout.readline().decode()
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (141, b"")


@pytest.mark.parametrize("jobs, number", [("1", signal.SIGINT), ("2", signal.SIGINT), ("2", signal.SIGTERM)])
def test_a_signal_ends_quietly_and_leaves_no_file(tmp_path, jobs, number):
    with start("--output", tmp_path / "a.jsonl", "--jobs", jobs) as process:
        process.stdin.write(LINES)  # returns once the command is reading
        os.killpg(process.pid, number)  # the whole group, as a terminal does
        assert (process.wait(PATIENCE), process.stderr.read()) == (128 + number, b"")
    assert list(tmp_path.iterdir()) == []


def test_a_killed_worker_is_an_error_and_the_results_so_far_are_kept(tmp_path):
    with start("--output", tmp_path / "a.jsonl", "--jobs", "2") as process:
        process.stdin.write(LINES * 2)
        find_workers(process)[0].kill()
        _, errors = process.communicate(LINES, PATIENCE)
    [partial] = tmp_path.iterdir()
    assert process.returncode == 2
    assert errors.count(b"\n") == 1 and b"killed by signal 9" in errors and partial.name.encode() in errors
    assert {json.loads(line)["text"] for line in partial.read_bytes().splitlines()} == {TEXT}


def test_workers_do_not_outlive_a_killed_command(tmp_path):
    with start("--output", tmp_path / "a.jsonl", "--jobs", "2") as process:
        process.stdin.write(LINES)
        assert len(find_workers(process)) == 2
        process.kill()
        assert process.communicate(timeout=PATIENCE) == (b"", b"")  # the pipes close when the last worker has gone


def test_appending_to_an_input_is_refused(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(TEXT, encoding="utf-8")
    with path.open("rb") as source, path.open("ab") as output:
        done = subprocess.run(COMMAND, stdin=source, stdout=output, stderr=PIPE)
    assert done.returncode == 2 and b"both an input and the output" in done.stderr
    assert path.read_text(encoding="utf-8") == TEXT


def test_dev_stdout_is_appended_to_and_not_replaced(tmp_path):
    path = tmp_path / "log"
    path.write_text("earlier\n")
    with path.open("ab") as output:
        subprocess.run([*COMMAND, "--text", TEXT, "--output", "/dev/stdout"], stdout=output, check=True)
    assert path.read_text(encoding="utf-8").startswith("earlier\n[他")


def test_closed_streams(tmp_path):
    closing = ["sh", "-c", '"$@" >&- 2>&-', "sh"]
    subprocess.run([*closing, *COMMAND, "--text", TEXT, "--output", tmp_path / "a.jsonl"], check=True)
    assert json.loads((tmp_path / "a.jsonl").read_bytes())["text"] == TEXT


def test_progress_shows_on_a_terminal_only(tmp_path, terminal):
    (tmp_path / "a.txt").write_bytes(LINES)
    script = "from spacy_atomic_events.cli import main, progress; progress._DELAY = 0; raise SystemExit(main())"
    command = [sys.executable, "-c", script, "extract", tmp_path / "a.txt", "--output", tmp_path / "a.jsonl"]
    piped = subprocess.run(command, capture_output=True)
    assert (piped.returncode, piped.stderr) == (0, b"")

    screen, device = terminal
    shown = b""
    with start(command=command, stderr=device):
        device.close()
        with suppress(OSError):  # Linux's way of saying that the other end is closed
            while block := screen.read(4096):
                shown += block
    assert b"%|" in shown and b"B/s" in shown


def test_a_typed_line_is_answered_at_once(terminal):
    keyboard, device = terminal
    with start("--format", "jsonl", stdin=device) as process:
        keyboard.write(f"{TEXT}\n".encode())
        assert json.loads(process.stdout.readline())["text"] == TEXT
        keyboard.write(b"\x04")
        assert process.wait(PATIENCE) == 0
