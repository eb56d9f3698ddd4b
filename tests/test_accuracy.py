"""The bundled weights keep the scores that the docs give."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from spacy_atomic_events import AtomicEventsError, extract, load
from spacy_atomic_events.record.event_scoring import score_events
from spacy_atomic_events.record.notation import read_notation
from spacy_atomic_events.record.scoring import score_records
from spacy_atomic_events.training.oee import score_oee, texts_of_oee
from spacy_atomic_events.training.semeval import splits

MEASURES = ("argument", "whole", "embedded", "party", "circumstance", "negation", "modality", "link", "relation")
FLOORS = {
    "default": dict(zip(MEASURES, (74.5, 52, 56, 64, 62, 81, 60, 63, 48), strict=True)),
    "accurate": {"argument": 83.5, "whole": 64, "embedded": 69, "modality": 70, "link": 73},
}
SEMEVAL_FLOORS = {"default": {"role": 79.5, "argument": 69, "clause": 87.5}, "paper": {"role": 65, "clause": 87}}


def short_of(floors, scores):
    return {name: scores[name]["f"] for name, floor in floors.items() if scores[name]["f"] < floor}


def found_in(gold, model):
    return list(extract([record["text"] for record in gold], model=model))


@pytest.mark.parametrize("model", FLOORS)
def test_scores_on_modern_text(model):
    if not (folder := os.environ.get("ATOMIC_EVENTS_DEV")):
        pytest.skip("needs the labelled development set: set ATOMIC_EVENTS_DEV to its folder")
    if model == "accurate":
        pytest.importorskip("transformers", reason="needs the accurate extra")
    gold = [record for path in sorted(Path(folder).glob("*.txt")) for record in read_notation(path)]
    try:
        records = found_in(gold, model)
    except AtomicEventsError as error:
        if "Cannot get the transformer" not in str(error):
            raise
        pytest.skip("needs to download bert-base-chinese")
    assert short_of(FLOORS[model], score_events(gold, records)) == {}
    triples = load(model)("两名工人昨天修好了锅炉。")._.event_graph.triples()
    assert triples == [("两名工人", "修好", "锅炉")]


@pytest.mark.parametrize("model", SEMEVAL_FLOORS)
def test_scores_on_the_gold_derived_from_semeval(corpora, model):
    _, dev = splits(corpora)
    assert short_of(SEMEVAL_FLOORS[model], score_records(dev, found_in(dev, model))) == {}


def test_scores_on_financial_commentary(corpora):
    assert score_oee(corpora, extract(texts_of_oee(corpora)))["f"] >= 71


def test_without_its_extra_the_accurate_model_names_the_fix():
    code = "import sys; sys.modules['torch'] = None; from spacy_atomic_events.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "extract", "--text", "雨停了", "--model", "accurate"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode and "[accurate]" in done.stderr and "Traceback" not in done.stderr
