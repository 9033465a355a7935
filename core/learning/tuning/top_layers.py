"""The network's top layers in NumPy, with their gradients, so that tuning needs no PyTorch.

They are five residual convolutions along the line and the head, all plain matrix products.
"""

import numpy as np

from mirqam.core.engines.neural.model import DILATIONS, LineModel
from mirqam.core.engines.neural.weights import BLOCKS, HEAD, layer_in
from mirqam.core.image import Floats
from mirqam.core.inference import softmax

FEATURES = 192
TAPS = 3
_LAYERS = [*BLOCKS[-len(DILATIONS) :], HEAD]

# For each layer, outputs × inputs and then the biases. A convolution's inputs go tap by tap.
Weights = list[Floats]


def weights_of(model: LineModel) -> Weights:
    weights = []
    for layer in _LAYERS:
        kernel, bias = _stored(model.onnx, layer)
        weights += [kernel.reshape(len(bias), -1).copy(), bias.copy()]
    return weights


def with_weights(model: LineModel, weights: Weights) -> LineModel:
    onnx = bytearray(model.onnx)
    for layer, new_kernel, new_bias in zip(_LAYERS, weights[::2], weights[1::2], strict=True):
        kernel, bias = _stored(onnx, layer)
        kernel[:], bias[:] = new_kernel.reshape(kernel.shape), new_bias
    return LineModel(bytes(onnx))


def gradients(weights: Weights, shapes: Floats, wanted: Floats, known: Floats) -> Weights:
    """The gradients of the cross-entropy with `wanted`, with each frame weighted by `known`."""
    features, passed = shapes, []
    for kernel, bias, dilation in zip(weights[::2], weights[1::2], DILATIONS, strict=False):
        taps = _taps(features, dilation)
        added = np.maximum(taps @ kernel.T + bias, 0)
        passed.append((kernel, dilation, taps, added > 0))
        features = features + added
    errors = (softmax(features @ weights[-2].T + weights[-1]) - wanted) * known
    slopes, found = errors @ weights[-2], [errors.T @ features, errors.sum(axis=0)]
    for kernel, dilation, taps, active in reversed(passed):
        errors = slopes * active
        found[:0] = errors.T @ taps, errors.sum(axis=0)
        if len(found) < len(weights):  # Nothing below the first layer learns.
            before, level, after = np.split(errors @ kernel, TAPS, axis=1)
            slopes += level
            slopes[:-dilation] += before[dilation:]
            slopes[dilation:] += after[:-dilation]
    return found


def _taps(features: Floats, dilation: int) -> Floats:
    padded = np.pad(features, ((dilation, dilation), (0, 0)))
    return np.hstack([padded[: len(features)], features, padded[2 * dilation :]])


def _stored(onnx: bytes | bytearray, layer: str) -> tuple[Floats, Floats]:
    """Views into the file's own bytes: the kernel as outputs × taps × inputs, and the biases."""
    kernel, bias = layer_in(onnx, layer)
    return kernel.reshape(len(bias), FEATURES, -1).transpose(0, 2, 1), bias
