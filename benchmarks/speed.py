"""Speed and memory, as ratios to peers in the same run. Needs the `benchmarks` extra, and Linux.

python benchmarks/speed.py FOLDER_OF_TXT_FILES [viterbi|startup|jobs|memory|scaling ...]
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.counting import bounds_of
from spacy_atomic_events.kernels.viterbi import hybrid_viterbi
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM

ROUNDS = 3
COMMAND = [sys.executable, "-m", "spacy_atomic_events", "extract", "--format", "jsonl"]


def seconds(jobs: dict[str, Callable[[], object]], rounds: int = ROUNDS) -> dict[str, float]:
    """Median times of jobs that take turns, so that a change in the machine's speed meets them all."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - start)
    return {name: median(own) for name, own in times.items()}


def run(command: list[str]) -> int:
    """The command's peak memory in MB."""
    # The small parent keeps this process's own memory out of the child's peak.
    parent = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, check=True); "
    parent += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss // 1024)"
    return int(subprocess.check_output([sys.executable, "-S", "-c", parent, *command]))


def viterbi(_: object) -> None:
    """hmmlearn has no second order, so its state is a pair of roles; position is off, as it has no second stream."""
    from hmmlearn.hmm import CategoricalHMM

    model = HybridHMM(position_weight=0)
    model.from_state(bundled.event_state("paper")["roles"])
    _, _, transition, emission, position = model.tables
    emission = emission[:-1] - np.log(np.exp(emission[:-1]).sum(0))
    rng = np.random.default_rng(0)
    initial, lengths = rng.dirichlet(np.ones(6)), [25] * 8000
    peer = CategoricalHMM(36, n_features=len(emission))
    # Every path starts in a pair (0, role), which the kernel's tables for the first two words then copy.
    peer.startprob_ = np.pad(initial, (0, 30))
    peer.transmat_ = np.einsum("ijk,jl->ijlk", np.exp(transition), np.eye(6)).reshape(36, 36)
    peer.emissionprob_ = np.exp(emission).reshape(-1, 36).T
    tables = np.log(initial) + emission[:, 0], transition[0], transition, emission, position
    tags, bounds = rng.integers(0, len(emission), sum(lengths), np.int32), bounds_of(lengths)
    jobs = {
        "ours": lambda: hybrid_viterbi(*tables, tags, bounds),
        "peer": lambda: peer.decode(tags[:, None], lengths)[1],
    }
    ours, theirs = (job().reshape(-1, 25) % 6 for job in jobs.values())
    times = seconds(jobs)
    rate, ratio = len(tags) / times["ours"] / 1e6, times["peer"] / times["ours"]
    print(f"- Hybrid Viterbi: {rate:.1f} M words a second, {ratio:.0f} × hmmlearn")
    print(f"- Paths that differ from hmmlearn's: {(ours != theirs).any(1).sum()} of {len(lengths)}")


def startup(_: object) -> None:
    scripts = {
        'spacy.blank("zh")': "import spacy; spacy.blank('zh')('他没去北京')",
        "load()": "import spacy_atomic_events as s; s.load()('他没去北京')._.event_graph.events",
    }
    commands = {name: [sys.executable, "-c", script] for name, script in scripts.items()}
    commands["atomic-events extract"] = [*COMMAND, "--text", "他没去北京"]
    times = seconds({name: lambda own=own: run(own) for name, own in commands.items()}, 5)
    base = times['spacy.blank("zh")']
    print(
        "- Start-up to the first result: "
        + ", ".join(f"{name} {own:.2f} s ({own / base:.2f})" for name, own in times.items())
    )


def write_fresh_text(path: Path, files: dict[str, list[str]], size: int) -> str:
    """Lines that keep bringing new words: each starts with a name made up at random."""
    rng, lines = random.Random(0), [line for own in files.values() for line in own]
    with path.open("w", encoding="utf-8") as file:
        while size > 0:
            name = "".join(chr(rng.randrange(0x4E00, 0x9FA5)) for _ in range(3))
            size -= file.write(f"{name}和{rng.getrandbits(40):x}说，{rng.choice(lines)}\n")
    return str(path)


def jobs(files: dict[str, list[str]]) -> None:
    """Two commands that each read half of the text share no work, so they show what the machine allows."""
    with tempfile.TemporaryDirectory() as folder:
        whole = Path(write_fresh_text(Path(folder) / "text.txt", files, 4_000_000))
        lines, halves = whole.read_bytes().splitlines(keepends=True), [whole.with_stem(name) for name in "ab"]
        for first, half in enumerate(halves):
            half.write_bytes(b"".join(lines[first::2]))

        def apart() -> None:
            for process in [subprocess.Popen([*COMMAND, half], stdout=subprocess.DEVNULL) for half in halves]:
                process.wait()

        ways = {n: lambda n=n: run([*COMMAND, str(whole), "--jobs", n]) for n in "12"}
        times = seconds({**ways, "apart": apart}, 5)
    print(f"- The command on 4 M characters, start-up included: {round(4e6 / times['1'], -3):,.0f} characters a second")
    print(f"- Two jobs give {times['1'] / times['2']:.2f} × one")
    print(f"- Two separate commands, each on half of the text, give {times['1'] / times['apart']:.2f} × one")


def memory(files: dict[str, list[str]]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for size in (5_000_000, 50_000_000):
            peak = run([*COMMAND, write_fresh_text(Path(folder) / "text.txt", files, size)])
            print(f"- Peak memory for {size:,} characters: {peak} MB")


def scaling(files: dict[str, list[str]]) -> None:
    prose = "".join(line for own in files.values() for line in own)
    kinds = {"prose": prose, "no punctuation": "".join(filter(str.isalnum, prose)), "all verbs": "吃喝看写跑想说买卖去"}
    nlp = spacy_atomic_events.load()
    ways = {
        "records": lambda text: next(spacy_atomic_events.extract([text])),
        "Doc, with its graph read": lambda text: nlp(text)._.event_graph.to_dict(),
    }
    print("| 500,000 characters ÷ 50,000, in one document | " + " | ".join(ways) + " |\n|---|--:|--:|")
    for kind, text in kinds.items():
        text, ratios = (text[:50_000] * (50_000 // len(text) + 1))[:50_000], []
        for job in ways.values():
            times = seconds({n: lambda n=n, job=job, text=text: job(text * n) for n in (1, 10)})
            ratios.append(f"{times[10] / times[1]:.1f}")
        print(f"| {kind} | {' | '.join(ratios)} |")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (viterbi, startup, jobs, memory, scaling)}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    texts = {path.stem: path.read_text("utf-8").splitlines() for path in sorted(Path(sys.argv[1]).glob("*.txt"))}
    for name in sys.argv[2:] or parts:
        parts[name](texts)
