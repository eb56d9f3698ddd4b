"""Speed against an earlier release and against jieba.cut, in runs that take turns. Needs the `benchmarks` extra.

python benchmarks/against_release.py DEV RELEASE [RAW]

RELEASE is a checkout of that release with its kernels built: `python setup.py build_ext --inplace` there.
The sentences of DEV are read again and again. With RAW, a folder of .txt files, its lines are read instead, once each.
"""

import json
import os
import random
import subprocess
import sys
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from statistics import median

from spacy_atomic_events.record.notation import read_notation

ROUNDS, WARM_UP = 41, 3
TURN = 15_000  # characters: the machine's speed should not have time to change
WAYS = ("extract", "nlp.pipe", "nlp(sentence)")
# Each side stays up, and times whatever it is sent.
WORKER = """
import json, logging, sys, time
import jieba, spacy_atomic_events
jieba.setLogLevel(logging.ERROR)
nlp = spacy_atomic_events.load()
ways = {
    "extract": lambda: spacy_atomic_events.extract(texts),
    "nlp.pipe": lambda: (doc._.event_graph.to_dict() for doc in nlp.pipe(texts)),
    "nlp(sentence)": lambda: (nlp(text)._.event_graph.to_dict() for text in texts),
    "jieba.cut": lambda: map(jieba.lcut, texts),
}
for line in sys.stdin:
    way, texts = json.loads(line)
    results = ways[way]()  # outside the timing, as this may load weights
    start = time.process_time()
    for _ in results:
        pass
    print(time.process_time() - start, flush=True)
"""


def start(folder: Path) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", WORKER], cwd=folder, env=environment, text=True, **pipes)


def seconds(worker: subprocess.Popen, way: str, texts: list[str]) -> float:
    print(json.dumps([way, texts]), file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def turns(texts: list[str]) -> Iterator[list[str]]:
    turn, size = [], 0
    for text in cycle(random.Random(0).sample(texts, len(texts))):
        turn.append(text)
        if (size := size + len(text)) >= TURN:
            yield turn
            turn, size = [], 0


def main(dev: Path, release: Path, raw: Path | None = None) -> None:
    if raw:
        texts = [line for path in sorted(raw.glob("*.txt")) for line in path.read_text("utf-8").splitlines()]
    else:
        texts = [record["text"] for path in sorted(dev.glob("*.txt")) for record in read_notation(path)]
    source = turns(texts)
    print("| `default` | Characters a second | × `jieba.cut` | × the first release |\n|---|--:|--:|--:|")
    with start(Path(__file__).parent.parent) as ours, start(release) as theirs:
        for way in WAYS:
            rounds = []
            for _, turn in zip(range(WARM_UP + ROUNDS), source, strict=False):
                own = seconds(ours, way, turn)
                peers = seconds(theirs, way, turn), seconds(theirs, "jieba.cut", turn)
                rounds.append((sum(map(len, turn)) / own, peers[1] / own, peers[0] / own))
            rate, jieba, first = map(median, zip(*rounds[WARM_UP:], strict=True))
            print(f"| `{way}` | {round(rate, -3):,.0f} | {jieba:.2f} | {first:.2f} |")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*(Path(name).resolve() for name in sys.argv[1:]))
