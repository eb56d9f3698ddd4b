"""Thinc layers over joined sentences. Weights are [inputs, outputs], as the run-time encoder stores them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from thinc.api import Model

from ..kernels.learning import lstm_step, scatter_rows, sum_rows


def exact_product(a: np.ndarray, b: np.ndarray, onto: np.ndarray | None = None) -> np.ndarray:
    """What a layer multiplies with, unless its attribute "product" is another such function."""
    return a @ b if onto is None else np.add(onto, a @ b, out=onto)


def _init(name: str, spread: float, rows: int | None, columns: int, model: Model, X: Any = None, Y: Any = None) -> None:
    model.set_param(name, np.random.uniform(-spread, spread, (rows or model.get_dim("nV"), columns)).astype(np.float32))
    if "b" in model.param_names:
        model.set_param("b", np.zeros(columns, np.float32))


def affine(name: str, inputs: int, outputs: int) -> Model:
    init = partial(_init, "W", (3 / inputs) ** 0.5, inputs, outputs)
    return Model(name, _affine_forward, init=init, params={"W": None, "b": None})


def _affine_forward(model: Model, x: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    weights, product = model.get_param("W"), model.attrs.get("product", exact_product)

    def backprop(d: np.ndarray) -> np.ndarray:
        model.inc_grad("W", product(x.T, d))
        model.inc_grad("b", d.sum(0))
        return product(d, weights.T)

    y = product(x, weights)
    y += model.get_param("b")
    return y, backprop


def embedding(name: str, width: int, rows: int | None = None) -> Model:
    """The sum of several rows. The attribute `on_gradient(rows, gradients)` takes over the table's update."""
    init = partial(_init, "E", 0.1, None, width)
    return Model(name, _embedding_forward, init=init, dims={"nV": rows}, params={"E": None})


def _embedding_forward(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    table = model.get_param("E")

    def backprop(d: np.ndarray) -> None:
        if "on_gradient" in model.attrs:
            model.attrs["on_gradient"](rows, d)
            return
        if not model.has_grad("E"):
            model.set_grad("E", np.zeros_like(table))
        scatter_rows(model.get_grad("E"), rows, d)

    return sum_rows(table, rows), backprop


def recurrence(name: str, hidden: int, *, reverse: bool) -> Model:
    """An LSTM in one direction, from (the inputs' share of the gates, the sentences' bounds) to states."""
    init = partial(_init, "W", hidden**-0.5, hidden, 4 * hidden)
    return Model(name, _recurrence_forward, init=init, params={"W": None}, attrs={"reverse": reverse})


def _recurrence_forward(model: Model, x: tuple[np.ndarray, np.ndarray], is_train: bool) -> tuple[np.ndarray, Callable]:
    inputs, sentences = x
    weights, product = model.get_param("W"), model.attrs.get("product", exact_product)
    # Go step by step through all sentences at once, the longest first, so that each step is one slice.
    by_length = np.argsort(-np.diff(sentences), kind="stable")
    lengths = np.diff(sentences)[by_length]
    step, rank = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
    order = sentences[by_length][rank] + (lengths[rank] - 1 - step if model.attrs["reverse"] else step)
    sizes = np.bincount(step)
    firsts = np.cumsum(sizes) - sizes
    steps = list(zip(firsts.tolist(), [0, *firsts[:-1].tolist()], sizes.tolist(), strict=True))
    gates = inputs[order]
    cells, states = np.empty((2, len(order), len(weights)), np.float32)
    nothing = np.zeros((len(lengths), len(weights)), np.float32)
    for first, before, size in steps:
        now = slice(first, first + size)
        if first:
            product(states[before : before + size], weights, gates[now])
        lstm_step(gates[now], cells[before:] if first else nothing, cells[now], states[now])
    restore = np.argsort(order)

    def backprop(d: np.ndarray) -> np.ndarray:
        d_states, d_cells, transposed = d[order], nothing.copy(), np.ascontiguousarray(weights.T)
        for first, before, size in reversed(steps):
            now = slice(first, first + size)
            lstm_step(gates[now], cells[before:] if first else nothing, cells[now], d_states[now], d_cells)
            if first:
                product(gates[now], transposed, d_states[before : before + size])
        previous = (firsts[step - 1] + rank)[len(lengths) :]
        model.inc_grad("W", product(states[previous].T, gates[len(lengths) :]))
        return gates[restore]

    return states[restore], backprop
