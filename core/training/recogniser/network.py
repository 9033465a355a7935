"""The line recogniser in PyTorch: strips in, one score for each class at each frame out."""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.training.precision import fastest_precision

FEATURES = 192
SETTLED_WEIGHT = 0.07  # The size at which weight decay holds the kernels of a normalised layer.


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
    *(Layer(FEATURES, (1, 3), (1, 1), (0, step), step, True) for step in (1, 2, 4, 2, 1)),
]


class Block(nn.Module):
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


class Network(nn.Module):
    """With `normalised` off it has the shape of an exported model, whose norms are folded in."""

    def __init__(self, normalised: bool = True) -> None:
        super().__init__()
        inputs = [1, *(layer.channels for layer in LAYERS)]
        self.blocks = nn.Sequential(
            *(Block(count, layer, normalised) for count, layer in zip(inputs, LAYERS, strict=False))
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


@torch.no_grad()
def with_norms(plain: Network, batches: list[Tensor]) -> Network:
    """The same function with batch norms put back, without which it trains badly at a high rate."""
    network = Network()
    network.head.load_state_dict(plain.head.state_dict())
    for old, new in zip(plain.blocks, network.blocks, strict=True):
        assert isinstance(old, Block) and isinstance(new, Block) and old.conv.bias is not None
        scale = old.conv.weight.square().mean(dim=(1, 2, 3)).sqrt().clamp(min=1e-8) / SETTLED_WEIGHT
        new.conv.weight.copy_(old.conv.weight / scale[:, None, None, None])
        outputs = torch.cat([new.conv(x).transpose(0, 1).flatten(1) for x in batches], dim=1)
        variance, mean = torch.var_mean(outputs, dim=1)
        gain, shift = scale * (variance + 1e-5).sqrt(), scale * mean + old.conv.bias
        state = {"running_mean": mean, "running_var": variance, "weight": gain, "bias": shift}
        new.norm.load_state_dict(state, strict=False)
        batches = [old(x) for x in batches]
    return network
