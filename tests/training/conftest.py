"""A small language of our own, as semantic dependency graphs, and a way to run the training commands on it."""

import random
from pathlib import Path

import pytest
import spacy
from spacy.cli.train import train

from spacy_atomic_events.training.__main__ import main
from spacy_atomic_events.training.corpus import write_jsonl
from spacy_atomic_events.training.semeval import DEV_SENTENCES, read_conll

ROOT = Path(__file__).parents[2]
AGENTS = ["老师", "工人", "医生", "记者", "学生", "警察", "经理", "邻居"]
TIMES = ["昨天", "今天", "上午", "去年", "晚上"]
PLACES = ["学校", "工厂", "医院", "车站", "北京", "上海"]
VERBS = ["检查", "购买", "修理", "寻找", "介绍", "搬运"]
PATIENTS = ["机器", "汽车", "电脑", "家具", "设备", "行李"]


def clause(rng, verb_at, governor):
    """Rows of word, tag, head and label."""
    return [
        (rng.choice(AGENTS), "NN", verb_at, "Agt"),
        (rng.choice(TIMES), "NT", verb_at, "Time"),
        ("在", "P", verb_at - 1, "mPrep"),
        (rng.choice(PLACES), "NN", verb_at, "Loc"),
        (rng.choice(VERBS), "VV", *governor),
        (rng.choice(PATIENTS), "NN", verb_at, "Pat"),
    ]


def write_conll(path, size, seed):
    rng, blocks = random.Random(seed), []
    for i in range(size):
        rows = clause(rng, 5, (0, "Root"))
        if i % 4 == 0:
            rows += [("，", "PU", 5, "mPunc"), *clause(rng, 12, (5, "eSucc"))]
        rows.append(("。", "PU", 5, "mPunc"))
        lines = (
            f"{n}\t{w}\t{w}\t{t}\t{t}\t_\t{head}\t{label}\t_\t_\n" for n, (w, t, head, label) in enumerate(rows, 1)
        )
        blocks.append("".join(lines))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(blocks), "utf-8")
    return path


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def conll_writer():
    return write_conll


@pytest.fixture
def toy_corpora(tmp_path):
    folder = tmp_path / "my corpora"
    for part, size in DEV_SENTENCES.items():
        write_conll(folder / "semeval2016" / "validation" / f"{part}.valid.conll", size, f"dev {part}")
        write_conll(folder / "semeval2016" / "test" / f"{part}.test.conll", 40, f"train {part}")
    return folder


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """A folder with gold.jsonl, and its split into train.spacy and dev.spacy."""
    folder = tmp_path_factory.mktemp("toy")
    write_jsonl(list(read_conll(write_conll(folder / "gold.conll", 100, 0))), folder / "gold.jsonl")
    run_step("import", folder / "gold.jsonl", "--output", folder / "train.spacy", "--dev", folder / "dev.spacy")
    return folder


def run_step(*arguments):
    main([str(argument) for argument in arguments])


@pytest.fixture(scope="session")
def step():
    return run_step


@pytest.fixture(scope="session")
def refusal():
    """The message with which a step exits."""

    def message(*arguments):
        with pytest.raises(SystemExit) as stop:
            run_step(*arguments)
        assert isinstance(stop.value.code, str)
        return stop.value.code

    return message


@pytest.fixture
def trained(tmp_path):
    """`spacy train` with one of configs/, on a folder's train.spacy and dev.spacy."""

    def model_best(config, data, overrides=None):
        paths = {f"paths.{part}": str(data / f"{part}.spacy") for part in ("train", "dev")}
        train(ROOT / "configs" / f"{config}.cfg", tmp_path / config, overrides=paths | (overrides or {}))
        return spacy.load(tmp_path / config / "model-best")

    return model_best
