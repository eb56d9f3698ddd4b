"""The parts of the Thinc network. Each takes rows with the bounds of their sentences, and has its own gradient."""

from collections.abc import Callable

import numpy as np
from thinc.api import Model

from ..kernels.learning import scatter_rows
from .layers import affine, embedding, recurrence

Sentences = tuple[np.ndarray, np.ndarray]  # [rows, width], and the sentences' bounds


def window(width: int) -> Model:
    """tanh(e + W tanh(e of a unit and its two neighbours))"""
    return Model("mixing", _window_forward, layers=[affine("window", 3 * width, width)])


def _window_forward(model: Model, x: Sentences, is_train: bool) -> tuple[np.ndarray, Callable]:
    summed, inner = x[0], x[1][1:-1]
    squashed, width = np.tanh(summed), summed.shape[1]
    three = np.empty((len(summed), 3 * width), np.float32)
    three[1:, :width], three[:, width:-width], three[:-1, -width:] = squashed[:-1], squashed, squashed[1:]
    three[0, :width] = three[-1, -width:] = three[inner, :width] = three[inner - 1, -width:] = 0
    mixed, back = model.layers[0](three, is_train)
    np.tanh(mixed + summed, out=mixed)

    def backprop(d: np.ndarray) -> np.ndarray:
        d = d * (1 - mixed * mixed)
        d_three = back(d)
        d_three[inner, :width] = d_three[inner - 1, -width:] = 0
        d_squashed = d_three[:, width:-width].copy()
        d_squashed[:-1] += d_three[1:, :width]
        d_squashed[1:] += d_three[:-1, -width:]
        return d + d_squashed * (1 - squashed * squashed)

    return mixed, backprop


def bilstm(name: str, inputs: int, hidden: int) -> Model:
    layers = []
    for side in ("right", "left"):
        layers.append(affine(f"{name}.{side}", inputs, 4 * hidden))
        layers.append(recurrence(f"{name}.{side}_loop", hidden, reverse=side == "left"))
    return Model(name, _bilstm_forward, layers=layers)


def _bilstm_forward(model: Model, x: Sentences, is_train: bool) -> tuple[np.ndarray, Callable]:
    sides, backs = [], []
    for gate, loop in (model.layers[:2], model.layers[2:]):
        gates, back_gate = gate(x[0], is_train)
        states, back_loop = loop((gates, x[1]), is_train)
        sides.append(states)
        backs.append((back_gate, back_loop))

    def backprop(d: np.ndarray) -> np.ndarray:
        right, left = (gate(loop(own)) for (gate, loop), own in zip(backs, np.hsplit(d, 2), strict=True))
        return np.add(right, left, out=right)

    return np.hstack(sides), backprop


def phrase_context(inputs: int, width: int, hidden: int) -> Model:
    """A phrase's own clipped vector, and beside it that of a BiLSTM over the sentence's phrases."""
    return Model("context", _context_forward, layers=[affine("ends", inputs, width), bilstm("phrases", width, hidden)])


def _context_forward(model: Model, x: Sentences, is_train: bool) -> tuple[np.ndarray, Callable]:
    sums, back_sums = model.layers[0](x[0], is_train)
    own = sums.clip(-1, 1)
    context, back_context = model.layers[1]((own, x[1]), is_train)

    def backprop(d: np.ndarray) -> np.ndarray:
        return back_sums((d[:, : own.shape[1]] + back_context(d[:, own.shape[1] :])) * (sums == own))

    return np.hstack([own, context]), backprop


def edge_scorer(inputs: int, width: int, features: int, outputs: int) -> Model:
    """From the phrases' vectors and the rows of `candidate_pairs` to each pair's logits."""
    layers = [affine("phrase", inputs, 2 * width), embedding("pair", width, features), affine("edges", width, outputs)]
    return Model("scorer", _scorer_forward, layers=layers)


def _scorer_forward(model: Model, x: tuple[np.ndarray, np.ndarray], is_train: bool) -> tuple[np.ndarray, Callable]:
    phrase, pair, output = model.layers
    both, back_phrase = phrase(x[0], is_train)
    sides = both.reshape(2 * len(both), -1)  # a phrase as a predicate, then as the other end
    ends = (2 * x[1][:, :2] + [0, 1]).astype(np.int32)
    hidden, back_pair = pair(x[1][:, 2:], is_train)
    hidden += sides[ends[:, 0]]
    hidden += sides[ends[:, 1]]
    logits, back_output = output(np.maximum(hidden, 0, out=hidden), is_train)

    def backprop(d: np.ndarray) -> np.ndarray:
        d_hidden, d_sides = back_output(d) * (hidden > 0), np.zeros_like(sides)
        back_pair(d_hidden)
        scatter_rows(d_sides, ends, d_hidden)
        return back_phrase(d_sides.reshape(both.shape))

    return logits, backprop


def with_dropout(layer: Model) -> Model:
    """Thinc's own draws a float64 for each value, which takes as long as the layer."""
    return Model(f"{layer.name} dropout", _dropout_forward, layers=[layer], attrs={"dropout_rate": 0.0})


def _dropout_forward(model: Model, x: Sentences, is_train: bool) -> tuple[np.ndarray, Callable]:
    y, back = model.layers[0](x, is_train)
    if not (is_train and (rate := model.attrs["dropout_rate"])):
        return y, back
    draws = np.frombuffer(np.random.default_rng(np.random.randint(2**31)).bytes(y.size), np.uint8).reshape(y.shape)
    mask = (draws >= 256 * rate) * np.float32(1 / (1 - rate))
    return y * mask, lambda d: back(d * mask)
