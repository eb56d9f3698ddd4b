"""The command's options."""

import argparse
import codecs
from collections.abc import Sequence
from pathlib import Path
from typing import Any

PROGRAM = "atomic-events"
FORMATS = ("text", "jsonl", "csv", "html", "graphml")

_EXAMPLES = f"""\
examples:
  {PROGRAM} extract --text 他昨天没去北京。
  {PROGRAM} extract news.xlsx --field 正文 --output events.csv
  {PROGRAM} extract reports/ --whole-file --jobs 4 --output events.jsonl

exit status: 0 all was read, 1 some input was skipped, 2 the run failed"""

# The supersets that files called GBK or Big5 are written in.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950"}


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=PROGRAM, description="Event graphs from Chinese text: who did what, when and where.", allow_abbrev=False
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    extract = parser.add_subparsers(required=True, metavar="COMMAND").add_parser(
        "extract",
        help="find the events in texts or files",
        description="Find the events in Chinese text. With no FILE and no --text, read standard input.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    _add_options(extract)

    # argparse takes files from one place only, and leaves over those that follow an option.
    arguments, rest = parser.parse_known_args(argv)
    if unknown := [word for word in rest if word.startswith("-") and word != "-"]:
        extract.error(f"unrecognized arguments: {' '.join(unknown)}")
    arguments.files += rest
    if arguments.text and arguments.files:
        extract.error("give either --text or files. Put quotes around a text that has spaces.")
    if arguments.output in (Path("-"), Path("/dev/stdout")):  # the latter may lead to a file that `>>` appends to
        arguments.output = None
    extension = Path(str(arguments.output).lower().removesuffix(".gz")).suffix[1:]
    if extension in ("xlsx", "xls"):
        extract.error("--output cannot write a workbook. Name a .csv file, which Excel opens.")
    if arguments.format is None:
        extension = {"json": "jsonl", "ndjson": "jsonl", "htm": "html"}.get(extension, extension)
        arguments.format = extension if extension in FORMATS else "text"
    return arguments


def _add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("files", nargs="*", metavar="FILE", help="plain text, JSONL, CSV, TSV or xlsx, gzipped or not, or a folder")
    add("--text", action="append", help="a document to analyse in place of files; may be repeated")
    add("--field", metavar="NAME", help="the field or column that holds the text (default: text)")
    add("--whole-file", action="store_true", help="a plain text file is one document, not one a line")
    add("--encoding", type=_encoding, metavar="NAME", help="such as gbk or big5 (default: recognised in each file)")

    add = parser.add_argument_group("output").add_argument
    add("--format", choices=FORMATS, help="default: that of --output's extension, otherwise text")
    add("--output", type=Path, metavar="FILE", help="write here in place of standard output")
    add("--min-confidence", type=_probability, default=0.0, metavar="X", help="leave out what is less sure (0 to 1)")

    add = parser.add_argument_group("model").add_argument
    add("--model", default="default", metavar="default|paper|FOLDER", help="a bundled model, or a saved pipeline")
    add("--slots", metavar="acquisition|FOLDER", help="also find typed roles, such as buyer")
    add("--jobs", type=_count, default=1, metavar="N", help="processes to work in (default: 1)")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version  # slow enough to show in every run's start-up

        print(PROGRAM, version("spacy-atomic-events"))
        parser.exit()


def _encoding(value: str) -> str:
    try:
        b"\n\0\0\0".decode(value, "backslashreplace")  # refuses codecs that are not for files, such as hex
        name = codecs.lookup(value).name
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"{value!r} is no encoding. Try utf-8, utf-16, gbk or big5.") from None
    return _SUPERSETS.get(name, name)


def _probability(value: str) -> float:
    try:
        if 0 <= float(value) <= 1:
            return float(value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{value!r} is not a number from 0 to 1, such as 0.8.")


def _count(value: str) -> int:
    if not value.isdecimal() or int(value) < 1:
        raise argparse.ArgumentTypeError(f"{value!r} is not a whole number of 1 or more.")
    return int(value)
