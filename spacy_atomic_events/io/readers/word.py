"""Word files: the paragraphs of the body, of its tables and text boxes, and then of the notes."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ...errors import AtomicEventsError
from .items import Item, Problem
from .limits import MAX_LINE, MAX_WORD_PART
from .office import Package, Tag
from .plain import read_paragraphs
from .request import Request

# Text deleted or moved away under tracked changes, a text box's second copy, pinyin, and a paragraph's tab stops.
_UNSHOWN = {"del", "moveFrom", "Fallback", "rt", "pPr"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def read_word(package: Package, request: Request) -> Iterator[Item]:
    package.limit = MAX_WORD_PART
    relations = package.relations(package.main).values()
    notes = [to.part for to in relations if to.kind in ("footnotes", "endnotes") and to.part in package]
    paragraphs = chain.from_iterable(_paragraphs(package.tags(part)) for part in [package.main, *notes])
    yield from read_paragraphs(paragraphs, request)
    if any(to.kind == "aFChunk" for to in relations):
        yield Problem(request.name, "embeds another file, whose text was not read. Open it in Word and save it again.")


def _paragraphs(tags: Iterable[Tag]) -> Iterator[str]:
    open_paragraphs: list[list[str]] = []  # a text box has paragraphs within a paragraph
    unshown = length = 0
    for tag, content in tags:
        ends = isinstance(content, str)
        if tag in _UNSHOWN:
            unshown += -1 if ends else 1
        elif unshown:
            continue
        elif tag == "p" and ends:
            text = "".join(open_paragraphs.pop())
            length -= len(text)
            yield text
        elif tag == "p":
            open_paragraphs.append([])
        elif (
            isinstance(content, str) and open_paragraphs and (piece := content if tag == "t" else _CHARACTERS.get(tag))
        ):
            open_paragraphs[-1].append(piece)
            if (length := length + len(piece)) > MAX_LINE:
                raise AtomicEventsError(f"has a paragraph of more than {MAX_LINE:,} characters. Split it.")
