"""Writes a PyTorch network as an ONNX file."""

import io
import warnings
from collections.abc import Mapping

import torch
from torch import Tensor, nn


def export(network: nn.Module, example: Tensor, axes: Mapping[str, dict[int, str]]) -> bytes:
    """The network in ONNX. `axes` names its input, then its outputs, with the axes that vary."""
    file, (source, *outputs) = io.BytesIO(), axes
    with warnings.catch_warnings(action="ignore"):  # The newer exporter needs another package.
        torch.onnx.export(
            network.eval(),
            (example,),
            file,  # type: ignore[arg-type]
            input_names=[source],
            output_names=outputs,
            dynamic_axes=axes,
            opset_version=13,
            dynamo=False,
        )
    return file.getvalue()
