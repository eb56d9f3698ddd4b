"""The steps that make the bundled weights. Each keeps its files in one work folder, and resumes from them."""

import argparse
import random
import sys
from pathlib import Path

import numpy as np
import srsly

from ...bundled import read_text_model
from ...encoder.runtime import Encoder, Lexicon
from ...encoder.targets import is_held_out, targets_of
from ...errors import AtomicEventsError
from ...labels import INSIDE, N_ROLE_CLASSES, Record
from ...roles.role_model import role_f
from ...stored.weights import read_weights, write_weights
from ...text.reader import Reader

REWORDINGS = 8


def _records(path: Path) -> list[Record]:
    return list(srsly.read_jsonl(path))


def _held_out(path: Path) -> list[Record]:
    return [record for i, record in enumerate(_records(path)) if is_held_out(i)]


def prepare(work: Path, corpora: Path, train: Path, dev: Path) -> None:
    """Gather raw sentences, and build the reader and the lexicon."""
    from .raw_text import LONGEST, SHORTEST, gather_sentences
    from .rewording import reworded
    from .vocabulary import build_lexicon, folding_table

    gold = _records(train)
    texts = [record["text"] for record in gold]
    reader = Reader(folding_table(), np.zeros(0, bool))
    reader.fit(texts)
    excluded = {*texts, *(record["text"] for record in _records(dev))}
    sentences = gather_sentences(corpora, reader, excluded)
    lexicon = build_lexicon(reader, sentences + 3 * texts)
    new = set(reworded([record for i, record in enumerate(gold) if not is_held_out(i)], REWORDINGS)) - excluded
    sentences += sorted(text for text in new if SHORTEST <= len(text) <= LONGEST)
    random.Random(0).shuffle(sentences)
    write_weights("vocabulary", {"reader": reader.to_state(), "lexicon": lexicon.to_state()}, work / "vocabulary.npz")
    (work / "sentences.txt").write_text("".join(f"{sentence}\n" for sentence in sentences), "utf-8")
    print(f"{len(sentences):,} sentences, {sum(map(len, sentences)):,} characters")


def teach(work: Path, train: Path, transformer: str, layers: int, epochs: int) -> None:
    """Fine-tune the teacher: the lowest `--layers` of the transformer."""
    from .teacher.fit import fit_teacher

    fit_teacher(_records(train), work / "teacher.pt", name=transformer, layers=layers, epochs=epochs)


def label(work: Path) -> None:
    """Label the sentences with the teacher."""
    from .teacher.label import label_sentences

    label_sentences(work / "teacher.pt", (work / "sentences.txt").read_text("utf-8").splitlines(), work / "labels")


def distil(work: Path, train: Path, epochs: int, dropout: float, start: str) -> None:
    """Train the text encoder, from random weights or from the `encoder.npz` that `--start` names."""
    from .student import train_student

    if start == "random":
        state = read_weights("vocabulary", work / "vocabulary.npz")
        reader, lexicon, first = Reader(**state["reader"]), Lexicon(**state["lexicon"]), None
    else:
        reader, first = read_text_model(Path(start))
        lexicon = first.lexicon
    held_out = _held_out(train)
    passage = reader.read("\n".join(record["text"] for record in held_out))
    gold = np.concatenate([np.append(targets_of(record).role, 0) for record in held_out])[passage.starts] % INSIDE

    def save(encoder: Encoder) -> None:
        write_weights(
            "text encoder", {"reader": reader.to_state(), "encoder": encoder.to_state()}, work / "encoder.npz"
        )
        found = encoder.semantic(encoder.upper(passage, encoder.lower(passage)))[:, :N_ROLE_CLASSES].argmax(1) % INSIDE
        print(f"role F by character, held-out sentences: {role_f(gold, found):.2f}", flush=True)

    train_student(reader, lexicon, _records(train), work, epochs=epochs, dropout=dropout, start=first, after_epoch=save)


def bundle(work: Path, train: Path, paper: Path, output: Path) -> None:
    """Tune on the held-out sentences, and write the package's weights."""
    from .bundle import bundle

    bundle(work / "encoder.npz", paper, _records(train), output)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m spacy_atomic_events.training.distillation", description=__doc__)
    steps = parser.add_subparsers(required=True)
    for step, paths, options in (
        (prepare, ("corpora", "train", "dev"), {}),
        (teach, ("train",), {"transformer": "FacebookAI/xlm-roberta-base", "layers": 12, "epochs": 4}),
        (label, (), {}),
        (distil, ("train",), {"epochs": 10, "dropout": 0.2, "start": "random"}),
        (bundle, ("train", "paper", "output"), {}),
    ):
        command = steps.add_parser(step.__name__, help=step.__doc__)
        command.set_defaults(step=step)
        command.add_argument("work", type=Path)
        for name in paths:
            command.add_argument(f"--{name}", type=Path, required=True)
        for name, default in options.items():
            command.add_argument(f"--{name}", type=type(default), default=default, help="default: %(default)s")
    arguments = vars(parser.parse_args())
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
