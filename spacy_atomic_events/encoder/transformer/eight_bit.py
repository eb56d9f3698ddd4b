"""Run the transformer on the text encoder's own 8-bit kernel, which is several times as fast as float32."""

import numpy as np
import torch
from torch import Tensor, nn

from ..quantize import ACTIVATION_SCALE, ACTIVATION_ZERO, quantize_affine
from .network import Teacher

# Sentences of like length and unlike kinds, which show the range of each layer's inputs.
_SAMPLE = (
    "据记者了解，这家公司去年以3.5亿元收购了两家工厂，但并未公布2023年的业绩。",
    "他说：“如果明天不下雨，我们就带孩子去公园玩吧，你觉得怎么样？别忘了带水！”",
    "该物种分布于中国云南、四川以及越南北部，生长在海拔1200米至2600米的林下。",
    "菜上得有点慢，不过味道还不错，服务员也很热情，下次还会和朋友一起来吃烤鱼的。",
    "本文提出一种基于FPGA的检测方法,实验结果表明,其误差比传统算法降低了12%.",
    "警方于周二凌晨在机场逮捕了涉嫌诈骗的约翰·史密斯（John Smith），他否认指控。",
    "王某，女，1975年6月生，曾任《城市晚报》副总编辑，因受贿被判处有期徒刑五年。",
    "受暴雨影响，多条高速公路封闭 市政府要求各区尽快转移群众，确保不发生人员伤亡",
)


class EightBitLinear(nn.Module):
    """A few inputs of a transformer's layers are far larger than the rest, and plain 8-bit rounding ruins it.
    So each input is first centred and scaled by what a sample showed, and each token gets its own range."""

    def __init__(self, linear: nn.Linear, sample: Tensor) -> None:
        super().__init__()
        weights = linear.weight.detach().T
        centre = sample.mean(0)
        spread = (sample - centre).pow(4).mean(0).pow(0.25).add(1e-3)
        factor = weights.pow(2).mean(1).pow(0.2) / spread.pow(0.6)
        self.affine = quantize_affine((weights / factor[:, None]).numpy())
        ones = np.full((1, len(weights)), ACTIVATION_ZERO + ACTIVATION_SCALE, np.uint8)
        self.by_input = torch.stack([factor, -centre * factor]).numpy()
        self.by_output = np.stack([self.affine(ones)[0], (linear.bias.detach() + centre @ weights).numpy()])

    def forward(self, x: Tensor) -> Tensor:
        y = self.affine.on_floats(x.flatten(0, -2).contiguous().numpy(), self.by_input, self.by_output)
        return torch.from_numpy(y).unflatten(0, x.shape[:-1])


@torch.no_grad()
def speed_up(teacher: Teacher) -> None:
    """Replace every linear layer of the transformer."""
    samples: dict[nn.Module, Tensor] = {}
    layers = {name: layer for name, layer in teacher.transformer.named_modules() if isinstance(layer, nn.Linear)}
    if any(layer.in_features % 16 or layer.out_features % 16 for layer in layers.values()):
        return
    for layer in layers.values():
        layer.register_forward_pre_hook(lambda own, x: samples.__setitem__(own, x[0].flatten(0, -2)))
    teacher.read(_SAMPLE)
    for name, layer in layers.items():
        teacher.transformer.set_submodule(name, EightBitLinear(layer, samples[layer]))
