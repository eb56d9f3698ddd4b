"""GraphML output. A run is one graph, because most readers stop after a file's first."""

from collections.abc import Iterable, Iterator
from hashlib import blake2b

from ..labels import Record
from ..views import network
from ..views.markup import escape

_VERSION = 1

_TYPE_NAMES = {str: "string", int: "long", float: "double", bool: "boolean"}
_TYPES = {
    "graph": {"version": "int"},
    "node": {name: _TYPE_NAMES[kind] for name, kind in network.ATTRIBUTES["node"].items()} | {"document": "long"},
    "edge": {name: _TYPE_NAMES[kind] for name, kind in network.ATTRIBUTES["edge"].items()},
}
_KEYS = {scope: {name: f"{scope}_{name}" for name in types} for scope, types in _TYPES.items()}
_KEYS["edge"]["label"] = "label"  # Neo4j's importer takes a relationship's type only from a key with this id

_NAME_NODE = b'<node id="name.'

HEADER = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    + "".join(
        f'<key id="{_KEYS[scope][name]}" for="{scope}" attr.name="{name}" attr.type="{kind}"/>\n'
        for scope, types in _TYPES.items()
        for name, kind in types.items()
    )
    + f'<graph edgedefault="directed">\n<data key="graph_version">{_VERSION}</data>\n'
)
FOOTER = "</graph>\n</graphml>\n"


def render(record: Record, number: int) -> str:
    """A node for the document, joined to its events, then the nodes and edges of `to_networkx`."""
    root = f"d{number}"
    document = {"kind": "document", "label": f"document {number}", **network.document_attributes(record)}
    lines = [f'<node id="{root}">{_data("node", document | {"document": number})}</node>\n']
    ids = {}
    for node, values in network.nodes(record).items():
        if node.startswith(network.NAME):
            # GraphML's ids allow few characters, and a name may have any.
            ids[node] = "name." + blake2b(node.encode("utf-8", "surrogatepass"), digest_size=10).hexdigest()
        else:
            ids[node], values = f"{root}.{node}", values | {"document": number}
        lines.append(f'<node id="{ids[node]}">{_data("node", values)}</node>\n')
    edges: list[network.Edge] = [
        (root, ids[network.event_id(index)], {"label": "contains"}) for index in range(len(record["events"]))
    ]
    edges += [(ids[source], ids[target], values) for source, target, values in network.edges(record)]
    lines += [
        f'<edge source="{source}" target="{target}">{_data("edge", values)}</edge>\n'
        for source, target, values in edges
    ]
    return "".join(lines)


def sift(parts: Iterable[bytes]) -> Iterator[bytes]:
    """Every document writes a node for each of its names. Keep a name's first, which all of them then share."""
    seen = set()
    for part in parts:
        first, *rest = part.split(_NAME_NODE)
        kept = [first]
        for piece in rest:
            name = piece[: piece.index(b'"')]
            kept.append(piece.partition(b"</node>\n")[2] if name in seen else _NAME_NODE + piece)
            seen.add(name)
        yield b"".join(kept)


def _data(scope: str, attributes: network.Attributes) -> str:
    keys = _KEYS[scope]
    return "".join(
        f'<data key="{keys[name]}">{str(value).lower() if isinstance(value, bool) else escape(str(value))}</data>'
        for name, value in attributes.items()
    )
