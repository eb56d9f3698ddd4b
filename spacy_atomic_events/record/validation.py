"""Check a record that a user wrote or corrected, and keep the fields that training reads."""

from itertools import pairwise
from typing import Any

from ..errors import AtomicEventsError
from ..labels import LINK_TYPES, RECORD_VERSION, ROLES, Record
from ..text.reader import require_unicode

Part = dict[str, Any]
_SPAN_ROLES = ROLES[:-1]
_ARGUMENT_ROLES = tuple(role for role in _SPAN_ROLES if role != "Pred")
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
    spans = [_with_role(text, span, _SPAN_ROLES) for span in _objects(record, "spans")]
    clean = {"text": text, "spans": _in_order(text, spans, "spans")}
    if record.get("clauses"):
        clean["clauses"] = _in_order(text, [_place(text, part) for part in _objects(record, "clauses")], "clauses")
    if record.get("words") is not None:
        clean |= _words(record, clean)
    elif record.get("tags") is not None:
        raise AtomicEventsError('has "tags" but no "words". Add the words, or leave out both.')
    if record.get("events") is not None:
        clean |= _graph(record, clean)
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


def _with_role(text: str, part: Part, roles: tuple[str, ...]) -> Part:
    place = _place(text, part)
    if part.get("role") not in roles:
        raise AtomicEventsError(f"{_quote(text, place)} has the role {part.get('role')!r}. Use {', '.join(roles)}.")
    return {"role": part["role"], **place}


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
    events: list[Part] = []
    for event in _objects(record, "events"):
        predicate = _place(text, event.get("predicate"))
        if roles.get((predicate["start"], predicate["end"])) != "Pred":
            raise AtomicEventsError(f"the predicate {_quote(text, predicate)} is not a Pred span. {_OR_DELETE}")
        if any(other["predicate"] == predicate for other in events):
            raise AtomicEventsError(f"two events have the predicate {_quote(text, predicate)}. Merge them.")
        if not isinstance(negated := event.get("negated", False), bool):
            raise AtomicEventsError(f'"negated" is {negated!r}. Write true or false.')
        arguments = [_with_role(text, argument, _ARGUMENT_ROLES) for argument in _objects(event, "arguments")]
        for argument in arguments:
            if (argument["start"], argument["end"]) not in roles:
                raise AtomicEventsError(f"the argument {_quote(text, argument)} is not one of the spans. {_OR_DELETE}")
        events.append({"predicate": predicate, "negated": negated, "arguments": arguments})
    links = [] if record.get("links") is None else _objects(record, "links")
    for link in links:
        ends = link.get("source"), link.get("target")
        if link.get("type") not in LINK_TYPES or not all(type(end) is int and 0 <= end < len(events) for end in ends):
            raise AtomicEventsError(
                f'the link {link!r} needs a "type" ({", ".join(LINK_TYPES)}), and a "source" and a "target" that '
                f"count the {len(events)} events from 0."
            )
    return {"events": events, "links": links}


def _quote(text: str, part: Part) -> str:
    return repr(text[part["start"] : part["end"]])
