"""The whole `default` workflow at toy size: a BERT of one small layer, a few sentences, and only open corpora."""

import json
import shlex
import shutil

import numpy as np
import pytest
from weasel.util import load_project_config

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError, bundled, extractor
from spacy_atomic_events.record.notation import blocks
from spacy_atomic_events.stored.weights import read_weights
from spacy_atomic_events.training.distillation.__main__ import main
from spacy_atomic_events.training.distillation.sources import digest_of, labelled_records

transformers = pytest.importorskip("transformers", reason="needs the teacher extra")
pytest.importorskip("torch", reason="needs the teacher extra")
pytest.importorskip("opencc", reason="needs the teacher extra")

RAW = [
    "渔民清早把船开出了港口。",
    "这座桥在去年的洪水中倒塌了。",
    "评审专用的句子绝不可以进入训练数据。",
    "收购方以十亿元买下了那家老牌的造船厂。",
]


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    for name in ("data/labels", "data/sentences", "open/raw", "open/fewfc", "bert"):
        (folder / name).mkdir(parents=True)
    lines = (root / "data/labels/written-news.txt").read_text("utf-8").splitlines()
    notation = "".join(f"@ {text}\n" + "".join(f"{line}\n" for line in own) for _, text, own in blocks(lines)[:60])
    (folder / "data/labels/written.txt").write_text(notation, "utf-8")
    (folder / "data/sentences/plain.txt").write_text("木匠锯木头。\n", "utf-8")
    (folder / "data/excluded.txt").write_text(digest_of(RAW[2][:-1]) + "\n", "utf-8")
    (folder / "open/raw/news.txt").write_text("\n".join(RAW), "utf-8")
    (folder / "open/fewfc/a.json").write_text(json.dumps({"content": RAW[3], "events": [{"type": "收购"}]}), "utf-8")
    vocabulary = ["[PAD]", "[unused1]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *sorted(set(notation) - set(" \n"))]
    (folder / "bert/vocab.txt").write_text("\n".join(vocabulary), "utf-8")
    transformers.set_seed(0)
    sizes = {"hidden_size": 32, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 32}
    transformers.BertModel(transformers.BertConfig(vocab_size=len(vocabulary), **sizes)).save_pretrained(
        folder / "bert"
    )
    spacy_atomic_events.load().to_disk(folder / "words")
    shutil.copy(root / "project.yml", folder)
    run(folder)
    return folder


def run(folder, *names):
    settings = {"corpora": "open", "words_from": "words", "transformer": str(folder / "bert")}
    settings |= {"teacher_epochs": 6, "student_epochs": 2}
    config = load_project_config(folder, overrides={f"vars.{key}": value for key, value in settings.items()})
    commands = {command["name"]: command for command in config["commands"]}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name in names or config["workflows"]["default"]:
            main(shlex.split(commands[name]["script"][0])[3:])
            assert all((folder / output).exists() for output in commands[name]["outputs"])


@pytest.fixture
def rebuilt(project, monkeypatch):
    monkeypatch.setattr(bundled, "FOLDER", project / "training/weights")
    for cached in (caches := (bundled.text_model, bundled.encoder_of, extractor._bundled_stages)):
        cached.cache_clear()
    yield
    for cached in caches:
        cached.cache_clear()


@pytest.mark.parametrize("model", ["default", "accurate"])
def test_the_weights_that_it_makes_give_records_and_docs_alike(rebuilt, model):
    [record] = spacy_atomic_events.extract(RAW[:1], model=model)
    assert record["sentences"] == [{"start": 0, "end": len(RAW[0])}]
    from_doc = spacy_atomic_events.load(model)(RAW[0])._.event_graph.to_dict()
    # PyTorch's last digits can differ between calls, and a toy's scores lie close to every threshold.
    assert from_doc == record if model == "default" else from_doc["sentences"] == record["sentences"]


def test_what_is_scored_on_is_left_out(project):
    sentences = (project / "training/encoder/sentences.txt").read_text("utf-8")
    assert [text[:-1] in sentences for text in RAW] == [True, True, False, False]
    assert "木匠锯木头" in sentences


def test_resuming_keeps_what_is_done_and_notices_changed_sentences(project, tmp_path, capsys):
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)
    work = tmp_path / "training/encoder"
    [shard] = work.glob("labels/*.npz")
    before = shard.stat().st_mtime_ns, (work / "encoder.npz").read_bytes()
    run(tmp_path, "label", "distil")
    assert (shard.stat().st_mtime_ns, (work / "encoder.npz").read_bytes()) == before
    (work / "sentences.txt").write_text("渡船靠岸了。\n", "utf-8")
    run(tmp_path, "label", "distil")
    [new] = work.glob("labels/*.npz")
    assert read_weights("shard of labels", new)["texts"] == ["渡船靠岸了。"]
    assert "Starting again" in capsys.readouterr().out
    assert np.isfinite(read_weights("text encoder", work / "encoder.npz")["encoder"]["layers"]["window.W"]).all()


def test_every_label_finds_its_sentence_in_the_corpora(root, corpora):
    assert sum(1 for _ in labelled_records(root / "data/labels", corpora)) == 11501


def test_a_corpus_that_differs_is_named(root, tmp_path):
    (tmp_path / "raw").mkdir()
    (tmp_path / "raw/news.txt").write_text("别的文字。\n", "utf-8")
    with pytest.raises(AtomicEventsError, match="news.txt is not the text"):
        list(labelled_records(root / "data/labels", tmp_path))
