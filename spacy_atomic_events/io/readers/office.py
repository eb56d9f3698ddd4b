"""The zip archive of XML that a workbook or a Word file is, streamed within limits.

The libraries for these files hold a whole part, or all of a workbook's strings, in memory, and openpyxl's bare
`except:` clauses turn a signal's exception into damage.
"""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.parsers import expat

from ...errors import AtomicEventsError
from .limits import BOMBS, MAX_LINE

# An element's name without its prefix; then its attributes where it starts, and where it ends the text before its tag.
Tag = tuple[str, dict[str, str] | str]

DAMAGED = "is a damaged workbook or Word file, or a zip archive of another kind. Save it again, or unpack it."
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, expat.ExpatError)
_BLOCK = 1 << 16
_MAX_DEPTH = 1000


class Relation(NamedTuple):
    kind: str  # such as "worksheet"; the strict and the usual standard differ only before that word
    part: str


class Package:
    def __init__(self, file: IO[bytes]) -> None:
        with _reported_as_damage():
            self._archive = zipfile.ZipFile(file)
        self._parts = {part.filename.replace("\\", "/").lower().lstrip("/"): part for part in self._archive.infolist()}
        _refuse_bomb(sum(part.file_size for part in self._archive.infolist()), file.seek(0, io.SEEK_END))
        self.limit = MAX_LINE  # of a part's bytes; the reader of a format raises it for the parts that hold the text
        self.main = next((to.part for to in self.relations("").values() if to.kind == "officeDocument"), "")

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def relations(self, part: str) -> dict[str, Relation]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            attributes.get("Id", ""): Relation(
                attributes.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(attributes.get("Target", "")))).lstrip("/"),
            )
            for tag, attributes in (self.tags(listing) if listing in self else ())
            if tag == "Relationship" and isinstance(attributes, dict)
        }

    def tags(self, part: str) -> Iterator[Tag]:
        """Every start and end of an element, in order."""
        parser = _Parser()
        with _reported_as_damage(), self._archive.open(self._checked(part)) as file:
            while True:
                block = file.read(_BLOCK)
                yield from parser.feed(block)
                if not block:
                    return

    def _checked(self, name: str) -> zipfile.ZipInfo:
        """zipfile inflates no more than the size that is declared here."""
        part = self._parts.get(name.lower())
        if not part or part.flag_bits & 1 or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise AtomicEventsError(DAMAGED)
        _refuse_bomb(part.file_size, part.compress_size)
        if part.file_size > self.limit:
            cause = f"has a part that unpacks to {part.file_size:,} bytes, over the limit of {self.limit:,}."
            raise AtomicEventsError(f"{cause} Save it as CSV or plain text.")
        return part


def _refuse_bomb(size: int, packed: int) -> None:
    if any(size > least and size > ratio * packed for least, ratio in BOMBS):
        raise AtomicEventsError(
            f"unpacks from {packed:,} to {size:,} bytes, as a zip bomb does. If it is sound, save it as CSV or text."
        )


def attribute(attributes: dict[str, str], name: str) -> str:
    """The value of an attribute that has a prefix, whichever the file chose."""
    return next((value for key, value in attributes.items() if key.endswith(f":{name}")), "")


class _Parser:
    def __init__(self) -> None:
        self._tags: list[Tag] = []
        self._text: list[str] = []
        self._depth = 0
        self._bytes_without_tag = 0
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.StartDoctypeDeclHandler = self._refuse  # Office writes none, and its entities can be a bomb too

    def feed(self, block: bytes) -> Iterator[Tag]:
        self._tags = []
        try:
            self._expat.Parse(block, not block)
        except expat.ExpatError:
            yield from self._tags  # what came before the damage is still good
            raise
        self._bytes_without_tag = 0 if self._tags else self._bytes_without_tag + len(block)
        if self._bytes_without_tag > MAX_LINE:
            raise AtomicEventsError(f"has a cell or paragraph of more than {MAX_LINE:,} bytes. Split it.")
        yield from self._tags

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            self._refuse()
        self._text.clear()
        self._tags.append((name[name.find(":") + 1 :], attributes))

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._tags.append((name[name.find(":") + 1 :], "".join(self._text)))
        self._text.clear()

    def _refuse(self, *_: object) -> None:
        raise AtomicEventsError(DAMAGED)


@contextmanager
def _reported_as_damage() -> Iterator[None]:
    try:
        yield
    except AtomicEventsError:
        raise
    except (*_ZIP_ERRORS, ValueError, LookupError):  # a wrong offset; an unknown encoding
        raise AtomicEventsError(DAMAGED) from None
