"""PDF files, through the `pdf` extra: a document a page."""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain, pairwise
from statistics import median
from typing import Any

from ...errors import AtomicEventsError
from .items import Document, Item, Problem
from .lines import is_blank
from .plain import read_paragraphs
from .request import Request

_SENTENCE_END = re.compile(r"[。！？][”’」』）]*")
_DIGITS = re.compile(r"\d+")
_PAGE_NUMBER = re.compile(r"[\s—–-]*(第\s*)?\d{1,4}(\s*页)?([\s/，,]+(共\s*)?\d{1,4}(\s*页)?)?[\s—–-]*")
_MARGIN = 2  # how many lines a page's header or footer may have
_FULL_LINE = 0.8  # of the page's median: a line so long was wrapped, and is no title or signature


def read_pdf(request: Request) -> Iterator[Item]:
    try:
        import pypdfium2
    except ImportError:
        raise AtomicEventsError("is a PDF file. To read it: pip install pypdfium2") from None
    scanned: list[int] = []
    damaged: list[int] = []

    def page_lines(pdf: Any, number: int) -> list[str]:
        try:
            with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text:
                # U+FFFE stands for a hyphen at the end of a line.
                lines = text.get_text_range().replace("\ufffe", "").splitlines()
                if all(map(is_blank, lines)) and next(page.get_objects(), None):
                    scanned.append(number)
                return [line for line in lines if not is_blank(line)]
        except pypdfium2.PdfiumError:
            damaged.append(number)
            return []

    with request.seekable() as file:
        try:
            # By name, since an exception that a signal raises in a callback from C would be lost.
            has_name = isinstance(file.name, str) and file.name != "<stdin>" and file.name.isprintable()
            pdf = pypdfium2.PdfDocument(file.name if has_name else file.read())
        except pypdfium2.PdfiumError:
            raise AtomicEventsError("is a damaged or password-protected PDF file. Export it again.") from None
        with closing(pdf):
            count = len(pdf)
            pages = _whole_sentences(_without_margins(page_lines(pdf, number + 1) for number in range(count)))
            if request.options.whole_file:
                yield from read_paragraphs(pages, request)
            else:
                for number, text in enumerate(pages, 1):
                    if text:
                        yield Document(text, {**request.cite(), "page": number}, f"{request.name}, page {number}")
    if scanned:
        reason = f"pages with pictures and no text: {len(scanned)} of {count}, from page {scanned[0]}."
        yield Problem(request.name, f"{reason} If they are scans, run OCR first.", expected=2 * len(scanned) < count)
    if damaged:
        yield Problem(request.name, f"damaged pages: {len(damaged)}, from page {damaged[0]}. Export it again.")


def _without_margins(pages: Iterable[list[str]]) -> Iterator[list[str]]:
    """Leave out page numbers, and headers and footers: lines at an edge that a page nearby has there too."""
    before: list[str] = []
    for lines, after in pairwise(chain(pages, [[]])):
        others = {_DIGITS.sub("0", line) for page in (before, after) for line in page[:_MARGIN] + page[-_MARGIN:]}
        before = lines
        for _ in ("footer", "header"):
            lines = lines[::-1]
            margin = [
                _PAGE_NUMBER.fullmatch(line) or (_DIGITS.sub("0", line) in others and not _SENTENCE_END.search(line))
                for line in lines[:_MARGIN]
            ]
            lines = lines[next((i for i, found in enumerate(margin) if not found), len(margin)) :]
        yield lines


def _whole_sentences(pages: Iterable[list[str]]) -> Iterator[str]:
    """A sentence that runs over the end of a page goes with the page where it begins."""
    given = 0
    for lines, after in pairwise(chain(pages, [[]])):
        text, rest = "\n".join(lines)[given:].lstrip("\n"), "\n".join(after)
        given = 0
        if text and _runs_on(lines) and (end := _SENTENCE_END.search(rest)):
            text, given = f"{text}\n{rest[: end.end()]}", end.end()
        yield text


def _runs_on(lines: list[str]) -> bool:
    last = lines[-1].rstrip()
    ends = any(found.end() == len(last) for found in _SENTENCE_END.finditer(last))
    return not ends and len(last) >= _FULL_LINE * median(map(len, lines))
