"""Plain text, a document a line; and the one document that --whole-file makes of any running text."""

from collections.abc import Iterable, Iterator

from .items import Document, Item, Problem
from .limits import MAX_LINE
from .lines import find_fault, is_blank
from .request import Request


def read_plain(request: Request) -> Iterator[Item]:
    if request.options.whole_file:
        return _join(enumerate(request.lines(), 1), request, "\n", "{}:{}")
    return _each(enumerate(request.lines(), 1), request, "line", "{}:{}")


def read_paragraphs(paragraphs: Iterable[str], request: Request) -> Iterator[Item]:
    """A document a paragraph. In a whole file a blank line parts them, so that none is taken for a wrapped line."""
    numbered = enumerate((text for text in paragraphs if not is_blank(text)), 1)
    if request.options.whole_file:
        return _join(numbered, request, "\n\n", "{}, paragraph {}")
    return _each(numbered, request, "paragraph", "{}, paragraph {}")


def _each(parts: Iterable[tuple[int, str]], request: Request, unit: str, place: str) -> Iterator[Item]:
    name, cite = request.name, request.options.cite
    for number, text in parts:
        if fault := find_fault(text):
            yield Problem(place.format(name, number), fault)
        elif not is_blank(text):
            yield Document(text, {"file": name, unit: number} if cite else {}, place.format(name, number))


def _join(parts: Iterable[tuple[int, str]], request: Request, joint: str, place: str) -> Iterator[Item]:
    kept = []
    length = 0
    for number, text in parts:
        if fault := find_fault(text):
            yield Problem(place.format(request.name, number), fault)
            return
        length += len(text) + len(joint)
        if length > MAX_LINE:
            yield Problem(request.name, "is too long for one document. Split it, or leave out --whole-file.")
            return
        kept.append(text)
    yield Document(joint.join(kept), {"file": request.name}, request.name)
