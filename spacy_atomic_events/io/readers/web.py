"""HTML and Markdown, as the paragraphs that a browser would show."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from ...errors import AtomicEventsError
from .items import Document, Item, Problem
from .limits import MAX_LINE
from .lines import is_blank
from .plain import read_paragraphs
from .request import Options, Request

_BLOCKS = re.compile(
    "address|article|aside|blockquote|body|br|button|caption|center|d[dlt]|details|dialog|div|fieldset|figcaption|"
    "figure|footer|form|h[1-6r]|header|legend|li|main|menu|nav|[ou]l|option|p|pre|section|summary|t[dhr]|table|textarea"
)
_UNSHOWN = {"script", "style", "template", "noscript", "svg", "xml", "title"}
_READINGS = {"rt", "rp"}  # pinyin over a character; their end tags are optional
_SPACES = re.compile(r"[ \t\n\f]+")
_CHINESE = "[\u2018-\u201d\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]"
_WRAP = re.compile(rf"(?<={_CHINESE})[ \t]*\n[ \t\n]*(?={_CHINESE})")
_BEGINS_PAGE = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html[\s>])", re.IGNORECASE)
_BOLD = re.compile(r"(?<!\*)\*\*([^*\n]{1,500})\*\*(?!\*)")  # CommonMark leaves the stars of 读了**《家》**一书
_MASK = re.compile(r"(?<=\d)\*+(?=\d)")  # 138****1234 and 3*4 have no emphasis
_FRONT_MATTER = re.compile(r"\A---\n(?=[\w-]+:).*?\n(---|\.\.\.)\n|\A\+\+\+\n.*?\n\+\+\+\n", re.DOTALL)


def looks_like_html(first_line: str, options: Options) -> bool:
    return _BEGINS_PAGE.match(first_line) is not None


def read_html(request: Request) -> Iterator[Item]:
    return _read_page(_read_all(request), request)


def read_markdown(request: Request) -> Iterator[Item]:
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    for code in ("fence", "code_block"):
        parser.add_render_rule(code, _render_code)
    source = _FRONT_MATTER.sub("", _read_all(request))
    page = parser.render(_MASK.sub(lambda stars: "&#42;" * len(stars[0]), source))
    return _read_page(_BOLD.sub(r"\1", page), request)


def _render_code(renderer: object, tokens: list, at: int, *_: object) -> str:
    """A block that names a programming language is left out. Any other may be prose that is indented or quoted."""
    block = tokens[at]
    if block.info.strip().lower() not in ("", "text", "txt", "plain", "plaintext"):
        return ""
    return f"<pre>{block.content.replace('&', '&amp;').replace('<', '&lt;')}</pre>"


def _read_all(request: Request) -> str:
    blocks = []
    length = 0
    for block in request.blocks():
        length += len(block)
        if length > MAX_LINE:
            raise AtomicEventsError(f"has more than {MAX_LINE:,} characters. Split it, or save it as plain text.")
        blocks.append(block)
    return "".join(blocks).removeprefix("\ufeff")


def _read_page(source: str, request: Request) -> Iterator[Item]:
    page = _Page()
    try:
        # A browser reads "<![" as a comment, where HTMLParser may raise. `close` is quadratic in unclosed tags.
        page.feed(source.replace("<![", "<! [") + "\n")
    except ValueError:
        raise AtomicEventsError("has a character reference of thousands of digits. Delete it.") from None
    page.end_paragraph()
    for item in read_paragraphs(page.paragraphs, request):
        if isinstance(item, Document) and page.title:
            item.meta["title"] = page.title
        yield item
    if page.unshown or not is_blank(page.rawdata):
        cause = f"<{page.unshown}>" if page.unshown else "a tag or comment"
        yield Problem(request.name, f"ends inside {cause}, whose text was not read. Close it, or save the page again.")


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs: list[str] = []
        self.title = ""
        self.unshown = ""  # the element that hides what is being read
        self._nesting = 0
        self._pieces: list[str] = []
        self._preformatted = False
        self._in_reading = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.unshown:
            self._nesting += tag == self.unshown
        elif tag in _UNSHOWN:
            self.unshown, self._nesting = tag, 1
        elif tag in _READINGS or tag == "rb":
            self._in_reading = tag != "rb"
        elif _BLOCKS.fullmatch(tag):
            self.end_paragraph()
            self._preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if self.unshown:
            self._nesting -= tag == self.unshown
            self.unshown = self.unshown if self._nesting else ""
        elif tag in _READINGS or tag == "ruby":
            self._in_reading = False
        elif _BLOCKS.fullmatch(tag):
            self.end_paragraph()
            self._preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if self.unshown == "title":
            self.title = self.title or " ".join(data.encode(errors="replace").decode().split())[:500]
        elif not self.unshown and not self._in_reading:
            self._pieces.append(data)

    def end_paragraph(self) -> None:
        text = "".join(self._pieces).strip()
        if text:
            self.paragraphs.append(text if self._preformatted else _SPACES.sub(" ", _WRAP.sub("", text)))
        self._pieces.clear()
        self._in_reading = False
