"""Unlabelled sentences for the teacher, gathered from a corpus folder."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree

from ...text.reader import Reader
from .vocabulary import simplified_characters

SHORTEST, LONGEST = 4, 140
_SPACE = re.compile(r"(?<![A-Za-z])\s+|\s+(?![A-Za-z])")
_OVERLAP = 12  # a run of this many characters shared with an excluded text drops a sentence


def cec_reports(corpora: Path, *, evaluation: bool) -> Iterator[ElementTree.Element]:
    """In each folder, sorted by name, every fifth report is for evaluation only."""
    for folder in sorted(path for path in (corpora / "cec").glob("*") if path.is_dir()):
        for i, path in enumerate(sorted(folder.glob("*.xml"))):
            if (i % 5 == 4) == evaluation:
                yield ElementTree.parse(path).getroot()


def _lines(corpora: Path, pattern: str) -> Iterator[str]:
    for path in sorted(corpora.glob(pattern)):
        yield from filter(str.strip, path.read_text("utf-8-sig").splitlines())


def _sources(corpora: Path) -> Iterator[Iterable[str]]:
    """Each source's paragraphs."""
    pairs = map(json.loads, _lines(corpora, "ocnli/*.json"))
    yield (pair[key] for pair in pairs for key in ("sentence1", "sentence2"))
    yield _lines(corpora, "raw/news.txt")
    reports = cec_reports(corpora, evaluation=False)
    yield ("".join(part.itertext()) for report in reports for part in report.iter("Sentence"))
    yield (line[9:] for line in _lines(corpora, "ud/*") if line.startswith("# text = "))
    yield (re.sub(r"/\w+\s*|\[|\]\w*", "", line, flags=re.ASCII) for line in _lines(corpora, "peoples-daily/*.txt"))
    # The acquisition sentences are what the typed-role model is scored on.
    filings = map(json.loads, _lines(corpora, "fewfc/*.json"))
    yield (row["content"] for row in filings if all(event["type"] != "收购" for event in row["events"]))
    yield _lines(corpora, "raw/wikipedia-*.txt")


def gather_sentences(corpora: Path, reader: Reader, excluded: Iterable[str]) -> list[str]:
    """Distinct sentences in simplified characters, none of which is, or shares a long run with, an excluded text."""
    simplify = str.maketrans({old: new for old, new in simplified_characters().items() if old not in "著乾"})
    seen = {_letters(text) for text in excluded}
    runs = {run for text in seen for run in _runs(text)}
    sentences = []
    for paragraphs in _sources(corpora):
        text = "\n".join(_SPACE.sub("", paragraph) for paragraph in paragraphs).translate(simplify)
        passage = reader.read(text)
        for low, high in zip(passage.sentences[:-1].tolist(), passage.sentences[1:].tolist(), strict=True):
            sentence = text[passage.starts[low] : passage.ends[high - 1]]
            key = _letters(sentence)
            if SHORTEST <= len(sentence) <= LONGEST and key not in seen and runs.isdisjoint(_runs(key)):
                seen.add(key)
                # The reader drops a final full stop; the teacher expects one.
                sentences.append(sentence + "。" if sentence[-1].isalnum() else sentence)
    return sentences


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _runs(text: str) -> Iterator[str]:
    return (text[i : i + _OVERLAP] for i in range(len(text) - _OVERLAP + 1))
