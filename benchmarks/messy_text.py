"""Argument F on labelled sentences, as they are and as they might be typed, pasted or scraped.

python benchmarks/messy_text.py FOLDER_OF_NOTATION_FILES [MODEL]

Needs OpenCC, from the `training` extra.
"""

import random
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from opencc import OpenCC

from spacy_atomic_events import extract
from spacy_atomic_events.labels import Record
from spacy_atomic_events.record.event_scoring import score_events
from spacy_atomic_events.record.notation import read_notation

# What is written before each character of the text, in its place, and after it.
Cells = list[list[str]]
Change = Callable[[Cells, Record, random.Random], None]

TAGS = [("<em>", "</em>"), ("<b>", "</b>"), ('<a href="/news?id=1">', "</a>"), ('<span class="hit">', "</span>")]
TRADITIONAL = OpenCC("s2t")


def wrap(cells: Cells, gold: Record, chance: random.Random) -> None:
    width = chance.randint(20, 40)
    for cell in cells[width::width]:
        cell[0] = "\n"


def tag(cells: Cells, gold: Record, chance: random.Random) -> None:
    for word in re.finditer(r"[A-Za-z0-9.]+|\w{1,2}", gold["text"]):
        if chance.random() < 0.15:
            cells[word.start()][0], cells[word.end() - 1][2] = chance.choice(TAGS)


def commas_to_spaces(cells: Cells, gold: Record, chance: random.Random) -> None:
    for comma in re.finditer(r"，|(?<!\d),|,(?!\d)", gold["text"]):
        if not any(span["start"] <= comma.start() < span["end"] for span in gold["spans"]):
            cells[comma.start()][1] = " "


def traditional(cells: Cells, gold: Record, chance: random.Random) -> None:
    for cell, character in zip(cells, TRADITIONAL.convert(gold["text"]), strict=True):
        cell[1] = character


def half_width(cells: Cells, gold: Record, chance: random.Random) -> None:
    for cell in cells:
        if "！" <= cell[1] <= "～":
            cell[1] = unicodedata.normalize("NFKC", cell[1])


def no_final_stop(cells: Cells, gold: Record, chance: random.Random) -> None:
    if cells[-1][1] == "。":
        cells[-1][1] = ""


CHANGES: dict[str, Change] = {
    "As labelled": lambda cells, gold, chance: None,
    "Wrapped at 20 to 40 characters": wrap,
    "Tags around random words": tag,
    "Spaces for the commas between clauses": commas_to_spaces,
    "Traditional characters": traditional,
    "Half-width punctuation": half_width,
    "No final stop": no_final_stop,
}


def moved(value: Any, origins: list[int]) -> Any:
    """A record's offsets in the text as labelled, so that the length of a tag does not count against a phrase."""
    if isinstance(value, list):
        return [moved(item, origins) for item in value]
    if not isinstance(value, dict):
        return value
    value = {name: moved(item, origins) for name, item in value.items()}
    if "start" in value:
        value.update(start=origins[value["start"]], end=origins[value["end"] - 1] + 1)
    return value


def records_of(golds: list[Record], change: Change, model: str) -> Iterator[Record]:
    chance = random.Random(0)
    texts = [[["", character, ""] for character in gold["text"]] for gold in golds]
    for gold, cells in zip(golds, texts, strict=True):
        change(cells, gold, chance)
    records = extract(["".join(map("".join, cells)) for cells in texts], model=model)
    for gold, cells, record in zip(golds, texts, records, strict=True):
        origins = [i for i, cell in enumerate(cells) for _ in "".join(cell)]
        yield {**moved(record, origins), "text": gold["text"]}


def main(folder: str, model: str = "default") -> None:
    labelled = [record for path in sorted(Path(folder).glob("*.txt")) for record in read_notation(path)]
    scores = {}
    for name, change in CHANGES.items():
        scores[name] = score_events(labelled, list(records_of(labelled, change, model)))["argument"]["f"]
    print(f"| {len(labelled):,} sentences | Argument F | Change |\n|---|--:|--:|")
    for name, score in scores.items():
        print(f"| {name} | {score:.1f} | {score - scores['As labelled']:+.1f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
