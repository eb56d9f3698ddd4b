"""The bundled weights keep the scores that the docs give."""

import pytest

from spacy_atomic_events import extract
from spacy_atomic_events.record.scoring import score_records
from spacy_atomic_events.training.semeval import splits

FLOORS = {
    "default": {"role": 83, "span": 77, "argument": 72, "negation": 69, "link": 45, "relation": 25, "clause": 89},
    "paper": {"role": 66, "clause": 87},
}


@pytest.mark.parametrize("model", FLOORS)
def test_scores_on_the_dev_set(corpora, model):
    _, dev = splits(corpora)
    scores = score_records(dev, list(extract([record["text"] for record in dev], model=model)))
    assert {name: scores[name]["f"] for name, floor in FLOORS[model].items() if scores[name]["f"] < floor} == {}
