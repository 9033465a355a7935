"""The line recogniser in PyTorch: strips in, each frame's class scores and traits out."""

from operator import attrgetter
from typing import NamedTuple

import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn.utils import parametrize

from mirqam.core.engines.neural.classes import CLASSES, Trait
from mirqam.core.engines.neural.model import DILATIONS, OUTPUTS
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
# The upper layers learn to be blind to slant, weight and rules, so the traits branch off low down.
TRAITS_FROM = 2  # Of the layers.
TRAIT_FEATURES = 64
TRAIT_EYES = [
    Layer(24, (3, 3), stride=(2, 2)),
    Layer(32, (3, 3), stride=(2, 1)),
    Layer(TRAIT_FEATURES, (3, 1), padding=(0, 0)),
]
TRAIT_TOP = [Layer(TRAIT_FEATURES, (1, 3), (1, 1), (0, step), step, True) for step in (1, 2, 4)]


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


def _blocks(inputs: int, layers: list[Layer]) -> nn.Sequential:
    return nn.Sequential(*map(ConvBlock, [inputs, *(layer.channels for layer in layers)], layers))


class LineNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.blocks = _blocks(1, LAYERS)
        self.trait_eyes = _blocks(LAYERS[TRAITS_FROM - 1].channels, TRAIT_EYES)
        self.trait_hints = ConvBlock(FEATURES, Layer(TRAIT_FEATURES, (1, 1), padding=(0, 0)))
        self.trait_top = _blocks(TRAIT_FEATURES, TRAIT_TOP)
        self.trait_head = nn.Conv2d(TRAIT_FEATURES, len(Trait), 1)
        self.head = nn.Conv2d(FEATURES, len(CLASSES), 1)
        for weight in (*self.blocks.parameters(), *self.trait_eyes.parameters()):
            if weight.dim() == 4:
                weight.data = weight.data.to(memory_format=torch.channels_last)

    def normalise(self) -> None:
        """Add weight normalisation, which changes no output but allows a high learning rate.

        Batch norms would do that too, but a batch holds only a dozen lines of one width. To be
        rid of their noise the network grows a large constant channel, which integers hold badly.
        """
        for block in [module for module in self.modules() if isinstance(module, ConvBlock)]:
            parametrize.register_parametrization(block.conv, "weight", _Normalised())

    def forward(self, strips: Tensor) -> tuple[Tensor, ...]:
        """Batch × 1 × height × width to the scores and the traits, each batch × frames × values."""
        with fastest_precision():
            features, _, of_type = self.hidden(strips)
        outputs = self.head(features.float()), self.trait_head(of_type.float())
        return tuple(output.squeeze(2).transpose(1, 2) for output in outputs)

    def hidden(self, strips: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """The outputs of the top layers, of the layers that see the image, and of the branch."""
        outputs = [strips]
        for block in self.blocks:
            outputs.append(block(outputs[-1]))
        shapes = outputs[-1 - len(DILATIONS)]
        # Detached, so that the traits cost the reading nothing.
        seen = self.trait_eyes(outputs[TRAITS_FROM].detach()) + self.trait_hints(shapes.detach())
        return outputs[-1], shapes, self.trait_top(seen)


class _EngineNetwork(LineNetwork):
    """The network with the four outputs that the engine uses, each 1 × channels × 1 × frames."""

    def forward(self, strips: Tensor) -> tuple[Tensor, ...]:
        features, shapes, of_type = self.hidden(strips)
        return self.head(features), features, shapes, self.trait_head(of_type)


def to_onnx(network: LineNetwork) -> bytes:
    """The file that the engine runs. Tuning finds its weights by their names in `LineNetwork`."""
    plain = _EngineNetwork()
    # By attribute, because the state of a normalised network holds directions and gains instead.
    plain.load_state_dict({name: attrgetter(name)(network) for name in plain.state_dict()})
    outputs = {name: {3: "frames"} for name in OUTPUTS}
    return export(plain, torch.zeros(1, 1, HEIGHT, 64), {"strip": {3: "width"}} | outputs)


def from_onnx(model: bytes) -> LineNetwork:
    network = LineNetwork()
    weights = onnx.load_from_string(model).graph.initializer
    network.load_state_dict({w.name: torch.tensor(numpy_helper.to_array(w)) for w in weights})
    return network
