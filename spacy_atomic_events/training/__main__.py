"""The steps of the training workflow that spaCy's own commands do not cover."""

import argparse
import io
import json
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from ..components.pipelines import load
from ..errors import AtomicEventsError
from ..labels import ROLES, TAGS, Record
from . import evaluation, semeval
from .annotations import read_annotations
from .arguments import unquoted
from .clause_table import clause_table
from .corpus import write_docbin, write_jsonl
from .hmm_table import hmm_table
from .pkuseg import train_pkuseg

DEV_EVERY = 5


def convert(corpora: Path, output: Path) -> None:
    """Derive the gold from SemEval-2016, as train and dev files in JSONL and .spacy."""
    for name, records in zip(("train", "dev"), semeval.splits(corpora), strict=True):
        write_jsonl(records, output / f"{name}.jsonl")
        _write_corpus(records, output / f"{name}.spacy")


def import_(files: list[Path], output: Path, dev: Path | None, encoding: str | None) -> None:
    """Check your own annotation (the notation, JSONL, brackets or .spacy), and write it for spacy train."""
    outputs = [output] if dev is None else [output, dev]
    for path in outputs:
        if path.suffix != ".spacy":
            raise AtomicEventsError(f"spacy train would not read {path}. End its name in .spacy.")
        if sum(path.resolve() == other.resolve() for other in files + outputs) > 1:
            raise AtomicEventsError(f"{path} is named twice, and would be overwritten. Choose another output.")
    records = read_annotations(files, encoding=encoding)
    tags = [tag for record in records for tag in record["tags"]]
    if 2 * sum(tag in TAGS for tag in tags) < len(tags):
        print(
            "Most tags are not the Chinese Treebank's, which the pipelines in configs/ predict. Train in a pipeline "
            'with a tagger for yours, or leave "tags" out.',
            file=sys.stderr,
        )
    if dev is not None:
        texts = list(dict.fromkeys(record["text"] for record in records))  # a repeated text stays on one side
        if not (held_out := set(texts[DEV_EVERY - 1 :: DEV_EVERY])):
            raise AtomicEventsError(f"--dev takes every {DEV_EVERY}th text, and there are {len(texts)}. Annotate more.")
        _write_corpus([record for record in records if record["text"] in held_out], dev)
        records = [record for record in records if record["text"] not in held_out]
    _write_corpus(records, output)


def evaluate(model: str, gold: Path, output: Path | None) -> None:
    """Score a model from raw text, and from gold words and tags."""
    scores = evaluation.evaluate(load(model), read_annotations([gold]))
    print(evaluation.scores_table(scores))
    _save(json.dumps(scores, indent=1), output)


def paper_table(model: str, gold: Path, output: Path | None) -> None:
    """Print the hybrid HMM's four steps, and what correction changes."""
    print(text := hmm_table(load(model), read_annotations([gold])))
    _save(text, output)


def clauses_table(train: Path, dev: Path, output: Path | None) -> None:
    """Train and score the clause splitter by order, features and quotation rules."""
    print(text := clause_table(read_annotations([train]), read_annotations([dev])))
    _save(text, output)


def pkuseg(train: Path, output: Path, iterations: int) -> None:
    """Train a spacy-pkuseg model on the words of an annotated file."""
    train_pkuseg([record["words"] for record in read_annotations([train])], output, iterations=iterations)


def _write_corpus(records: Sequence[Record], path: Path) -> None:
    write_docbin(records, path)
    counts = Counter(span["role"] for record in records for span in record["spans"])
    print(f"{path}: {len(records):,} texts; phrases: {', '.join(f'{counts[role]:,} {role}' for role in ROLES[:-1])}")


def _save(text: str, path: Path | None) -> None:
    if path is not None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n", "utf-8")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m spacy_atomic_events.training", description=__doc__)
    steps = parser.add_subparsers(required=True, metavar="STEP")

    def add(name: str, step: Callable[..., None]) -> Callable:
        command = steps.add_parser(name, help=step.__doc__, description=step.__doc__)
        command.set_defaults(step=step)
        return command.add_argument

    argument = add("convert", convert)
    argument("corpora", type=Path, help="the folder that holds semeval2016/")
    argument("output", type=Path, help="a folder")

    argument = add("import", import_)
    argument("files", type=Path, nargs="+")
    argument("--output", type=Path, required=True, help="a .spacy file")
    argument("--dev", type=Path, help=f"a second .spacy file, which takes every {DEV_EVERY}th text")
    argument("--encoding", help="of the text files; recognised if not given")

    for name, step, kind in (("evaluate", evaluate, "JSON"), ("paper-table", paper_table, "Markdown")):
        argument = add(name, step)
        argument("model", help="default, paper or a pipeline's folder")
        argument("gold", type=Path, help="an annotated file")
        argument("--output", type=Path, help=f"also write the result here, as {kind}")

    argument = add("clauses-table", clauses_table)
    argument("train", type=Path, help="an annotated file")
    argument("dev", type=Path, help="an annotated file")
    argument("--output", type=Path, help="also write the table here")

    argument = add("pkuseg", pkuseg)
    argument("train", type=Path, help="an annotated file")
    argument("output", type=Path, help="a folder")
    argument("--iterations", type=int, default=10, help="default: %(default)s")
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    arguments = vars(_parser().parse_args(unquoted(argv)))
    try:
        arguments.pop("step")(**arguments)
    except AtomicEventsError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename or 'A file'}: {error.strerror}. Check the path, and that earlier steps have run.")
    except KeyboardInterrupt:
        sys.exit("Interrupted.")


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # the tables hold μ, whatever the locale
    main()
