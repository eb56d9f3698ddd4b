"""What `atomic-events train` gains from 300 sentences, what it costs elsewhere, and how long it takes.

DEV is a folder of labelled sentences that no model was trained on.
"""

import argparse
import random
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from spacy_atomic_events import extract, load
from spacy_atomic_events.components.comparing import score_labels
from spacy_atomic_events.components.rehearsal import general_sentences
from spacy_atomic_events.labels import Record
from spacy_atomic_events.record.event_scoring import all_events, argument_edges, matched, same_edge
from spacy_atomic_events.record.notation import blocks, read_notation, record_of
from spacy_atomic_events.training.corpus import write_jsonl
from spacy_atomic_events.training.markdown import table
from spacy_atomic_events.training.semeval import DEV_SENTENCES, read_conll, splits

SENTENCES = 300
WRITTEN = Path(__file__).parent.parent / "data" / "labels"


def amounts_as_patients() -> list[Record]:
    """The project's own sentences, half of them with an amount, which is relabelled from Q to P."""
    rehearsed = set(general_sentences())
    lines = (line for path in sorted(WRITTEN.glob("written-*.txt")) for line in path.read_text("utf-8").splitlines())
    labelled = [(text, events) for _, text, events in blocks(lines) if text not in rehearsed]
    random.Random(0).shuffle(labelled)
    halves = ([own for own in labelled if ("|Q=" in "".join(own[1])) == has][: SENTENCES // 2] for has in (True, False))
    return [record_of(text, [line.replace("|Q=", "|P=") for line in events]) for own in halves for text, events in own]


def textbooks(corpora: Path) -> tuple[list[Record], list[Record]]:
    """SemEval-2016's textbook sentences, with the conventions of the gold derived from it: to train, and to score."""
    own = {record["text"] for record in read_conll(corpora / "semeval2016" / "test" / "text.test.conll")}
    train, dev = splits(corpora)
    chosen = random.Random(0).sample([record for record in train if record["text"] in own], SENTENCES)
    labels = [{key: record[key] for key in ("text", "spans", "events", "links")} for record in chosen]
    return labels, dev[-DEV_SENTENCES["text"] :]


def train(records: Sequence[Record], folder: Path) -> float:
    """The command's CPU seconds, start-up included."""
    write_jsonl(records, labels := folder.with_suffix(".jsonl"))
    before = psutil.Process().cpu_times()
    command = [sys.executable, "-m", "spacy_atomic_events", "train", labels, "--output", folder, "--hold-out", "0"]
    subprocess.run(command, check=True, stdout=sys.stderr)
    after = psutil.Process().cpu_times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def argument_f(gold: Sequence[Record], records: Sequence[Record]) -> float:
    return score_labels(gold, records)["argument"]["f"]


def amounts_found(gold: Sequence[Record], records: Sequence[Record]) -> float:
    """The percentage of the gold's amounts that are their event's P."""
    hits = []
    for own, record in zip(gold, records, strict=True):
        amounts = [
            (e["predicate"], "P", c) for e in all_events(own) for c in e["circumstances"] if c["type"] == "amount"
        ]
        hits += matched(amounts, argument_edges(all_events(record)), same_edge)
    return 100 * sum(hits) / len(hits)


def found_in(gold: Sequence[Record], model: str | Path) -> list[Record]:
    return list(extract([record["text"] for record in gold], model=model))


def tagged_words(gold: Sequence[Record], model: str | Path) -> set[tuple[int, int, str, str]]:
    docs = map(load(model).make_doc, (record["text"] for record in gold))
    return {(i, token.idx, token.text, token.tag_) for i, doc in enumerate(docs) for token in doc}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that holds semeval2016/")
    parser.add_argument("dev", type=Path)
    options = parser.parse_args()
    dev = [record for path in sorted(options.dev.glob("*.txt")) for record in read_notation(path)]
    books, books_dev = textbooks(options.corpora)
    trials = [
        ("Amounts labelled as P", "Dev amounts found as P, %", amounts_as_patients(), dev, amounts_found),
        ("SemEval's textbooks", "Argument F on other textbook sentences", books, books_dev, argument_f),
    ]
    rows, before, words = [], found_in(dev, "default"), tagged_words(dev, "default")
    for name, measure, labels, gold, score in trials:
        with TemporaryDirectory() as work:
            seconds = train(labels, folder := Path(work, "tuned"))
            after, kept = found_in(dev, folder), len(words & tagged_words(dev, folder)) / len(words)
            own = (before, after) if gold is dev else (found_in(gold, "default"), found_in(gold, folder))
        gain = " → ".join(f"{score(gold, records):.1f}" for records in own)
        loss = " → ".join(f"{argument_f(dev, records):.1f}" for records in (before, after))
        rows.append([name, measure, gain, loss, f"{kept:.1%}", round(seconds)])
    header = [f"{SENTENCES} sentences", "Gain in", "Gain", "Dev argument F", "Dev words and tags kept", "CPU seconds"]
    print(table(header, rows, labels=2))


if __name__ == "__main__":
    main()
