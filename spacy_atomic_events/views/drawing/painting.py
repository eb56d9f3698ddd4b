"""A layout as SVG elements.

They use no ids and no style sheet, so any number of drawings can share a page or a notebook.
"""

from math import dist
from typing import Any

from ..colors import ROLE_COLORS
from ..markup import escape
from .layout import Arrow, Layout
from .rows import (
    LABEL_SIZE,
    LINE_HEIGHT,
    NOT_SO,
    NOTE_HEIGHT,
    PHRASE_SIZE,
    PREDICATE_SIZE,
    Box,
    Edge,
    Phrase,
    Point,
    Row,
)
from .typesetting import measure

FONTS = "'PingFang SC','Noto Sans CJK SC','Noto Sans SC','Microsoft YaHei',sans-serif"
INK = "#1c2430"

_ROLE_INKS = {"A": "#1f6f99", "P": "#35762a", "T": "#7647a8", "L": "#b23c55"}
_LINK_INK, _NEGATION_INK, _MODALITY_INK = "#4a5568", "#c1121f", "#7a5200"
_PALE_PREDICATE, _CIRCUMSTANCE = "#fff1cc", "#e2e6ec"
_CORNER = 7


def paint(layout: Layout) -> str:
    """In the layout's coordinates. The parent element sets the font, `fill` and `text-anchor="middle"`."""
    return "".join(
        [
            *(_edge(edge) for row in layout.rows for edge in row.edges),
            *map(_arrow, layout.arrows),
            *map(_phrase, layout.phrases),
            *map(_predicate, layout.rows),
        ]
    )


def number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def text(line: str, x: float, y: float, size: float, attributes: str = "") -> str:
    """One line, centred on (x, y)."""
    return (
        f'<text x="{number(x)}" y="{number(y + 0.36 * size)}" font-size="{size}" '
        f'textLength="{number(measure(line, size))}"{attributes}>{escape(line)}</text>'
    )


def rectangle(box: Box, radius: float, attributes: str) -> str:
    return (
        f'<rect x="{number(box.x - box.width / 2)}" y="{number(box.y - box.height / 2)}" '
        f'width="{number(box.width)}" height="{number(box.height)}" rx="{radius}"{attributes}/>'
    )


def _predicate(row: Row) -> str:
    box, event, embedded = row.box, row.event, row.index is None
    fill = "#fff" if embedded else _PALE_PREDICATE if box.note else ROLE_COLORS["Pred"]
    stroke = _NEGATION_INK if set(box.note) & set(NOT_SO) else ROLE_COLORS["Pred"]
    dashes = ' stroke-dasharray="5 3"' if embedded else ""
    shape = rectangle(box, 10, f' fill="{fill}" stroke="{stroke}" stroke-width="2"{dashes}')
    inks = [_NEGATION_INK if tag in NOT_SO else _MODALITY_INK for tag in box.note]
    notes = [_confidence(event)]
    notes += [f"key: {event['key']}"] if "key" in event else []
    notes += [f"{name}: {event[name]['text']}" for name in ("degree", "source") if name in event]
    content = _tooltip(*notes) + shape + _lines(box, PREDICATE_SIZE, inks, ' font-weight="bold"')
    return _group("embedded" if embedded else "predicate", content)


def _phrase(phrase: Phrase) -> str:
    box, part = phrase.box, phrase.argument
    notes = [f"head: {part['head']['text']}"] if "head" in part else []
    notes += [f"name: {name}" for name in part.get("names", ())]
    notes += [f"{entity['label']}: {entity['text']}" for entity in part.get("entities", ())]
    shape = rectangle(box, 7, f' fill="{ROLE_COLORS.get(part.get("role", ""), _CIRCUMSTANCE)}"')
    return _group("phrase", _tooltip(*notes) + shape + _lines(box, PHRASE_SIZE, [INK] * len(box.note)))


def _edge(edge: Edge) -> str:
    ink = _ROLE_INKS.get(edge.argument.get("role", ""), _LINK_INK)
    (x, y), (port_x, port_y) = edge.route[-1], edge.port
    middle = (x + port_x) / 2
    curve = f"C{_points((middle, y), (middle, port_y), edge.port)}"
    dashes = ' stroke-dasharray="4 4"' if edge.dashed else ""
    line = f'<path d="{_rounded(edge.route)}{curve}" fill="none" stroke="{ink}" stroke-width="1.3"{dashes}/>'
    return _group("edge", _tooltip(_confidence(edge.argument)) + line + _label(edge.label, "#fff", ink))


def _arrow(arrow: Arrow) -> str:
    x, y = arrow.route[-1]
    tip, base = y - arrow.direction, y - 8 * arrow.direction
    line = f'<path d="{_rounded([*arrow.route[:-1], (x, base)])}" fill="none" stroke="{_LINK_INK}" stroke-width="1.6"/>'
    head = f'<path d="M{_points((x, tip), (x - 4.5, base), (x + 4.5, base))}Z" fill="{_LINK_INK}"/>'
    return _group("link", line + head + _label(arrow.label, _LINK_INK, "#fff"))


def _group(kind: str, content: str) -> str:
    return f'<g class="{kind}">{content}</g>\n'


def _confidence(item: dict[str, Any]) -> str:
    return f"confidence {item['confidence']:.2f}"


def _tooltip(*notes: str) -> str:
    return "<title>" + escape("\n".join(notes)) + "</title>" if notes else ""


def _label(box: Box, fill: str, ink: str) -> str:
    shape = rectangle(box, 9, f' fill="{fill}"')
    return shape + text(box.lines[0], box.x, box.y - 0.5, LABEL_SIZE, f' fill="{ink}"')


def _lines(box: Box, size: float, note_inks: list[str], attributes: str = "") -> str:
    top = box.y - (LINE_HEIGHT * len(box.lines) + NOTE_HEIGHT * len(box.note)) / 2
    parts = [text(line, box.x, top + LINE_HEIGHT * (i + 0.5), size, attributes) for i, line in enumerate(box.lines)]
    top += LINE_HEIGHT * len(box.lines) + 1
    for i, (line, ink) in enumerate(zip(box.note, note_inks, strict=True)):
        parts.append(text(line, box.x, top + NOTE_HEIGHT * (i + 0.5), LABEL_SIZE, f' fill="{ink}"'))
    return "".join(parts)


def _rounded(route: list[Point]) -> str:
    path = f"M{_points(route[0])}"
    for before, corner, after in zip(route, route[1:], route[2:], strict=False):
        path += f"L{_points(_step(corner, before))}Q{_points(corner, _step(corner, after))}"
    return f"{path}L{_points(route[-1])}"


def _step(corner: Point, towards: Point) -> Point:
    """Where a rounded corner meets the straight line."""
    share = _CORNER / max(dist(corner, towards), 2 * _CORNER)
    return corner[0] + share * (towards[0] - corner[0]), corner[1] + share * (towards[1] - corner[1])


def _points(*points: Point) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in points)
