"""`atomic-events train` and `evaluate`. Models are imported only when one runs, so that --help is quick."""

import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING

from ..errors import AtomicEventsError
from . import values
from .messages import PROGRAM, say

if TYPE_CHECKING:
    from ..labels import Record

_LABELS = """\
A file of labels holds JSONL as `extract` writes it, corrected; or this notation:
  @ 远方科技昨天没有收购工厂。
  收购|not|A=远方科技|T=昨天|P=工厂
or, for slots of your own, brackets:
  [市监局 机关]对[远方科技 对象]罚款[五万元 金额]。"""


def _declare_labels(parser: ArgumentParser, description: str, example: str) -> None:
    parser.description, parser.epilog = description, f"{_LABELS}\n\nexample:\n  {PROGRAM} {example}"
    parser.add_argument("files", nargs="+", metavar="LABELS", help="files of labelled sentences")
    parser.add_argument("--encoding", type=values.encoding, metavar="NAME", help="such as gbk (default: recognised)")


def declare_train(parser: ArgumentParser) -> None:
    description = "Adapt the model to labelled events, or learn labelled slots. Print scores before and after."
    _declare_labels(parser, description, "train labels.txt --output tuned")
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="FOLDER", help="the model to write, for extract's --model")
    add("--model", default="default", metavar="default|FOLDER", help="the model to start from")
    add("--hold-out", type=values.probability, default=0.2, metavar="X", help="the share only scored (default: 0.2)")
    add("--epochs", type=values.count, metavar="N", help="passes over the events (default: 12, or more for few)")
    add("--trigger", action="append", default=[], metavar="WORD", help="seek slots only in sentences with such a word")


def declare_evaluate(parser: ArgumentParser) -> None:
    _declare_labels(
        parser, "Score a model against labels, from raw text.", "evaluate labels.txt --model tuned --errors"
    )
    add = parser.add_argument
    add("--model", default="default", metavar="default|accurate|paper|FOLDER", help="the model to score")
    add("--slots", metavar="acquisition|FOLDER", help="where the slots come from, if not from the model")
    add("--errors", action="store_true", help="first list each mistake, by file and line")


def train(arguments: Namespace) -> bool:
    from tqdm import tqdm

    from ..components.pipelines import load
    from ..training.adapting import hold_out, learn_events, learn_slots

    _check_folder(folder := arguments.output)
    seen, held_out = hold_out([record for _, record in _read(arguments)], arguments.hold_out)
    events, slots = ([record for record in seen if key in record] for key in ("spans", "slots"))
    slots = slots if any(record["slots"] for record in slots) else []
    events = events if any(record["spans"] for record in events) else []
    if not events and not slots:
        raise AtomicEventsError("No labelled phrase is left to train on. Label more, or lower --hold-out.")
    if arguments.trigger and not slots:
        raise AtomicEventsError("--trigger says where to seek slots, and the labels have none. Leave it out.")
    nlp, before = load(arguments.model), _found(held_out, arguments.model)
    kinds = " and ".join(kind for kind, own in (("events", events), ("slots", slots)) if own)
    say(f"Learning {kinds} from {len(seen):,} texts, with {len(held_out):,} more held out to score.")
    with warnings.catch_warnings(record=True) as notices:
        if events:
            bar = partial(tqdm, desc="training", unit="step", mininterval=0.2 if sys.stderr.isatty() else 10)
            learn_events(nlp, events, epochs=arguments.epochs, watch=bar)
        if slots:
            learn_slots(
                nlp, slots, [values.decode("--trigger", word, arguments.encoding) for word in arguments.trigger]
            )
    for notice in notices:
        say(str(notice.message))
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        nlp.to_disk(folder)
    _print_change(held_out, before, _found(held_out, folder))
    say(f"Saved. Use it as: {PROGRAM} extract --model {folder} FILE")
    return True


def evaluate(arguments: Namespace) -> bool:
    from ..components.comparing import score_labels
    from ..io.printable import one_line
    from ..training.markdown import table
    from ..training.mistakes import mistakes

    places, golds = zip(*_read(arguments), strict=True)
    records = _found(golds, arguments.model, arguments.slots)
    if not any("slots" in record for record in records) and any(gold.get("slots") for gold in golds):
        advice = "The labels have slots, and this model finds none. Give the --model that train wrote, or --slots."
        if not any(gold.get("spans") for gold in golds):
            raise AtomicEventsError(advice)
        say(advice)
    for place, gold, record in zip(places, golds, records, strict=True):
        if arguments.errors and (lines := mistakes(gold, record)):
            print(*map(one_line, [f"{place}: {gold['text']}", *lines]), sep="\n  ", end="\n\n")
    scores = score_labels(golds, records)
    rows = [[name, own["gold"], *(f"{own[key]:.1f}" for key in "prf")] for name, own in scores.items()]
    print(table(["Measure", "Labelled", "Precision", "Recall", "F"], rows, aligned=True))
    return True


def _read(arguments: Namespace) -> list[tuple[str, "Record"]]:
    from ..training.annotations import read_labels

    return read_labels([Path(name) for name in arguments.files], encoding=arguments.encoding)


def _found(golds: Sequence["Record"], model: str | Path, slots: str | None = None) -> list["Record"]:
    from ..extractor import Extractor

    return list(Extractor(model, slots=slots).stream(gold["text"] for gold in golds))


def _print_change(golds: Sequence["Record"], before: Sequence["Record"], after: Sequence["Record"]) -> None:
    from ..components.comparing import score_labels
    from ..training.markdown import table

    old, new = score_labels(golds, before), score_labels(golds, after)
    if not new:
        say(f"Nothing labelled was held out, so there are no scores. Run {PROGRAM} evaluate on other sentences.")
        return
    rows = [[name, own["gold"], f"{old[name]['f']:.1f}", f"{own['f']:.1f}"] for name, own in new.items()]
    print(table(["Measure", "Held out", "F before", "F after"], rows, aligned=True))


def _check_folder(folder: Path) -> None:
    """Before the work, not after it."""
    with _writing(folder):
        if folder.exists() and not (folder / "config.cfg").is_file() and (folder.is_file() or any(folder.iterdir())):
            raise AtomicEventsError(f"{folder} exists, and is not a saved model. Give --output a new folder.")
        TemporaryFile(dir=next(path for path in (folder, *folder.absolute().parents) if path.exists())).close()


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise AtomicEventsError(f"Cannot write {folder}: {error.strerror}. Give --output another folder.") from None
