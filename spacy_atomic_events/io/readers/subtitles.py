"""Subtitles in SubRip, WebVTT and SubStation Alpha: a document a cue."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ...errors import AtomicEventsError
from .items import Document, Item, Problem
from .limits import MAX_LINE
from .lines import find_fault, is_blank
from .plain import read_paragraphs
from .request import Options, Request

_TIME = r"\d+(?::\d+){1,2}(?:[.,:]\d+)?"
_TIMING = re.compile(rf"\s*({_TIME})\s*--?>\s*({_TIME})")
_STYLING = re.compile(r"<rt>[^<]*</rt>|</?[a-zA-Z\d][^<>]*>|\{\\[^{}]*\}")
_ENTITY = re.compile(r"&#?\w{1,8};")
_NOT_A_CUE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)\b")
_DIALOGUE = re.compile(rf"Dialogue:[^,]*,\s*({_TIME}),\s*({_TIME})(?:,[^,]*){{6}},(.*)")
_DRAWING = re.compile(r"\\p[1-9]")


class _Cue(NamedTuple):
    number: int  # of the line with its times
    start: str
    end: str
    lines: list[str]


def looks_like_subtitles(first_line: str, options: Options) -> bool:
    return first_line.startswith("WEBVTT")


def read_subtitles(request: Request) -> Iterator[Item]:
    return _to_documents(_timed_blocks(request.lines(), request.name), request)


def read_substation(request: Request) -> Iterator[Item]:
    return _to_documents(_dialogues(request.lines(), request.name), request)


def _to_documents(cues: Iterable[_Cue | Problem], request: Request) -> Iterator[Item]:
    texts = []
    for cue in cues:
        if isinstance(cue, Problem):
            yield cue
            continue
        lines = (_ENTITY.sub(lambda found: html.unescape(found[0]), _STYLING.sub("", line)) for line in cue.lines)
        text = "\n".join(line.strip() for line in lines if not is_blank(line))
        place = f"{request.name}:{cue.number}"
        if fault := find_fault(text):
            yield Problem(place, fault)
        elif text and request.options.whole_file:
            texts.append(text)
        elif text:
            yield Document(text, {**request.cite(line=cue.number), "start": cue.start, "end": cue.end}, place)
    if request.options.whole_file:
        yield from read_paragraphs(texts, request)


def _timed_blocks(lines: Iterable[str], name: str) -> Iterator[_Cue | Problem]:
    """A cue runs to the next one's times, since blank lines go missing between cues and turn up inside them."""
    cue = _Cue(1, "", "", [])
    web = False
    length = 0
    for number, line in chain(enumerate(lines, 1), [(0, "0:0 --> 0:0")]):
        web |= line.startswith("WEBVTT")
        if not (timing := _TIMING.match(line)):
            cue.lines.append(line)
            if (length := length + len(line) + 1) > MAX_LINE:
                raise AtomicEventsError(f"has no cue in {MAX_LINE:,} characters. If it is plain text, name it .txt.")
            continue
        if number and cue.lines and _is_label(cue.lines, web):
            cue.lines.pop()
        kept = _without_notes(cue.lines) if web else cue.lines
        if cue.start:
            yield cue._replace(lines=kept)
        elif not all(map(is_blank, kept)):
            yield Problem(f"{name}:1", "has text before any cue's times. If the file is plain text, name it .txt.")
        cue, length = _Cue(number, timing[1].replace(",", "."), timing[2].replace(",", "."), []), 0


def _is_label(lines: list[str], web: bool) -> bool:
    """Whether the last line numbers or names the next cue."""
    return lines[-1].strip().isdigit() or (web and len(lines) > 1 and is_blank(lines[-2]))


def _without_notes(lines: list[str]) -> list[str]:
    blocks = "\n".join(lines).split("\n\n")
    return [line for block in blocks if not _NOT_A_CUE.match(block.lstrip()) for line in block.split("\n")]


def _dialogues(lines: Iterable[str], name: str) -> Iterator[_Cue | Problem]:
    for number, line in enumerate(lines, 1):
        if found := _DIALOGUE.match(line):
            if not _DRAWING.search(found[3]):
                yield _Cue(number, found[1], found[2], re.split(r"\\[Nn]", found[3].replace("\\h", " ")))
        elif line.startswith("Dialogue:"):
            yield Problem(f"{name}:{number}", "lacks some of a dialogue's ten fields. Save the file again, or as SRT.")
