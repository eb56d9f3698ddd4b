"""Where a record's sentences lie."""

import re

from ..labels import Record

_SENTENCE = re.compile(r"[^\s。！？!?][^。！？!?\n]*[。！？!?]*[”’」』]?")


def sentence_ranges(record: Record) -> list[tuple[int, int]]:
    """A record stored without `sentences` is cut at full stops and line breaks."""
    if sentences := record.get("sentences"):
        return [(sentence["start"], sentence["end"]) for sentence in sentences]
    return [match.span() for match in _SENTENCE.finditer(record["text"])] or [(0, len(record["text"]))]


def sentence_starts(record: Record) -> list[int]:
    """The first is 0, so that every offset has a sentence."""
    starts = [start for start, _ in sentence_ranges(record)]
    starts[0] = 0
    return starts
