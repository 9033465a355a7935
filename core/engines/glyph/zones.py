"""Recognition zones: for each shape, a box of mean ± k·σ round its accumulated moments."""

from typing import NamedTuple

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import (
    class_means,
    class_spreads,
    pooled_spread,
)
from mirqam.core.engines.glyph.features import moments
from mirqam.core.engines.glyph.glyph import BASELINE, HEIGHT, MARK, Glyph, Table
from mirqam.core.engines.glyph.overlaps import CuttingModel, find_overlap
from mirqam.core.engines.glyph.shapes import TrainingSet
from mirqam.core.image import Grey

PUBLISHED = 11
NAMES = (*moments.HU_NAMES, *moments.SIGN_NAMES, *moments.CENTRAL_NAMES, "↔", "↕", "ȳ", "•↑", "•↓")
_LEAST_SPREADS = np.array([0] * 7 + [0.7] * 4 + [0] * 7 + [0.045, 0.6, 0.7, 0.6, 0.6])


class Zone(NamedTuple):
    shape: int
    cut: CuttingModel | None  # Set if the zone is for the first columns of the shape only.


def mirrored(glyph: Glyph) -> Grey:
    """At the full height of the strip, with columns in the direction of reading."""
    pixels = np.zeros((HEIGHT, glyph.box.width), np.uint8)
    pixels[glyph.box.top : glyph.box.bottom] = glyph.pixels[:, ::-1]
    return pixels


def column_sums(pixels: Grey) -> Table:
    """For each column: its raw moments, a count of 1, and the ink of its dots above and below."""
    marks = pixels == MARK
    counts = np.ones(pixels.shape[1]), marks[:BASELINE].sum(axis=0), marks[BASELINE:].sum(axis=0)
    return np.column_stack([moments.column_moments((pixels > 0).view(np.uint8)), *counts])


def window_features(sums: Table) -> Table:
    """From sums over runs of columns: the paper's eleven, then what the engine adds."""
    central = moments.central_moments(sums[:, :10])
    area = np.maximum(sums[:, 0], 1)
    return np.column_stack(
        [
            moments.accumulative_features(central),
            moments.proportions(central),
            np.log(sums[:, 10] + 12),
            np.sqrt(np.abs(central[:, 2]) * area),
            BASELINE - sums[:, 2] / area,
            np.sqrt(sums[:, 11:] + 2),
        ]
    )


class Zones:
    """Every zone at each width that its shape may have: one row, or trial, for each."""

    def __init__(self, training: TrainingSet, feature_count: int) -> None:
        numbers: dict[Zone, int] = {}
        sums, classes, rests = [], [], []
        for exemplar, shape in zip(training.exemplars, training.classes.tolist(), strict=True):
            pixels = mirrored(exemplar.glyph)
            columns = column_sums(pixels)
            overlap = find_overlap(exemplar.label, pixels, exemplar.glyph.joined_left)
            for cut, width in [(None, len(columns)), *filter(None, [overlap])]:
                sums.append(columns[:width].sum(axis=0))
                rests.append([sums[-1][10], len(columns[width:])])
                classes.append(numbers.setdefault(Zone(shape, cut), len(numbers)))
        self.zones = list(numbers)
        members, features = np.array(classes), window_features(np.array(sums))
        # With few samples a shape's own deviation is unsure, so it leans on the common one.
        pooled = np.maximum(pooled_spread(features, members), _LEAST_SPREADS)
        spreads = np.sqrt(0.6 * class_spreads(features, members) ** 2 + 0.6 * pooled**2)
        widths, self.rests = np.rint(class_means(np.array(rests), members)).astype(int).T
        slack = 2 + widths // 12
        self.trials = np.repeat(np.arange(len(widths)), 2 * slack + 1)
        tried = [np.arange(w - s, w + s + 1) for w, s in zip(widths, slack, strict=True)]
        self.widths = np.maximum(np.concatenate(tried), 1)
        self._used = slice(feature_count)
        self._means = class_means(features, members)[self.trials, self._used].astype(np.float32)
        self._scales = 1 / spreads[self.trials, self._used].astype(np.float32)
        self._means, self._scales = self._means.T.copy(), self._scales.T.copy()

    def deviations(self, sums: Table) -> np.ndarray:
        """Features × trials, in σ, given the sums of the first 1, 2, 3... columns."""
        features = window_features(sums)[:, self._used].T.astype(np.float32)
        table = features.take(self.widths - 1, axis=1, mode="clip")
        table -= self._means
        table *= self._scales
        return np.asarray(np.abs(table, out=table))
