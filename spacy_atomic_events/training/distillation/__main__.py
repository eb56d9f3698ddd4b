"""The steps that make the bundled weights. Each keeps its files in one work folder, and resumes from them."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import srsly

from ...bundled import read_text_model
from ...encoder.runtime import Lexicon, TextEncoder
from ...encoder.targets import is_held_out, targets_of
from ...errors import AtomicEventsError
from ...labels import INSIDE, Record
from ...roles.role_model import role_f
from ...stored.weights import read_weights, write_weights
from ...text.reader import Reader
from ...text.texts import Texts
from ..arguments import unquoted

if TYPE_CHECKING:
    from .student import Student


def _records(path: Path) -> list[Record]:
    return list(srsly.read_jsonl(path))


def annotate(work: Path, corpora: Path, data: Path, pipeline: str) -> None:
    """Restore the labelled sentences' texts, and add words, tags, names and clauses: labelled.jsonl."""
    from .annotating import annotate
    from .sources import labelled_records

    records = list(annotate(list(labelled_records(data / "labels", corpora)), pipeline))
    work.mkdir(parents=True, exist_ok=True)
    srsly.write_jsonl(work / "labelled.jsonl", records)
    print(f"{len(records):,} labelled sentences")


def prepare(work: Path, corpora: Path, train: Path, dev: Path | None, data: Path) -> None:
    """Gather raw sentences unlike those of `--dev`, and build the reader and the lexicon."""
    from .preparing import prepare

    prepare(work, corpora, _records(train), [record["text"] for record in _records(dev)] if dev else [], data)


def teach(work: Path, train: Path, transformer: str, layers: int, epochs: int) -> None:
    """Train the teacher: an adapter for the lowest `--layers` of the transformer, and its heads."""
    from .teacher.fit import fit_teacher

    fit_teacher(_records(train), work, name=transformer, layers=layers, epochs=epochs)


def label(work: Path) -> None:
    """Label the sentences with the teacher."""
    from .teacher.label import label_sentences

    label_sentences(work, (work / "sentences.txt").read_text("utf-8").splitlines())


def distil(work: Path, train: Path, epochs: int, dropout: float, start: str) -> None:
    """Train the text encoder, from random weights or from the `encoder.npz` that `--start` names."""
    from .student import Student

    if start == "random":
        state = read_weights("vocabulary", work / "vocabulary.npz")
        student = Student(Reader(**state["reader"]), Lexicon(**state["lexicon"]))
    else:
        reader, first = read_text_model(Path(start))
        student = Student(reader, first.lexicon, first)
    _train(student, work, train, epochs, dropout, "encoder.npz")


def refine(work: Path, train: Path, epochs: int, dropout: float) -> None:
    """Go on from encoder.npz, slowly and with more dropout, and over any sentences added since: refined.npz."""
    from .student import Student

    reader, first = read_text_model(work / "encoder.npz")
    _train(Student(reader, first.lexicon, first, "refining.npz", 0.4), work, train, epochs, dropout, "refined.npz")


def _train(student: "Student", work: Path, train: Path, epochs: int, dropout: float, name: str) -> None:
    gold = _records(train)
    held_out = [record for i, record in enumerate(gold) if is_held_out(i)]
    texts = Texts([record["text"] for record in held_out])
    passage = student.reader.read(texts.joined, breaks=texts.offsets)

    def save(encoder: TextEncoder) -> None:
        state = {"reader": student.reader.to_state(), "encoder": encoder.to_state()}
        (work / "refined.npz").unlink(missing_ok=True)  # or `bundle` would take that of an earlier encoder
        write_weights("text encoder", state, work / name)
        if held_out:
            roles = np.concatenate([np.append(targets_of(own, encoder.heads).classes["role"], 0) for own in held_out])
            found = encoder.encode(passage).scores("role").argmax(1) % INSIDE
            print(
                f"role F by unit, held-out sentences: {role_f(roles[passage.starts] % INSIDE, found):.2f}", flush=True
            )

    student.train(gold, work, epochs=epochs, dropout=dropout, after_epoch=save)


def bundle(work: Path, train: Path, paper: Path | None, output: Path) -> None:
    """Fit and tune the decoder, and write the package's weights."""
    from .bundle import bundle

    bundle(work, _records(train), paper, output)


# Each step's required paths, and its options with their defaults. None is a path that may be left out.
STEPS: dict[Callable, tuple[tuple[str, ...], dict[str, Any]]] = {
    annotate: (("corpora",), {"data": Path("data"), "pipeline": "zh_core_web_md"}),
    prepare: (("corpora", "train"), {"dev": None, "data": Path("data")}),
    teach: (("train",), {"transformer": "google-bert/bert-base-chinese", "layers": 12, "epochs": 3}),
    label: ((), {}),
    distil: (("train",), {"epochs": 12, "dropout": 0.1, "start": "random"}),
    refine: (("train",), {"epochs": 3, "dropout": 0.2}),
    bundle: (("train", "output"), {"paper": None}),
}


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m spacy_atomic_events.training.distillation", description=__doc__)
    steps = parser.add_subparsers(required=True)
    for step, (paths, options) in STEPS.items():
        command = steps.add_parser(step.__name__, help=step.__doc__)
        command.set_defaults(step=step)
        command.add_argument("work", type=Path)
        for name in paths:
            command.add_argument(f"--{name}", type=Path, required=True)
        for name, default in options.items():
            kind = Path if default is None else type(default)
            command.add_argument(f"--{name}", type=kind, default=default, help="default: %(default)s")
    arguments = vars(parser.parse_args(unquoted(argv)))
    try:
        arguments.pop("step")(**arguments)
    except ModuleNotFoundError as error:
        sys.exit(f"This step needs {error.name}. In the project's folder, run: pip install -e '.[teacher]'")
    except (AtomicEventsError, OSError) as error:
        sys.exit(f"{error}\nCheck the paths, and that the earlier steps have run.")
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the step again to resume it.")


if __name__ == "__main__":
    main()
