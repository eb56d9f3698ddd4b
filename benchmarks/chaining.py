"""What entities and a parse change in the output. Prints the tables of docs/pipelines.md.

The parser and the entity recogniser are trained once, and kept in --models.
"""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from pathlib import Path
from unittest.mock import patch

import spacy
import ud_pipeline
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

import spacy_atomic_events
from spacy_atomic_events.components.enrich import span_of
from spacy_atomic_events.encoder.targets import is_held_out
from spacy_atomic_events.labels import L, Record, T
from spacy_atomic_events.record.scoring import score_records
from spacy_atomic_events.roles.entities import BONUS
from spacy_atomic_events.training.evaluation import records_of
from spacy_atomic_events.training.markdown import table
from spacy_atomic_events.training.semeval import splits

MODELS = ("default", "paper")
ENTITIES = ("ner", "entity_ruler")
EVENTS = ("event_clause_splitter", "atomic_event_tagger")
ARGUMENT_DEPS = {"nsubj", "obj", "iobj", "obl", "nmod:tmod"}
BONUSES = (0.0, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0)


def chained(model: str, ud: Language) -> Language:
    nlp = spacy_atomic_events.load(model)
    nlp.add_pipe("atomic_pos_tagger")
    for name in ud.pipe_names:
        nlp.add_pipe(name, source=ud)
    return nlp


def run(nlp: Language, docs: Iterable[Doc], *names: str) -> list[Doc]:
    """Copies of the Docs, through the named components in that order."""
    stream = (doc.copy() for doc in docs)
    for name in names:
        stream = nlp.get_pipe(name).pipe(stream, batch_size=128)
    return list(stream)


def arguments(records: Sequence[Record]) -> Iterator[tuple[int, dict]]:
    return ((i, own) for i, record in enumerate(records) for event in record["events"] for own in event["arguments"])


def count_cut(records: Sequence[Record], docs: Sequence[Doc]) -> int:
    """How many of the Docs' entities have the edge of a phrase inside them."""
    return sum(
        any(entity.start_char < span[edge] < entity.end_char for span in record["spans"] for edge in ("start", "end"))
        for record, doc in zip(records, docs, strict=True)
        for entity in doc.ents
    )


def changes(nlp: Language, corpora: Path) -> str:
    """UD has no gold roles, so this counts what changes."""
    trees, named = ud_pipeline.trees(nlp.vocab, corpora, "test"), ud_pipeline.entities(nlp.vocab, corpora, "test")
    words = [ud_pipeline.words_of(doc) for doc in trees]
    guessed = run(nlp, words, "parser", "ner")
    parsing = Scorer.score_deps(map(Example, guessed, trees), "dep", ignore_labels=["punct"])
    naming = Scorer.score_spans(map(Example, guessed, named), "ents")
    named, tag = run(nlp, named, "entity_ruler"), "atomic_pos_tagger"
    runs = {
        "Neither": run(nlp, words, tag, *EVENTS),
        "Gold entities": run(nlp, named, tag, *EVENTS),
        "Predicted entities": run(nlp, words, tag, *ENTITIES, *EVENTS),
        "Predicted entities, after the tagger": run(nlp, words, tag, *EVENTS, *ENTITIES),
        "Gold parse": run(nlp, trees, tag, *EVENTS),
        "Predicted parse": run(nlp, words, tag, "parser", *EVENTS),
    }
    rows, first = [], None
    for name, docs in runs.items():
        records = records_of(docs)
        phrases = {(i, s["start"], s["end"], s["role"]) for i, record in enumerate(records) for s in record["spans"]}
        heads = {(i, own["start"], own["end"]): own["head"] for i, own in arguments(records)}
        old_phrases, old_heads = first = first or (phrases, heads)
        governors = {place: span_of(trees[place[0]], head)[-1].head for place, head in heads.items()}
        tops = sum(
            not start <= up.idx < end or up.idx == heads[i, start, end]["start"]
            for (i, start, end), up in governors.items()
        )
        rows.append(
            [
                name,
                len(phrases),
                len(phrases - old_phrases),
                *(sum(phrase[3] == role for phrase in phrases) for role in "TL"),
                sum("entities" in own for _, own in arguments(records)),
                count_cut(records, docs),
                count_cut(records, named),
                sum(head != old_heads.get(place, head) for place, head in heads.items()),
                f"{tops / len(heads):.1%}",
            ]
        )
    header = ["Given", "Phrases", "New or changed", "T", "L", "Arguments with entities", "Given entities cut"]
    header += ["Gold entities cut", "Heads changed", "Heads that fit the gold tree"]
    return (
        f"{len(trees)} UD test sentences with gold words, and {sum(len(doc.ents) for doc in named):,} gold entities "
        f"and dates. On them the `ner` has F {100 * naming['ents_f']:.1f}, and the `parser` UAS "
        f"{100 * parsing['dep_uas']:.1f} and LAS {100 * parsing['dep_las']:.1f}.\n\n{table(header, rows)}"
    )


