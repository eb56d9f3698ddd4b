"""Bytes to lines of text, a block at a time: the one place where input is decoded."""

import codecs
import io
import re
import zlib
from collections.abc import Iterable, Iterator

from .encodings import UNDECODED, detect_encoding, make_decoder
from .limits import MAX_LINE

# What reading a file can raise, a truncated or damaged gzip file too.
READ_ERRORS = (OSError, EOFError, zlib.error)

# Stands for a line that was too long. It is dropped as it is read, so a file without line ends cannot fill the memory.
_OVERLONG = "\udcfe"

_BLOCK = 1 << 16
_SAMPLE = 1 << 14
_NOT_ASCII = re.compile(rb"[\x00-\x08\x80-\xff]")
_VISIBLE = re.compile(r"[^\s\u200b-\u200f\u2060\ufeff\0\x1a]")


def read_lines(stream: io.BufferedIOBase, encoding: str | None = None) -> Iterator[str]:
    """Lines without their ends (LF, CRLF or CR) or a byte-order mark. Ask `find_fault` whether one is sound."""
    return split_lines(read_text(stream, encoding))


def read_text(stream: io.BufferedIOBase, encoding: str | None = None) -> Iterator[str]:
    """The text in blocks, with every line end as LF."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    for text in _decode(stream, encoding):
        yield newlines.decode(text)
    yield newlines.decode("", final=True)


def split_lines(blocks: Iterable[str]) -> Iterator[str]:
    unfinished: list[str] = []
    length = 0
    for text in blocks:
        *lines, rest = text.split("\n")
        if lines:
            lines[0] = _OVERLONG if length > MAX_LINE else "".join(unfinished) + lines[0]
            unfinished, length = [], 0
            for line in lines:
                yield line.removeprefix("\ufeff")  # on any line, since files get concatenated
        length += len(rest)
        if length <= MAX_LINE:
            unfinished.append(rest)
    if length:
        yield _OVERLONG if length > MAX_LINE else "".join(unfinished).removeprefix("\ufeff")


def find_fault(text: str) -> str | None:
    """Why text from `read_lines` cannot be used, if it cannot."""
    if UNDECODED in text:
        return "has bytes that are not valid in the file's encoding. Repair them, or name the encoding with --encoding."
    if _OVERLONG in text:
        return f"has a line of more than {MAX_LINE:,} characters. Put each document on a line of its own."
    return None


def is_blank(text: str) -> bool:
    return _VISIBLE.search(text) is None


def _decode(stream: io.BufferedIOBase, encoding: str | None) -> Iterator[str]:
    blocks = iter(lambda: stream.read1(_BLOCK), b"")
    head = b""
    failure = None
    if encoding is None:
        # ASCII reads alike in the candidates, so the choice waits for the first other byte, however late it comes.
        for head in blocks:
            if other := _NOT_ASCII.search(head):
                break
            yield head.decode("ascii")
        else:
            return
        start = max(0, other.start() - 64) // 4 * 4  # whole units of UTF-16
        try:
            while len(head) < start + _SAMPLE and not stream.isatty() and (block := next(blocks, b"")):
                head += block
        except READ_ERRORS as error:
            failure = error
        sample = head[start : start + _SAMPLE]
        encoding = detect_encoding(sample, complete=len(sample) < _SAMPLE and not failure)
    elif codecs.lookup(encoding).name in ("utf-16", "utf-32"):
        # These codecs raise without a byte-order mark; Windows, which writes such files, is little-endian.
        head = stream.read(4)
        encoding = codecs.lookup(encoding).name + ("-be" if b"\xfe\xff" in (head[:2], head[2:4]) else "-le")
    decoder = make_decoder(encoding)
    yield decoder.decode(head)
    if failure:
        raise failure
    for block in blocks:
        yield decoder.decode(block)
    yield decoder.getstate()[0].decode(encoding, decoder.errors)  # a final `decode` would stop at the first fault
