"""The line recogniser in PyTorch: strips in, one score for each class at each frame out."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.engines.neural.model import DILATIONS
from mirqam.core.training.precision import fastest_precision

FEATURES = 192


class Layer(NamedTuple):
    channels: int
    kernel: tuple[int, int]
    stride: tuple[int, int] = (1, 1)
    padding: tuple[int, int] = (1, 1)
    dilation: int = 1
    residual: bool = False


LAYERS = [
    Layer(24, (4, 4), stride=(2, 2)),
    Layer(32, (3, 3), stride=(2, 1)),
    Layer(64, (3, 3), stride=(1, 2)),
    Layer(96, (3, 3), stride=(2, 1)),
    Layer(96, (3, 3), stride=(2, 1)),
    Layer(FEATURES, (3, 1), padding=(0, 0)),  # Collapses the height.
    *(Layer(FEATURES, (1, 3), (1, 1), (0, step), step, True) for step in DILATIONS),
]


class ConvBlock(nn.Module):
    def __init__(self, inputs: int, layer: Layer, normalised: bool) -> None:
        super().__init__()
        self.layer = layer
        self.conv = nn.Conv2d(
            inputs,
            layer.channels,
            layer.kernel,
            layer.stride,
            layer.padding,
            (1, layer.dilation),
            bias=not normalised,
        )
        self.norm = nn.BatchNorm2d(layer.channels, momentum=0.03) if normalised else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        y: Tensor = self.norm(self.conv(x)).relu_()
        return x + y if self.layer.residual else y


class LineNetwork(nn.Module):
    """With `normalised` off it has the shape of an exported model, whose norms are folded in."""

    def __init__(self, normalised: bool = True) -> None:
        super().__init__()
        inputs = [1, *(layer.channels for layer in LAYERS)]
        self.blocks = nn.Sequential(
            *(
                ConvBlock(count, layer, normalised)
                for count, layer in zip(inputs, LAYERS, strict=False)
            )
        )
        self.head = nn.Conv2d(FEATURES, len(CLASSES), 1)
        for weight in self.blocks.parameters():
            if weight.dim() == 4:
                weight.data = weight.data.to(memory_format=torch.channels_last)

    def forward(self, strips: Tensor) -> Tensor:
        """Batch × 1 × height × width to batch × frames × classes."""
        with fastest_precision():
            features = self.blocks(strips)
        scores: Tensor = self.head(features.float())
        return scores.squeeze(2).transpose(1, 2)
