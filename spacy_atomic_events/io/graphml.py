"""GraphML output. A run is one graph, because most readers stop after a file's first."""

from typing import Any

from ..views import network
from ..views.markup import escape

_VERSION = 1

_TYPES = {
    "graph": {"version": "int"},
    "node": {
        **dict.fromkeys(("kind", "label", "text", "modality", "head", "entities", "meta", "slots"), "string"),
        **dict.fromkeys(("document", "start", "end"), "long"),
        "negated": "boolean",
        "confidence": "double",
    },
    "edge": {"label": "string", "inferred": "boolean", "confidence": "double", "slot": "string"},
}

HEADER = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    + "".join(
        f'<key id="{scope}_{name}" for="{scope}" attr.name="{name}" attr.type="{kind}"/>\n'
        for scope, types in _TYPES.items()
        for name, kind in types.items()
    )
    + f'<graph edgedefault="directed">\n<data key="graph_version">{_VERSION}</data>\n'
)
FOOTER = "</graph>\n</graphml>\n"


def render(record: dict[str, Any], number: int) -> str:
    """A node for the document, joined to its events, then the nodes and edges of `to_networkx`."""
    root = f"d{number}"
    document = {"kind": "document", "label": f"document {number}", **network.document_attributes(record)}
    nodes = {root: document} | {f"{root}.{name}": values for name, values in network.nodes(record).items()}
    edges: list[tuple[str, str, network.Attributes]] = [
        (root, f"{root}.{network.event_id(index)}", {"label": "contains"}) for index in range(len(record["events"]))
    ]
    edges += [(f"{root}.{source}", f"{root}.{target}", values) for source, target, values in network.edges(record)]
    lines = [
        f'<node id="{name}">{_data("node", values | {"document": number})}</node>\n' for name, values in nodes.items()
    ]
    lines += [
        f'<edge source="{source}" target="{target}">{_data("edge", values)}</edge>\n'
        for source, target, values in edges
    ]
    return "".join(lines)


def _data(scope: str, attributes: network.Attributes) -> str:
    return "".join(
        f'<data key="{scope}_{name}">{str(value).lower() if isinstance(value, bool) else escape(str(value))}</data>'
        for name, value in attributes.items()
    )
