"""Reads a row of separate handwritten letters, with a network or with Jaber's fuzzy rules."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.engines.glyph.classifiers import FuzzyRules, pooled_spread
from mirqam.core.engines.glyph.features import structure
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.letters.worksheet import find_letters, lift_writing
from mirqam.core.geometry import Box
from mirqam.core.image import Floats, Grey, Ints
from mirqam.core.inference import Runner, softmax
from mirqam.core.page import Alternative, Char

LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي"
MODEL_PATH = resources.ROOT / "models" / "letters.onnx"
RULES_PATH = resources.ROOT / "glyphs" / "handwriting-rules.npz"

# In pixels of a tile, the square image of one letter.
SIDE = 32
_LETTER_SIDE = 25
_THINNEST_PEN = 2.0
_ENLARGED = 64  # At the tile's own size, the paper's closing would join dots to their letter.

_RULES_PER_LETTER = 40
_SPACE = 1.6  # Against the usual step from letter to letter: an empty box makes it 2.


class LettersEngine:
    """Finds the letters of a row, and has `classify` give each tile's probabilities."""

    def __init__(self, classify: Callable[[Floats], Table]) -> None:
        self._classify = classify

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        if not image.size:
            return ()
        worksheet = lift_writing(image)
        boxes = find_letters(worksheet)
        if not boxes:
            return ()
        written = cv2.dilate(worksheet.writing, np.ones((3, 3), np.uint8))
        paper = np.uint8(np.median(image[worksheet.writing == 0]))
        ink = np.where(written > 0, paper - np.minimum(image, paper), np.uint8(0))
        tiles = np.stack([to_tile(ink[box.grown(1).slices]) for box in boxes])
        steps = -np.diff([box.centre[0] for box in boxes])
        chars: list[Char] = []
        for index, (box, odds) in enumerate(zip(boxes, self._classify(tiles), strict=True)):
            if index and steps[index - 1] > _SPACE * np.quantile(steps, 0.4, method="lower"):
                chars.append(Char(" ", box._replace(left=box.right, right=boxes[index - 1].left)))
            chars.append(_char(box, odds))
        return tuple(chars)


def _char(box: Box, odds: Table) -> Char:
    best, *others = (Alternative(LETTERS[i], float(odds[i])) for i in np.argsort(-odds)[:4])
    likely = tuple(other for other in others if other.probability > 0.005)
    return Char(best.text, box, best.probability, likely)


def to_tile(ink: Grey) -> Floats:
    """Scale and centre a letter that is bright on black. The tile is 0 for paper, 1 for ink."""
    tile = np.zeros((SIDE, SIDE), np.float32)
    solid = (ink > ink.max() // 3).astype(np.uint8)
    left, top, width, height = cv2.boundingRect(solid)
    if not width:
        return tile
    scale = _LETTER_SIDE / max(width, height)
    letter = ink[top : top + height, left : left + width]
    # A fine pen on a large letter would fade away as the letter shrinks.
    growth = round((_THINNEST_PEN / scale - _pen_width(solid)) / 2)
    if growth > 0:
        disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * growth + 1,) * 2)
        letter = np.asarray(cv2.dilate(np.pad(letter, growth), disc), np.uint8)
        scale = _LETTER_SIDE / max(letter.shape)
    height, width = (max(1, round(side * scale)) for side in letter.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    small = cv2.resize(letter.astype(np.float32), (width, height), interpolation=method)
    top, left = (SIDE - height) // 2, (SIDE - width) // 2
    tile[top : top + height, left : left + width] = small / small.max()
    return tile


def _pen_width(solid: Grey) -> float:
    outlines, _ = cv2.findContours(solid, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    return 2 * int(solid.sum()) / sum(map(len, outlines))


class LetterNetwork:
    """Classifies tiles with the shipped network."""

    def __init__(self) -> None:
        self._runner = Runner(MODEL_PATH.read_bytes())

    def __call__(self, tiles: Floats) -> Table:
        """For each tile, the probability of each letter."""
        [scores] = self._runner.run_batch(tiles[:, None], "scores")
        return softmax(scores.reshape(len(tiles), -1)).astype(float)


@dataclass(frozen=True)
class LetterRules:
    """Classifies tiles by fuzzy rules. Each letter has many, to span many writers' hands."""

    rules: FuzzyRules
    letters: Ints  # The conclusion of each rule, rising.

    @classmethod
    def shipped(cls) -> "LetterRules":
        with np.load(RULES_PATH) as file:
            return cls(FuzzyRules(file["lows"], file["highs"], file["shoulders"]), file["letters"])

    @classmethod
    def learn(cls, features: Table, letters: Ints) -> "LetterRules":
        shoulders = pooled_spread(features, letters)
        numbers = letters * _RULES_PER_LETTER
        cv2.setRNGSeed(0)
        for letter in range(len(LETTERS)):
            own = (features[letters == letter] / shoulders).astype(np.float32)
            count, stop = min(_RULES_PER_LETTER, len(own)), (cv2.TERM_CRITERIA_MAX_ITER, 30, 0.0)
            start = np.zeros((len(own), 1), np.int32)
            clusters = cv2.kmeans(own, count, start, stop, 2, cv2.KMEANS_PP_CENTERS)[1]
            numbers[letters == letter] += np.asarray(clusters, int).ravel()
        used, rules = np.unique(numbers, return_inverse=True)
        return cls(FuzzyRules.learn(features, rules, shoulders, 0.3), used // _RULES_PER_LETTER)

    def save(self, path: Path) -> None:
        sets = {name: table.astype(np.float32) for name, table in vars(self.rules).items()}
        np.savez_compressed(path, allow_pickle=False, version=1, letters=self.letters, **sets)

    def __call__(self, tiles: Floats) -> Table:
        """For each tile, the probability of each letter."""
        starts = np.searchsorted(self.letters, range(len(LETTERS)))
        strengths = np.maximum.reduceat(self.rules.log_products(describe(tiles)), starts, axis=1)
        odds = np.exp(1.5 * (strengths - strengths.max(axis=1, keepdims=True)))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def inks_of(tiles: Floats) -> list[Grey]:
    return [(cv2.resize(tile, (_ENLARGED,) * 2) > 0.35).view(np.uint8) for tile in tiles]


def describe(tiles: Floats) -> Table:
    """Jaber's sixteen features of each tile, and its group as three more."""
    inks = inks_of(tiles)
    groups = np.eye(len(structure.Group))[[structure.group_of(ink) for ink in inks]]
    return np.hstack([structure.evened(structure.structural_features(inks)), groups[:, 1:]])
