"""Our groups in `doc.spans`, built when first read and built again after retokenising.

spaCy leaves a group's token numbers as they were when tokens are merged or split (its issue 12024). The spans then
hold the wrong words, and the Doc cannot be saved.
"""

import struct
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import srsly
from spacy.attrs import IDX
from spacy.tokens import Doc, SpanGroup
from spacy.tokens._dict_proxies import SpanGroups

Parts = Callable[[str], Iterable[dict[str, Any]]]  # from the text to each span's "start", "end" and perhaps "role"
_Row = tuple[int, int, int | str, int, int]  # start, end, label, kb_id, id
_SAVED_SPAN = struct.Struct(">QQQllll")  # id, kb_id, label, two token numbers and two offsets


@dataclass(frozen=True)
class _Source:
    """What a group is built from, and the tokens and the group as they were when it last was."""

    parts: Parts | None
    tokens: bytes | None = None
    built: list[_Row] | None = None


class LiveSpanGroups(SpanGroups):
    """A group that the user assigns or edits keeps the user's spans."""

    _sources: dict[str, _Source]

    @classmethod
    def of(cls, doc: Doc) -> "LiveSpanGroups":
        groups: Any = doc.spans
        if not isinstance(groups, cls):
            groups.__class__, groups._sources = cls, {}  # `doc.spans` cannot be assigned
        return groups

    def show(self, key: str, parts: Parts) -> None:
        self.data[key], self._sources[key] = None, _Source(parts)

    def follow(self, key: str) -> None:
        """Keep a group that is already there on its characters."""
        self._sources.setdefault(key, _Source(None))

    def unbuilt(self, key: str) -> Parts | None:
        return self._sources[key].parts if key in self.data and self.data[key] is None else None

    def __getitem__(self, key: str) -> SpanGroup:
        if key in self._sources:
            tokens = self._ensure_doc().to_array(IDX).tobytes()
            if tokens != self._sources[key].tokens:
                self._build(key, tokens)
        return self.data[key]

    def _build(self, key: str, tokens: bytes) -> None:
        doc, source, group = self._ensure_doc(), self._sources[key], self.data[key]
        rows, parts = [] if group is None else _rows(group), source.parts
        if parts and (group is None or rows == source.built):
            rows = [(part["start"], part["end"], part.get("role", 0), 0, 0) for part in parts(doc.text)]
        else:
            parts = None
        found = (
            doc.char_span(start, end, label, kb_id, alignment_mode="expand", span_id=span_id)
            for start, end, label, kb_id, span_id in rows
        )
        spans = [span for span in found if span is not None]
        if group is None:
            group = self.data[key] = SpanGroup(doc, name=key, spans=spans)
        else:  # in place, for whoever holds it
            group.from_bytes(SpanGroup(doc, name=group.name, attrs=group.attrs, spans=spans).to_bytes())
        self._sources[key] = _Source(parts, tokens, [(s.start_char, s.end_char, s.label, s.kb_id, s.id) for s in spans])

    def __setitem__(self, key: str, value: Any) -> None:
        super().__setitem__(key, value)
        if key in self._sources:
            self._sources[key] = _Source(None, self._ensure_doc().to_array(IDX).tobytes())

    def __delitem__(self, key: str) -> None:
        super().__delitem__(key)
        self._sources.pop(key, None)

    def copy(self, doc: Doc | None = None) -> "LiveSpanGroups":
        groups: Any = super().copy(doc)
        groups.__class__ = type(self)
        groups._sources = dict(self._sources)
        return groups

    def __repr__(self) -> str:
        return repr(dict(self))


def _rows(group: SpanGroup) -> list[_Row]:
    """A stale span cannot be read, but its saved form has its offsets."""
    saved = map(_SAVED_SPAN.unpack, srsly.msgpack_loads(group.to_bytes())["spans"])
    return [(start, end, label, kb_id, span_id) for span_id, kb_id, label, _, _, start, end in saved]
