"""Letters outside the alphabet, as classes that tuning adds to the network.

They have a small head of their own, which says at each frame which of them is there, if any. So
the shipped classes keep their numbers, and the network's file keeps its shape.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.alphabet import by_shape
from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.image import Floats
from mirqam.core.inference import softmax
from mirqam.core.learning.sample import LineSample

FEATURES = 192
LEAST_PRINTS = 10  # Of a letter, to become a class. The PNN finds rarer ones by their likeness.
MOST_LETTERS = 48
UNTRAINED_ODDS = -6.0  # In log odds, of each letter at any frame.
_MARK = b"\0Mirqam's new letters\0"


class NewLetters(NamedTuple):
    """The letters and their head, whose first row stands for none of them."""

    text: str
    kernel: Floats
    bias: Floats

    @classmethod
    def untrained(cls, text: str) -> "NewLetters":
        bias = np.array([0] + [UNTRAINED_ODDS] * len(text), np.float32)
        return cls(text, np.zeros((len(bias), FEATURES), np.float32), bias)

    def added_to(self, probabilities: Floats, features: Floats) -> Floats:
        """The probabilities of the shipped classes, and then of these letters."""
        if not self.text:
            return probabilities
        chances = softmax(features @ self.kernel.T + self.bias)
        return np.hstack([probabilities * chances[:, :1], chances[:, 1:]])


NO_LETTERS = NewLetters.untrained("")


def frequent_letters(samples: Iterable[LineSample]) -> str:
    """The letters outside the alphabet that are confirmed often enough to be tuned on."""
    labels = by_shape("".join(g.label for sample in samples for g in sample.glyphs if g.confirmed))
    counts = Counter(char for char in labels if char.isalpha() and char not in CLASS_OF)
    return "".join(char for char, n in counts.most_common(MOST_LETTERS) if n >= LEAST_PRINTS)


class TunedModel(LineModel):
    """A tuned network, with the letters that it has gained."""

    def __init__(self, onnx: bytes, letters: NewLetters = NO_LETTERS) -> None:
        super().__init__(onnx)
        self.letters = letters

    def to_bytes(self) -> bytes:
        """The form that a profile keeps: the ONNX file, then the letters, then their head."""
        head = np.column_stack([self.letters.kernel, self.letters.bias]).astype("<f4")
        return _MARK.join([self.onnx, self.letters.text.encode(), head.tobytes()])

    @classmethod
    def from_bytes(cls, stored: bytes) -> "TunedModel":
        """Raises ValueError if the letters' part is damaged."""
        onnx, letters, weights = stored.split(_MARK)
        text = letters.decode()
        head = np.asarray_chkfinite(np.frombuffer(weights, "<f4"))
        rows = head.reshape(len(text) + 1, FEATURES + 1)
        return cls(onnx, NewLetters(text, rows[:, :-1], rows[:, -1]))


def letters_of(model: LineModel) -> NewLetters:
    return model.letters if isinstance(model, TunedModel) else NO_LETTERS
