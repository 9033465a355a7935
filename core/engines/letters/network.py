"""The small convolutional network that names a handwritten letter."""

import threading

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.image import Floats

MODEL_PATH = resources.ROOT / "models" / "letters.onnx"


class LetterNetwork:
    def __init__(self) -> None:
        self._net = cv2.dnn.readNetFromONNX(np.frombuffer(MODEL_PATH.read_bytes(), np.uint8))
        self._lock = threading.Lock()  # The net keeps its input between two calls.

    def __call__(self, tiles: Floats) -> Table:
        """For each tile, the probability of each letter."""
        with self._lock:
            self._net.setInput(tiles[:, None])
            scores = np.array(self._net.forward(), float).reshape(len(tiles), -1)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))
