"""Jaber's fuzzy rules for handwritten letters."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.engines.glyph.classifiers.distances import pooled_spread
from mirqam.core.engines.glyph.classifiers.fuzzy import FuzzyRules
from mirqam.core.engines.glyph.features import structure
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.letters.tile import LETTERS
from mirqam.core.image import Floats, Grey, Ints

RULES_PATH = resources.ROOT / "glyphs" / "handwriting-rules.npz"
_RULES_PER_LETTER = 40
_ENLARGED = 64  # At the tile's own size, the paper's closing would join dots to their letter.


@dataclass(frozen=True)
class LetterRules:
    """Many rules for each letter, since one cannot span the hands of many writers."""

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
    """The sixteen features, and the group as three more."""
    inks = inks_of(tiles)
    groups = np.eye(len(structure.Group))[[structure.group_of(ink) for ink in inks]]
    return np.hstack([structure.evened(structure.structural_features(inks)), groups[:, 1:]])
