"""The line recogniser in PyTorch: strips in, one score for each class at each frame out."""

from operator import attrgetter
from typing import NamedTuple

import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn.utils import parametrize

from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.engines.neural.model import DILATIONS
from mirqam.core.engines.neural.strip import HEIGHT
from training.onnx_export import export
from training.precision import fastest_precision

FEATURES = 192
SETTLED_WEIGHT = 0.105  # The size at which weight decay holds a kernel's direction.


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
    def __init__(self, inputs: int, layer: Layer) -> None:
        super().__init__()
        self.layer = layer
        self.conv = nn.Conv2d(
            inputs, layer.channels, layer.kernel, layer.stride, layer.padding, (1, layer.dilation)
        )

    def forward(self, x: Tensor) -> Tensor:
        y: Tensor = self.conv(x).relu_()
        return x + y if self.layer.residual else y


class _Normalised(nn.Module):
    """A kernel as a direction and a gain for each channel."""

    def forward(self, direction: Tensor, log_gain: Tensor) -> Tensor:
        return direction * (log_gain.exp().view(-1, 1, 1, 1) / _size(direction))

    def right_inverse(self, kernel: Tensor) -> tuple[Tensor, Tensor]:
        return kernel * (SETTLED_WEIGHT / _size(kernel)), _size(kernel).flatten().log()


def _size(kernel: Tensor) -> Tensor:
    return (kernel.square().mean(dim=(1, 2, 3), keepdim=True) + 1e-16).sqrt()


class LineNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        inputs = [1, *(layer.channels for layer in LAYERS)]
        self.blocks = nn.Sequential(*map(ConvBlock, inputs, LAYERS))
        self.head = nn.Conv2d(FEATURES, len(CLASSES), 1)
        for weight in self.blocks.parameters():
            if weight.dim() == 4:
                weight.data = weight.data.to(memory_format=torch.channels_last)

    def normalise(self) -> None:
        """Add weight normalisation, which changes no output but allows a high learning rate.

        Batch norms would do that too, but a batch holds only a dozen lines of one width. To be
        rid of their noise the network grows a large constant channel, which integers hold badly.
        """
        for block in self.blocks:
            assert isinstance(block, ConvBlock)
            parametrize.register_parametrization(block.conv, "weight", _Normalised())

    def forward(self, strips: Tensor) -> Tensor:
        """Batch × 1 × height × width to batch × frames × classes."""
        with fastest_precision():
            features = self.blocks(strips)
        scores: Tensor = self.head(features.float())
        return scores.squeeze(2).transpose(1, 2)


class _EngineNetwork(LineNetwork):
    """The network with the three outputs that the engine uses, each 1 × channels × 1 × frames."""

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor, Tensor]:  # type: ignore[override]
        outputs = [strips]
        for block in self.blocks:
            outputs.append(block(outputs[-1]))
        return self.head(outputs[-1]), outputs[-1], outputs[-1 - len(DILATIONS)]


def to_onnx(network: LineNetwork) -> bytes:
    """The file that the engine runs. Tuning finds its weights by their names in `LineNetwork`."""
    plain = _EngineNetwork()
    # By attribute, because the state of a normalised network holds directions and gains instead.
    plain.load_state_dict({name: attrgetter(name)(network) for name in plain.state_dict()})
    outputs = {name: {3: "frames"} for name in ("scores", "features", "shapes")}
    return export(plain, torch.zeros(1, 1, HEIGHT, 64), {"strip": {3: "width"}} | outputs)


def from_onnx(model: bytes) -> LineNetwork:
    network = LineNetwork()
    weights = onnx.load_from_string(model).graph.initializer
    network.load_state_dict({w.name: torch.tensor(numpy_helper.to_array(w)) for w in weights})
    return network
