"""Typed roles on FewFC's acquisitions, by 10-fold cross-validation from raw text, for each representation.

Prints the tables of docs/typed-roles.md. A gold span that the tokens cannot express counts as missed.
"""

import argparse
import time
from collections import Counter
from pathlib import Path

import numpy as np

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.components.reading import DocBatch
from spacy_atomic_events.components.role_extractor import REPRESENTATION
from spacy_atomic_events.components.role_tokens import TokenReader
from spacy_atomic_events.slots.hmms import RoleHMMs
from spacy_atomic_events.slots.targets import Targets
from spacy_atomic_events.slots.tokens import GRAPH_FEATURES, Representation
from spacy_atomic_events.training import fewfc
from spacy_atomic_events.training.markdown import table

ROLES = list(fewfc.ROLES.values())
DEFAULT = "The default"
REPRESENTATIONS = {
    **{f"`{stream}`": [stream] for stream in ("word", "stem", "word+type", "word+pos", "word+type+pos", "type+pos")},
    "`word+role`": ["word+role"],
    "`word`, `type`, `pos`": ["word", "type", "pos"],
    "`word`, `type`, `pos`, `role`, `argument`": ["word", "type", "pos", "role", "argument"],
    "The default, less `role` and `argument`": [
        stream for stream in REPRESENTATION if not Representation([stream]).features & GRAPH_FEATURES
    ],
    DEFAULT: REPRESENTATION,
}
UNTOUCHED = range(5, 10)  # the folds whose scores had no part in choosing the default


class Experiment:
    def __init__(self, docs, records, triggers):
        reader = TokenReader(bundled.text_model()[0], triggers)
        batch = DocBatch(docs, reader.reader)
        self.texts, self.tokens = batch.texts, reader.read(batch, Representation(REPRESENTATION), "the benchmark")
        self.word_starts = batch.words().starts
        self.gold = {
            (at + slot["start"], at + slot["end"], slot["role"])
            for record, at in zip(records, batch.texts.offsets.tolist(), strict=False)
            for slot in record["slots"]
        }
        self.folds = self.fold_of(self.tokens.starts[self.tokens.sentences[:-1]])

    def fold_of(self, offsets):
        return self.texts.locate(offsets)[0] % fewfc.FOLDS

    def targets(self, tokens):
        return {role: Targets.of(tokens, [slot[:2] for slot in self.gold if slot[2] == role]) for role in ROLES}

    def cross_validate(self, streams, folds=range(fewfc.FOLDS)):
        found = set()
        for fold in folds:
            seen = self.tokens.select(self.folds != fold)
            hmms = RoleHMMs.fit(seen, self.targets(seen), Representation(streams))
            found.update(hmms.decode(self.tokens.select(self.folds == fold)))
        return found

    def scores(self, found, role, folds=range(fewfc.FOLDS)):
        """Precision, recall and F of exact spans, and the paper's accuracy: how many of the tokens found are right."""
        got, wanted = ({s for s in own if s[2] == role and self.fold_of(s[0]) in folds} for own in (found, self.gold))
        tokens, right = (
            {i for s in own for i in range(*self.word_starts.searchsorted(s[:2]))} for own in (got, wanted)
        )
        hits = len(got & wanted)
        shares = (hits, len(got)), (hits, len(wanted)), (2 * hits, len(got) + len(wanted))
        return [f"{100 * part / max(1, whole):.1f}" for part, whole in (*shares, (len(tokens & right), len(tokens)))]


def speed(nlp, extractor, texts):
    """Thousands of characters a second: the pipeline without the extractor, and the extractor alone."""
    start = time.process_time()
    docs = list(nlp.pipe(texts))
    middle = time.process_time()
    docs = list(extractor.pipe(docs))
    seconds = middle - start, time.process_time() - middle
    return docs, [int(float(f"{sum(map(len, texts)) / 1000 / own:.2g}")) for own in seconds]


def sections(records, others):
    nlp = spacy_atomic_events.load()
    docs = list(nlp.pipe(record["text"] for record in records))
    experiment = Experiment(docs, records, fewfc.TRIGGERS)
    found = {name: experiment.cross_validate(streams) for name, streams in REPRESENTATIONS.items()}

    yield "### F by representation"
    rows = [[name, *(experiment.scores(own, role)[2] for role in ROLES)] for name, own in found.items()]
    rows.append([f"{DEFAULT}, folds 5 to 9", *(experiment.scores(found[DEFAULT], r, UNTOUCHED)[2] for r in ROLES)])
    plain = Experiment(docs, records, ())
    untriggered = plain.cross_validate(REPRESENTATION)
    rows.append([f"{DEFAULT}, without triggers", *(plain.scores(untriggered, role)[2] for role in ROLES)])
    yield table(["Representation", *ROLES], rows)

    yield "### Precision / recall / token accuracy"
    cells = {name: [experiment.scores(own, role) for role in ROLES] for name, own in found.items()}
    rows = [[name, *(f"{p} / {r} / {accuracy}" for p, r, _, accuracy in own)] for name, own in cells.items()]
    yield table(["Representation", *ROLES], rows)

    yield "### Gold spans"
    targets, totals = experiment.targets(experiment.tokens), Counter(slot[2] for slot in experiment.gold)
    reasons = sorted({reason for own in targets.values() for reason in own.skipped})
    rows = [[reason.capitalize(), *(targets[role].skipped[reason] for role in ROLES)] for reason in reasons]
    yield table(["Spans", *ROLES], [["All", *(totals[role] for role in ROLES)], *rows])

    yield "### The bundled model on whole texts"
    extractor, rows = nlp.create_pipe("event_role_extractor"), []
    extractor(docs[0])  # loads the weights
    for name, own in (("With an acquisition (its training data)", records), ("With other events", others)):
        docs, speeds = speed(nlp, extractor, [record["text"] for record in own])
        rows.append([name, len(docs), int(np.count_nonzero([len(doc.spans["event_roles"]) for doc in docs])), *speeds])
    header = "FewFC's texts", "Texts", "Given a role", "Pipeline, thousand characters a second", "Extractor alone"
    yield table(header, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder that holds fewfc/")
    parser.add_argument("--output", type=Path, help="also write the tables here")
    arguments = parser.parse_args()
    print(text := "\n\n".join(sections(*fewfc.read_records(arguments.corpora))))
    if arguments.output:
        arguments.output.write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
