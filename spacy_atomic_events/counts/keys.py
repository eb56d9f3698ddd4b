"""`key` and `degree`: what to count and match an event by."""

import re

from ..labels import Record
from . import words
from .characters import simplified
from .degrees import LAST_BEFORE, PAIRS_AFTER, degree_after, degree_before
from .predicates import Reading, plain_word, read_predicate

NOT = "not:"
LIGHT = words.OCCURRING | words.PERFORMING | words.APPEARING

_MOST_CACHED = 20_000
_HAPPENING = "|".join(sorted(words.HAPPENINGS, key=len, reverse=True))
_ENDS_IN_HAPPENING = re.compile(f"({_HAPPENING})等?(?:{'|'.join(sorted(words.OCCASIONS))})?$")
_STARTS_WITH_HAPPENING = re.compile(f"[了过]?({_HAPPENING})")
_NEGATES_AGAIN = re.compile("(?:不是|并非|绝非|不会|不能|不可能|不)$")

# For each predicate as written: its reading, and its key where that depends on nothing but `negated`.
_known: dict[str, tuple[Reading, str | None]] = {}


def add_keys(record: Record) -> None:
    """Give every event its `key`, and a graded one its `degree`."""
    text = record["text"]
    for events in (record["events"], record.get("embedded_events", ())):
        for event in events:
            predicate = event["predicate"]
            reading, key = _known.get(predicate["text"]) or _learn(predicate["text"])
            if key is None:
                event["key"] = _key_in_context(text, event, reading)
                if reading.degree:
                    start, end = predicate["start"], predicate["start"] + reading.degree
                    event["degree"] = {"start": start, "end": end, "text": text[start:end]}
                    continue
            else:
                event["key"] = NOT + key if event["negated"] else key
            end = predicate["end"]
            if text[predicate["start"] - 1] in LAST_BEFORE and (degree := degree_before(text, event, reading)):
                event["degree"] = degree
            elif text[end : end + 2] in PAIRS_AFTER and (after := degree_after(text, event, reading)):
                event["degree"] = after


def reading_of(predicate: str) -> Reading:
    return (_known.get(predicate) or _learn(predicate))[0]


def _learn(predicate: str) -> tuple[Reading, str | None]:
    if len(_known) >= _MOST_CACHED:
        _known.clear()
    reading = read_predicate(predicate)
    is_simple = not (reading.negative or reading.degree or reading.verb in LIGHT)
    _known[predicate] = found = reading, reading.verb if is_simple else None
    return found


def _key_in_context(text: str, event: Record, reading: Reading) -> str:
    negative = event["negated"]
    if reading.negative:
        # A model may mark 找不到 as negated for its own 不, so two negations cancel only where the text has both.
        start = event["predicate"]["start"]
        negative = not (negative and _NEGATES_AGAIN.search(simplified(text[max(0, start - 3) : start])))
    verb = reading.verb in LIGHT and _what_happened(text, event, reading.verb) or reading.verb
    return NOT + verb if negative else verb


def _what_happened(text: str, event: Record, verb: str) -> str | None:
    """The phrase after the verb (发生爆炸), or else the one before it (爆炸发生后)."""
    end = event["predicate"]["end"]
    phrases = [a for a in event["arguments"] if a["role"] in ("A", "P") and "kind" not in a]
    phrase = next((a for a in phrases if a["start"] >= end), None)
    if phrase is None:
        if named := _STARTS_WITH_HAPPENING.match(simplified(text[end : end + 6])):
            return named[1]
        if not phrases or verb in words.PERFORMING:
            return None
        phrase = phrases[-1]
    if named := _ENDS_IN_HAPPENING.search(plain_word(phrase["text"])):
        return named[1]
    head = plain_word(phrase.get("head", phrase)["text"])
    return None if verb in words.APPEARING or head in words.EMPTY or not head.isalpha() else head
