"""The tagger behind spaCy's zh_core_web_sm: its scores, and whether Docs survive merging, copying and saving.

DEV is a folder of labelled sentences.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.pipeline.functions import merge_entities
from spacy.tokens import Doc, DocBin

from spacy_atomic_events import extract
from spacy_atomic_events.labels import Record
from spacy_atomic_events.record.event_scoring import score_events
from spacy_atomic_events.record.notation import read_notation
from spacy_atomic_events.training.evaluation import records_of
from spacy_atomic_events.training.markdown import table

MEASURES = ("event", "argument", "whole")


def run(nlp: Language, docs: Sequence[Doc], *names: str) -> list[Doc]:
    """Copies of the Docs, through the named components in that order."""
    stream = (doc.copy() for doc in docs)
    for name in names:
        stream = nlp.get_pipe(name).pipe(stream, batch_size=128)
    return list(stream)


def row(name: str, gold: Sequence[Record], records: Sequence[Record]) -> list[str]:
    return [name, *(f"{own['f']:.1f}" for own in score_events(gold, records, MEASURES).values())]


def survives(doc: Doc) -> bool:
    """Whether, with entities merged, the Doc and its copies have the same graph, and spans that hold its phrases."""
    spans, triples = doc._.event_graph.to_dict()["spans"], doc._.event_graph.triples()
    doc = merge_entities(doc)
    binned = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(doc.vocab)
    return all(
        own._.event_graph.triples() == triples
        and len(own.spans["atomic_roles"]) == len(spans)
        and all(
            span.start_char <= phrase["start"] and phrase["end"] <= span.end_char and span.label_ == phrase["role"]
            for span, phrase in zip(own.spans["atomic_roles"], spans, strict=True)
        )
        for own in (doc, doc.copy(), *binned)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dev", type=Path)
    gold = [record for path in sorted(parser.parse_args().dev.glob("*.txt")) for record in read_notation(path)]
    texts, nlp = [record["text"] for record in gold], spacy.load("zh_core_web_sm")
    tagged = list(nlp.pipe(texts, disable=["parser", "ner"]))
    named = run(nlp, tagged, "ner")
    nlp.add_pipe("atomic_event_tagger")
    rows = [row("`spacy_atomic_events.load()`", gold, list(extract(texts)))]
    given = {"words and tags": tagged, "words, tags and entities": named, "whole": run(nlp, named, "parser")}
    for name, docs in given.items():
        docs = run(nlp, docs, "atomic_event_tagger")
        rows.append(row(f"`zh_core_web_sm`: {name}", gold, records_of(docs)))
    print(table(["Before the tagger", "Event F", "Argument F", "Whole events, F"], rows))
    broken = sum(not survives(doc) for doc in docs)
    print(
        f"\nAfter `merge_entities`, `Doc.copy` or `DocBin`, {broken} of {len(docs):,} Docs have a wrong span or graph."
    )


if __name__ == "__main__":
    main()
