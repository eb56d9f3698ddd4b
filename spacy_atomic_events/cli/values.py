"""From the words of a command line to the values of options."""

import codecs
import datetime
import os
from argparse import ArgumentTypeError
from contextlib import suppress
from pathlib import Path

from ..errors import AtomicEventsError

# The supersets that files called GBK or Big5 are written in.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"}


def encoding(value: str) -> str:
    try:
        b"\n\0\0\0".decode(value, "backslashreplace")  # refuses codecs that are not for files, such as hex
        name = codecs.lookup(value).name
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"{value!r} is no encoding. Try utf-8, utf-16, gbk or big5.") from None
    return _SUPERSETS.get(name, name)


def probability(value: str) -> float:
    with suppress(ValueError):
        if 0 <= float(value) <= 1:
            return float(value)
    raise ArgumentTypeError(f"{value!r} is not a number from 0 to 1, such as 0.8.")


def count(value: str) -> int:
    if not value.isdecimal() or int(value) < 1:
        raise ArgumentTypeError(f"{value!r} is not a whole number of 1 or more.")
    return int(value)


def name(value: str) -> str:
    if not value.strip():
        raise ArgumentTypeError("it is empty. Give a name.")
    return value


def day(value: str) -> datetime.date:
    from ..times import read_date

    try:
        return read_date(decode("the day", value))
    except AtomicEventsError as error:
        raise ArgumentTypeError(str(error)) from None


def output(value: str) -> Path | None:
    """None is standard output."""
    if value in ("-", "/dev/stdout"):  # the latter may lead to a file that `>>` appends to
        return None
    if os.path.basename(value) in ("", ".", "..") or os.path.isdir(value):  # noqa: PTH112, PTH119 (Path drops a last "/")
        raise ArgumentTypeError(f"{value!r} names a folder. Name a file, such as {Path(value, 'events.jsonl')}.")
    return Path(value)


def decode(option: str, value: str, fallback: str | None = None) -> str:
    """Python hands over the bytes that the locale cannot read as lone surrogates, be they UTF-8 or not."""
    try:
        typed = value.encode("utf-8", "surrogateescape")
    except UnicodeError:
        return value
    for candidate in filter(None, ("utf-8", fallback)):
        with suppress(UnicodeError):
            return typed.decode(candidate)
    raise ArgumentTypeError(
        f"{option} is not in UTF-8{f' or {fallback}' if fallback else ''}. If your terminal or script writes GBK, "
        "add --encoding gbk (or big5, for Big5); or set it to UTF-8."
    )
