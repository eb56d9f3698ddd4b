"""The open corpora as paragraphs, and the project's own labels with their texts restored.

The project holds no corpus's text. A label of a corpus's sentence gives its place and a digest of it.
"""

import hashlib
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from ...errors import AtomicEventsError
from ...labels import Record
from ...record.notation import read_notation

OPEN_FILES = ("raw/*.txt", "fewfc/*.json", "ud/*.iob2", "ud/*.conllu")


def open_files(corpora: Path) -> list[Path]:
    return [path for pattern in OPEN_FILES for path in sorted(corpora.glob(pattern))]


@cache
def paragraphs(path: Path) -> list[str]:
    lines = list(filter(str.strip, path.read_text("utf-8-sig").split("\n")))
    if path.suffix == ".json":
        return [json.loads(line)["content"] for line in lines]
    return lines if path.suffix == ".txt" else [line[9:] for line in lines if line.startswith("# text = ")]


def acquisitions(corpora: Path) -> Iterator[str]:
    """The texts that the slots are scored on."""
    for path in sorted(corpora.glob("fewfc/*.json")):
        for row in map(json.loads, filter(str.strip, path.read_text("utf-8-sig").split("\n"))):
            if any(event["type"] == "收购" for event in row["events"]):
                yield row["content"]


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def labelled_records(folder: Path, corpora: Path) -> Iterator[Record]:
    """Each file of notation, and each of labels by offsets. The labels of a corpus that is absent are left out."""
    for path in sorted(folder.iterdir()):
        if path.suffix == ".txt":
            yield from read_notation(path)
        elif path.suffix == ".jsonl":
            for record in map(json.loads, path.read_text("utf-8").splitlines()):
                name, paragraph, start, end, digest = record.pop("text_at")
                if (corpora / name).exists():
                    text = "".join(paragraphs(corpora / name)[paragraph : paragraph + 1])[start:end]
                    if digest_of(text) != digest:
                        raise AtomicEventsError(
                            f"{corpora / name} is not the text that {path.name} labels. Get it as data/README.md says."
                        )
                    yield {"text": text, **record}
