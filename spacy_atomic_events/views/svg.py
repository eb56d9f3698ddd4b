"""A whole record as one standalone picture: each sentence with its roles coloured, above its graph."""

from math import ceil
from typing import Any

from .colors import ROLE_COLORS
from .drawing import painting
from .drawing.layout import Box, lay_out
from .drawing.sentences import Sentence, split_sentences
from .drawing.typesetting import measure, one_line, units

_VERSION = 1
_MARGIN = 20
_TEXT_SIZE, _TEXT_LINE_HEIGHT, _TEXT_PADDING = 16, 30, 3
_TEXT_WIDTH = 820  # how far a sentence may widen the picture before it wraps


def to_svg(record: dict[str, Any]) -> str:
    """An `<svg>` element that serves as a file or inside HTML."""
    sentences = split_sentences(record)
    layouts = [lay_out(sentence) if sentence.events or sentence.embedded_events else None for sentence in sentences]
    left = min((layout.left for layout in layouts if layout), default=0)
    right = max((layout.right for layout in layouts if layout), default=0)
    longest = max((_text_width(sentence) for sentence in sentences), default=0)
    inner = ceil(max(right - left, min(longest + 1, _TEXT_WIDTH)))
    axis = _MARGIN + (inner - left - right) / 2

    parts: list[str] = []
    y: float = _MARGIN
    for sentence, layout in zip(sentences, layouts, strict=True):
        if parts:
            parts.append(f'<path d="M{_MARGIN},{painting.number(y + 12)}h{inner}" stroke="#e2e6ec"/>\n')
            y += 24
        heading, y = _heading(sentence, y, inner)
        parts.append(heading)
        if layout:
            shift = f"translate({painting.number(axis)} {painting.number(y + 8)})"
            parts.append(f'<g transform="{shift}">\n{painting.paint(layout)}</g>\n')
            y += 8 + layout.height
    width, height = inner + 2 * _MARGIN, ceil(y) + _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="{painting.FONTS}" fill="{painting.INK}" text-anchor="middle" xml:lang="zh" '
        f'data-version="{_VERSION}">\n<rect width="{width}" height="{height}" rx="10" fill="#fff"/>\n'
        f"{''.join(parts)}</svg>\n"
    )


def _text_width(sentence: Sentence) -> float:
    return sum(measure(one_line(run.text), _TEXT_SIZE) + 2 * _TEXT_PADDING for run in sentence.runs())


def _heading(sentence: Sentence, top: float, width: float) -> tuple[str, float]:
    """The sentence's text, wrapped to `width`, and the y at which it ends."""
    parts = []
    x, y = 0.0, top + _TEXT_LINE_HEIGHT / 2

    def put(piece: str, role: str | None) -> None:
        nonlocal x
        if not piece.strip():
            return
        extent = measure(piece, _TEXT_SIZE) + 2 * _TEXT_PADDING
        box = Box([piece], extent - 2, _TEXT_SIZE + 8, _MARGIN + x + extent / 2, y)
        shape = painting.rectangle(box, 4, f' fill="{ROLE_COLORS[role]}"') if role else ""
        parts.append(f"<g>{shape}{painting.text(piece.strip(), box.x, y, _TEXT_SIZE)}</g>")
        x += extent

    for run in sentence.runs():
        piece, used = "", 2.0 * _TEXT_PADDING
        for unit in units(one_line(run.text)):
            needed = measure(unit, _TEXT_SIZE)
            # A lone punctuation mark may use the margin, rather than begin a line.
            room = width + (_MARGIN - 2 if len(unit) == 1 and not unit.isalnum() else 0)
            if x + used + needed > room and (x or piece):
                put(piece, run.role)
                piece, used, x, y = "", 2.0 * _TEXT_PADDING, 0.0, y + _TEXT_LINE_HEIGHT
            piece, used = piece + unit, used + needed
        put(piece, run.role)
    return f'<g class="sentence">{"".join(parts)}</g>\n', y + _TEXT_LINE_HEIGHT / 2
