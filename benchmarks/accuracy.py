"""The tables of docs/accuracy.md. Needs the `benchmarks` extra.

python benchmarks/accuracy.py corpus/dev.jsonl CORPORA [scores|streams|robustness|confidence|cec ...]
"""

import logging
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from pathlib import Path

import numpy as np
import spacy
import srsly

from spacy_atomic_events import bundled, extract, load
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.events.writer import extract_records
from spacy_atomic_events.labels import Record
from spacy_atomic_events.record.filtering import drop_unsure
from spacy_atomic_events.record.scoring import near, overlap, score_records
from spacy_atomic_events.roles.correction import Correction
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.training.distillation.raw_text import cec_reports

NEWS_SENTENCES = 267
MEASURES = ("role", "span", "argument", "negation", "link", "relation", "clause")
HALF_WIDTH = str.maketrans("，。、；：！？（）“”「」‘’『』《》—．／％", ",.,;:!?()\"\"\"\"''''<>-./%")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(header) + " |\n|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")


def f_scores(gold: Sequence[Record], records: Iterable[Record], measures: Sequence[str] = MEASURES[:3]) -> list[float]:
    found = score_records(gold, [{**record, "text": own["text"]} for record, own in zip(records, gold, strict=True)])
    return [found[measure]["f"] for measure in measures]


def scores(gold: list[Record], _: Path) -> None:
    parts = {"all": slice(None), "news": slice(NEWS_SENTENCES), "textbooks": slice(NEWS_SENTENCES, None)}
    found = {model: list(extract([record["text"] for record in gold], model=model)) for model in bundled.MODELS}
    for measures in (MEASURES, [f"role.{role}" for role in ("A", "Pred", "P", "T", "L")]):
        rows = [
            (f"`{model}`, {name}", *f_scores(gold[part], records[part], measures))
            for model, records in found.items()
            for name, part in parts.items()
        ]
        table(("F", *(measure.removeprefix("role.") for measure in measures)), rows)


def streams(gold: list[Record], _: Path) -> None:
    """Take one stream out of `default` at a time, leaving the other weights as they are."""

    def without(*names: str) -> list[float]:
        model = EventModel.from_state(bundled.event_state("default"), roles := HybridHMM())
        roles.weigh(**{name: 0.0 for name in names if name in ("tag", "position")})
        if "transitions" in names:
            first_word, step, transition, emission, position = roles.tables
            initial = np.exp(first_word[-1])  # an unseen tag's row is π alone
            roles.tables = first_word - np.log(initial), 0 * step, 0 * transition, emission, position
        if "correction" in names:
            model.correction = Correction.none()
        if "encoder" in names:
            model.encoder_weight = 0.0
        return f_scores(gold, extract_records([own["text"] for own in gold], bundled.text_model()[1], model))

    rows = {
        "All streams": (),
        "Without correction": ("correction",),
        "Without position": ("position",),
        "Without POS": ("tag",),
        "Without transitions": ("transitions",),
        "The encoder alone": ("correction", "position", "tag", "transitions"),
    }
    table(("F", *MEASURES[:3]), [(name, *without(*names)) for name, names in rows.items()])


def robustness(gold: list[Record], _: Path) -> None:
    import jieba
    from opencc import OpenCC

    jieba.setLogLevel(logging.ERROR)
    texts = [record["text"] for record in gold]
    variants = {
        "As given": texts,
        "Traditional characters": list(map(OpenCC("s2t").convert, texts)),
        "Traditional characters, Taiwan's": list(map(OpenCC("s2tw").convert, texts)),
        "Half-width punctuation": [text.translate(HALF_WIDTH) for text in texts],
        "No final full stop": [text.removesuffix("。") for text in texts],
    }
    rows = [(name, *f_scores(gold, extract(own))) for name, own in variants.items()]
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "jieba"}}})
    for name in ("atomic_pos_tagger", *load().pipe_names):
        nlp.add_pipe(name)
    rows.append(("jieba's words", *f_scores(gold, (doc._.event_graph.to_dict() for doc in nlp.pipe(texts)))))
    table(("F", *MEASURES[:3]), rows)


def confidence(gold: list[Record], _: Path) -> None:
    everything = list(extract([record["text"] for record in gold]))

    def count(records: list[Record]) -> np.ndarray:
        events = [event for record in records for event in record["events"]]
        return np.array([len(events), sum(len(event["arguments"]) for event in events)])

    rows = []
    for least in (0, 0.5, 0.6, 0.7, 0.8, 0.9):
        records = deepcopy(everything)
        for record in records:
            drop_unsure(record, least)
        right = [
            any(near(event["predicate"], own["predicate"]) for own in wanted["events"])
            for record, wanted in zip(records, gold, strict=True)
            for event in record["events"]
        ]
        kept = 100 * count(records) / count(everything)
        rows.append((str(least), 100 * np.mean(right), kept[0], score_records(gold, records)["argument"]["p"], kept[1]))
    table(("`min_confidence`", "Events: precision", "kept", "Arguments: precision", "kept"), rows)


def cec_sentences(corpora: Path) -> Iterator[tuple[str, list[Record]]]:
    """Each sentence without its white space, and its elements with offsets."""
    for report in cec_reports(corpora, evaluation=True):
        for sentence in report.iter("Sentence"):
            pieces: list[str] = []
            elements: list[Record] = []

            def read(node, pieces=pieces, elements=elements):
                start = sum(map(len, pieces))
                pieces.extend((node.text or "").split())
                for child in node:
                    read(child)
                    pieces.extend((child.tail or "").split())
                elements.append({"tag": node.tag, "start": start, "end": sum(map(len, pieces))})

            read(sentence)
            yield "".join(pieces), elements


def cec(_: list[Record], corpora: Path) -> None:
    texts, elements = zip(*cec_sentences(corpora), strict=True)
    role_of, rows = {"Denoter": "Pred", "Time": "T", "Location": "L"}, []
    for model in bundled.MODELS:
        found, wanted = Counter(), Counter()
        for record, own in zip(extract(texts, model=model), elements, strict=True):
            for element in own:
                role = role_of.get(element["tag"])
                wanted[role] += element["start"] < element["end"]
                found[role] += any(span["role"] == role and overlap(span, element) for span in record["spans"])
        rows.append((f"`{model}`", *(100 * found[role] / wanted[role] for role in role_of.values())))
    names = zip(("Triggers", "Times", "Places"), role_of.values(), strict=True)
    table(("Recall", *(f"{name} ({wanted[role]:,})" for name, role in names)), rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (scores, streams, robustness, confidence, cec)}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[3:] or parts:
        parts[name](list(srsly.read_jsonl(sys.argv[1])), Path(sys.argv[2]))
