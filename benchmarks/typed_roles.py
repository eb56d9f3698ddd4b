"""Slots and deals on FewFC's acquisitions, by ten-fold cross-validation from raw text.

Prints the tables of docs/typed-roles.md. A gold span that the tokens cannot express counts as missed.
"""

import argparse
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from spacy_atomic_events import bundled
from spacy_atomic_events.analysis import Source, Stages, analyse
from spacy_atomic_events.completion import complete
from spacy_atomic_events.components.role_extractor import REPRESENTATION
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.extractor import Extractor
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.slots.acquisition import ACQUIRED, AMOUNT, BUYER, SLOTS, TRIGGERS
from spacy_atomic_events.slots.model import SlotModel, TokenReader
from spacy_atomic_events.slots.targets import Targets
from spacy_atomic_events.slots.tokens import Representation, Tokens
from spacy_atomic_events.text.texts import Texts
from spacy_atomic_events.training import fewfc
from spacy_atomic_events.training.arguments import unquoted
from spacy_atomic_events.training.markdown import table

PLAIN, WEIGHTED, DEFAULT = "One stream, `word`", "The default streams, without the ranker", "The default"


class Fold:
    """Its texts are analysed once, for all the models that learn from them or are scored on them."""

    def __init__(self, gold, stages, reader):
        self.gold, self.texts, self.words = gold, Texts([record["text"] for record in gold]), []
        source = Source.read(self.texts, stages.events.reader)
        self.records = analyse(source, stages, lambda graph: self.words.append(graph.phrases.words))
        streams = Representation(REPRESENTATION)
        self.tokens = [reader.read(self.texts, words, self.records.__getitem__, streams) for words in self.words]

    def slots(self, model):
        return model.find(self.texts, self.words, self.records.__getitem__)


def training_data(folds):
    """The folds' tokens and targets, as if their texts were joined."""
    parts, spans, base = [], [], 0
    for fold in folds:
        parts += [replace(own, starts=own.starts + base, ends=own.ends + base) for own in fold.tokens if own]
        for record, at in zip(fold.gold, (fold.texts.offsets + base).tolist(), strict=False):
            spans += [(at + slot["start"], at + slot["end"], slot["role"]) for slot in record["slots"]]
        base += int(fold.texts.offsets[-1])
    tokens = Tokens.joined(parts)
    return tokens, {role: Targets.of(tokens, [span[:2] for span in spans if span[2] == role]) for role in SLOTS}


def cross_validate(gold):
    """For each model, a (gold, finished) pair of records a text; and whether each text's companies are new."""
    stages = Stages(EventModel.from_state(bundled.event_state("default"), HybridHMM()), bundled.encoder_of("default"))
    reader, numbers = TokenReader(stages.events.reader, TRIGGERS), np.array(fewfc.folds_of(gold))
    folds = [Fold([gold[i] for i in np.flatnonzero(numbers == n)], stages, reader) for n in range(fewfc.FOLDS)]
    pairs, are_new = {PLAIN: [], WEIGHTED: [], DEFAULT: [], "gold": []}, []
    for fold in folds:
        seen = [other for other in folds if other is not fold]
        data = training_data(seen)
        model = replace(SlotModel.fit(reader, *data, Representation(REPRESENTATION)), price=AMOUNT)
        found = {
            PLAIN: fold.slots(SlotModel.fit(reader, *data, Representation(["word"]))),
            WEIGHTED: fold.slots(replace(model, ranker=None)),
            DEFAULT: fold.slots(model),
            "gold": [[{**slot, "text": words_of(own, slot)} for slot in own["slots"]] for own in fold.gold],
        }
        for name, slots in found.items():
            for wanted, record, own in zip(fold.gold, fold.records, slots, strict=True):
                complete(finished := {**record, "slots": own})
                pairs[name].append((wanted, finished))
        known = "\n".join(other.texts.joined for other in seen)
        for record in fold.gold:
            names = [words_of(record, slot) for slot in record["slots"] if slot["role"] in (BUYER, ACQUIRED)]
            are_new.append(bool(names) and not any(name in known for name in names))
    return pairs, are_new


def words_of(record, slot):
    return record["text"][slot["start"] : slot["end"]]


def shares(hits, found, wanted):
    """Precision, recall and F."""
    return [
        f"{100 * part / max(1, whole):.1f}"
        for part, whole in ((hits, found), (hits, wanted), (2 * hits, found + wanted))
    ]


def slot_scores(pairs, role):
    wanted, found = (
        {(i, slot["start"], slot["end"]) for i, own in enumerate(side) for slot in own["slots"] if slot["role"] == role}
        for side in zip(*pairs, strict=True)
    )
    return shares(len(found & wanted), len(found), len(wanted))


def deal_scores(pairs):
    """A frame is right for one deal at most. A text without a frame has one deal of which nothing is known."""
    wanted, found = (
        Counter(
            (
                i,
                frozenset(
                    (s["role"], words_of(own, s)) for s in frame["slots"] if s["role"] in (BUYER, ACQUIRED, AMOUNT)
                ),
            )
            for i, own in enumerate(side)
            for frame in own["frames"] or [{"slots": []}]
        )
        for side in zip(*pairs, strict=True)
    )
    return shares((found & wanted).total(), found.total(), wanted.total())


def speed_row(name, records, extractors):
    texts, speeds = [record["text"] for record in records], []
    for extractor in extractors:
        list(extractor.stream(texts))  # fills the caches
        start = time.process_time()
        found = sum(bool(record.get("slots")) for record in extractor.stream(texts))
        speeds.append(int(float(f"{sum(map(len, texts)) / 1000 / (time.process_time() - start):.2g}")))
    return [name, len(texts), found, *speeds]


def sections(gold, others):
    pairs, are_new = cross_validate(gold)
    given = pairs.pop("gold")
    new = [pair for pair, is_new in zip(pairs[DEFAULT], are_new, strict=True) if is_new]
    pairs[f"The default, on the {len(new):,} texts of unseen companies"] = new
    rows = [[name, *(slot_scores(own, role)[2] for role in SLOTS), deal_scores(own)[1]] for name, own in pairs.items()]
    rows.append(["FewFC's own slots, grouped by `frames`", *[""] * len(SLOTS), deal_scores(given)[1]])
    yield table(["F", *SLOTS, "Deals all right, %"], rows)

    scores = [*(slot_scores(pairs[DEFAULT], role) for role in SLOTS), deal_scores(pairs[DEFAULT])]
    totals = Counter(slot["role"] for record in gold for slot in record["slots"])
    rows = [[name, *(own[i] for own in scores)] for i, name in enumerate(("Precision", "Recall"))]
    rows.append(["In FewFC", *(totals[role] for role in SLOTS), sum(len(record["frames"]) for record in gold)])
    yield table(["The default", *SLOTS, "Deals"], rows)

    extractors = Extractor(), Extractor(slots=bundled.SLOTS)
    rows = [
        speed_row("With an acquisition (its training data)", gold, extractors),
        speed_row("With other events, every third", others[::3], extractors),
    ]
    header = "The bundled model on FewFC's texts", "Texts", "Given a slot", "Thousand characters a second", "With slots"
    yield table(header, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that holds fewfc/")
    parser.add_argument("--output", type=Path, help="also write the tables here")
    arguments = parser.parse_args(unquoted())
    print(text := "\n\n".join(sections(*fewfc.read_records(arguments.corpora))))
    if arguments.output:
        arguments.output.write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
