"""Put new T phrases into a record, and keep the rest of it valid."""

from typing import Any

from ..labels import Record

Part = dict[str, Any]
Place = tuple[int, int]


def phrases_of(record: Record) -> set[tuple[int, int, str]]:
    """The start, end and role of the phrases of both layers. A circumstance's role is its type."""
    phrases = {(span["start"], span["end"], span["role"]) for span in record["spans"]}
    embedded = record.get("embedded_events", ())
    for event in embedded:
        phrases.add((event["predicate"]["start"], event["predicate"]["end"], "Pred"))
        phrases.update((part["start"], part["end"], part["role"]) for part in event["arguments"])
    for event in (*record["events"], *embedded):
        for part in event.get("circumstances", ()):
            phrases.add((part["start"], part["end"], part["type"]))
    return phrases


def replace_times(record: Record, widened: dict[Place, Place], added: dict[Place, Part]) -> None:
    """`widened` maps a T to its new place, and `added` a new T to its event. The new places are disjoint."""
    text = record["text"]
    times = {position: place for place in (*widened.values(), *added) for position in range(*place)}
    record["spans"] = _kept(text, record["spans"], times)
    for layer in ("events", "embedded_events"):
        if layer in record:
            _replace_in_events(record, layer, times)
    for place, event in added.items():
        phrase = _phrase(text, *place)
        record["spans"].append({"role": "T", **phrase})
        event["arguments"].append({"role": "T", **phrase, "confidence": event["confidence"], "head": dict(phrase)})
        event["arguments"].sort(key=lambda argument: argument["start"])
    record["spans"].sort(key=lambda span: span["start"])
    _join_clauses(record, times)


def _replace_in_events(record: Record, layer: str, times: dict[int, Place]) -> None:
    """An event inside a T is false. The next event, if it starts right after that T, takes the roles that it lacks."""
    text, numbers = record["text"], {}
    kept: list[Part] = []
    orphans: dict[int, list[Part]] = {}
    for number, event in enumerate(record[layer]):
        if time := times.get(event["predicate"]["start"]):
            orphans.setdefault(time[1], []).extend(event["arguments"])
            continue
        roles = {argument["role"] for argument in event["arguments"]}
        left = orphans.get(event["predicate"]["start"], ())
        arguments = event["arguments"] + [part for part in left if part["role"] in "AT" and part["role"] not in roles]
        if left:
            arguments.sort(key=lambda argument: argument["start"])
        event["arguments"] = _kept(text, arguments, times)
        if "circumstances" in event:
            event["circumstances"] = _kept(text, event["circumstances"], times)
        numbers[number] = len(kept)
        kept.append(event)
    record[layer] = kept
    if layer == "events":
        record["links"] = [
            {**link, "source": numbers[link["source"]], "target": numbers[link["target"]]}
            for link in record["links"]
            if link["source"] in numbers and link["target"] in numbers
        ]


def _kept(text: str, phrases: list[Part], times: dict[int, Place]) -> list[Part]:
    """Inside a new T, a T becomes it and any other phrase goes. A phrase that ends inside one is trimmed."""
    if times.keys().isdisjoint([phrase["end"] - 1 for phrase in phrases]):
        return phrases
    kept, seen = [], set()
    for phrase in phrases:
        start, end = phrase["start"], phrase["end"]
        time = times.get(end - 1)
        if time is None or (start <= time[0] and time[1] <= end and (start, end) != time):
            kept.append(phrase)
        elif start < time[0]:
            kept.append(_moved(text, phrase, start, start + len(text[start : time[0]].rstrip())))
        elif phrase.get("role") == "T" and time not in seen:
            seen.add(time)
            kept.append(_moved(text, phrase, *time))
    return kept


def _moved(text: str, phrase: Part, start: int, end: int) -> Part:
    moved = phrase | _phrase(text, start, end)
    if (head := phrase.get("head")) and head["end"] > end:
        moved["head"] = _phrase(text, head["start"] if head["start"] < end else start, end)
    if "entities" in phrase:
        moved["entities"] = [entity for entity in phrase["entities"] if entity["end"] <= end]
    return moved


def _join_clauses(record: Record, times: dict[int, Place]) -> None:
    """No clause or sentence ends inside a T."""
    for key in ("clauses", "sentences"):
        joined: list[Part] = []
        for part in record.get(key, ()):
            if joined and times.get(part["start"], (part["start"],))[0] < part["start"]:
                joined[-1] = {**joined[-1], "end": part["end"]}
            else:
                joined.append(part)
        if key in record:
            record[key] = joined


def _phrase(text: str, start: int, end: int) -> Part:
    return {"start": start, "end": end, "text": text[start:end]}
