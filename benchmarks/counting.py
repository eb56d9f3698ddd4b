"""What the summary gives, what it costs, and what events add to a classifier.

    python benchmarks/counting.py CORPORA [reviews|reports|scale|cost|entailment ...] [--records N] [--rows N]

`scale` needs Unix, and about 3 GB in the temporary folder. `entailment` needs scikit-learn.
"""

import argparse
import json
import re
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from itertools import cycle
from pathlib import Path
from xml.etree import ElementTree

import orjson

from spacy_atomic_events import extract, summarize
from spacy_atomic_events.counts.keys import add_keys
from spacy_atomic_events.counts.summary import Summary
from spacy_atomic_events.garbage import CollectorPaused
from spacy_atomic_events.io.readers.records import read_records
from spacy_atomic_events.io.readers.sources import Source
from spacy_atomic_events.labels import Record
from spacy_atomic_events.training.markdown import table


def lines(corpora: Path, name: str) -> list[str]:
    return (corpora / "raw" / name).read_text(encoding="utf-8").splitlines()


def top_rows(texts: list[str], count: int) -> str:
    """In three columns, and without the sentences, which belong to the corpus."""
    cells = [(row["saying"], row["documents"]) for row in summarize(extract(texts))[:count]]
    height = -(-len(cells) // 3)
    cells += [("", "")] * (3 * height - len(cells))
    rows = [[value for cell in cells[row::height] for value in cell] for row in range(height)]
    return table(["Saying", f"Of {len(texts)}"] * 3, rows, labels=6)


def reviews(options: argparse.Namespace) -> str:
    return top_rows(lines(options.corpora, "reviews.txt"), options.rows)


def reports(options: argparse.Namespace) -> str:
    bodies = [ElementTree.parse(path).iterfind("Content") for path in sorted(options.corpora.glob("cec/*/*.xml"))]
    return top_rows([re.sub(r"\s+", "", "".join(next(body).itertext())) for body in bodies], options.rows)


def stored_lines(corpora: Path, count: int) -> Iterator[bytes]:
    """News sentences over and over, each copy with a subject never seen before, so that rare rows keep coming."""
    written = []
    for record in extract(lines(corpora, "news.txt")):
        if agents := [a for event in record["events"] for a in event["arguments"] if a["role"] == "A"]:
            agents[0]["names"] = ["SERIAL"]
        written.append(orjson.dumps(record) + b"\n")
    for number, line in zip(range(count), cycle(written)):
        yield line.replace(b"SERIAL", b"N%d" % number)


def scale(options: argparse.Namespace) -> str:
    import resource

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "events.jsonl")
        with path.open("wb") as file:
            file.writelines(stored_lines(options.corpora, options.records))
        size, start, summary = path.stat().st_size, time.process_time(), Summary()
        for record in read_records([Source(path)]):
            if not isinstance(record, dict):
                raise SystemExit(f"A stored record was refused: {record}")
            summary.add(record)
        rows = summary.rows()
        seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (10**6 if sys.platform == "darwin" else 10**3)
    header = ["Records", "JSONL, MB", "CPU seconds", "Peak memory, MB", "Rows kept", "Rows dropped"]
    figures = [summary.documents, size // 10**6, f"{seconds:.1f}", peak, len(rows), summary.dropped]
    return table(header, [figures], labels=0)


def cost(options: argparse.Namespace) -> str:
    """Each record gets its keys again just as it is made, as in `extract`."""
    rows = []
    for name in ("news.txt", "reviews.txt"):
        texts = lines(options.corpora, name)
        list(extract(texts[:100]))
        start, keys = time.process_time(), 0.0
        for record in extract(texts):
            with CollectorPaused():
                before = time.perf_counter()
                add_keys(record)
                keys += time.perf_counter() - before
        rows.append([name, f"{keys / (time.process_time() - start - keys):.1%}"])
    return table(["Text", "Keys and degrees, as a share of `extract`"], rows)


def character_features(premise: str, hypothesis: str) -> dict[str, float]:
    def grams(text: str) -> set[str]:
        return {*text, *(text[i : i + 2] for i in range(len(text) - 1))}

    return compared("characters", grams(premise), grams(hypothesis))


def event_features(premise: Record, hypothesis: Record) -> dict[str, float]:
    def parts(record: Record) -> Iterator[str]:
        for event in record["events"] + record["embedded_events"]:
            key = event["key"]
            yield from (key, event["modality"], f"happened={event['happened']}")
            for argument in event["arguments"]:
                yield from (head := argument["head"]["text"], f"{key}/{argument['role']}/{head}")

    before, after = set(parts(premise)), set(parts(hypothesis))
    opposed = any(f"not:{part}" in other for one, other in ((before, after), (after, before)) for part in one)
    return {**compared("events", before, after), "events opposed": opposed}


def compared(name: str, premise: set[str], hypothesis: set[str]) -> dict[str, float]:
    features = {f"{name} {'shared' if part in premise else 'new'} {part}": 1.0 for part in hypothesis}
    features[f"{name} overlap {10 * len(premise & hypothesis) // max(1, len(hypothesis))}"] = 1.0
    return features


def entailment(options: argparse.Namespace) -> str:
    """Logistic regression in five folds, with all the pairs of a premise in one fold."""
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import GroupKFold, cross_val_score

    with (options.corpora / "ocnli" / "train.10k.json").open(encoding="utf-8") as file:
        pairs = [pair for pair in map(json.loads, file) if pair["label"] != "-"]
    premises, hypotheses, labels = ([pair[field] for pair in pairs] for field in ("sentence1", "sentence2", "label"))
    texts = sorted({*premises, *hypotheses})
    records = dict(zip(texts, extract(texts), strict=True))
    characters = list(map(character_features, premises, hypotheses))
    events = [event_features(records[a], records[b]) for a, b in zip(premises, hypotheses, strict=True)]

    def accuracy(features: Iterable[dict[str, float]]) -> str:
        matrix, model = DictVectorizer().fit_transform(features), LogisticRegression(C=0.1, max_iter=300)
        return f"{100 * cross_val_score(model, matrix, labels, groups=premises, cv=GroupKFold(5)).mean():.1f}"

    both = (a | b for a, b in zip(characters, events, strict=True))
    rows = [["Characters", accuracy(characters)], ["Events", accuracy(events)], ["Both", accuracy(both)]]
    return table(["Features", f"Accuracy on {len(pairs):,} pairs"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (reviews, reports, scale, cost, entailment)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpora", type=Path, help="the folder with raw/, cec/ and ocnli/")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--records", type=int, default=1_000_000, help="how many records `scale` summarises")
    parser.add_argument("--rows", type=int, default=30, help="how many top rows to print")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print("\n\n".join(parts[name](options) for name in options.parts or parts))


if __name__ == "__main__":
    main()
