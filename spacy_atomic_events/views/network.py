"""A record as nodes and edges, for NetworkX and GraphML.

Every attribute is a string, a number or a bool, since graph file formats hold nothing else.
"""

import json
from bisect import bisect_left
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..labels import Record
from ..text.plain import plain_text
from .triples import qualified_predicate

if TYPE_CHECKING:
    import networkx

Attributes = dict[str, str | int | float | bool]
Edge = tuple[str, str, Attributes]
Part = dict[str, Any]

NAME = "name:"  # begins the id of a name's node, which is the same in every document
_IN_JSON = ("meta", "slots", "frames", "sentences")
_TIMES = {"from": "time_from", "to": "time_to", "duration": "duration"}

# For the formats that declare their attributes. A document's are among the nodes'.
ATTRIBUTES: dict[str, dict[str, type]] = {
    "node": {
        **dict.fromkeys(("kind", "label", "text", "modality", "head", "entities", "key", "degree", *_IN_JSON), str),
        **{"start": int, "end": int, "negated": bool, "happened": bool, "confidence": float},
    },
    "edge": {"inferred": bool, "confidence": float} | dict.fromkeys(("label", "slot", "kind", *_TIMES.values()), str),
}


def to_networkx(record: Record, prefix: str = "") -> "networkx.MultiDiGraph":
    """`prefix` goes before every id but a name's, so that the graphs of several documents meet only at names."""
    try:
        import networkx
    except ImportError as error:
        raise ImportError(
            "to_networkx() needs the networkx package, which is not installed. Run `pip install networkx`."
        ) from error

    def own(node: str) -> str:
        return node if node.startswith(NAME) else prefix + node

    graph = networkx.MultiDiGraph(version=record["version"], **document_attributes(record))
    graph.add_nodes_from((own(node), values) for node, values in nodes(record).items())
    graph.add_edges_from((own(source), own(target), values) for source, target, values in edges(record))
    return graph


def document_attributes(record: Record) -> Attributes:
    return {"text": record["text"]} | {key: _json(record[key]) for key in _IN_JSON if record.get(key)}


def nodes(record: Record) -> dict[str, Attributes]:
    """Attributes by node id. A phrase that serves several events is one node."""
    found: dict[str, Attributes] = {}

    def add_phrase(part: Part) -> Attributes:
        values: Attributes = {"kind": "phrase", "label": plain_text(part["text"])}
        return found.setdefault(_phrase_id(part), values | _pick(part, "text", "start", "end"))

    for node, kind, event in _events(record):
        found[node] = {
            "kind": kind,
            "label": qualified_predicate(event),
            **_pick(event["predicate"], "text", "start", "end"),
            **_pick(event, "negated", "modality", "confidence", "key", "happened"),
            **({"degree": event["degree"]["text"]} if "degree" in event else {}),
        }
        for _, part in _parts(event):
            phrase = add_phrase(part)
            if "head" in part:
                phrase["head"] = part["head"]["text"]
            if part.get("entities"):
                phrase["entities"] = _json(part["entities"])
            if "refers_to" in part:
                add_phrase(part["refers_to"])
            found |= {NAME + name: {"kind": "name", "label": name} for name in part.get("names", ())}
    return found


def edges(record: Record) -> list[Edge]:
    """Source id, target id and attributes, of which `label` says what the target is to the source."""
    found: list[Edge] = []
    of_phrases: dict[tuple[str, str], str] = {}
    for node, _, event in _events(record):
        for label, part in _parts(event):
            phrase = _phrase_id(part)
            values = {"label": label, "inferred": False, **_pick(part, "inferred", "confidence", "slot", "kind")}
            values |= {_TIMES[key]: value for key, value in part.get("time", {}).items() if value is not None}
            found.append((node, phrase, values))
            if "refers_to" in part:
                of_phrases[phrase, _phrase_id(part["refers_to"])] = "refers_to"
            of_phrases |= {(phrase, NAME + name): "name" for name in part.get("names", ())}
    of_phrases |= {(phrase, node): "embeds" for node, phrase in _holders(record).items()}
    found += [(event_id(link["source"]), event_id(link["target"]), {"label": link["type"]}) for link in record["links"]]
    return found + [(source, target, {"label": label}) for (source, target), label in of_phrases.items()]


def event_id(index: int) -> str:
    return f"e{index}"


def _events(record: Record) -> Iterator[tuple[str, str, Part]]:
    """Each event's id and kind of node."""
    yield from ((event_id(i), "event", event) for i, event in enumerate(record["events"]))
    yield from ((f"m{i}", "embedded_event", event) for i, event in enumerate(record.get("embedded_events", ())))


def _parts(event: Part) -> Iterator[tuple[str, Part]]:
    """Each phrase with its edge's label. Prefixes keep a bare role for arguments, and a bare "cause" for links."""
    yield from ((part["role"], part) for part in event["arguments"])
    yield from ((f"circumstance:{part['type']}", part) for part in event.get("circumstances", ()))
    yield from ((f"inherited:{part['role']}", part) for part in event.get("inherited", ()))
    if "source" in event:
        yield "source", event["source"]


def _holders(record: Record) -> dict[str, str]:
    """The shortest phrase around each embedded event's predicate."""
    inner = sorted((event["predicate"]["start"], node) for node, kind, event in _events(record) if kind != "event")
    phrases = [part for _, _, event in _events(record) for _, part in _parts(event)] if inner else []
    return {
        node: _phrase_id(part)
        for part in sorted(phrases, key=lambda part: part["start"] - part["end"])
        for _, node in inner[bisect_left(inner, (part["start"],)) : bisect_left(inner, (part["end"],))]
    }


def _phrase_id(part: Part) -> str:
    return f"p{part['start']}-{part['end']}"


def _pick(item: Part, *keys: str) -> Attributes:
    return {key: item[key] for key in keys if item.get(key) is not None}


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)
