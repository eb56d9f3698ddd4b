"""Each config, and each recipe of docs/training.md, on a few sentences."""

import json
import re
import shutil

import numpy as np
import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin

import spacy_atomic_events
from spacy_atomic_events.record.scoring import score_records
from spacy_atomic_events.training.annotations import read_annotations
from spacy_atomic_events.training.corpus import write_docbin, write_jsonl
from spacy_atomic_events.training.evaluation import annotate, records_of

TAGGER = "atomic_event_tagger"


def f_of(nlp, data, measure="role", *, raw=True):
    gold = read_annotations([data / "dev.spacy"])
    return score_records(gold, records_of(annotate(nlp, gold, raw=raw)))[measure]["f"]


def rewritten(toy, folder, change):
    for part in ("train", "dev"):
        write_docbin([change(record) for record in read_annotations([toy / f"{part}.spacy"])], folder / f"{part}.spacy")
    return folder


def without_times(record):
    """A convention that the bundled model does not have, annotated as brackets would: phrases only."""
    spans = [span for span in record["spans"] if span["role"] != "T"]
    return {key: record[key] for key in ("text", "words", "tags")} | {"spans": spans}


def test_the_clause_splitter_trains_alone(trained, toy):
    nlp = trained("clauses", toy, {"initialize.components.event_clause_splitter.order": 3})
    assert nlp.get_pipe("event_clause_splitter").to_state()["clauses"]["order"] == 3
    clauses = nlp("学生上午在学校修理电脑，工人晚上在车站搬运行李。").spans["event_clauses"]
    assert [clause.text[:2] for clause in clauses] == ["学生", "工人"]


def test_the_papers_model_trains_without_clauses_if_the_splitter_is_frozen(trained, toy, tmp_path):
    data = rewritten(toy, tmp_path, without_times)
    with pytest.raises(spacy_atomic_events.AtomicEventsError, match="event_clauses"):
        trained("paper", data)
    with pytest.warns(UserWarning, match="no example of T"):
        nlp = trained("paper", data, {"training.frozen_components": ["event_clause_splitter"]})
    assert f_of(nlp, data, raw=False) > 95


def test_fine_tuning_starts_from_the_bundled_weights_and_learns_a_convention(trained, toy, nlp, tmp_path):
    data = rewritten(toy, tmp_path, without_times)
    bundled = nlp.get_pipe(TAGGER).to_state()
    tuned = trained("finetune", data, {"training.max_steps": 40, "training.eval_frequency": 20})
    assert f_of(tuned, data) > max(95, f_of(nlp, data))
    state = tuned.get_pipe(TAGGER).to_state()
    np.testing.assert_equal(state["roles"], bundled["roles"])
    old, new = (own["encoder"]["layers"]["semantic.W"].ravel() for own in (bundled, state))
    assert 0.9 < np.corrcoef(old, new)[0, 1] < 1
    assert tuned.tokenizer.encoder is tuned.get_pipe(TAGGER).events.encoder


def test_a_fine_tune_on_ten_sentences_ends_in_its_last_checkpoint(trained, step, tmp_path):
    lines = [
        f"[{who} P][修理 Pred]了[{what} A]。"
        for who in ("工人", "学生")
        for what in ("车", "门", "桌子", "电脑", "机器")
    ]
    (tmp_path / "own.txt").write_text("\n".join(lines), "utf-8")
    step("import", tmp_path / "own.txt", "--output", tmp_path / "train.spacy", "--dev", tmp_path / "dev.spacy")
    best, last = trained("finetune", tmp_path), spacy.load(tmp_path / "finetune" / "model-last")
    assert f_of(best, tmp_path) == 100
    assert best.tokenizer.encoder is last.tokenizer.encoder is last.get_pipe(TAGGER).events.encoder


def test_an_encoder_of_another_shape_trains_from_random_weights(trained, toy):
    overrides = {
        f"initialize.components.{TAGGER}.encoder": "random",
        f"components.{TAGGER}.model.width": 32,
        f"components.{TAGGER}.model.hidden": 32,
        "training.optimizer.learn_rate": 0.005,
        "training.max_steps": 60,
        "training.eval_frequency": 60,
    }
    nlp = trained("finetune", toy, overrides)
    assert nlp.get_pipe(TAGGER).to_state()["encoder"]["shape"]["hidden"] == 32
    assert f_of(nlp, toy, "argument") > 90  # only the encoder finds edges


