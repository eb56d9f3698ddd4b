"""spaCy's own commands, on our configs and data."""

from pathlib import Path

import pytest
from spacy.cli.debug_config import debug_config
from spacy.cli.debug_data import debug_data
from spacy.cli.evaluate import evaluate

import spacy_atomic_events
from spacy_atomic_events.training.corpus import write_jsonl

CONFIGS = sorted((Path(__file__).parents[2] / "configs").glob("*.cfg"))
WORDS = ["老师", "工人", "医生", "记者", "学生", "警察", "经理", "邻居", "司机", "厨师", "律师", "客人"]
PAIRS = [(one, other) for one in WORDS for other in WORDS]


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_debug_config(config, capsys):
    debug_config(config)
    assert "Config is valid" in capsys.readouterr().out


def checked_data(config, train, dev, capsys):
    debug_data(config, config_overrides={"paths.train": str(train), "paths.dev": str(dev)}, silent=False)
    return capsys.readouterr().out


def test_debug_data_on_brackets(root, step, tmp_path, capsys):
    (tmp_path / "own.txt").write_text("\n".join(f"[{a} A][找到 Pred]了[{b} P]。" for a, b in PAIRS), "utf-8")
    step(
        "import", tmp_path / "own.txt", "--output", train := tmp_path / "a.spacy", "--dev", dev := tmp_path / "b.spacy"
    )
    assert "116 training docs" in checked_data(root / "configs/finetune.cfg", train, dev, capsys)


def test_debug_data_on_slots(root, tmp_path, capsys):
    records = [{"text": f"{a}收购了{b}。", "slots": [{"role": "buyer", "start": 0, "end": 2}]} for a, b in PAIRS]
    write_jsonl(records, path := tmp_path / "own.jsonl")
    assert "144 training docs" in checked_data(root / "configs/roles.cfg", path, path, capsys)


def test_evaluate_prints_event_scores(nlp, toy, tmp_path, capsys):
    nlp.to_disk(tmp_path)
    scores = evaluate(str(tmp_path), toy / "dev.spacy", spans_key="atomic_events", silent=False)
    by_measure = scores["spans_atomic_events_per_type"]
    assert scores["spans_atomic_events_f"] == by_measure["argument"]["f"] > 0.7 and by_measure["event"]["f"] > 0.7
    assert f"{100 * scores['spans_atomic_events_f']:.2f}" in capsys.readouterr().out


def test_analyze_pipes_knows_of_our_tokenizers_tags(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    for own in (nlp, spacy_atomic_events.load(tmp_path)):
        assert own.analyze_pipes()["problems"] == {"event_clause_splitter": [], "atomic_event_tagger": []}
    assert nlp.get_factory_meta("atomic_event_tagger").requires == ["token.tag"]
