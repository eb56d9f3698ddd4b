"""Excel workbooks: every visible sheet that has the text's column."""

import tempfile
from collections.abc import Iterator
from itertools import chain

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ...errors import AtomicEventsError
from .cells import SharedStrings, Sheet, read_styles
from .fields import DEFAULT_FIELD, list_names
from .items import Item, Problem
from .limits import MAX_WORKBOOK_PART
from .office import DAMAGED, Package, Tag, attribute
from .request import Options, Request
from .tables import HEADER_CHARACTERS, HEADER_ROWS, Header, Row, explain_no_header, is_empty_row, rate_headers

_STRINGS_IN_MEMORY = 8_000_000  # bytes


class _NoHeader(AtomicEventsError):
    pass


def read_workbook(package: Package, request: Request) -> Iterator[Item]:
    relations = package.relations(package.main)
    starts = [(tag, content) for tag, content in package.tags(package.main) if isinstance(content, dict)]
    from_1904 = any(tag == "workbookPr" and content.get("date1904") in ("1", "true") for tag, content in starts)
    sheets = [content for tag, content in starts if tag == "sheet" and content.get("state", "visible") == "visible"]
    package.limit = MAX_WORKBOOK_PART

    def tags(kind: str) -> Iterator[Tag]:
        part = next((to.part for to in relations.values() if to.kind == kind and to.part in package), None)
        return package.tags(part) if part else iter(())

    styles = read_styles(tags("styles"), MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
    headless = {}
    found = False
    with tempfile.SpooledTemporaryFile(_STRINGS_IN_MEMORY) as file:
        strings = SharedStrings(tags("sharedStrings"), file)
        for sheet in sheets:
            place = f"{request.name}[{sheet.get('name', '')}]"
            try:
                if (relation := relations.pop(attribute(sheet, "id"), None)) is None:
                    raise AtomicEventsError(DAMAGED)
                for item in _read_sheet(Sheet(strings, styles), package.tags(relation.part), place, request.options):
                    found = True
                    yield item
            except _NoHeader as error:
                headless[place] = str(error)
            except AtomicEventsError as error:
                yield Problem(place, str(error))
    skipped = f"skipped, since it has no column {list_names(request.options.fields or [DEFAULT_FIELD])}."
    yield from (Problem(place, skipped if found else reason, expected=found) for place, reason in headless.items())


def _read_sheet(sheet: Sheet, tags: Iterator[Tag], place: str, options: Options) -> Iterator[Item]:
    rows = ((number, row) for number, row in sheet.rows(tags) if not is_empty_row(row))
    head: list[tuple[int, Row]] = []
    length = 0
    failure = None
    try:
        while len(head) < HEADER_ROWS and length < HEADER_CHARACTERS and (numbered := next(rows, None)):
            head.append(numbered)
            length += sum(len(cell) for cell in numbered[1] if isinstance(cell, str))
    except AtomicEventsError as error:
        failure = error  # the rows before the damage are still good
    top = [row for _, row in head]
    if fits := rate_headers(top, options):
        at = max(fits, key=fits.__getitem__)
        header = Header(top[at], options)
        yield from header.notices(top[:at], place)
        for number, row in chain(head[at + 1 :], rows):
            if not header.is_repeated_in(row):
                yield from header.to_documents(row, f"{place}:{number}")
    elif head and not failure:
        raise _NoHeader(explain_no_header(top, options))
    if failure:
        raise failure
    if sheet.uncalculated:
        reason = f"formulas saved without a value, and read as empty: {sheet.uncalculated}."
        yield Problem(place, f"{reason} Open the workbook and save it again.", expected=True)
