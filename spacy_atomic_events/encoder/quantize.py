"""Float weights to the 8-bit form that kernels/matmul.h multiplies."""

import numpy as np

from ..kernels.network import Affine

ACTIVATION_SCALE = 63
ACTIVATION_ZERO = 64
_LANE_LIMIT = 32767 // 127  # a 16-bit lane holds this much weight of one sign times the largest activation
_BLOCK = 64


def quantize_affine(weights: np.ndarray, bias: np.ndarray | None = None) -> Affine:
    """`weights` is [inputs, outputs]. Each output gets the finest step at which no lane can overflow."""
    weights = weights.astype(np.float64)
    scale = np.maximum(np.abs(weights).max(0) / 127, _lane_load(weights) / _LANE_LIMIT) + 1e-12
    while (over := _lane_load(rounded := np.round(weights / scale)) > _LANE_LIMIT).any():
        scale[over] *= 1.03
    scale /= ACTIVATION_SCALE
    offset = (0 if bias is None else bias) - ACTIVATION_ZERO * rounded.sum(0) * scale
    packed = rounded.astype(np.int8).reshape(-1, 4, weights.shape[1] // 16, 16).transpose(2, 0, 3, 1)
    return Affine(np.ascontiguousarray(packed), scale.astype(np.float32), offset.astype(np.float32))


def _lane_load(weights: np.ndarray) -> np.ndarray:
    """For each output, the largest sum of one sign that a lane takes: alternate pairs of a block's inputs."""
    lanes = np.pad(weights, ((0, -len(weights) % _BLOCK), (0, 0))).reshape(-1, _BLOCK // 4, 2, 2, weights.shape[1])
    return ((np.abs(lanes).sum((1, 3)) + np.abs(lanes.sum((1, 3)))) / 2).max((0, 1))


def quantize_rows(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Bytes, and a scale for each row."""
    scale = (np.abs(table).max(1) / 127 + 1e-12).astype(np.float32)
    return np.round(table / scale[:, None]).astype(np.int8), scale
