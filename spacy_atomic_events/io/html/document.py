"""One record as a line of JSON, which script/records.js reads back.

The text is given once, and everything else is offsets into it. Events and phrases are lists, since their
keys would be most of the page. Each list ends in an object that holds whichever rarer fields it has.
"""

import json
from typing import Any

import orjson

from ...answers.frames import add_frames
from ...counts.sayings import sayings
from ...labels import Record
from ...views.drawing.sentences import split_sentences
from ...views.markup import visible

Part = dict[str, Any]


def render(record: Record, number: int) -> str:
    """`number` labels the document and is its address: `page.html#d7`."""
    events = [_event(event) for event in record["events"]]
    events += [_event(event, embedded=True) for event in record.get("embedded_events", ())]
    packed = _present(
        number=number,
        text=visible(record["text"]),
        meta=[[_shown(name), _shown(value)] for name, value in record.get("meta", {}).items()],
        sentences=[[sentence.start, sentence.start + len(sentence.text)] for sentence in split_sentences(record)],
        events=events,
        links=[[link["type"], link["source"], link["target"]] for link in record["links"]],
        sayings=[[index, visible(saying)] for index, saying in sayings(record)],
        slots=[_slot(slot) for slot in record.get("slots", ())],
        deals=[[frame["event"], [_slot(slot) for slot in frame["slots"]]] for frame in _frames(record)],
        minConfidence=record.get("min_confidence"),
        # Whatever thins a record leaves its spans.
        leftOut=max(0, sum(span["role"] == "Pred" for span in record["spans"]) - len(record["events"])) or None,
    )
    # With no "<" in the data, nothing in it can end the element that holds it.
    return orjson.dumps(packed).decode().replace("<", "\\u003c") + "\n"


def _frames(record: Record) -> list[Part]:
    """Records of the first release have slots, but no frames."""
    if "frames" not in record:
        add_frames(record := dict(record))
    return record.get("frames", [])


def _event(event: Part, embedded: bool = False) -> list[Any]:
    phrases = [_phrase(a, a.get("kind", a["role"]), a.get("inferred") and "inferred") for a in event["arguments"]]
    phrases += [_phrase(a, a.get("kind", a["role"]), "inherited") for a in event.get("inherited", ())]
    phrases += [_phrase(circumstance, circumstance["type"]) for circumstance in event.get("circumstances", ())]
    if "source" in event:
        phrases.append(_phrase(event["source"], "source"))
    flags = [event["modality"], *["negated"] * event["negated"], *["embedded"] * embedded]
    if "happened" in event:
        flags.append({True: "happened", False: "not-happened", None: "open"}[event["happened"]])
    rare = _present(degree=_range(event.get("degree")))
    return [_range(event["predicate"]), event.get("confidence"), " ".join(flags), phrases, *[rare] * bool(rare)]


def _phrase(phrase: Part, role: str, origin: str | None = None) -> list[Any]:
    rare = _present(
        origin=origin or None,
        names=[visible(name) for name in phrase.get("names", ())],
        time=phrase.get("time"),
        refersTo=_range(phrase.get("refers_to")),
        slot=visible(phrase.get("slot", "")),
        entities=[[visible(entity["label"]), _range(entity)] for entity in phrase.get("entities", ())],
    )
    return [role, _range(phrase), phrase.get("confidence"), _range(phrase.get("head")), *[rare] * bool(rare)]


def _slot(slot: Part) -> list[Any]:
    return [visible(slot["role"]), _range(slot)]


def _range(part: Part | None) -> list[int] | None:
    return [part["start"], part["end"]] if part else None


def _present(**fields: Any) -> Part:
    return {name: value for name, value in fields.items() if value not in (None, "", [])}


def _shown(value: Any) -> str:
    """Numbers too become text here, since JavaScript would round a long id."""
    if isinstance(value, dict | list | bool | None):
        value = json.dumps(value, ensure_ascii=False, default=str)
    return visible(str(value))
