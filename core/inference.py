"""Runs an ONNX network: in ONNX Runtime if it is installed, or else in OpenCV, which is slower.

Other builds of ONNX Runtime report their use to its makers: those for Windows, and all from 1.29.

The recogniser has a copy in integers. The detector has none, since it would find other lines.
"""

import os
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from pathlib import Path

import cv2
import numpy as np

from mirqam.core.image import Floats

_AVX_VNNI, _AVX512_CLX = 28, 261  # OpenCV's numbers, which its Python module does not name.
FIRST_WITH_TELEMETRY = 1, 29
LEAST_SCORE = -60  # Lower ones would give denormal numbers, which are slow.
LARGEST_WEIGHT = 63  # Without VNNI, two products are added in 16 bits, where 127 would overflow.

_Network = Callable[[Mapping[str, np.ndarray], Sequence[str]], Sequence[np.ndarray]]


class Runner:
    def __init__(self, onnx: bytes, opencv: bool = False) -> None:
        self._network = (_in_opencv if opencv or not has_onnx_runtime() else _in_onnx_runtime)(onnx)

    def run(self, planes: Floats, *outputs: str) -> list[Floats]:
        """Channels × rows × columns in, and the same out for each of the outputs named."""
        return [batch[0] for batch in self.run_batch(planes[None], *outputs)]

    def run_batch(self, batch: Floats, *outputs: str) -> list[Floats]:
        return self.run_named({"": batch}, *outputs)

    def run_named(self, inputs: Mapping[str, np.ndarray], *outputs: str) -> list[Floats]:
        """Run on named inputs. The name of a network's only input may be left empty."""
        return [np.asarray(output, np.float32) for output in self._network(inputs, outputs)]


@cache
def has_onnx_runtime() -> bool:
    if sys.platform == "win32":
        return False
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # Or a later version would report even this import.
    try:
        import onnxruntime
    except ImportError:
        return False
    return tuple(map(int, onnxruntime.__version__.split(".")[:2])) < FIRST_WITH_TELEMETRY


def has_fast_integers() -> bool:
    """Whether integers beat floating point here. In OpenCV, that takes VNNI instructions."""
    return has_onnx_runtime() or any(map(cv2.checkHardwareSupport, (_AVX_VNNI, _AVX512_CLX)))


def _in_onnx_runtime(onnx: bytes) -> _Network:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # Pages are shared among processes, which may be forked.
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False  # No two inputs are alike.
    options.log_severity_level = 4
    session = onnxruntime.InferenceSession(onnx, options, ["CPUExecutionProvider"])
    first = session.get_inputs()[0].name
    return lambda inputs, outputs: list(
        session.run(outputs, {name or first: value for name, value in inputs.items()})
    )


def _in_opencv(onnx: bytes) -> _Network:
    load = partial(cv2.dnn.readNetFromONNX, np.frombuffer(onnx, np.uint8))
    # A net that multiplies matrices may overrun its stack on an input larger than its first.
    kept = None if b"MatMul" in onnx else load()
    lock = threading.Lock()  # The net keeps its input between two calls.

    def run(inputs: Mapping[str, np.ndarray], outputs: Sequence[str]) -> Sequence[np.ndarray]:
        with lock:
            net = load() if kept is None else kept
            for name, value in inputs.items():
                net.setInput(value, name)
            return net.forward(outputs)

    return run


def softmax(scores: Floats) -> Floats:
    odds = np.subtract(scores, scores.max(axis=1, keepdims=True), dtype=np.float32, order="C")
    np.exp(np.maximum(odds, LEAST_SCORE, out=odds), out=odds)
    odds *= 1 / odds.sum(axis=1, keepdims=True)
    return np.asarray(odds, np.float32)


def integer_path(model: Path) -> Path:
    return model.with_suffix(".int8.onnx")


def quantised(
    kernel: Floats, bias: Floats, input_step: float
) -> tuple[np.ndarray, Floats, np.ndarray]:
    """A convolution in integers: its kernel, each channel's step, and its biases.

    This is not left to a library, because ONNX Runtime is not installed everywhere.
    """
    rows = kernel.reshape(len(bias), -1)
    # A channel that training has silenced must not make its bias overflow.
    finest = np.abs(bias) / input_step / 2**24 + 1e-12
    steps = np.maximum(np.abs(rows).max(axis=1) / LARGEST_WEIGHT, finest)
    integers = np.round(rows / steps[:, None]).astype(np.int8).reshape(kernel.shape)
    return integers, steps, np.round(bias / steps / input_step).astype(np.int32)
