"""Annotated `Doc`s to and from gold records, and the scores that `spacy train` and `spacy evaluate` report."""

from collections.abc import Callable, Iterable
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import get_words_and_spaces
from spacy.vocab import Vocab

from ..errors import AtomicEventsError
from ..labels import ROLES, Record
from ..record.event_scoring import all_events
from ..record.scoring import score_records
from .comparing import score_labels
from .enrich import span_of
from .extensions import CLAUSES_KEY, ROLES_KEY
from .storage import read_record, write_record

# In `doc.user_data`: what a Doc has to hold though nobody labelled it. Its "guessed" words or tags, whether its
# graph lacks "events", and the starts of the predicates without a "modality".
_UNLABELLED = "atomic_unlabelled.v1"


def doc_from_words(vocab: Vocab, record: Record) -> Doc:
    """A Doc with the record's `words` and `tags`, and nothing else of its annotation."""
    words, spaces = get_words_and_spaces(record["words"], record["text"])
    if "tags" not in record:
        return Doc(vocab, words, spaces)
    tags = (tag for word, tag in zip(record["words"], record["tags"], strict=True) if not word.isspace())
    return Doc(vocab, words, spaces, tags=["_SP" if word.isspace() else next(tags) for word in words])


def add_gold(doc: Doc, record: Record) -> Doc:
    """Put the record's labels on a Doc of the same text. `gold_record` gives back these and no others."""
    doc.spans[ROLES_KEY] = [span_of(doc, span, span["role"]) for span in record["spans"]]
    if "clauses" in record:
        doc.spans[CLAUSES_KEY] = [span_of(doc, clause) for clause in record["clauses"]]
    if "events" in record or "mentions" in record:
        write_record(doc, record)
    events = all_events(record) if "events" in record else []
    doc.user_data[_UNLABELLED] = {
        "guessed": record.get("guessed", []),
        "events": "events" not in record,
        "modality": [event["predicate"]["start"] for event in events if "modality" not in event],
    }
    return doc


def gold_record(doc: Doc) -> Record:
    """`doc.spans` decides the phrases. The record has `events` only if the Doc's graph is of those phrases."""
    tokens = [token for token in doc if not token.is_space]
    spans = [
        {"role": span.label_, "start": span.start_char, "end": span.end_char, "text": span.text}
        for span in sorted(doc.spans[ROLES_KEY], key=lambda span: span.start)
    ]
    record = {"text": doc.text, "words": [t.text for t in tokens], "tags": [t.tag_ for t in tokens], "spans": spans}
    if CLAUSES_KEY in doc.spans:
        record["clauses"] = [{"start": span.start_char, "end": span.end_char} for span in doc.spans[CLAUSES_KEY]]
    stored, unlabelled = read_record(doc), doc.user_data.get(_UNLABELLED, {})
    if stored["spans"] == spans and not unlabelled.get("events"):
        record |= {key: stored[key] for key in ("events", "links", "embedded_events") if key in stored}
        for event in all_events(record):
            if event["predicate"]["start"] in unlabelled.get("modality", ()):
                del event["modality"]
    if "mentions" in stored:
        record["mentions"] = stored["mentions"]
    if unlabelled.get("guessed"):
        record["guessed"] = list(unlabelled["guessed"])
    return record


def annotated_docs(
    get_examples: Callable[[], Iterable[Example]], key: str, component: str, nlp: Language | None = None
) -> list[Doc]:
    """The reference Docs that have `spans[key]`. Empty for the dummy text of a bare `nlp.initialize()`.

    A component that is frozen in `nlp` needs none: `spacy debug data` initializes those too.
    """
    docs = [example.reference for example in get_examples()]
    annotated = [doc for doc in docs if key in doc.spans]
    frozen = nlp is not None and component in nlp.config["training"]["frozen_components"]
    if not (annotated or frozen) and [[token.text for token in doc] for doc in docs] not in ([], [["x", "y", "z"]]):
        raise AtomicEventsError(
            f'None of the {len(docs)} training examples has doc.spans["{key}"], which {component} learns from. '
            "Convert the data as docs/training.md describes, and keep the corpus reader's max_length at 0 and "
            "gold_preproc false: splitting sentences drops spans."
        )
    return annotated


def require_role_spans(doc: Doc) -> None:
    end = 0
    for span in sorted(doc.spans[ROLES_KEY], key=lambda span: span.start):
        if span.label_ not in ROLES[:-1]:
            raise AtomicEventsError(f"The span {span.text!r} has the role {span.label_!r}. Use A, Pred, P, T or L.")
        if span.start < end:
            raise AtomicEventsError(f"The span {span.text!r} overlaps another. Give each word one role.")
        end = span.end


def score_spans(examples: Iterable[Example], key: str) -> dict[str, Any]:
    return Scorer.score_spans(
        examples,
        f"spans_{key}",
        getter=lambda doc, _: doc.spans.get(key, []),
        has_annotation=lambda doc: key in doc.spans,
        allow_overlap=True,
    )


def score_events(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Exact phrases as `spans_atomic_roles_*`, and the paper's measure and the graph's as `atomic_<measure>_*`.

    `spacy evaluate` prints only scores that are named as spans', so the arguments' are `spans_atomic_events_*` too,
    with each measure of `atomic-events evaluate` as a type.
    """
    examples = [example for example in examples if ROLES_KEY in example.reference.spans]
    golds, records = [gold_record(eg.reference) for eg in examples], [read_record(eg.predicted) for eg in examples]
    found = score_records(golds, records)
    scores = score_spans(examples, ROLES_KEY)
    for measure in ("role", "argument", "negation", "link"):
        scores |= {f"atomic_{measure}_{k}": found[measure][k] / 100 if found[measure]["gold"] else None for k in "prf"}
    by_measure = {name: {k: own[k] / 100 for k in "prf"} for name, own in score_labels(golds, records).items()}
    scores |= {f"spans_atomic_events_{k}": by_measure.get("argument", {}).get(k) for k in "prf"}
    return scores | {"spans_atomic_events_per_type": by_measure}


def score_clauses(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    scores = score_spans(examples, CLAUSES_KEY)
    return {name: value for name, value in scores.items() if not name.endswith("per_type")}
