"""Writes a network as the ONNX file that the engine runs, and reads its weights back."""

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import nn

from mirqam.core.engines.neural.model import DILATIONS
from mirqam.core.engines.neural.strip import HEIGHT
from mirqam.core.training.recogniser.network import ConvBlock, LineNetwork


def to_onnx(network: LineNetwork) -> bytes:
    """Outputs are `scores`, `features` and `shapes`, each 1 × channels × 1 × frames."""
    nodes: list[onnx.NodeProto] = []
    weights: list[onnx.TensorProto] = []

    def add_conv(conv: nn.Conv2d, name: str, source: str, target: str) -> None:
        for part in ("weight", "bias"):
            array = np.ascontiguousarray(getattr(conv, part).detach().numpy())
            weights.append(numpy_helper.from_array(array, f"{name}.{part}"))
        inputs = [source, f"{name}.weight", f"{name}.bias"]
        nodes.append(
            helper.make_node(
                "Conv",
                inputs,
                [target],
                kernel_shape=conv.kernel_size,
                strides=conv.stride,
                pads=[*conv.padding, *conv.padding],
                dilations=conv.dilation,
            )
        )

    last = len(network.blocks) - 1
    source, names = "strip", {last - len(DILATIONS): "shapes", last: "features"}
    for index, block in enumerate(network.blocks):
        assert isinstance(block, ConvBlock)
        target = names.get(index, f"block{index}")
        add_conv(block.conv, f"blocks.{index}.conv", source, f"conv{index}")
        activated = f"relu{index}" if block.layer.residual else target
        nodes.append(helper.make_node("Relu", [f"conv{index}"], [activated]))
        if block.layer.residual:
            nodes.append(helper.make_node("Add", [source, activated], [target]))
        source = target
    add_conv(network.head, "head", source, "scores")
    outputs = [
        _tensor("scores", network.head.out_channels, 1, "frames"),
        _tensor("features", network.head.in_channels, 1, "frames"),
        _tensor("shapes", network.head.in_channels, 1, "frames"),
    ]
    graph = helper.make_graph(
        nodes, "line", [_tensor("strip", 1, HEIGHT, "width")], outputs, weights
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=7)
    return bytes(model.SerializeToString())


def from_onnx(model: bytes) -> LineNetwork:
    network = LineNetwork()
    weights = onnx.load_from_string(model).graph.initializer
    network.load_state_dict({w.name: torch.tensor(numpy_helper.to_array(w)) for w in weights})
    return network


def _tensor(name: str, channels: int, height: int, width: str) -> onnx.ValueInfoProto:
    return helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, [1, channels, height, width])
