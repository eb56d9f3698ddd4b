"""SemEval-2016 Task 9's files, as our training and development sets."""

from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

from ..errors import AtomicEventsError
from ..labels import Record
from .projection import Sentence

# How many sentences of each validation file are the development set. The rest is left unused.
DEV_SENTENCES = {"news": 267, "text": 767}


def splits(corpora: Path) -> tuple[list[Record], list[Record]]:
    """Training is upstream's `test/` files, then its `train/` files if present, less any text that is in dev."""
    folder = corpora / "semeval2016"
    dev: list[Record] = []
    for part, size in DEV_SENTENCES.items():
        path = folder / "validation" / f"{part}.valid.conll"
        records = list(islice(read_conll(path), size))
        if len(records) < size:
            raise AtomicEventsError(
                f"{path} has {len(records)} sentences, and the development set takes its first {size}. Fetch it again."
            )
        dev += records
    paths = [folder / "test" / f"{part}.test.conll" for part in DEV_SENTENCES] + sorted(folder.glob("train/*.conll"))
    taken = {record["text"] for record in dev}
    return [record for path in paths for record in read_conll(path) if record["text"] not in taken], dev


def read_conll(path: Path) -> Iterator[Record]:
    try:
        lines = path.read_text("utf-8-sig").split("\n")
    except FileNotFoundError:
        raise AtomicEventsError(
            f"{path} is missing. Run `spacy project assets`, or give the folder that holds semeval2016/."
        ) from None
    except UnicodeDecodeError:
        raise AtomicEventsError(f"{path} is not UTF-8, as SemEval's files are. Fetch it again.") from None
    for filled, rows in groupby(enumerate(lines, 1), lambda row: bool(row[1].strip())):
        if filled:
            yield _sentence(path, list(rows)).record()


def _sentence(path: Path, rows: list[tuple[int, str]]) -> Sentence:
    """A word with several heads has a row for each. Where those disagree about its tag, the last one counts."""
    words: dict[int, str] = {}
    tags: dict[int, str] = {}
    heads: dict[int, list[tuple[int, str]]] = {}
    size = len({line.split("\t")[0] for _, line in rows})
    for number, line in rows:
        cells = line.split("\t")
        sound = len(cells) >= 8 and cells[0].isdecimal() and cells[6].isdecimal() and cells[1] and cells[7]
        if not (sound and 1 <= int(cells[0]) <= len(words) + 1 and int(cells[6]) <= size):
            raise AtomicEventsError(
                f"{path}:{number}: is not a row of SemEval's format: tab-separated columns with the word's number in "
                "the first, and its head's number and a label in the seventh and eighth. Repair it or fetch it again."
            )
        i = int(cells[0])
        words[i], tags[i] = cells[1], cells[3]
        heads.setdefault(i, []).append((int(cells[6]) - 1, cells[7]))
    return Sentence(list(words.values()), list(tags.values()), list(heads.values()))
