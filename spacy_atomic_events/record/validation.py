"""Check a record that a user wrote or corrected, and keep the fields that training reads."""

from itertools import pairwise
from typing import Any

from ..errors import AtomicEventsError
from ..labels import RECORD_VERSION, Record
from ..text.reader import require_unicode
from .fields import Argument, Circumstance, Event, Link, Mention, Span
from .schema import allowed

Part = dict[str, Any]
_OR_DELETE = 'Correct it too, or delete the record\'s "events" and "links".'


def checked(record: Any) -> Record:
    """The error's message is to follow the record's file and line."""
    if not isinstance(record, dict) or not isinstance(text := record.get("text"), str) or not text.strip():
        raise AtomicEventsError('has no "text". Give an object with the sentence in "text" and its phrases in "spans".')
    require_unicode(text)
    if record.get("version", RECORD_VERSION) != RECORD_VERSION:
        raise AtomicEventsError(
            f"has version {record['version']!r}, and this release reads version {RECORD_VERSION}. "
            "Upgrade spacy-atomic-events."
        )
    spans = [_labelled(text, span, Span, "role") for span in _objects(record, "spans")]
    clean = {"text": text, "spans": _in_order(text, spans, "spans")}
    if record.get("clauses"):
        clean["clauses"] = _in_order(text, [_place(text, part) for part in _objects(record, "clauses")], "clauses")
    if record.get("words") is not None:
        clean |= _words(record, clean)
    elif record.get("tags") is not None:
        raise AtomicEventsError('has "tags" but no "words". Add the words, or leave out both.')
    if record.get("events") is not None:
        clean |= _graph(record, clean)
    elif record.get("embedded_events"):
        raise AtomicEventsError('has "embedded_events" but no "events". Add the events, or leave out both.')
    if record.get("mentions") is not None:
        mentions = [_labelled(text, part, Mention, "type") for part in _objects(record, "mentions")]
        clean["mentions"] = _in_order(text, mentions, "mentions")
    return clean


def word_places(text: str, words: list[str]) -> list[tuple[int, int]]:
    """Each word's offsets. Only white space may lie between words."""
    places, end = [], 0
    for word in words:
        start = text.find(word, end)
        if start < 0 or text[end:start].strip():
            raise AtomicEventsError(
                f'the word {word!r} is not next in the text, at offset {end}. Correct "words", or leave them out.'
            )
        places.append((start, end := start + len(word)))
    if text[end:].strip():
        raise AtomicEventsError(f'the words stop before {text[end:]!r}. Complete "words", or leave them out.')
    return places


def _objects(owner: Part, key: str) -> list[Part]:
    parts = owner.get(key)
    if not isinstance(parts, list) or not all(isinstance(part, dict) for part in parts):
        raise AtomicEventsError(f'"{key}" is missing or not a list of objects. Write [] where there are none.')
    return parts


def _place(text: str, part: Any) -> Part:
    """The part's offsets, less white space at its edges."""
    start, end = (part.get(key) if isinstance(part, dict) else None for key in ("start", "end"))
    if type(start) is not int or type(end) is not int or not 0 <= start < end <= len(text):
        raise AtomicEventsError(
            f'{part!r} is no stretch of the text. Give whole numbers with 0 <= "start" < "end" <= {len(text)}.'
        )
    own = text[start:end]
    if part.get("text", own) != own:
        raise AtomicEventsError(
            f'offsets {start} to {end} hold {own!r}, but their "text" says {part["text"]!r}. Correct one of them.'
        )
    if own.isspace():
        raise AtomicEventsError(f"offsets {start} to {end} hold only white space. Correct them.")
    return {"start": end - len(own.lstrip()), "end": start + len(own.rstrip())}


def _labelled(text: str, part: Part, shape: type, field: str, *optional: str) -> Part:
    place = _place(text, part)
    given = [field, *(name for name in optional if part.get(name) is not None)]
    return {name: _choice(text, place, shape, name, part.get(name)) for name in given} | place


