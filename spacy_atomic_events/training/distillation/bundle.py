"""Put the encoder and a trained `paper` pipeline together as the package's weights."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from ...labels import Record
from ...models.bundled import read_text_model
from ...models.event_model import EventModel
from ...models.hybrid_hmm import HybridHMM
from ...models.weights import read_weights, write_weights
from .tuning import HeldOut, calibrate, tune_graph, tune_streams


def bundle(encoder_file: Path, paper: Path, held_out: Sequence[Record], output: Path) -> None:
    """`default` is `paper` with the encoder as a fourth stream, and every weight tuned again."""
    reader, encoder = read_text_model(encoder_file)
    state = read_weights("atomic event tagger", paper / "atomic_event_tagger" / "model.npz")
    state["clauses"] = read_weights("clause splitter", paper / "event_clause_splitter" / "model.npz")["clauses"]
    model = EventModel.from_state({**state, "reader": reader.to_state()}, HybridHMM())

    def save(name: str) -> None:
        write_weights(
            "bundled event model", {**model.to_state(), "reader": None, "encoder": None}, output / f"{name}.npz"
        )

    calibrate(HeldOut(held_out, encoder, model))
    save("paper")
    model.encoder, model.encoder_weight = encoder, 1.0
    sentences = HeldOut(held_out, encoder, model)
    tune_streams(sentences)
    tune_graph(sentences)
    calibrate(sentences)
    save("default")
    shutil.copyfile(encoder_file, output / "encoder.npz")
