"""The neural engine: the network, what the user has taught it, decoding, and boxes."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Protocol

from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.arabic.order import MIRRORED, logical_order
from mirqam.core.engines.neural.boxes import find_boxes
from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.engines.neural.confidence import confidences
from mirqam.core.engines.neural.decode import Symbol, decode
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.image import Floats, Grey
from mirqam.core.page import Alternative, Char


class Knowledge(Protocol):
    """What is known beyond the network's weights."""

    classes: Sequence[str]  # The model's classes, then any further signs.

    def revise(self, frames: Frames) -> Floats:
        """The probability of each of `classes` at each frame."""

    def log_probability(self, word: str) -> float: ...


class GeneralKnowledge:
    """The shipped lexicon, and nothing about any one book."""

    classes: Sequence[str] = CLASSES

    def revise(self, frames: Frames) -> Floats:
        return frames.probabilities

    def log_probability(self, word: str) -> float:
        return load_lexicon().log_probability(word)


class NeuralEngine:
    def __init__(self, model: LineModel | None = None, knowledge: Knowledge | None = None) -> None:
        self.model = model or LineModel()
        self.knowledge = knowledge or GeneralKnowledge()

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        frames = self.model.run(image)
        symbols = self.read_symbols(frames) if frames else []
        if not frames or not symbols:
            return ()
        boxes = find_boxes(frames, [s.text for s in symbols], [s.frame for s in symbols])
        scanned = [
            Char(text, box, confidence, symbol.alternatives)
            for symbol, box, confidence in zip(symbols, boxes, confidences(symbols), strict=True)
            for text in symbol.text
        ]
        order = logical_order("".join(char.text for char in scanned))
        return _with_marks_in_order(
            [_turned(scanned[i]) if ltr else scanned[i] for i, ltr in order]
        )

    def read_symbols(self, frames: Frames) -> list[Symbol]:
        known = self.knowledge
        return _tidy(decode(known.revise(frames), known.classes, known.log_probability))


def _tidy(symbols: list[Symbol]) -> list[Symbol]:
    """Drop spaces that part nothing, and marks that sit on no letter or come twice."""
    kept: list[Symbol] = []
    for symbol in symbols:
        previous = kept[-1].text[-1] if kept else " "
        if unicodedata.combining(symbol.text[0]):
            stray = symbol.text == previous or unicodedata.category(previous) not in ("Lo", "Mn")
        else:
            stray = symbol.text == previous == " "
        if not stray:
            kept.append(symbol)
    return kept[:-1] if kept and kept[-1].text == " " else kept


def _turned(char: Char) -> Char:
    """A character of a left-to-right run, as it is typed."""
    others = (Alternative(text[::-1].translate(MIRRORED), p) for text, p in char.alternatives)
    return replace(char, text=char.text.translate(MIRRORED), alternatives=tuple(others))


def _with_marks_in_order(chars: list[Char]) -> tuple[Char, ...]:
    """NFC fixes the order of the marks on one letter."""

    def rank(char: Char) -> int:
        return unicodedata.combining(char.text)

    runs = groupby(chars, key=lambda char: rank(char) > 0)
    return tuple(char for _, run in runs for char in sorted(run, key=rank))
