"""Starts a network from the weights of an exported model, whose batch norms are folded in."""

from functools import partial

import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

SETTLED_WEIGHT = 0.07  # The size at which weight decay holds the kernels of a normalised layer.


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
