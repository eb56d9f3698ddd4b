"""Speed against an earlier release and against jieba.cut, in runs that take turns. Needs the `benchmarks` extra.

python benchmarks/against_release.py DEV RELEASE

RELEASE is a checkout of that release with its kernels built: `python setup.py build_ext --inplace` there.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

from spacy_atomic_events.record.notation import read_notation

ROUNDS = 7
WAYS = ("extract", "nlp.pipe", "nlp(sentence)", "jieba.cut")
# Each side stays up, and times one pass over the texts whenever it is sent the name of a way.
WORKER = """
import json, logging, sys, time
import jieba, spacy_atomic_events
jieba.setLogLevel(logging.ERROR)
texts, nlp = json.loads(input()), spacy_atomic_events.load()
ways = {
    "extract": lambda: spacy_atomic_events.extract(texts),
    "nlp.pipe": lambda: (doc._.event_graph.to_dict() for doc in nlp.pipe(texts)),
    "nlp(sentence)": lambda: (nlp(text)._.event_graph.to_dict() for text in texts),
    "jieba.cut": lambda: map(jieba.lcut, texts),
}
for line in sys.stdin:
    start = time.process_time()
    for _ in ways[line.strip()]():
        pass
    print(time.process_time() - start, flush=True)
"""


def start(folder: Path, texts: list[str]) -> subprocess.Popen:
    environment = os.environ | {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    worker = subprocess.Popen([sys.executable, "-c", WORKER], cwd=folder, env=environment, text=True, **pipes)
    print(json.dumps(texts), file=worker.stdin, flush=True)
    return worker


def seconds(worker: subprocess.Popen, way: str) -> float:
    print(way, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main(dev: Path, release: Path) -> None:
    texts = [record["text"] for path in sorted(dev.glob("*.txt")) for record in read_notation(path)]
    with start(Path(__file__).parent.parent, texts) as ours, start(release, texts) as theirs:
        rounds = [{way: (seconds(ours, way), seconds(theirs, way)) for way in WAYS} for _ in range(1 + ROUNDS)][1:]
    print("| `default` | Characters a second | × `jieba.cut` | × the first release |\n|---|--:|--:|--:|")
    for way in WAYS[:-1]:
        rate = sum(map(len, texts)) / median(times[way][0] for times in rounds)
        peer = median(times["jieba.cut"][0] / times[way][0] for times in rounds)
        print(
            f"| `{way}` | {round(rate, -3):,.0f} | {peer:.2f} | {median(t[way][1] / t[way][0] for t in rounds):.2f} |"
        )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(name).resolve() for name in sys.argv[1:]))
