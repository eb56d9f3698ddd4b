"""The options of `extract` and `report`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from ..io.formats import FORMATS, format_of, suffix_of
from . import values
from .messages import PROGRAM

_STATUS = "exit status: 0 all was read, 1 some input was skipped, 2 the run failed"


def declare_extract(parser: ArgumentParser) -> None:
    parser.description = "Find the events in Chinese text. With no FILE and no --text, read standard input."
    parser.epilog = f"""\
examples:
  {PROGRAM} extract --text 他昨天没去北京。
  {PROGRAM} extract news.xlsx --date-field 日期 --about 蓝海集团 --format timeline
  {PROGRAM} extract reviews.csv --format summary --by shop
  {PROGRAM} extract reports/ --whole-file --jobs 4 --output events.jsonl --resume

{_STATUS}"""
    group = parser.add_argument_group("input")
    add = group.add_argument
    add("files", nargs="*", metavar="FILE", help="text, JSON, tables, Word, HTML and more, or a folder")
    add("--text", action="append", help="a document to analyse in place of files; may be repeated")
    add("--field", action="append", metavar="NAME", help="the field or column that holds the text; may be repeated")
    add("--whole-file", action="store_true", help="a plain text file is one document, not one a line")
    add("--encoding", type=values.encoding, metavar="NAME", help="such as gbk or big5 (default: recognised)")
    add = group.add_mutually_exclusive_group().add_argument
    add("--date", type=values.day, metavar="DAY", help="when the texts were written, to resolve 昨天 and 去年")
    add("--date-field", type=values.name, metavar="NAME", help="the field or column that says so for each text")

    _declare_output(parser, resumable=True)

    add = parser.add_argument_group("model").add_argument
    add(
        "--model",
        default="default",
        metavar="default|accurate|paper|FOLDER",
        help="a bundled model or a saved pipeline; accurate is slow, and needs the extra of that name",
    )
    add("--slots", metavar="acquisition|FOLDER", help="also find typed roles, such as buyer")
    add("--dictionary", metavar="FILE", help="names that are never cut, one a line; jieba's format works")
    add("--jobs", type=values.count, default=1, metavar="N", help="processes to work in (default: 1)")


def declare_report(parser: ArgumentParser) -> None:
    parser.description = "Write the JSONL output of `extract` in another format, without analysing it again."
    parser.epilog = f"""\
examples:
  {PROGRAM} report events.jsonl --format summary --happened
  {PROGRAM} report events.jsonl.gz --about 蓝海集团 --output page.html

{_STATUS}"""
    parser.add_argument("files", nargs="*", metavar="FILE", help="JSONL, or a folder (default: standard input)")
    parser.add_argument(
        "--date-field", type=values.name, metavar="NAME", help="where --by month finds a document's date"
    )
    _declare_output(parser, resumable=False)


def _declare_output(parser: ArgumentParser, *, resumable: bool) -> None:
    add = parser.add_argument_group("events to keep").add_argument
    add("--about", type=values.name, metavar="NAME", help="those with this name or word in an argument")
    add("--happened", action="store_true", help="those that the text presents as so: no plans, denials or rumours")
    add("--min-confidence", type=values.probability, default=0.0, metavar="X", help="those this sure (0 to 1)")

    add = parser.add_argument_group("output").add_argument
    add("--format", choices=FORMATS, metavar="FORMAT", help=f"{', '.join(FORMATS)} (default: by --output, or text)")
    add("--output", type=values.output, metavar="FILE", help="write here in place of standard output")
    add("--embedded", action="store_true", help="CSV and TSV also get a row for each event inside another's phrase")
    add("--by", type=values.name, metavar="FIELD", help="a summary for each value of this field, or for each month")
    if resumable:
        add("--resume", action="store_true", help="go on where a run with the same --output stopped")


def settle_extract(arguments: Namespace) -> None:
    if arguments.text and arguments.files:
        raise ArgumentTypeError("give either --text or files. Put quotes around a text that has spaces.")
    if arguments.text and arguments.date_field:
        raise ArgumentTypeError("--text has no fields for --date-field to read. Give --date.")
    if arguments.resume and arguments.output is None:
        raise ArgumentTypeError("--resume goes on with a file. Give the --output of the run that stopped.")
    _settle_output(arguments)
    if arguments.format == "frames" and not arguments.slots and arguments.model in ("default", "accurate", "paper"):
        raise ArgumentTypeError("--format frames is made of slots. Add --slots acquisition, or your own.")


def settle_report(arguments: Namespace) -> None:
    _settle_output(arguments)
    if arguments.date_field and arguments.by != "month":
        raise ArgumentTypeError(
            "here --date-field serves --by month alone. To resolve times by it, give it to extract."
        )


def _settle_output(arguments: Namespace) -> None:
    _decode_words(arguments)
    path = arguments.output
    if arguments.format is None:
        arguments.format = "text" if path is None else format_of(path)
    if arguments.format is None:
        raise ArgumentTypeError(
            f"--output cannot write {suffix_of(path)} files. Name a .csv file, which Excel opens, or a .tsv, .jsonl, "
            ".parquet, .html or .graphml file; or choose what goes under this name with --format."
        )
    if arguments.format == "parquet" and path and path.suffix.lower() == ".gz":
        raise ArgumentTypeError("Parquet is compressed already, and tools cannot read it gzipped. Leave out .gz.")
    if arguments.by and "by" not in FORMATS[arguments.format].options:
        raise ArgumentTypeError("--by groups a summary. Add --format summary.")


def _decode_words(arguments: Namespace) -> None:
    encoding = getattr(arguments, "encoding", None)
    for name in ("text", "field", "date_field", "about", "by"):
        option, value = "--" + name.replace("_", "-"), getattr(arguments, name, None)
        if isinstance(value, list):
            setattr(arguments, name, [values.decode(option, word, encoding) for word in value])
        elif value is not None:
            setattr(arguments, name, values.decode(option, value, encoding))
