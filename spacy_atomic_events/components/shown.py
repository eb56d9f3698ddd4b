"""What our groups in `doc.spans` show. No Span is made until a group is read."""

from collections.abc import Iterable, Sequence
from typing import Any

from spacy.tokens import Doc

from .doc_text import text_of
from .span_groups import LiveSpanGroups
from .storage import CLAUSES_KEY, ROLES_KEY, SLOTS_KEY, read_data

_LISTS = {ROLES_KEY: "spans", CLAUSES_KEY: "clauses", SLOTS_KEY: "slots"}
# `doc.spans` does not keep its Doc alive, yet needs it to build a group, as in `nlp(text).spans[key]`.
_latest: dict[str, Doc] = {}


def show_spans(doc: Doc, key: str, parts: Sequence[dict[str, Any]] | None = None) -> None:
    """Have `doc.spans[key]` give what is now stored, or else `parts`."""
    _latest["doc"] = doc
    if parts is None:
        data = dict(doc.user_data)
        LiveSpanGroups.of(doc).show(key, lambda text: read_data(data, text).get(_LISTS[key], ()))
    else:
        LiveSpanGroups.of(doc).show(key, lambda _: parts)


def shown_spans(doc: Doc, key: str) -> Iterable[dict[str, Any]]:
    """The "start", "end" and perhaps "role" of each span in `doc.spans[key]`, without making a Span."""
    if isinstance(doc.spans, LiveSpanGroups) and (parts := doc.spans.unbuilt(key)):
        return parts(text_of(doc))
    return [{"start": span.start_char, "end": span.end_char, "role": span.label_} for span in doc.spans.get(key, ())]


def follow_spans(doc: Doc) -> None:
    """A Doc that was loaded or joined has plain groups. Keep ours right through retokenising again."""
    if type(doc.spans) is not LiveSpanGroups:
        for key in _LISTS.keys() & doc.spans.keys():
            LiveSpanGroups.of(doc).follow(key)
