"""Reads and changes the weights inside the recogniser's ONNX files, with no ONNX library."""

import numpy as np
from numpy.typing import DTypeLike

from mirqam.core.image import Floats
from mirqam.core.inference import quantised

BLOCKS = [f"blocks.{number}.conv" for number in range(11)]
HEAD = "head"


def layer_in(onnx: bytes | bytearray, layer: str) -> tuple[Floats, Floats]:
    """Find a layer's flattened kernel and its biases, as views into the file's own bytes."""
    return _tensor(onnx, f"{layer}.weight"), _tensor(onnx, f"{layer}.bias")


def in_integers(onnx: bytes, shipped: bytes) -> bytes:
    """The `shipped` integer network with the weights of `onnx`, which may have been tuned.

    Raises ValueError for a network of another shape.
    """
    copy = bytearray(shipped)
    for block in BLOCKS:
        input_step = float(_tensor(copy, f"{block}.weight.input_step")[0])
        kernel, steps, bias = quantised(*layer_in(onnx, block), input_step)
        _tensor(copy, f"{block}.weight", np.int8)[:] = kernel
        _tensor(copy, f"{block}.weight.steps")[:] = steps
        _tensor(copy, f"{block}.bias", "<i4")[:] = bias
    for target, source in zip(layer_in(copy, HEAD), layer_in(onnx, HEAD), strict=True):
        target[:] = source
    return bytes(copy)


def _tensor(onnx: bytes | bytearray, name: str, kind: DTypeLike = "<f4") -> np.ndarray:
    """Find a tensor's bytes. In ONNX its name is field 8, and they follow as field 9."""
    label = bytes([8 << 3 | 2, len(name)]) + name.encode() + bytes([9 << 3 | 2])
    start = end = onnx.index(label) + len(label)
    while onnx[end] > 127:
        end += 1
    size = sum((byte & 127) << 7 * n for n, byte in enumerate(onnx[start : end + 1]))
    return np.frombuffer(onnx, kind, size // np.dtype(kind).itemsize, end + 1)
