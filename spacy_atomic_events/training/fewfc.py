"""FewFC's acquisitions as records of typed roles, and the bundled model that is trained on them."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from ..components.pipelines import load
from ..components.role_examples import example_of
from ..components.role_extractor import RoleExtractor
from ..errors import AtomicEventsError
from ..labels import Record
from ..stored.weights import write_weights
from .corpus import write_jsonl

FILES = ("train_trans.json", "test_trans.json")
EVENT = "收购"
ROLES = {"sub-org": "buyer", "obj-org": "acquired", "proportion": "rate", "money": "amount"}
TRIGGERS = ("收购", "并购", "购并", "兼并", "竞购")
FOLDS = 10  # record i is in fold i mod 10


def read_records(corpora: Path) -> tuple[list[Record], list[Record]]:
    """The texts that have an acquisition, each with the distinct spans of all of them; and the other texts."""
    acquisitions: list[Record] = []
    others: list[Record] = []
    for path in (corpora / "fewfc" / name for name in FILES):
        try:
            for line in filter(str.strip, path.read_text("utf-8").split("\n")):
                source = json.loads(line)
                events = [event for event in source["events"] if event["type"] == EVENT]
                spans = {(*m["span"], ROLES[m["role"]]) for e in events for m in e["mentions"] if m["role"] in ROLES}
                slots = [{"role": role, "start": start, "end": end} for start, end, role in sorted(spans)]
                (acquisitions if events else others).append({"text": source["content"], "slots": slots})
        except (OSError, ValueError, KeyError, TypeError):
            raise AtomicEventsError(
                f"{path} is missing, or is not FewFC's file. Copy it there from github.com/TimeBurningFish/FewFC."
            ) from None
    return acquisitions, others


def convert(corpora: Path, output: Path) -> None:
    """Write roles-dev.jsonl, which is the first fold, and roles-train.jsonl into a folder."""
    records, _ = read_records(corpora)
    write_jsonl([record for i, record in enumerate(records) if i % FOLDS], output / "roles-train.jsonl")
    write_jsonl(records[::FOLDS], output / "roles-dev.jsonl")


def bundle(corpora: Path, output: Path) -> None:
    """Train on every fold, and write the file that the package has as weights/acquisition.npz."""
    nlp, extractor = load(), RoleExtractor("event_role_extractor")
    examples = [example_of(nlp, record) for record in read_records(corpora)[0]]
    extractor.initialize(lambda: examples, nlp=nlp, labels=list(ROLES.values()), triggers=TRIGGERS)
    write_weights(extractor.kind, extractor.to_state(), output)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m spacy_atomic_events.training.fewfc", description=__doc__)
    steps = parser.add_subparsers(required=True, metavar="STEP")
    for step in (convert, bundle):
        command = steps.add_parser(step.__name__, help=step.__doc__, description=step.__doc__)
        command.add_argument("corpora", type=Path, help="the folder that holds fewfc/")
        command.add_argument("output", type=Path)
        command.set_defaults(step=step)
    arguments = parser.parse_args(argv)
    try:
        arguments.step(arguments.corpora, arguments.output)
    except (AtomicEventsError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