def _choice(text: str, place: Part, shape: type, field: str, value: Any) -> str:
    if value not in (values := allowed(shape, field)):
        raise AtomicEventsError(f"{_quote(text, place)} has the {field} {value!r}. Use {', '.join(values)}.")
    return value


def _in_order(text: str, parts: list[Part], kind: str) -> list[Part]:
    parts = sorted(parts, key=lambda part: part["start"])
    for left, right in pairwise(parts):
        if right["start"] < left["end"]:
            raise AtomicEventsError(
                f"the {kind} {_quote(text, left)} and {_quote(text, right)} overlap. Shorten or remove one."
            )
    return parts


def _words(record: Record, clean: Record) -> Record:
    text, columns = record["text"], {key: record[key] for key in ("words", "tags") if record.get(key) is not None}
    for key, values in columns.items():
        if not isinstance(values, list) or not all(isinstance(value, str) and value for value in values):
            raise AtomicEventsError(f'"{key}" is not a list of non-empty strings. Correct it, or leave it out.')
        if len(values) != len(record["words"]):
            raise AtomicEventsError(f"has {len(record['words'])} words and {len(values)} tags. Give each word one.")
        require_unicode("".join(values))
    kept = [i for i, word in enumerate(record["words"]) if not word.isspace()]
    columns = {key: [values[i].strip() for i in kept] for key, values in columns.items()}
    edges = {edge for place in word_places(text, columns["words"]) for edge in place}
    for part in clean["spans"] + clean.get("clauses", []):
        if not {part["start"], part["end"]} <= edges:
            raise AtomicEventsError(
                f'{_quote(text, part)} begins or ends inside a word. Correct it, or leave out "words" and "tags".'
            )
    return columns


def _graph(record: Record, clean: Record) -> Record:
    text, roles = clean["text"], {(span["start"], span["end"]): span["role"] for span in clean["spans"]}
    graph = {"events": [_event(text, event) for event in _objects(record, "events")]}
    if record.get("embedded_events") is not None:
        graph["embedded_events"] = [_event(text, event) for event in _objects(record, "embedded_events")]
    events, seen = graph["events"], set()
    for i, event in enumerate(events + graph.get("embedded_events", [])):
        place, quoted = (event["predicate"]["start"], event["predicate"]["end"]), _quote(text, event["predicate"])
        if i < len(events) and roles.get(place) != "Pred":
            raise AtomicEventsError(f"the predicate {quoted} is not a Pred span. {_OR_DELETE}")
        if place in seen:
            raise AtomicEventsError(f"two events have the predicate {quoted}. Merge them.")
        seen.add(place)
    links, types = [] if record.get("links") is None else _objects(record, "links"), allowed(Link, "type")
    for link in links:
        ends = link.get("source"), link.get("target")
        if link.get("type") not in types or not all(type(end) is int and 0 <= end < len(events) for end in ends):
            raise AtomicEventsError(
                f'the link {link!r} needs a "type" ({", ".join(types)}), and a "source" and a "target" that '
                f"count the {len(events)} events from 0."
            )
    return graph | {"links": links}


def _event(text: str, given: Part) -> Part:
    """A field that is left out stays out: it is not known, which differs from there being none."""
    predicate = _place(text, given.get("predicate"))
    if not isinstance(negated := given.get("negated", False), bool):
        raise AtomicEventsError(f'"negated" is {negated!r}. Write true or false.')
    event: Part = {"predicate": predicate, "negated": negated}
    if given.get("modality") is not None:
        event["modality"] = _choice(text, predicate, Event, "modality", given["modality"])
    event["arguments"] = [_labelled(text, part, Argument, "role", "kind") for part in _objects(given, "arguments")]
    for argument in event["arguments"]:
        if "kind" in argument and argument["role"] != "P":
            raise AtomicEventsError(f'{_quote(text, argument)} has a "kind", which only a P can have. Correct one.')
    if given.get("circumstances") is not None:
        parts = _objects(given, "circumstances")
        event["circumstances"] = [_labelled(text, part, Circumstance, "type") for part in parts]
    return event


def _quote(text: str, part: Part) -> str:
    return repr(text[part["start"] : part["end"]])
