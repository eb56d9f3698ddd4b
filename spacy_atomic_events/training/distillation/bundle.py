"""Put the encoder and a trained `paper` pipeline together as the package's weights."""

import shutil
from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path

from ...bundled import read_text_model
from ...encoder.targets import is_held_out
from ...event_model import EventModel
from ...labels import Record
from ...roles.correction import Correction
from ...roles.hybrid_hmm import HybridHMM
from ...stored.weights import read_weights, write_weights
from .tuning import HeldOut, calibrate, fit_connectives, tune_clauses, tune_graph, tune_streams

# Where tuning starts. "carried" and "negation" stay: the gold leaves out most shared subjects, and does not
# count 无法 or 未能 as negation, so scores cannot choose them.
SETTINGS = {
    "least": {"argument": 0.4, "link": 0.3, "carried": 0.1},
    "negation": [-8.0, 2.0],  # the logit to exceed with an odd number of negators before the predicate, and without
    "connective_weight": 0.75,
    "event": [1.0, 0.0],
    "argument": [0.0, 0.0, 1.0, 0.0, 0.0],
}


def bundle(encoder_file: Path, paper: Path, gold: Sequence[Record], output: Path) -> None:
    """`default` is `paper` with the encoder as a fourth stream, and every weight tuned again."""
    reader, encoder = read_text_model(encoder_file)
    state = read_weights("atomic event tagger", paper / "atomic_event_tagger" / "model.npz")
    state["clauses"] = read_weights("clause splitter", paper / "event_clause_splitter" / "model.npz")["clauses"]
    model = EventModel.from_state({**state, "reader": reader.to_state()}, HybridHMM())

    def save(name: str) -> None:
        write_weights(
            "bundled event model", {**model.to_state(), "reader": None, "encoder": None}, output / f"{name}.npz"
        )

    held_out, train = ([record for i, record in enumerate(gold) if is_held_out(i) == out] for out in (True, False))
    model.settings = deepcopy(SETTINGS)
    calibrate(HeldOut(held_out, encoder, model))
    save("paper")
    seen = HeldOut(train, encoder, model)
    fit_connectives(seen)
    model.encoder, model.encoder_weight, model.correction = encoder, 1.0, Correction.none()
    sentences = HeldOut(held_out, encoder, model)
    tune_clauses(sentences, seen)
    tune_streams(sentences)
    tune_graph(sentences)
    calibrate(sentences)
    save("default")
    shutil.copyfile(encoder_file, output / "encoder.npz")
