"""FewFC's acquisitions as records of typed roles, and the bundled model that is trained on them."""

import argparse
import json
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from ..components.pipelines import load
from ..components.role_examples import example_of
from ..components.role_extractor import RoleExtractor
from ..errors import AtomicEventsError
from ..labels import Record
from ..slots.acquisition import ACQUIRED, AMOUNT, BUYER, RATE, TRIGGERS
from ..stored.weights import write_weights
from .arguments import unquoted
from .corpus import write_jsonl

FILES = ("train_trans.json", "test_trans.json")
EVENT = "收购"
ROLES = {"sub-org": BUYER, "obj-org": ACQUIRED, "proportion": RATE, "money": AMOUNT}
FOLDS = 10
TWINS = 0.8  # texts are near-duplicates if one has this share of its 4-grams in the other


def read_records(corpora: Path) -> tuple[list[Record], list[Record]]:
    """The texts that have an acquisition, with a frame for each and the distinct slots of all; and the other texts."""
    acquisitions: list[Record] = []
    others: list[Record] = []
    for path in (corpora / "fewfc" / name for name in FILES):
        try:
            for line in filter(str.strip, path.read_text("utf-8").split("\n")):
                source = json.loads(line)
                events = [event for event in source["events"] if event["type"] == EVENT]
                frames = [{"event": None, "slots": _slots([event])} for event in events]
                record = {"text": source["content"], "slots": _slots(events), "frames": frames}
                (acquisitions if events else others).append(record)
        except (OSError, ValueError, KeyError, TypeError):
            raise AtomicEventsError(
                f"{path} is missing, or is not FewFC's file. Copy it there from github.com/TimeBurningFish/FewFC."
            ) from None
    return acquisitions, others


def _slots(events: list[Record]) -> list[Record]:
    spans = {(*m["span"], ROLES[m["role"]]) for event in events for m in event["mentions"] if m["role"] in ROLES}
    return [{"role": role, "start": start, "end": end} for start, end, role in sorted(spans)]


def groups_of(texts: Sequence[str]) -> list[int]:
    """Each text's group of near-duplicates, with twins of twins, numbered as they first appear."""
    grams = [{text[i : i + 4] for i in range(max(1, len(text) - 3))} for text in texts]
    holders: dict[str, list[int]] = defaultdict(list)
    firsts: list[int] = []  # of each text's group
    for i, own in enumerate(grams):
        shared = Counter(j for gram in own for j in holders[gram])
        twins = {firsts[j] for j, n in shared.items() if n >= TWINS * min(len(own), len(grams[j]))}
        first = min(twins, default=i)
        firsts = [first if other in twins else other for other in firsts] + [first]
        for gram in own:
            holders[gram].append(i)
    numbers = {first: number for number, first in enumerate(sorted(set(firsts)))}
    return [numbers[first] for first in firsts]


def folds_of(records: Sequence[Record]) -> list[int]:
    """Near-duplicates share a fold, or a model would be scored on what it has learnt."""
    return [group % FOLDS for group in groups_of([record["text"] for record in records])]


def convert(corpora: Path, output: Path) -> None:
    """Write roles-dev.jsonl, which is the first fold, and roles-train.jsonl into a folder."""
    records, _ = read_records(corpora)
    examples = [{"text": record["text"], "slots": record["slots"]} for record in records]
    folded = list(zip(examples, folds_of(records), strict=True))
    write_jsonl([record for record, fold in folded if fold], output / "roles-train.jsonl")
    write_jsonl([record for record, fold in folded if not fold], output / "roles-dev.jsonl")


def bundle(corpora: Path, output: Path) -> None:
    """Train on every fold, and write the file that the package has as weights/acquisition.npz."""
    nlp, extractor = load(), RoleExtractor("event_role_extractor")
    examples = [example_of(nlp, record) for record in read_records(corpora)[0]]
    extractor.initialize(lambda: examples, nlp=nlp, labels=list(ROLES.values()), triggers=TRIGGERS)
    extractor.slot_model.price = AMOUNT
    write_weights(extractor.kind, extractor.to_state(), output)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m spacy_atomic_events.training.fewfc", description=__doc__)
    steps = parser.add_subparsers(required=True, metavar="STEP")
    for step in (convert, bundle):
        command = steps.add_parser(step.__name__, help=step.__doc__, description=step.__doc__)
        command.add_argument("corpora", type=Path, help="the folder that holds fewfc/")
        command.add_argument("output", type=Path)
        command.set_defaults(step=step)
    arguments = parser.parse_args(unquoted(argv))
    try:
        arguments.step(arguments.corpora, arguments.output)
    except (AtomicEventsError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
