"""Fit the clause splitter and the HMM behind each encoder, and write the package's weights."""

import shutil
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path

import numpy as np

from ...bundled import read_text_model
from ...clauses.svm import ClauseSVM
from ...encoder.loading import encoder_from_state
from ...encoder.protocol import Encoder
from ...encoder.targets import is_held_out
from ...event_model import EventModel
from ...fitting import fit_roles
from ...labels import Record
from ...roles.correction import Correction
from ...roles.hybrid_hmm import HybridHMM
from ...stored.weights import read_weights, write_weights
from ...text.words import TagSet
from .tuning import Labelled, calibrate, tune_graph, tune_streams

# Where tuning starts.
SETTINGS = {"least": {"argument": 0.4, "link": 0.4}, "bonuses": {}, "event": [1.0, 0.0], "argument": [0, 0, 1.0, 0.0]}


def bundle(work: Path, gold: Sequence[Record], paper: Path | None, output: Path) -> None:
    """`default`; `accurate` if the teacher is in `work`; and `paper` if a trained pipeline is given for it."""
    latest = work / ("refined.npz" if (work / "refined.npz").exists() else "encoder.npz")
    reader, student = read_text_model(latest)
    held_out, train = ([record for i, record in enumerate(gold) if is_held_out(i) == out] for out in (True, False))
    counted = EventModel(
        reader, ClauseSVM(), TagSet(()), HybridHMM(), Correction.none(), np.zeros(0), None, 0.0, deepcopy(SETTINGS)
    )
    seen = Labelled(train, student, counted)
    words = seen.words()
    counted.clauses.fit(words, clause_bounds := seen.gold_clauses(words))
    fit_roles(counted, words, clause_bounds, seen.gold_roles(words), correction=False)

    def tune(name: str, encoder: Encoder) -> None:
        model = deepcopy(counted)
        model.encoder, model.encoder_weight = encoder, 4.0
        sentences = Labelled(held_out, encoder, model)
        for step in (tune_streams, tune_graph, calibrate):
            step(sentences)
        _save(model, output / f"{name}.npz")

    tune("default", student)
    shutil.copyfile(latest, output / "encoder.npz")
    if (work / "teacher.npz").exists():
        tune("accurate", encoder_from_state(read_weights("adapter", work / "teacher.npz")))
        shutil.copyfile(work / "teacher.npz", output / "adapter.npz")
    if paper is not None:
        state = read_weights("atomic event tagger", paper / "atomic_event_tagger" / "model.npz")
        state["clauses"] = read_weights("clause splitter", paper / "event_clause_splitter" / "model.npz")["clauses"]
        model = EventModel.from_state(
            {**state, "reader": reader.to_state(), "settings": deepcopy(SETTINGS)}, HybridHMM()
        )
        calibrate(Labelled(held_out, student, model))
        _save(model, output / "paper.npz")


def _save(model: EventModel, path: Path) -> None:
    write_weights("bundled event model", {**model.to_state(), "reader": None, "encoder": None}, path)
