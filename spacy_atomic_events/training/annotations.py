"""Annotated files, in any of the formats of docs/training.md, as gold records."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import Doc, DocBin

from ..components.examples import gold_record
from ..components.extensions import ROLES_KEY, SLOTS_KEY
from ..components.role_examples import check_slots
from ..errors import AtomicEventsError
from ..io.readers.lines import find_fault, is_blank, read_lines
from ..labels import Record
from ..record import notation
from ..record.validation import checked
from .brackets import names_slots, parse_brackets
from .corpus import add_words_and_tags

MOST_PROBLEMS = 20
_NOTATION = re.compile(r"@\s|[^|\[]+\|[APRTLQIC]=")  # a line of brackets may begin with a user's @name

# Where a record stands, and how to read it.
_Entry = tuple[str, Callable[[], Any]]


def read_labels(paths: Sequence[Path], *, encoding: str | None = None) -> list[tuple[str, Record]]:
    """Each record's file and line, and its "spans", its "slots" or both. One error lists the malformed ones."""
    labels, problems = [], []
    for path in paths:
        for place, read in _docs(path) if path.suffix == ".spacy" else _lines(path, encoding):
            try:
                labels.append((place, _checked(read())))
            except AtomicEventsError as error:
                problems.append(f"{place}: {error}")
    if problems:
        total = f"{len(problems)} of {len(problems) + len(labels)} records are malformed. Correct them and run again."
        raise AtomicEventsError("\n".join([*problems[:MOST_PROBLEMS], total]))
    if not any(record.get("spans") or record.get("slots") for _, record in labels):
        raise AtomicEventsError(
            f"No phrase is annotated in {', '.join(map(str, paths))}. Give sentences after an @ with a line an event, "
            "JSONL as extract writes it, brackets such as [他 A][来 Pred]了, or a .spacy file. See docs/training.md."
        )
    return labels


def read_annotations(paths: Sequence[Path], *, encoding: str | None = None) -> list[Record]:
    """Records of events, with words and tags."""
    labels = read_labels(paths, encoding=encoding)
    for place, record in labels:
        if "spans" not in record:
            raise AtomicEventsError(
                f"{place}: has slots, and no phrase with a role (A, Pred, P, T or L). "
                "Give slots to atomic-events train, or as JSONL to configs/roles.cfg."
            )
    add_words_and_tags(records := [record for _, record in labels])
    return records


def _checked(given: Any) -> Record:
    if not isinstance(given, dict):
        return checked(given)
    slots = {}
    if "slots" in given:
        check_slots(given)
        slots = {"slots": given["slots"]}
    if "spans" not in given and given.get("events") is not None:
        given = {**given, "spans": _spans_of_events(given)}
    if slots and "spans" not in given:
        return {"text": checked({**given, "spans": []})["text"], **slots}
    guessed = [key for key in ("words", "tags") if isinstance(given.get("guessed"), list) and key in given["guessed"]]
    return checked(given) | slots | ({"guessed": guessed} if guessed else {})


def _spans_of_events(given: Record) -> list[dict[str, Any]]:
    """The flat layer that the notation would give these events."""
    if not isinstance(given["events"], list):
        return []
    # Embedded events have the same fields, and are checked without spans.
    events = checked({"text": given.get("text"), "spans": [], "events": [], "embedded_events": given["events"]})
    lines = [
        notation.Line(
            [],
            predicate=(event["predicate"]["start"], event["predicate"]["end"]),
            phrases=[(own["role"], (own["start"], own["end"])) for own in event["arguments"]],
        )
        for event in events["embedded_events"]
    ]
    return notation.flat_spans(lines)


def _lines(path: Path, encoding: str | None) -> Iterator[_Entry]:
    try:
        with path.open("rb") as stream:
            lines = [(n, line) for n, line in enumerate(read_lines(stream, encoding), 1) if not is_blank(line)]
    except AtomicEventsError as error:
        raise AtomicEventsError(f"{path}: {error}") from None
    except LookupError:
        raise AtomicEventsError(f"There is no encoding {encoding!r}. Try utf-8, gb18030 or big5.") from None
    except OSError as error:
        raise AtomicEventsError(f"Cannot read {path}: {error.strerror}. Name a file of labels.") from None
    texts = [line.strip() for _, line in lines]
    if path.suffix.lower() in (".jsonl", ".json") or any(re.match(r'\{\s*"', text) for text in texts[:1]):
        parse: Callable[[str], Any] = _parse_json
    elif any(text.startswith("@") for text in texts) and any(map(_NOTATION.match, texts)):
        yield from _blocks(path, lines)
        return
    else:
        parse = partial(parse_brackets, slots=names_slots(texts))
    for number, line in lines:
        yield f"{path}:{number}", partial(_parse, parse, line)


def _blocks(path: Path, lines: Sequence[tuple[int, str]]) -> Iterator[_Entry]:
    """A fault within one event is placed on its own line, and any other on the sentence's."""
    starts = [i for i, (_, line) in enumerate(lines) if line.lstrip().startswith("@")]
    if starts[0]:
        yield f"{path}:{lines[0][0]}", partial(_refuse, "stands before the first sentence. Begin each with an @.")
    for low, high in zip(starts, [*starts[1:], len(lines)], strict=True):
        (number, line), events = lines[low], lines[low + 1 : high]
        text = line.strip()[1:].strip()
        read = partial(notation.record_of, written=[event.strip() for _, event in events])
        entry: _Entry = f"{path}:{number}", partial(_parse, read, text)
        for number, event in reversed([] if find_fault(text) else events):
            try:
                _parse(partial(notation.parse, text), event.strip())
            except AtomicEventsError as error:
                entry = f"{path}:{number}", partial(_refuse, str(error))
        yield entry


def _refuse(message: str) -> None:
    raise AtomicEventsError(message)


def _parse(parse: Callable[[str], Any], line: str) -> Any:
    if fault := find_fault(line):
        raise AtomicEventsError(fault)
    return parse(line)


def _parse_json(line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        reason = f"{error.msg} at character {error.colno}" if isinstance(error, json.JSONDecodeError) else error
        raise AtomicEventsError(f"is not JSON ({reason}). Put one whole object on each line.") from None


def _docs(path: Path) -> Iterator[_Entry]:
    try:
        docs = list(DocBin().from_bytes(path.read_bytes()).get_docs(spacy.blank("zh").vocab))
    except OSError as error:
        raise AtomicEventsError(f"Cannot read {path}: {error.strerror}. Name a file of labels.") from None
    except (ValueError, KeyError, TypeError):
        raise AtomicEventsError(f"{path} is damaged or not a DocBin. Write it again with DocBin.to_disk.") from None
    for number, doc in enumerate(docs, 1):
        yield f"{path}: document {number}", partial(_record_of, doc)


def _record_of(doc: Doc) -> Record:
    slots = {}
    if SLOTS_KEY in doc.spans:
        slots["slots"] = [{"role": s.label_, "start": s.start_char, "end": s.end_char} for s in doc.spans[SLOTS_KEY]]
    if ROLES_KEY not in doc.spans:
        if slots:
            return {"text": doc.text, **slots}
        raise AtomicEventsError(f'has no doc.spans["{ROLES_KEY}"]. Put the phrases there, labelled with their roles.')
    record = gold_record(doc) | slots
    if not all(record["tags"]):
        del record["tags"]
        if all(len(word) == 1 for word in record["words"]):  # as spacy.blank("zh") splits
            del record["words"]
    return record