def scores(pipelines: dict[str, Language], dev: Sequence[Record]) -> str:
    rows = []
    for model, nlp in pipelines.items():
        docs = [nlp.make_doc(record["text"]) for record in dev]
        for name, before in (("None", ()), ("Dates", ("entity_ruler",)), ("Dates and `ner`", ENTITIES)):
            found = score_records(dev, records_of(run(nlp, docs, *before, *EVENTS)))
            rows.append(
                [f"`{model}`", name, *(found[m]["f"] for m in ("role", "role.T", "role.L", "span", "argument"))]
            )
    header = ["Model", "Entities", "Role F", "F of T", "F of L", "Span F", "Argument F"]
    return f"{len(dev):,} development sentences, from raw text.\n\n{table(header, rows, labels=2)}"


def link_by_parse(record: Record, doc: Doc, *, replace: bool) -> Record:
    """Give each phrase to the predicate that the parse makes it a subject, object or oblique of."""
    record = deepcopy(record)
    events = {token.i: event for event in record["events"] for token in span_of(doc, event["predicate"])}
    for span in record["spans"]:
        root = span_of(doc, span).root
        if span["role"] == "Pred" or root.head.i not in events:
            continue
        if root.dep_ in ARGUMENT_DEPS or root.dep_.split(":")[0] in ARGUMENT_DEPS:
            chosen = events[root.head.i]
            if all(own["start"] != span["start"] for own in chosen["arguments"]):
                for event in record["events"] if replace else ():
                    event["arguments"] = [own for own in event["arguments"] if own["start"] != span["start"]]
                chosen["arguments"].append(span)
    return record


def parse_linking(pipelines: dict[str, Language], held_out: Sequence[Record]) -> str:
    rows = []
    for model, nlp in pipelines.items():
        docs = run(nlp, (nlp.make_doc(record["text"]) for record in held_out), "parser", *EVENTS)
        records = records_of(docs)
        variants = [
            [link_by_parse(record, doc, replace=replace) for record, doc in zip(records, docs, strict=True)]
            for replace in (False, True)
        ]
        rows.append([f"`{model}`", *(score_records(held_out, own)["argument"]["f"] for own in (records, *variants))])
    header = ["Model", "Our links", "Ours and the parse's", "The parse's in place of ours"]
    return f"Argument F on {len(held_out)} held-out training sentences.\n\n{table(header, rows)}"


def bonuses(pipelines: dict[str, Language], held_out: Sequence[Record]) -> str:
    rows = []
    for model, nlp in pipelines.items():
        docs = run(nlp, (nlp.make_doc(record["text"]) for record in held_out), *ENTITIES, EVENTS[0])
        for name, role in (("T", T), ("L", L)):
            rows.append([f"`{model}`", name])
            for bonus in BONUSES:
                with patch.dict(BONUS, {role: bonus}):
                    found = score_records(held_out, records_of(run(nlp, docs, EVENTS[1])))
                rows[-1].append(f"{found['role']['f']:.2f} / {found[f'role.{name}']['f']:.1f}")
    text = table(["Model", "Role", *map(str, BONUSES)], rows, labels=2)
    return f"Role F / that role's F by bonus, on {len(held_out)} held-out training sentences.\n\n{text}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that holds ud/ and semeval2016/")
    parser.add_argument("table", choices=("changes", "scores", "linking", "bonus"))
    parser.add_argument("--models", type=Path, default=Path("training/ud"))
    options = parser.parse_args()
    if not (options.models / "config.cfg").exists():
        options.models.mkdir(parents=True, exist_ok=True)
        ud_pipeline.train(options.corpora, parser_epochs=12, ner_epochs=4).to_disk(options.models)
    ud = spacy.load(options.models)
    if options.table == "changes":
        print(changes(chained("default", ud), options.corpora))
        return
    train, dev = splits(options.corpora)
    held_out = [record for i, record in enumerate(train) if is_held_out(i)]
    measure, gold = {"scores": (scores, dev), "linking": (parse_linking, held_out), "bonus": (bonuses, held_out)}[
        options.table
    ]
    print(measure({model: chained(model, ud) for model in MODELS}, gold))


if __name__ == "__main__":
    main()
