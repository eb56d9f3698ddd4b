"""One record as an `<article>` of the page."""

import json
from math import ceil, floor
from typing import Any

from ...views.drawing.layout import Layout, lay_out
from ...views.drawing.painting import paint
from ...views.drawing.sentences import Run, Sentence, split_sentences
from ...views.markup import escape, visible

_TEXT_HEIGHT = 72  # a guess, which sizes the scroll bar until the browser lays a sentence out


def render(record: dict[str, Any], number: int) -> str:
    """`number` labels the document and is its anchor: `page.html#d7`."""
    count = len(record["events"])
    sections = [_section(sentence) for sentence in split_sentences(record)]
    height = _TEXT_HEIGHT + sum(height for _, height in sections)
    return (
        f'<article id="d{number}" style="--height:{height}px">\n<header><h2><a href="#d{number}">{number}</a></h2>'
        f"{_pairs('meta', list(record.get('meta', {}).items()))}"
        f"<span>{count or 'no'} event{'' if count == 1 else 's'}</span></header>\n"
        f"{''.join(markup for markup, _ in sections)}</article>\n"
    )


def _section(sentence: Sentence) -> tuple[str, int]:
    """The markup, and about how tall it is."""
    layout = lay_out(sentence) if sentence.events else None
    markup = (
        f'<section lang="zh" data-index="{escape(_index(sentence))}">\n'
        f"<p>{''.join(map(_run, sentence.runs()))}</p>\n"
        f"{_pairs('slots', [(slot['role'], slot['text']) for slot in sentence.slots])}"
        f"{_figure(layout) if layout else ''}</section>\n"
    )
    return markup, _TEXT_HEIGHT + (ceil(layout.height) if layout else 0)


def _run(run: Run) -> str:
    if run.role is None:
        return escape(run.text)
    events = f' data-events="{" ".join(map(str, run.events))}"' if run.events else ""
    return f'<mark class="{run.role}"{events}>{escape(run.text)}</mark>'


def _figure(layout: Layout) -> str:
    """A browser reads `<noscript>` as one string, which the script draws once it nears the screen."""
    left, height = floor(layout.left) - 2, ceil(layout.height)
    width = ceil(layout.right) + 2 - left
    return (
        f'<figure style="min-height:{height}px"><noscript>'
        f'<svg width="{width}" height="{height}" viewBox="{left} 0 {width} {height}" '
        f'style="--axis:{-left}px;--width:{width}px">\n{paint(layout)}</svg></noscript></figure>\n'
    )


def _pairs(kind: str, pairs: list[tuple[Any, Any]]) -> str:
    items = "".join(f"<div><dt>{_value(name)}</dt><dd>{_value(value)}</dd></div>" for name, value in pairs)
    return f'<dl class="{kind}">{items}</dl>' if items else ""


def _value(value: Any) -> str:
    if isinstance(value, dict | list | bool | None):
        value = json.dumps(value, ensure_ascii=False, default=str)
    return escape(str(value))


def _index(sentence: Sentence) -> str:
    """What the filter searches: each event's index (-1 for the sentence's slots) with its [field, text] pairs."""
    entries = {index: _fields(event) for index, event in sentence.events.items()}
    if sentence.slots:
        entries[-1] = [(slot["role"], slot["text"]) for slot in sentence.slots]
    shown = {index: [(visible(name), visible(text)) for name, text in fields] for index, fields in entries.items()}
    return json.dumps(shown, ensure_ascii=False, separators=(",", ":"))


def _fields(event: dict[str, Any]) -> list[tuple[str, str]]:
    fields = [("Pred", event["predicate"]["text"]), ("is", event["modality"])]
    if event["negated"]:
        fields.append(("is", "negated"))
    for argument in event["arguments"]:
        fields += [(argument[key], argument["text"]) for key in ("role", "slot") if key in argument]
    return fields
