"""What other components add to a record's arguments: entities and syntactic heads.

These are read when the graph is, so their components may run before the tagger or after it.
"""

from bisect import bisect_left, bisect_right
from typing import TYPE_CHECKING, Any

from ..labels import Record

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span, Token

# Function words, by Universal Dependencies' and Stanford's labels and by Chinese Treebank tags.
_FUNCTION_DEPS = {"case", "punct", "mark", "cc", "det", "etc", "aux", "discourse"}
_FUNCTION_TAGS = {"LC", "PU", "DEC", "DEG", "ETC", "P"}


def enrich(record: Record, doc: "Doc") -> None:
    has_entities, is_parsed = doc.has_annotation("ENT_IOB"), doc.has_annotation("DEP")
    if not (has_entities or is_parsed):
        return
    arguments = [
        argument for event in (*record["events"], *record.get("embedded_events", ())) for argument in event["arguments"]
    ]
    if has_entities:
        entities: list[dict[str, Any]] = [
            {"start": e.start_char, "end": e.end_char, "text": e.text, "label": e.label_} for e in doc.ents
        ]
        starts, ends = [e["start"] for e in entities], [e["end"] for e in entities]
        for argument in arguments:
            if inside := entities[bisect_left(starts, argument["start"]) : bisect_right(ends, argument["end"])]:
                argument["entities"] = [dict(entity) for entity in inside]
    if is_parsed:
        for argument in arguments:
            head = _syntactic_head(span_of(doc, argument))
            if head and argument["start"] <= head["start"] and head["end"] <= argument["end"]:  # a token may stick out
                argument["head"] = head


def span_of(doc: "Doc", part: dict[str, Any], label: str = "") -> "Span":
    """The tokens that hold a record's `start` to `end`, even after retokenising."""
    span = doc.char_span(part["start"], part["end"], label, alignment_mode="expand")
    assert span is not None
    return span


def _syntactic_head(span: "Span") -> dict[str, Any] | None:
    """The content word highest in the tree; the last, if the parse does not keep the phrase together."""
    words = [
        token
        for token in span
        if token.dep_.split(":")[0] not in _FUNCTION_DEPS and token.tag_ not in _FUNCTION_TAGS and not token.is_space
    ]
    content = {token.i for token in words}
    tops = [token for token in words if _governor(token, span, content) not in content]
    return {"start": tops[-1].idx, "end": tops[-1].idx + len(tops[-1]), "text": tops[-1].text} if tops else None


def _governor(token: "Token", span: "Span", content: set[int]) -> int | None:
    """The nearest ancestor that is not one of the span's function words."""
    return next((up.i for up in token.ancestors if up.i in content or not span.start <= up.i < span.end), None)
