"""`atomic-events train` and `atomic-events evaluate`."""

import io
import itertools
import json
import os
import random
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pytest

import spacy_atomic_events
from spacy_atomic_events import extract
from spacy_atomic_events.cli import main
from spacy_atomic_events.components.rehearsal import general_sentences
from spacy_atomic_events.encoder.runtime import TextEncoding
from spacy_atomic_events.training.adapting import hold_out

BODIES, FIRMS = (
    ["市监局", "法院", "环保局", "税务局", "海关"],
    ["远方科技", "蓝海集团", "星河药业", "东山矿业", "这家超市"],
)
FINES = list(itertools.product(BODIES, FIRMS, ["五万元", "30万元", "两千元", "1.5亿元"]))
random.Random(0).shuffle(FINES)
# The bundled model has the firm as the other party, and the sum as an amount or a patient.
EVENTS = [f"@ {a}对{b}罚款{c}。\n罚款|A={a}|P={b}|I={c}" for a, b, c in FINES]
SLOTS = [f"[{a} 机关]对[{b} 对象]罚款[{c} 金额]。" for a, b, c in FINES]


def command(*arguments):
    """The status, standard output and standard error."""
    with patch.dict(os.environ), redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main([str(argument) for argument in arguments])
    return status, out.getvalue(), err.getvalue()


def written(path, lines):
    path.write_text("\n".join(lines), "utf-8")
    return path


def rows_of(printed):
    rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in printed.splitlines() if line[:1] == "|")
    return {name: [float(cell.replace(",", "")) for cell in cells] for name, *cells in list(rows)[2:]}


@pytest.fixture(scope="module")
def tuned(tmp_path_factory):
    """The folder that ten sentences give, and what the command printed."""
    work = tmp_path_factory.mktemp("tuned")
    status, out, err = command("train", written(work / "labels.txt", EVENTS[:10]), "--output", work / "model")
    assert status == 0, err
    return work / "model", out, err


def test_ten_sentences_teach_a_convention(tuned, tmp_path):
    folder, out, err = tuned
    assert "from 8 texts, with 2 more held out" in err and "100%" in err and f"--model {folder}" in err
    held_out, before, after = rows_of(out)["circumstance"]
    assert (held_out, before) == (2, 0) and after > 60
    unseen = written(tmp_path / "unseen.txt", EVENTS[50:])
    old, new = (rows_of(command("evaluate", unseen, "--model", model)[1]) for model in ("default", folder))
    assert old["circumstance"][-1] < 20 and new["circumstance"][-1] > 80 and new["argument"][-1] > 90


def test_the_result_encodes_each_text_once(tuned, nlp):
    model = spacy_atomic_events.load(tuned[0])
    encoder = model.get_pipe("atomic_event_tagger").events.encoder
    assert model.tokenizer.encoder is encoder is model.get_pipe("event_clause_splitter").encoder
    assert encoder is not nlp.tokenizer.encoder
    for run in (model, lambda text: list(extract([text], model=tuned[0]))):
        with patch.object(TextEncoding, "_lower", autospec=True, side_effect=TextEncoding._lower) as lower:
            run("工人们昨天修好了桥，村民又能进城了。")
        assert lower.call_count == 1


def test_words_tags_names_and_events_of_other_text_stay(tuned, nlp):
    lines = (Path(__file__).parents[2] / "data/labels/written-news.txt").read_text("utf-8").splitlines()
    texts = [line[2:] for line in lines if line[:1] == "@" and line[2:] not in general_sentences()][:100]

    def found(pipeline):
        docs = list(pipeline.pipe(texts))
        records = [doc._.event_data["record"] for doc in docs]
        yield {(i, token.idx, token.text, token.tag_) for i, doc in enumerate(docs) for token in doc}
        yield {(i, own["start"], own["end"]) for i, record in enumerate(records) for own in record.get("mentions", ())}
        yield {(i, own["predicate"]["start"]) for i, record in enumerate(records) for own in record["events"]}

    for old, new, least in zip(found(nlp), found(spacy_atomic_events.load(tuned[0])), (0.94, 0.8, 0.9), strict=True):
        assert len(old & new) > least * max(len(old), len(new))


