"""A record as nodes and edges, for NetworkX and GraphML.

Every attribute is a string, a number or a bool, since graph file formats hold nothing else.
"""

import json
from typing import TYPE_CHECKING, Any

from .triples import qualified_predicate

if TYPE_CHECKING:
    import networkx

Attributes = dict[str, str | int | float | bool]


def to_networkx(record: dict[str, Any]) -> "networkx.MultiDiGraph":
    """Events and phrases as nodes, with edges from each event to its arguments and its links' targets."""
    try:
        import networkx
    except ImportError as error:
        raise ImportError(
            "to_networkx() needs the networkx package, which is not installed. Run `pip install networkx`."
        ) from error
    graph = networkx.MultiDiGraph(version=record["version"], **document_attributes(record))
    graph.add_nodes_from(nodes(record).items())
    graph.add_edges_from(edges(record))
    return graph


def document_attributes(record: dict[str, Any]) -> Attributes:
    return {"text": record["text"]} | {key: _json(record[key]) for key in ("meta", "slots") if record.get(key)}


def nodes(record: dict[str, Any]) -> dict[str, Attributes]:
    """Attributes by node id. A phrase that serves several events is one node."""
    found: dict[str, Attributes] = {}
    for index, event in enumerate(record["events"]):
        found[event_id(index)] = {
            "kind": "event",
            "label": qualified_predicate(event),
            **_pick(event["predicate"], "text", "start", "end"),
            **_pick(event, "negated", "modality", "confidence"),
        }
        for argument in event["arguments"]:
            phrase = found[_phrase_id(argument)] = {
                "kind": "phrase",
                "label": argument["text"],
                **_pick(argument, "text", "start", "end"),
                "head": argument["head"]["text"],
            }
            if argument.get("entities"):
                phrase["entities"] = _json(argument["entities"])
    return found


def edges(record: dict[str, Any]) -> list[tuple[str, str, Attributes]]:
    """Source id, target id and attributes, of which `label` is the role or the link's type."""
    arguments = [
        (
            event_id(index),
            _phrase_id(argument),
            {"label": argument["role"], "inferred": False, **_pick(argument, "inferred", "confidence", "slot")},
        )
        for index, event in enumerate(record["events"])
        for argument in event["arguments"]
    ]
    links = [(event_id(link["source"]), event_id(link["target"]), {"label": link["type"]}) for link in record["links"]]
    return arguments + links


def event_id(index: int) -> str:
    return f"e{index}"


def _phrase_id(argument: dict[str, Any]) -> str:
    return f"p{argument['start']}-{argument['end']}"


def _pick(item: dict[str, Any], *keys: str) -> Attributes:
    return {key: item[key] for key in keys if key in item}


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)
