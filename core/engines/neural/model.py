"""Runs the network on a line."""

import hashlib
import threading
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.engines.neural.strip import Window, cut_strip, find_window, ink_of
from mirqam.core.image import Floats, Grey

MODEL_PATH = resources.ROOT / "models" / "line.onnx"


@dataclass(frozen=True)
class Frames:
    """What the network saw along a line, from right to left."""

    ink: Grey
    window: Window
    probabilities: Floats  # Frames × classes.
    features: Floats  # Frames × the values of the last hidden layer.


class LineModel:
    def __init__(self, onnx: bytes | None = None) -> None:
        self.onnx = MODEL_PATH.read_bytes() if onnx is None else onnx
        self._net = cv2.dnn.readNetFromONNX(np.frombuffer(self.onnx, np.uint8))
        self._lock = threading.Lock()  # The net keeps its input between two calls.

    @cached_property
    def digest(self) -> str:
        """Names these weights, for caches of what they computed."""
        return hashlib.sha1(self.onnx).hexdigest()

    def run(self, line: Grey) -> Frames | None:
        """None for a blank line."""
        ink = ink_of(line) if line.size else line
        window = find_window(ink) if line.size else None
        if window is None:
            return None
        strip = cut_strip(ink, window)
        with self._lock:
            self._net.setInput(strip[None, None])
            outputs = self._net.forward(["scores", "features"])
            scores, features = (np.array(out[0, :, 0].T, np.float32, order="C") for out in outputs)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return Frames(ink, window, odds / odds.sum(axis=1, keepdims=True), features)
