"""Unlabelled sentences for the teacher, from the open corpora."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...labels import Record
from ...text.reader import Reader
from ...text.texts import Texts
from .annotating import NAME_OF_ENTITY
from .sources import open_files, paragraphs
from .vocabulary import simplified_characters

SHORTEST, LONGEST = 4, 140
# Of the files that say much the same again and again, only every nth sentence is used.
THINNED = {"dialogue.txt": 2}
_OVERLAP = 12  # a run of this many characters shared with an excluded text drops a sentence
_SIGNS = re.compile(r"[\W_]+")


class Excluded:
    """Texts that are scored on. Holds whatever is one of them, in either script, or shares a long run with one."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._simplify = str.maketrans(simplified_characters())
        self._runs = {run for text in texts for run in self._runs_of(text)}

    def __contains__(self, text: str) -> bool:
        return not self._runs.isdisjoint(self._runs_of(text))

    def letters(self, text: str) -> str:
        return _SIGNS.sub("", text).translate(self._simplify)

    def _runs_of(self, text: str) -> Iterator[str]:
        letters = self.letters(text)
        return (letters[i : i + _OVERLAP] for i in range(max(1, len(letters) - _OVERLAP + 1)))


def corpus_sentences(corpora: Path, reader: Reader) -> Iterator[str]:
    for path in open_files(corpora):
        texts = Texts(paragraphs(path))
        passage = reader.read(texts.joined, breaks=texts.offsets)
        bounds = zip(passage.starts[passage.sentences[:-1]], passage.ends[passage.sentences[1:] - 1], strict=True)
        for start, end in list(bounds)[:: THINNED.get(path.name, 1)]:
            if len(lines := texts.joined[start:end].splitlines()) == 1:
                yield lines[0]


def annotated_names(corpora: Path) -> Iterator[Record]:
    """Universal NER's sentences, each with its `mentions`."""
    for path in sorted(corpora.glob("ud/*.iob2")):
        for block in path.read_text("utf-8-sig").split("\n\n"):
            lines = block.strip().split("\n")
            text = next((line[9:] for line in lines if line.startswith("# text = ")), "")
            mentions: list[Record] = []
            end = 0
            for _, word, tag, *_ in (line.split("\t") for line in lines if line[:1].isdigit()):
                start = text.find(word, end)
                end = max(end, start + len(word))
                if tag[2:] in NAME_OF_ENTITY and start >= 0:
                    if tag[0] == "B" or not mentions:
                        mentions.append({"type": NAME_OF_ENTITY[tag[2:]], "start": start})
                    mentions[-1]["end"] = end
            if text:
                yield {"text": text, "mentions": mentions}
