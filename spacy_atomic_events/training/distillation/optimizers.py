"""The student's optimizers. Each has a `rate`, which the schedule sets."""

import numpy as np
from thinc.api import Adam, Model

from ...encoder.network import parameters
from ...kernels.learning import scatter_rows
from ...kernels.products import rough_product

MOMENTUM = 0.9
DECAY = 0.03
_OUTPUT_LAYERS = ("lexical", "semantic", "edges")


class RowOptimizer:
    """RMSprop on the embedding rows that a batch uses: Adam would go through the whole table at every step."""

    def __init__(self, table: np.ndarray) -> None:
        self.table, self.rate = table, 0.0
        self.squares, self.uses = np.zeros((2, len(table)), np.float32)

    def __call__(self, rows: np.ndarray, gradients: np.ndarray) -> None:
        used, places = np.unique(rows, return_inverse=True)
        summed = np.zeros((len(used), self.table.shape[1]), np.float32)
        scatter_rows(summed, places.reshape(rows.shape).astype(np.int32), gradients)
        self.uses[used] += 1
        memory = np.maximum(1 / self.uses[used], 0.02)
        self.squares[used] += memory * (np.einsum("ij,ij->i", summed, summed) / summed.shape[1] - self.squares[used])
        # A frequent row is moved often, so by less.
        step = self.rate / np.sqrt(self.squares[used] + 1e-12) / (1 + self.uses[used] / 30) ** 0.25
        self.table[used] = 0.9998 * self.table[used] - step[:, None] * summed


class MatrixOptimizer:
    """Muon (Jordan et al., 2024) for the hidden matrices: momentum, made nearly orthogonal. Adam for the rest."""

    def __init__(self) -> None:
        self.rate = 0.0
        self._adam = Adam(0.0, beta2=0.98, L2=0.0, grad_clip=0, use_averages=False)
        self._momenta: dict[str, np.ndarray] = {}

    def step(self, model: Model) -> None:
        self._adam.learn_rate = self.rate
        for key, layer, name in parameters(model):
            if not layer.has_grad(name):
                continue
            weights, gradient = layer.get_param(name), layer.get_grad(name)
            if name != "W" or layer.name in _OUTPUT_LAYERS:
                layer.set_param(name, self._adam((layer.id, name), weights, gradient)[0])
            else:
                momentum = self._momenta[key] = MOMENTUM * self._momenta.get(key, 0) + gradient
                weights *= 1 - self.rate * DECAY
                # Scaled to the size of Adam's steps, so that one rate serves both.
                weights -= np.float32(0.2 * self.rate * max(weights.shape) ** 0.5) * _orthogonal(
                    gradient + MOMENTUM * momentum
                )
            gradient[:] = 0


def _orthogonal(matrix: np.ndarray) -> np.ndarray:
    """Newton-Schulz steps, which bring every singular value near 1."""
    tall = matrix.shape[0] > matrix.shape[1]
    x = np.ascontiguousarray(matrix.T if tall else matrix) / (np.linalg.norm(matrix) + np.float32(1e-12))
    for _ in range(4):
        gram = rough_product(x, x.T)
        x = rough_product(2.0315 * rough_product(gram, gram) - 4.775 * gram, x, 3.4445 * x)
    return x.T if tall else x
