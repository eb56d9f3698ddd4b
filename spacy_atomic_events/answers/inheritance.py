"""`inherited`: the agent, time and place that an event leaves unsaid because the text has just given them."""

from bisect import bisect_right

from ..labels import Record
from .folding import fold_document
from .sentences import sentence_starts
from .settings import carry_settings, has_a_setting
from .subjects import carry_subjects, drops_a_subject


def add_inherited(record: Record) -> None:
    """Embedded events inherit nothing: what a phrase says of its noun need not share the clause's time or place."""
    events = record["events"]
    for event in events:
        if "inherited" in event:
            del event["inherited"]
    if not events:
        return
    text = fold_document(record["text"])
    with_subjects, with_settings = drops_a_subject(text, events), has_a_setting(text, events)
    if not with_subjects and not with_settings:
        return
    starts = sentence_starts(record)
    sentences: dict[int, list[Record]] = {start: [] for start in starts}
    for event in events:
        sentences[starts[bisect_right(starts, event["predicate"]["start"]) - 1]].append(event)
    if with_subjects:
        carry_subjects(record, text, sentences)
    if with_settings:
        carry_settings(text, sentences)
