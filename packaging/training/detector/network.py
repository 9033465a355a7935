"""The line detector in PyTorch: a small U-Net from a colour image to its maps."""

from functools import partial

import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn import functional

from mirqam.core.detection.detector import GRID, Map
from training.onnx_export import export

FINE, MIDDLE, COARSE = 24, 40, 64  # Channels at a quarter, an eighth and a sixteenth of the size.

SETTLED_WEIGHT = 0.07  # The size at which weight decay holds the kernels of a normalised layer.


def _layer(
    inputs: int, outputs: int, kernel: int = 3, stride: int = 1, dilation: int = 1
) -> nn.Module:
    padding = (kernel - 1) // 2 * dilation
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, dilation, bias=False),
        nn.BatchNorm2d(outputs, momentum=0.03),
        nn.ReLU(inplace=True),
    )


class DetectorNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(_layer(3, 16, 4, 2), _layer(16, FINE, 3, 2), _layer(FINE, FINE))
        self.middle = nn.Sequential(_layer(FINE, MIDDLE, 3, 2), _layer(MIDDLE, MIDDLE))
        self.coarse = _layer(MIDDLE, COARSE, 3, 2)
        # Whether a gap is a gutter, or a dot a zero, shows only in what stands round it.
        self.context = nn.ModuleList(_layer(COARSE, COARSE, dilation=step) for step in (1, 2, 3))
        self.to_middle, self.middle_up = _layer(COARSE, MIDDLE, 1), _layer(MIDDLE, MIDDLE)
        self.to_fine, self.fine_up = _layer(MIDDLE, FINE, 1), _layer(FINE, 32)
        self.head = nn.Conv2d(32, 4 * len(Map), 1)
        assert self.head.bias is not None
        self.head.bias.data[: 4 * Map.ABOVE] = -3
        self.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def forward(self, images: Tensor) -> Tensor:
        """The maps, with the four cells of each place as channels."""
        fine = self.fine(images)
        middle = self.middle(fine)
        coarse = self.coarse(middle)
        for layer in self.context:
            coarse = coarse + layer(coarse)
        middle = self.middle_up(middle + _doubled(self.to_middle(coarse)))
        packed: Tensor = self.head(self.fine_up(fine + _doubled(self.to_fine(middle))))
        return packed


def _doubled(features: Tensor) -> Tensor:
    doubled: Tensor = functional.interpolate(features, scale_factor=2.0)
    return doubled


def to_onnx(network: nn.Module) -> bytes:
    axes = {name: {2: f"{name}_rows", 3: f"{name}_columns"} for name in ("image", "maps")}
    return export(network, torch.zeros(1, 3, 4 * GRID, 4 * GRID), axes)


@torch.no_grad()
def load_exported(network: nn.Module, model: bytes, batch: Tensor) -> None:
    """Makes `network` the same function as `model`, with norms fitted to a typical batch.

    Without its norms a network trains badly at a high rate. Each must follow its convolution.
    """
    graph = onnx.load_from_string(model).graph
    stored = {
        tensor.name: torch.tensor(numpy_helper.to_array(tensor)) for tensor in graph.initializer
    }
    layers = [[stored[name] for name in n.input[1:]] for n in graph.node if n.op_type == "Conv"]
    modules = [m for m in network.modules() if isinstance(m, nn.Conv2d | nn.BatchNorm2d)]
    convs = [(n, module) for n, module in enumerate(modules) if isinstance(module, nn.Conv2d)]
    hooks = []
    for (index, conv), (weight, bias) in zip(convs, layers, strict=True):
        if conv.bias is not None:
            conv.load_state_dict({"weight": weight, "bias": bias})
            continue
        scale = weight.square().mean(dim=(1, 2, 3)).sqrt().clamp(min=1e-8) / SETTLED_WEIGHT
        conv.weight.copy_(weight / scale[:, None, None, None])
        hooks.append(modules[index + 1].register_forward_pre_hook(partial(_fit, scale, bias)))
    network.eval()(batch)
    network.train()
    for hook in hooks:
        hook.remove()


def _fit(scale: Tensor, bias: Tensor, norm: nn.Module, inputs: tuple[Tensor, ...]) -> None:
    """Sets the norm to multiply by `scale` and add `bias`, whatever statistics it meets."""
    variance, mean = torch.var_mean(inputs[0].float(), dim=(0, 2, 3))
    gain, shift = scale * (variance + 1e-5).sqrt(), scale * mean + bias
    state = {"running_mean": mean, "running_var": variance, "weight": gain, "bias": shift}
    norm.load_state_dict(state, strict=False)
