"""A model file that is a sound archive, but whose contents do not fit each other."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.util import fix_random_seed

from spacy_atomic_events import AtomicEventsError, bundled, extract
from spacy_atomic_events.cli import main
from spacy_atomic_events.encoder.heads import HEADS
from spacy_atomic_events.encoder.network import build_text_encoder, freeze, start_afresh
from spacy_atomic_events.encoder.runtime import Lexicon
from spacy_atomic_events.roles.hierarchical.hmm import HierarchicalHMM
from spacy_atomic_events.roles.role_model import Clauses, Roles
from spacy_atomic_events.stored.weights import dump_weights, load_weights, read_weights, write_weights

TAGGER = "atomic event tagger"
OLD_TAGGER = "pipeline/atomic_event_tagger/model.npz"


@pytest.fixture(scope="module")
def newer(release, tmp_path_factory):
    """Narrow files of today's format: a text encoder, a tagger that holds it, and a hierarchical tagger."""
    folder, old = tmp_path_factory.mktemp("newer"), read_weights(TAGGER, release / OLD_TAGGER)
    fix_random_seed(0)
    start_afresh(network := build_text_encoder(16, 16, 16), lexicon := Lexicon(**old["encoder"]["lexicon"]))
    text_model = {"reader": old["reader"] | {"cleans": True}, "encoder": freeze(network, lexicon).to_state()}
    write_weights("text encoder", text_model, folder / "encoder.npz")
    write_weights(TAGGER, bundled.event_state("default") | text_model, folder / "hybrid.npz")

    paper, draw = bundled.event_state("paper"), np.random.default_rng(0).integers
    n_tags, bounds, roles = len(paper["tags"]) + 1, np.arange(0, 401, 8, dtype=np.int32), draw(6, size=400, dtype="i4")
    clauses = Clauses(
        draw(4, size=400, dtype="i4"), n_tags, np.zeros(400, "u4"), draw(9, size=400) == 0, bounds, bounds
    )
    (hmm := HierarchicalHMM()).fit(clauses, Roles.from_runs(roles, clauses))
    write_weights(TAGGER, paper | {"roles": hmm.to_state()}, folder / "hierarchical.npz")
    return folder


def outcomes(cases, tagger, *files):
    program = [sys.executable, "-X", "faulthandler", Path(__file__).with_name("altering.py")]
    done = subprocess.run([*program, str(cases), tagger, *files], capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{done.stdout.splitlines()[-1:]}\n{done.stderr}"
    found = Counter(line.rpartition(": ")[2] for line in done.stdout.splitlines())
    assert found.total() == cases * len(files)
    return set(found)


def test_any_altered_value_of_format_1_is_refused_or_harmless(release):
    files = [release / "pipeline/tokenizer/model.npz", *sorted(release.glob("pipeline/*event*/model.npz"))]
    assert len(files) == 4
    assert outcomes(80, release / OLD_TAGGER, *files) == {"refused", "harmless"}


def test_any_altered_value_of_format_2_is_refused_or_harmless(newer):
    files = [*sorted(newer.glob("*.npz")), *(bundled.FOLDER / f"{name}.npz" for name in ("default", "acquisition"))]
    assert outcomes(80, newer / "hybrid.npz", *files) == {"refused", "harmless"}


def test_any_altered_value_of_an_adapter_is_refused_or_harmless(newer, tmp_path, monkeypatch):
    transformers = pytest.importorskip("transformers")
    from spacy_atomic_events.encoder.transformer.network import Teacher

    sizes = {"hidden_size": 32, "num_hidden_layers": 1, "num_attention_heads": 2, "intermediate_size": 32}
    transformers.BertModel(transformers.BertConfig(vocab_size=50, **sizes)).save_pretrained(tmp_path / "bert")
    teacher = Teacher(str(tmp_path / "bert"), 1, HEADS, np.arange(0x10000, dtype=np.int32) % 50)
    write_weights("adapter", teacher.to_state(), tmp_path / "adapter.npz")
    monkeypatch.setenv("ATOMIC_EVENTS_BERT", str(tmp_path / "bert"))
    assert outcomes(80, newer / "hybrid.npz", tmp_path / "adapter.npz") == {"refused", "harmless"}


@pytest.mark.parametrize(
    ("path", "alter", "cause"),
    [
        ("encoder/lexicon/gram_rows", lambda own: own[:10], "has the shape [10] where"),
        ("encoder/lexicon/gram_rows", lambda own: own + 1, "which is not from 513 to"),
        ("encoder/layers/embed.E", lambda own: own[:100], "has 100 rows where"),
        ("encoder/layers/window.W", lambda own: own * np.nan, "holds nan"),
        ("encoder/layers/pair.E", lambda own: own.astype(float), "is of type float64 where float32"),
        ("encoder/layers/edges.W", None, "is missing"),
        ("encoder/heads", lambda own: own[1:], "has none called 'word_start'"),
        ("settings/least/link", None, "is missing"),
        ("clauses/order", str, "is '2' where 1 or 2 or 3 is needed"),
    ],
)
def test_the_error_names_the_cause_and_the_fix(newer, path, alter, cause):
    part = state = read_weights(TAGGER, newer / "hybrid.npz")
    *steps, key = path.split("/")
    for step in steps:
        part = part[step]
    value = part.pop(key)
    part |= {key: alter(value)} if alter else {}
    with pytest.raises(AtomicEventsError, match=f"^it is damaged: {path} .*{re.escape(cause)}.* save the model again"):
        load_weights(TAGGER, dump_weights(TAGGER, state), "it")


def test_a_changed_byte_anywhere_is_refused_or_changes_nothing(newer):
    data, rng, refused = (newer / "encoder.npz").read_bytes(), np.random.default_rng(0), 0
    intact = load_weights("text encoder", data)
    headers = np.array([found.start() for found in re.finditer(b"PK[\1\3\5]", data)])
    for at in (rng.choice(headers, 100) + rng.integers(0, 180, 100)) % len(data):
        try:
            state = load_weights("text encoder", data[:at] + bytes([data[at] ^ 1 << rng.integers(8)]) + data[at + 1 :])
        except AtomicEventsError:
            refused += 1
        else:
            np.testing.assert_equal(state, intact)
    assert refused


@pytest.fixture
def refusal(capsys, monkeypatch):
    """What the command says of a model."""
    monkeypatch.setattr(os, "environ", dict(os.environ))  # the command sets thread counts

    def message(model):
        assert main(["extract", "--text", "木匠修了灯笼。", "--model", str(model)]) == 2
        printed = capsys.readouterr()
        assert not printed.out
        return printed.err

    return message


def test_a_damaged_pipeline_is_refused_however_it_is_opened(release, tmp_path, refusal):
    folder = shutil.copytree(release / "pipeline", tmp_path / "pipeline")
    state = read_weights(TAGGER, tmp_path / OLD_TAGGER)
    del state["settings"]["connectives"]
    write_weights(TAGGER, state, tmp_path / OLD_TAGGER)
    message = f"{tmp_path / OLD_TAGGER} is damaged: settings/connectives is missing"
    for way in (spacy.load, lambda own: extract([], model=own), lambda own: extract([], slots=own)):
        with pytest.raises(AtomicEventsError, match=re.escape(message)):
            way(folder)
    assert message in refusal(folder)


def test_a_pipeline_whose_tagger_is_disabled_is_an_error(release, tmp_path, refusal):
    spacy.load(release / "pipeline", disable=["atomic_event_tagger"]).to_disk(tmp_path)
    assert "no atomic_event_tagger that runs. Enable it with nlp.enable_pipe" in refusal(tmp_path)