@pytest.mark.parametrize("weights", ["default", "paper"])
def test_the_docs_recipe_trains_our_component_alone_on_another_tag_set(root, toy, tmp_path, monkeypatch, weights):
    renamed = {"NN": "n", "NT": "t", "VV": "v", "P": "p", "PU": "w"}
    data = rewritten(toy, tmp_path, lambda record: {**record, "tags": [renamed[tag] for tag in record["tags"]]})
    theirs = spacy.blank("zh")
    tag_of = {t.text: t.tag_ for doc in DocBin().from_disk(data / "train.spacy").get_docs(theirs.vocab) for t in doc}
    ruler = theirs.add_pipe("attribute_ruler")
    for word, tag in tag_of.items():
        ruler.add([[{"ORTH": word}]], {"TAG": tag})
    monkeypatch.chdir(tmp_path)
    theirs.to_disk("my_pipeline")
    [recipe] = re.findall(
        r"```python\n(import spacy\nfrom.*?)```", (root / "docs/training.md").read_text("utf-8"), re.S
    )
    exec(recipe.replace('"default"', repr(weights)), {})

    nlp = spacy.load("my_pipeline_with_events")
    assert nlp.get_pipe("attribute_ruler").patterns == spacy.load("my_pipeline").get_pipe("attribute_ruler").patterns
    assert nlp.get_pipe(TAGGER).to_state()["tags"] == sorted(renamed.values())
    doc = nlp(Doc(nlp.vocab, ["医生", "昨天", "在", "车站", "寻找", "行李", "。"], [False] * 7))
    assert [token._.atomic_role for token in doc] == ["A", "T", "N", "L", "Pred", "P", "N"]


def test_a_pipeline_on_pkusegs_words(root, step, toy, tmp_path):
    step("pkuseg", toy / "gold.jsonl", tmp_path / "pkuseg", "--iterations", 3)
    config = spacy.util.load_config(root / "configs/pkuseg.cfg", {"paths.pkuseg": str(tmp_path / "pkuseg")})
    nlp = spacy.util.load_model_from_config(config, auto_fill=True)
    nlp.initialize()  # as spacy assemble does
    nlp.to_disk(tmp_path / "pipeline")
    shutil.rmtree(tmp_path / "pkuseg")
    step("evaluate", tmp_path / "pipeline", toy / "dev.spacy", "--output", tmp_path / "scores.json")
    scores = json.loads((tmp_path / "scores.json").read_text("utf-8"))["raw"]
    assert scores["word"]["f"] > 90 and scores["role"]["f"] > 70


def test_no_gold_label_reaches_a_prediction(paper_nlp, toy):
    gold = list(srsly.read_jsonl(toy / "gold.jsonl"))[:10]
    bare = [{key: record[key] for key in ("text", "words", "tags")} for record in gold]
    assert records_of(annotate(paper_nlp, gold, raw=False)) == records_of(annotate(paper_nlp, bare, raw=False))


def test_gold_tags_are_not_tagged_over():
    nlp = spacy_atomic_events.load("paper")
    nlp.add_pipe("atomic_pos_tagger", first=True)
    [doc] = annotate(nlp, [{"text": "我们出发", "words": ["我们", "出发"], "tags": ["VV", "NN"]}], raw=False)
    assert [token.tag_ for token in doc] == ["VV", "NN"]


def test_the_clause_table_has_each_order_and_feature_set(step, toy, capsys):
    step("clauses-table", toy / "train.spacy", toy / "dev.spacy")
    rows = [line.strip("| ").split(" | ") for line in capsys.readouterr().out.splitlines()[2:]]
    assert [row[:2] for row in rows[:6]] == [[name, order] for name in ("The paper's", "Ours") for order in "123"]
    assert len(rows) == 7 and all(float(row[2]) > 90 for row in rows)


def test_steps_refuse_what_they_cannot_use(refusal, toy, tmp_path):
    assert "configs/paper.cfg" in refusal("paper-table", "default", toy / "dev.spacy")
    write_jsonl([without_times(record) for record in read_annotations([toy / "dev.spacy"])], tmp_path / "dev.jsonl")
    assert '"clauses"' in refusal("clauses-table", toy / "train.spacy", tmp_path / "dev.jsonl")
    assert "1 or more" in refusal("pkuseg", toy / "dev.spacy", tmp_path, "--iterations", 0)
    write_jsonl(read_annotations([toy / "dev.spacy"])[:9], tmp_path / "few.jsonl")
    assert "there are 9" in refusal("pkuseg", tmp_path / "few.jsonl", tmp_path)
