"""The command as a real process: pipes, signals, terminals and locales."""

import json
import os
import random
import signal
import struct
import subprocess
import sys
import time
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
    """A test run started in the background may ignore these, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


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
    return [child for child in psutil.Process(process.pid).children() if "tracker" not in " ".join(child.cmdline()[:3])]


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
    path.write_text(f"正文,编号\n{TEXT},1\n一,二,三\n", encoding="utf-8")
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


def wait_for_batches(process, output, count):
    log = output.with_name(output.name + ".resume")
    while not log.exists() or log.read_bytes().count(b"\n") < count + 2:  # two lines come first
        assert process.poll() is None
        time.sleep(0.002)


@pytest.mark.parametrize("jobs, number", [("1", signal.SIGINT), ("2", signal.SIGHUP), ("2", signal.SIGTERM)])
def test_a_signal_keeps_the_old_output_and_the_work_done(tmp_path, jobs, number):
    output = tmp_path / "a.jsonl"
    output.write_text("old")
    with start("--output", output, "--jobs", jobs) as process:
        process.stdin.write(LINES)
        wait_for_batches(process, output, 1)
        os.killpg(process.pid, number)  # the whole group, as a terminal does
        assert process.wait(PATIENCE) == 128 + number
        [line] = process.stderr.read().splitlines()
    assert b"--resume" in line and output.read_text() == "old"
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".jsonl", ".partial", ".resume"]


@pytest.mark.parametrize("jobs, name", [("1", "a.jsonl"), ("2", "a.csv.gz")])
def test_a_run_killed_three_times_gives_the_bytes_of_an_unbroken_one(run, tmp_path, monkeypatch, jobs, name):
    monkeypatch.setattr("spacy_atomic_events.cli.extract.BATCH_CHARACTERS", 100)
    script = "from spacy_atomic_events.cli import main, extract; extract.BATCH_CHARACTERS = 100; exit(main())"
    (tmp_path / "a.txt").write_text("".join(f"他买了{i}本书。\n" for i in range(2_000)), encoding="utf-8")
    assert run("a.txt", "--output", f"unbroken-{name}")[0] == 0
    arguments = ("a.txt", "--output", name, "--resume")
    for moment in sorted(random.Random(jobs).sample(range(1, 250), 3)):
        with start(*arguments, "--jobs", jobs, command=[sys.executable, "-c", script, "extract"]) as process:
            wait_for_batches(process, tmp_path / name, moment)
            os.killpg(process.pid, signal.SIGKILL)
            assert process.wait(PATIENCE) == -signal.SIGKILL
    status, _, errors = run(*arguments)
    assert status == 0 and "going on after" in errors
    assert (tmp_path / name).read_bytes() == (tmp_path / f"unbroken-{name}").read_bytes()


def test_a_run_goes_on_after_a_full_disk_and_checks_what_a_pipe_brings(run, tmp_path):
    lines = LINES[: len(LINES) // 4]
    (tmp_path / "a.txt").write_bytes(lines)
    run("a.txt", "--output", "unbroken.jsonl")
    whole = (tmp_path / "unbroken.jsonl").read_bytes()

    def fill_the_disk():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (len(whole) - 9,) * 2)

    command = [*COMMAND, "--output", "a.jsonl", "--resume"]
    done = subprocess.run(command, input=lines, capture_output=True, preexec_fn=fill_the_disk)
    assert done.returncode == 2 and b"has room" in done.stderr and b"--resume" in done.stderr
    done = subprocess.run(command, input=b"1" + lines, capture_output=True)
    assert done.returncode == 2 and b"the input changed" in done.stderr
    subprocess.run(command, input=lines, capture_output=True, check=True)
    assert (tmp_path / "a.jsonl").read_bytes() == whole


def test_a_run_finishes_when_nobody_reads_its_messages(tmp_path):
    (tmp_path / "a.jsonl").write_text('{"text": null}\n' * 50 + json.dumps({"text": TEXT}))
    with start(tmp_path / "a.jsonl", "--output", tmp_path / "b.jsonl") as process:
        process.stderr.close()
        assert process.wait(PATIENCE) == 1
    assert json.loads((tmp_path / "b.jsonl").read_bytes())["text"] == TEXT


def test_a_killed_worker_is_an_error_and_the_results_so_far_are_kept(tmp_path):
    with start("--output", tmp_path / "a.jsonl", "--jobs", "2") as process:
        process.stdin.write(LINES)
        wait_for_batches(process, tmp_path / "a.jsonl", 1)
        find_workers(process)[0].kill()
        _, errors = process.communicate(LINES, PATIENCE)
    assert process.returncode == 2
    assert errors.count(b"\n") == 1 and b"killed by signal 9" in errors and b"a.jsonl.partial" in errors
    assert {json.loads(line)["text"] for line in (tmp_path / "a.jsonl.partial").read_bytes().splitlines()} == {TEXT}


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

    import fcntl
    import termios

    screen, device = terminal
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))  # older tqdm draws no bar at width 0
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