def test_slots_need_only_labelled_sentences(tmp_path):
    labels, folder = written(tmp_path / "fines.txt", SLOTS[:40]), tmp_path / "fines"
    status, out, err = command("train", labels, "--output", folder, "--trigger", "罚款")
    assert status == 0 and "Learning slots" in err
    assert rows_of(out)["slot: 金额"][:2] == [8, 0] and rows_of(out)["slot"][2] > 90
    for options in ({"slots": folder}, {"model": folder}):
        fined, other = extract(["海关对蓝海集团罚款八万元。", "法院对蓝海集团表示感谢。"], **options)
        assert {own["role"]: own["text"] for own in fined["slots"]} == {
            "机关": "海关",
            "对象": "蓝海集团",
            "金额": "八万元",
        }
        assert other["slots"] == []
    assert rows_of(command("evaluate", labels, "--slots", folder)[1])["slot"][-1] > 90
    status, _, err = command("evaluate", labels)
    assert status == 2 and "this model finds none" in err


def test_corrected_records_with_events_and_slots_go_on_from_a_tuned_model(tuned, tmp_path):
    records = extract([f"{firm}拟以{sum_}收购一家工厂。" for _, firm, sum_ in FINES[:12]], slots="acquisition")
    labels = written(tmp_path / "deals.jsonl", map(json.dumps, records))
    options = "--model", tuned[0], "--epochs", 1, "--hold-out", 0, "--output", tmp_path / "new" / "model"
    status, out, err = command("train", labels, *options)
    assert (status, out) == (0, "") and "events and slots" in err and "no scores" in err
    assert {"argument", "slot"} <= rows_of(command("evaluate", labels, "--model", options[-1])[1]).keys()


def test_evaluate_names_each_mistake_by_file_and_line(tmp_path):
    right, wrong = "@ 工人修理机器。\n修理|A=工人|P=机器", "@ 医生检查设备。\n检查|not|future|P=医生|P=设备"
    status, out, _ = command("evaluate", labels := written(tmp_path / "own.txt", [right, wrong]), "--errors")
    assert status == 0 and rows_of(out)["argument"] == [4, 75, 75, 75]
    assert out.split("\n\n")[0].split("\n  ") == [
        f"{labels}:3: 医生检查设备。",
        "wrong argument: 检查 A=医生",
        "missed argument: 检查 P=医生",
        "missed negation: 检查",
        "missed modality: 检查 future",
    ]
    assert "missed" not in command("evaluate", labels)[1]


def test_brackets_are_scored_on_their_phrases_alone(tmp_path):
    _, out, _ = command("evaluate", written(tmp_path / "own.txt", ["[工人 A][修理 Pred][机器 L]。"]), "--errors")
    assert list(rows_of(out)) == ["phrase"] and "missed phrase: L=机器" in out


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        ([EVENTS[0], "@ 他来了。", "来|A=她"], [], "own.txt:4: '她' is not in the sentence"),
        (["今天下雨了。"], [], "No phrase is annotated"),
        (EVENTS[:5], ["--hold-out", 1], "lower --hold-out"),
        (EVENTS[:5], ["--trigger", "罚款"], "the labels have none"),
        (EVENTS[:5], ["--model", "paper"], "no small text encoder"),
        (EVENTS[:5], ["--model", "absent"], "not a saved pipeline"),
        (EVENTS[:5], ["absent.txt"], "Cannot read absent.txt"),
        (EVENTS[:5], ["--output", "."], "is not a saved model"),
        (EVENTS[:5], ["--output", "own.txt/model"], "Cannot write"),
        (SLOTS[:5], ["--trigger", "任命"], "任命"),
    ],
)
def test_what_cannot_be_trained_on_is_explained_and_nothing_is_written(tmp_path, monkeypatch, lines, options, cause):
    monkeypatch.chdir(tmp_path)
    status, out, err = command("train", written(Path("own.txt"), lines), "--output", "model", *options)
    assert (status, out) == (2, "") and cause in err
    assert [path.name for path in tmp_path.iterdir()] == ["own.txt"]


def test_a_repeated_text_is_held_out_on_one_side():
    seen, held_out = hold_out([{"text": str(i % 50)} for i in range(100)], 0.2)
    assert len(held_out) == 20 and {own["text"] for own in seen}.isdisjoint(own["text"] for own in held_out)
