"""Run the teacher's transformer on the encoder's own 8-bit kernel, which labels about twice as fast as float32."""

from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor, nn

from ....encoder.quantize import ACTIVATION_SCALE, ACTIVATION_ZERO, quantize_affine


class EightBitLinear(nn.Module):
    """A few inputs of a transformer's layers are far larger than the rest, and plain 8-bit rounding ruins it.
    So each input is first centred and scaled by what a sample showed, and each token gets its own range."""

    def __init__(self, linear: nn.Linear, sample: Tensor) -> None:
        super().__init__()
        weights = linear.weight.detach().T
        self.centre = sample.mean(0)
        spread = (sample - self.centre).pow(4).mean(0).pow(0.25).add(1e-3)
        self.factor = weights.pow(2).mean(1).pow(0.2) / spread.pow(0.6)
        self.affine = quantize_affine((weights / self.factor[:, None]).numpy())
        ones = np.full((1, len(weights)), ACTIVATION_ZERO + ACTIVATION_SCALE, np.uint8)
        self.sums = torch.from_numpy(self.affine(ones))
        self.offset, self.shift = linear.bias.detach() + self.centre @ weights, -self.centre * self.factor

    def forward(self, x: Tensor) -> Tensor:
        rows = torch.addcmul(self.shift, x.flatten(0, -2), self.factor)
        low, high = rows.amin(1, keepdim=True), rows.amax(1, keepdim=True)
        middle, half = (high + low) / 2, (high - low) / 2
        rows.mul_(ACTIVATION_SCALE / half).add_(ACTIVATION_ZERO + 0.5 - middle * ACTIVATION_SCALE / half)
        y = torch.from_numpy(self.affine(rows.to(torch.uint8).numpy()))
        return y.mul_(half).addcmul_(middle, self.sums).add_(self.offset).unflatten(0, x.shape[:-1])


def convert(transformer: nn.Module, run_sample: Callable[[], object]) -> None:
    """Replace every linear layer. `run_sample` passes typical text through the transformer, once."""
    samples: dict[nn.Module, Tensor] = {}
    layers = {name: layer for name, layer in transformer.named_modules() if isinstance(layer, nn.Linear)}
    for layer in layers.values():
        layer.register_forward_pre_hook(lambda own, x: samples.__setitem__(own, x[0].flatten(0, -2)))
    run_sample()
    for name, layer in layers.items():
        transformer.set_submodule(name, EightBitLinear(layer, samples[layer]))
