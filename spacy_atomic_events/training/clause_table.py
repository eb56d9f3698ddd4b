"""The clause splitter by order, by features, and with and without its rules for quotation marks."""

from collections.abc import Sequence
from typing import Any

import spacy
from spacy.tokens import Doc
from spacy.training import Example

from ..components.examples import add_gold, doc_from_words
from ..components.extensions import CLAUSES_KEY
from ..components.segmenter import Segmenter
from ..errors import AtomicEventsError
from ..labels import Record
from ..record.scoring import score_records
from .markdown import table

# By order, the F that the paper reports on its own treebank.
REPORTED = {1: 76.06, 2: 77.36, 3: 78.15}


def clause_table(train: Sequence[Record], dev: Sequence[Record]) -> str:
    if not (dev := [record for record in dev if "clauses" in record]):
        raise AtomicEventsError('No development sentence has "clauses" to score against. Annotate some.')
    nlp = spacy.blank("zh")
    docs = [add_gold(doc_from_words(nlp.vocab, record), record) for record in train]
    examples = [Example(doc, doc) for doc in docs]
    segmenter = Segmenter(nlp.vocab)
    inputs = [doc_from_words(nlp.vocab, record) for record in dev], [segmenter(record["text"]) for record in dev]

    def splitters(weights: str) -> list[Any]:
        configs = ({"weights": weights, "quotation_rules": rules} for rules in (False, True))
        return [nlp.create_pipe("event_clause_splitter", config=config) for config in configs]

    def scores(pair: Sequence[Any]) -> list[float]:
        return [_clause_f(dev, list(splitter.pipe(given))) for given in inputs for splitter in pair]

    rows = []
    for features, extra_features in (("The paper's", False), ("Ours", True)):
        for order, reported in REPORTED.items():
            plain, ruled = splitters("paper")
            plain.initialize(lambda: examples, order=order, extra_features=extra_features)
            ruled.from_bytes(plain.to_bytes())
            rows.append([features, order, *scores([plain, ruled]), "" if extra_features else reported])
    bundled = splitters("default")
    rows.append(["Ours and the encoder (bundled `default`)", bundled[0].to_state()["clauses"]["order"]])
    rows[-1] += [*scores(bundled), ""]
    columns = [f"{given}, {rules}" for given in ("Gold words", "Raw text") for rules in ("no rules", "rules")]
    return table(["Features", "Order", *columns, "The paper's F, its treebank"], rows)


def _clause_f(gold: Sequence[Record], docs: Sequence[Doc]) -> float:
    records = [
        {
            "text": doc.text,
            "spans": [],
            "events": [],
            "clauses": [{"start": span.start_char, "end": span.end_char} for span in doc.spans[CLAUSES_KEY]],
        }
        for doc in docs
    ]
    return score_records(gold, records)["clause"]["f"]
