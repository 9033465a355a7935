"""Runs an ONNX network in OpenCV.

Each shipped network has a copy in 8-bit integers. That is about twice as fast on a processor with
instructions for it (VNNI), and slower on the others.
"""

import threading
from pathlib import Path

import cv2
import numpy as np

from mirqam.core.image import Floats

_AVX_VNNI, _AVX512_CLX = 28, 261  # OpenCV's numbers, which its Python module does not name.
FAST_INTEGERS = cv2.checkHardwareSupport(_AVX_VNNI) or cv2.checkHardwareSupport(_AVX512_CLX)


class Runner:
    def __init__(self, onnx: bytes) -> None:
        self._net = cv2.dnn.readNetFromONNX(np.frombuffer(onnx, np.uint8))
        self._lock = threading.Lock()  # The net keeps its input between two calls.

    def run(self, planes: Floats, *outputs: str) -> list[Floats]:
        """Channels × rows × columns in, and the same out for each of the outputs named."""
        return [batch[0] for batch in self.run_batch(planes[None], *outputs)]

    def run_batch(self, batch: Floats, *outputs: str) -> list[Floats]:
        with self._lock:
            self._net.setInput(batch)
            return [np.asarray(output, np.float32) for output in self._net.forward(outputs)]


def integer_path(model: Path) -> Path:
    return model.with_suffix(".int8.onnx")


def quantised(
    kernel: Floats, bias: Floats, input_step: float
) -> tuple[np.ndarray, Floats, np.ndarray]:
    """A convolution's integer kernel, what one unit is worth in each channel, and its biases."""
    rows = kernel.reshape(len(bias), -1)
    # A channel that training has silenced must not make its bias overflow.
    steps = np.maximum(np.abs(rows).max(axis=1) / 127, np.abs(bias) / input_step / 2**24 + 1e-12)
    integers = np.round(rows / steps[:, None]).astype(np.int8).reshape(kernel.shape)
    return integers, steps, np.round(bias / steps / input_step).astype(np.int32)
