"""`inherited`: the agent, time and place that an event leaves unsaid because the text has just given them."""

from bisect import bisect_right

from ..labels import Record
from .folding import fold_document
from .sentences import sentence_starts
from .settings import carry_settings
from .subjects import carry_subjects


def add_inherited(record: Record) -> None:
    """Embedded events inherit nothing: what a phrase says of its noun need not share the clause's time or place."""
    events = record["events"]
    for event in events:
        if "inherited" in event:
            del event["inherited"]
    if not events:
        return
    text, starts = fold_document(record["text"]), sentence_starts(record)
    sentences: dict[int, list[Record]] = {start: [] for start in starts}
    for event in events:
        sentences[starts[bisect_right(starts, event["predicate"]["start"]) - 1]].append(event)
    carry_subjects(record, text, sentences)
    if len(events) > 1:
        carry_settings(text, sentences)
