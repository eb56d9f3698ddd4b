"""The text encoder as a Thinc model, and the conversion to and from the run-time `Encoder`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from thinc.api import Model

from ..errors import AtomicEventsError
from ..kernels.learning import scatter_rows
from ..kernels.pairs import PAIR_FEATURES
from .layers import affine, embedding, recurrence
from .quantize import quantize_rows
from .runtime import EDGE_WIDTH, LEXICAL_WIDTH, SEMANTIC_WIDTH, Encoder, Lexicon

# As multiples of the dropout rate. Bigrams, in the second column, are what the network would memorise with.
_ROW_DROPOUT = np.array([0.25, 2, 0.5, 0.5, 0.5, 0.5])

Logits = tuple[np.ndarray, np.ndarray, np.ndarray]  # lexical and semantic by unit, edges by pair


@dataclass
class Inputs:
    rows: np.ndarray  # Lexicon.rows
    sentences: np.ndarray
    phrases: np.ndarray  # a row a phrase: its first and its last unit
    pairs: np.ndarray  # candidate_pairs


def build_text_encoder(width: int = 128, hidden: int = 96, edge_width: int = 96) -> Model[Inputs, Logits]:
    """`width` is that of the embeddings, `hidden` of each LSTM direction, `edge_width` of the edge scorer."""
    if any(size <= 0 or size % 16 for size in (width, hidden, edge_width)):
        raise AtomicEventsError("The encoder's kernels work in blocks: make each width a multiple of 16.")
    layers = [embedding("embed", width), affine("window", 3 * width, width)]
    for name, inputs in (("lower", width), ("upper", 2 * hidden)):
        for side in ("right", "left"):
            layers.append(affine(f"{name}.{side}", inputs, 4 * hidden))
            layers.append(recurrence(f"{name}.{side}_loop", hidden, reverse=side == "left"))
    layers += [
        affine("lexical", width + 2 * hidden, LEXICAL_WIDTH),
        affine("semantic", 2 * hidden, SEMANTIC_WIDTH),
        affine("phrase", 4 * hidden, 2 * edge_width),
        embedding("pair", edge_width, PAIR_FEATURES),
        affine("edges", edge_width, EDGE_WIDTH),
    ]
    shape = {"width": width, "hidden": hidden, "edge_width": edge_width}
    refs: dict[str, Any] = {layer.name: layer for layer in layers}
    attrs = {"dropout_rate": 0.0, "shape": shape}
    return Model("text_encoder", _forward, init=_init, layers=layers, refs=refs, attrs=attrs)


def _init(model: Model, X: Any = None, Y: Any = None) -> None:
    for layer in model.layers:
        layer.initialize()


def _forward(model: Model, inputs: Inputs, is_train: bool) -> tuple[Logits, Callable]:
    back: dict[str, Callable] = {}
    rate = model.attrs["dropout_rate"] if is_train else 0.0
    rng = np.random.default_rng(np.random.randint(2**31))

    def run(name: str, x: Any) -> np.ndarray:
        y, back[name] = model.get_ref(name)(x, is_train)
        return y

    def mask_like(x: np.ndarray) -> np.ndarray:
        return (rng.integers(0, 256, x.shape, np.uint8) >= 256 * rate) * np.float32(1 / (1 - rate))

    def bilstm(name: str, x: np.ndarray) -> np.ndarray:
        sides = [run(f"{name}.{side}_loop", (run(f"{name}.{side}", x), inputs.sentences)) for side in ("right", "left")]
        return np.hstack(sides)

    def back_bilstm(name: str, d: np.ndarray) -> np.ndarray:
        right, left = np.hsplit(d, 2)
        return back[f"{name}.right"](back[f"{name}.right_loop"](right)) + back[f"{name}.left"](
            back[f"{name}.left_loop"](left)
        )

    # Dropping whole rows teaches the network what to do with a bigram or a word that it does not know.
    summed = run("embed", inputs.rows * (rng.random(inputs.rows.shape) >= rate * _ROW_DROPOUT))
    squashed = np.tanh(summed)
    width, inner = summed.shape[1], inputs.sentences[1:-1]
    window = np.zeros((len(summed), 3 * width), np.float32)
    window[1:, :width], window[:, width:-width], window[:-1, -width:] = squashed[:-1], squashed, squashed[1:]
    window[inner, :width] = window[inner - 1, -width:] = 0
    mixed = np.tanh(summed + run("window", window))
    x = mixed * (x_mask := mask_like(mixed))
    lower = bilstm("lower", x)
    lower *= (lower_mask := mask_like(lower))
    upper = bilstm("upper", lower)
    upper *= (upper_mask := mask_like(upper))
    edge_width = model.attrs["shape"]["edge_width"]
    phrases = run("phrase", upper[inputs.phrases].reshape(-1, 2 * upper.shape[1])).reshape(-1, edge_width)
    ends = (2 * inputs.pairs[:, :2] + [0, 1]).astype(np.int32)
    hidden = np.maximum(phrases[ends[:, 0]] + phrases[ends[:, 1]] + run("pair", inputs.pairs[:, 2:]), 0)

    def backprop(d: Logits) -> None:
        d_hidden = back["edges"](d[2]) * (hidden > 0)
        back["pair"](d_hidden)
        d_phrases = np.zeros_like(phrases)
        scatter_rows(d_phrases, ends, d_hidden)
        d_upper = back["semantic"](d[1])
        d_ends = back["phrase"](d_phrases.reshape(-1, 2 * edge_width)).reshape(-1, upper.shape[1])
        scatter_rows(d_upper, inputs.phrases.reshape(-1, 1), d_ends)
        d_lexical = back["lexical"](d[0])
        d_lower = (back_bilstm("upper", d_upper * upper_mask) + d_lexical[:, width:]) * lower_mask
        d_summed = (back_bilstm("lower", d_lower) + d_lexical[:, :width]) * x_mask * (1 - mixed * mixed)
        d_window = back["window"](d_summed)
        d_window[inner, :width] = d_window[inner - 1, -width:] = 0
        d_squashed = d_window[:, width:-width].copy()
        d_squashed[:-1] += d_window[1:, :width]
        d_squashed[1:] += d_window[:-1, -width:]
        back["embed"](d_summed + d_squashed * (1 - squashed * squashed))

    return (run("lexical", np.hstack([x, lower])), run("semantic", upper), run("edges", hidden)), backprop


def start_afresh(model: Model, lexicon: Lexicon) -> None:
    model.get_ref("embed").set_dim("nV", int(lexicon.gram_rows.max()) + 1, force=True)
    model.initialize()


def freeze(model: Model, lexicon: Lexicon) -> Encoder:
    layers = {
        f"{layer.name}.{name}": layer.get_param(name).copy() for layer in model.layers for name in layer.param_names
    }
    layers["embed.E"], layers["embed.scale"] = quantize_rows(layers["embed.E"])
    return Encoder.from_state({"shape": model.attrs["shape"], "layers": layers, "lexicon": lexicon.to_state()})


def thaw(model: Model, encoder: Encoder) -> None:
    """Give the Thinc model the encoder's weights."""
    if (shape := encoder.to_state()["shape"]) != model.attrs["shape"]:
        raise AtomicEventsError(
            f"The encoder's weights have the shape {shape}, but the config asks for {model.attrs['shape']}. "
            'Use the weights\' shape, or initialize the component with encoder = "random".'
        )
    weights = {**encoder.layers, "embed.E": encoder.layers["embed.E"] * encoder.layers["embed.scale"][:, None]}
    for layer in model.layers:
        for name in layer.param_names:
            layer.set_param(name, weights[f"{layer.name}.{name}"].copy())
