"""Plain text: a document a line, or a document a file."""

from collections.abc import Iterable, Iterator

from .items import Document, Item, Problem
from .lines import MAX_LINE, find_fault, is_blank


def read_each_line(lines: Iterable[str], name: str, *, cite: bool) -> Iterator[Item]:
    """With `cite`, a document's meta says which file and line it came from."""
    for number, line in enumerate(lines, 1):
        if fault := find_fault(line):
            yield Problem(f"{name}:{number}", fault)
        elif not is_blank(line):
            yield Document(line, {"file": name, "line": number} if cite else {}, f"{name}:{number}")


def read_whole(lines: Iterable[str], name: str) -> Item:
    kept = []
    length = 0
    for number, line in enumerate(lines, 1):
        if fault := find_fault(line):
            return Problem(f"{name}:{number}", fault)
        length += len(line) + 1
        if length > MAX_LINE:
            return Problem(name, "is too long for one document. Split it, or leave out --whole-file.")
        kept.append(line)
    return Document("\n".join(kept), {"file": name}, name)
