"""The table of subcommands. A command's module is imported only to run it, so that --help is quick."""

import argparse
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from . import options, training
from .messages import PROGRAM


class Command(NamedTuple):
    function: str  # "module.function" in this package: takes the arguments, and says whether all input could be used
    summary: str
    declare: Callable[[argparse.ArgumentParser], None]
    settle: Callable[[argparse.Namespace], None] | None = None  # checks options against each other, and fills in


COMMANDS = {
    "extract": Command(
        "extract.extract", "find the events in texts or files", options.declare_extract, options.settle_extract
    ),
    "report": Command(
        "report.report", "filter, count or convert stored results", options.declare_report, options.settle_report
    ),
    "train": Command("training.train", "adapt the model to your labels, or learn your slots", training.declare_train),
    "evaluate": Command("training.evaluate", "score a model against your labels", training.declare_evaluate),
}


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=PROGRAM, description="Event graphs from Chinese text: who did what, when and where.", allow_abbrev=False
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND", dest="command")
    for name, command in COMMANDS.items():
        layout = argparse.RawDescriptionHelpFormatter
        command.declare(subparsers.add_parser(name, help=command.summary, formatter_class=layout, allow_abbrev=False))

    # argparse takes files from one place only, and leaves over those that follow an option.
    arguments, rest = parser.parse_known_args(argv)
    refuse = subparsers.choices[arguments.command].error
    if unknown := [word for word in rest if (word.startswith("-") and word != "-") or "files" not in arguments]:
        refuse(f"unrecognized arguments: {' '.join(unknown)}")
    if rest:
        arguments.files += rest
    if settle := COMMANDS[arguments.command].settle:
        try:
            settle(arguments)
        except argparse.ArgumentTypeError as error:
            refuse(str(error))
    return arguments


def run(arguments: argparse.Namespace) -> bool:
    module, function = COMMANDS[arguments.command].function.split(".")
    return getattr(import_module(f".{module}", __package__), function)(arguments)


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version  # slow enough to show in every run's start-up

        print(PROGRAM, version("spacy-atomic-events"))
        parser.exit()
