"""The text encoder as a Thinc model, and the conversion to and from the run-time `TextEncoder`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from thinc.api import Model

from ..errors import AtomicEventsError
from ..kernels.learning import scatter_rows
from ..kernels.pairs import pair_features
from .blocks import bilstm, edge_scorer, phrase_context, window, with_dropout
from .heads import BLOCK, HEADS, Heads, Level
from .layers import affine, embedding
from .protocol import UnitPhrases
from .quantize import quantize_rows
from .runtime import Lexicon, TextEncoder

# As multiples of the dropout rate. Bigrams, in the second column, are what the network would memorise with.
_ROW_DROPOUT = np.array([0.25, 2, 0.5, 0.5, 0.5, 0.5])

Logits = dict[Level, np.ndarray]  # a row a unit, or for edges a row a pair


@dataclass
class Inputs:
    rows: np.ndarray  # Lexicon.rows
    sentences: np.ndarray  # bounds, in units
    phrases: UnitPhrases
    pairs: np.ndarray  # candidate_pairs


def build_text_encoder(width: int = 128, hidden: int = 96, edge_width: int = 96) -> Model[Inputs, Logits]:
    """`width` is that of the embeddings, `hidden` of each LSTM direction, `edge_width` of the edge scorer.

    The model gets its layers from `start_afresh` or `thaw`, which know the heads.
    """
    if any(size <= 0 or size % BLOCK for size in (width, hidden, edge_width)):
        raise AtomicEventsError("The encoder's kernels work in blocks: make each width a multiple of 16.")
    shape = {"width": width, "hidden": hidden, "edge_width": edge_width}
    return Model("text_encoder", _forward, attrs={"dropout_rate": 0.0, "shape": shape})


def _lay_out(model: Model, heads: Heads, *, context: bool) -> None:
    """Weights of format version 1 have no `context`."""
    width, hidden, edge_width = (model.attrs["shape"][key] for key in ("width", "hidden", "edge_width"))
    over_phrases = max(BLOCK, hidden // 2 // BLOCK * BLOCK)
    features = pair_features(len(heads.kinds), sum(head.linked for head in heads) > 1)
    phrase_width = width + 2 * over_phrases if context else 4 * hidden
    parts = {
        "embed": embedding("embed", width),
        "window": with_dropout(window(width)),
        "lower": with_dropout(bilstm("lower", width, hidden)),
        "upper": with_dropout(bilstm("upper", 2 * hidden, hidden)),
        "lexical": affine("lexical", width + 2 * hidden, heads.padded_width("lexical")),
        "semantic": affine("semantic", 2 * hidden, heads.padded_width("semantic")),
        "scorer": edge_scorer(phrase_width, edge_width, features, BLOCK),
    }
    if context:
        parts["context"] = phrase_context(4 * hidden + _kind_inputs(heads), width, over_phrases)
    model.layers[:] = parts.values()
    model.set_ref("context", None)
    for name, part in parts.items():
        model.set_ref(name, part)
    model.attrs["heads"] = heads.to_state()


def _kind_inputs(heads: Heads) -> int:
    return -(-len(heads.kinds) // BLOCK) * BLOCK


def _forward(model: Model, inputs: Inputs, is_train: bool) -> tuple[Logits, Callable]:
    back: dict[str, Callable] = {}

    def run(name: str, x: Any) -> np.ndarray:
        y, back[name] = model.get_ref(name)(x, is_train)
        return y

    # Dropping whole rows teaches the network what to do with a bigram or a word that it does not know.
    kept = np.random.random(inputs.rows.shape) >= is_train * model.attrs["dropout_rate"] * _ROW_DROPOUT
    x = run("window", (run("embed", inputs.rows * kept), inputs.sentences))
    lower = run("lower", (x, inputs.sentences))
    upper = run("upper", (lower, inputs.sentences))
    edges, back_edges = _edges(model, upper, inputs, is_train)

    def backprop(d: Logits) -> None:
        d_x, d_lower = np.hsplit(back["lexical"](d["lexical"]), [x.shape[1]])
        d_upper = back_edges(d["edges"], back["semantic"](d["semantic"]))
        back["embed"](back["window"](d_x + back["lower"](d_lower + back["upper"](d_upper))))

    return {
        "lexical": run("lexical", np.hstack([x, lower])),
        "semantic": run("semantic", upper),
        "edges": edges,
    }, backprop


def _edges(model: Model, upper: np.ndarray, inputs: Inputs, is_train: bool) -> tuple[np.ndarray, Callable]:
    """The callback adds its gradient to the one that it is given for `upper`."""
    if not len(inputs.pairs):
        return np.zeros((0, BLOCK), np.float32), lambda _, d_upper: d_upper
    phrases, width = inputs.phrases, upper.shape[1]
    ends = np.stack([phrases.first, phrases.end - 1], 1)
    x, back_context = upper[ends].reshape(-1, 2 * width), None
    if context := model.maybe_get_ref("context"):
        kinds = np.eye(len(context.layers[0].get_param("W")) - 2 * width, dtype=np.float32)[phrases.kinds]
        x, back_context = context((np.hstack([x, kinds]), phrases.sentence_bounds()), is_train)
    logits, back_scorer = model.get_ref("scorer")((x, inputs.pairs), is_train)

    def backprop(d: np.ndarray, d_upper: np.ndarray) -> np.ndarray:
        d_ends = back_context(back_scorer(d))[:, : 2 * width] if back_context else back_scorer(d)
        scatter_rows(d_upper, ends.reshape(-1, 1), np.ascontiguousarray(d_ends).reshape(-1, width))
        return d_upper

    return logits, backprop


def heads_of(model: Model) -> Heads:
    return Heads.from_state(model.attrs["heads"])


def parameters(model: Model) -> Iterator[tuple[str, Model, str]]:
    """Each array's name in stored weights, its layer, and its name there."""
    return ((f"{layer.name}.{name}", layer, name) for layer in model.walk() for name in layer.param_names)


def start_afresh(model: Model, lexicon: Lexicon, heads: Heads = HEADS) -> None:
    _lay_out(model, heads, context=True)
    model.get_ref("embed").set_dim("nV", int(lexicon.gram_rows.max()) + 1, force=True)
    for layer in model.walk():
        if layer.param_names:
            layer.initialize()


def freeze(model: Model, lexicon: Lexicon) -> TextEncoder:
    layers = {key: layer.get_param(name).copy() for key, layer, name in parameters(model)}
    layers["embed.E"], layers["embed.scale"] = quantize_rows(layers["embed.E"])
    described = {key: model.attrs[key] for key in ("shape", "heads")}
    return TextEncoder.from_state({**described, "layers": layers, "lexicon": lexicon.to_state()})


def thaw(model: Model, encoder: TextEncoder) -> None:
    """Give the Thinc model the encoder's heads and weights."""
    if (shape := encoder.to_state()["shape"]) != model.attrs["shape"]:
        raise AtomicEventsError(
            f"The encoder's weights have the shape {shape}, but the config asks for {model.attrs['shape']}. "
            'Use the weights\' shape, or initialize the component with encoder = "random".'
        )
    _lay_out(model, encoder.heads, context="ends.W" in encoder.layers)
    weights = {**encoder.layers, "embed.E": encoder.layers["embed.E"] * encoder.layers["embed.scale"][:, None]}
    for key, layer, name in parameters(model):
        layer.set_param(name, weights[key].copy())
