"""Recognition zones: for each shape, a box of mean ± k·σ round its accumulated moments."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import (
    class_means,
    class_spreads,
    pooled_spread,
)
from mirqam.core.engines.glyph.features import moments
from mirqam.core.engines.glyph.glyph import BASELINE, BODY, HEIGHT, MARK, Glyph, Table
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.image import Floats, Grey, Ints

NAMES = (*moments.HU_NAMES, *moments.SIGN_NAMES, *moments.CENTRAL_NAMES, "↔", "↕", "ȳ", "•↑", "•↓")
_LEAST_SPREADS = np.array([0] * 7 + [0.7] * 4 + [0] * 7 + [0.045, 0.6, 0.7, 0.6, 0.6])
CuttingModel = Callable[[Grey, int, int], None]

_ABOVE_STROKE, _BELOW_STROKE = BASELINE - 4, BASELINE + 4


class RecognitionZone(NamedTuple):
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
    """Every zone at each width at which it is tried: one row, or trial, for each.

    The paper tries every zone at every width. `guided` tries only widths near the shape's own, and
    lets a shape's deviation, which is unsure with few samples, lean on that of all shapes.
    """

    def __init__(self, training: TrainingSet, feature_count: int, guided: bool) -> None:
        self.zones, members, sums, rests = _windows(training)
        features = window_features(sums)
        spreads = class_spreads(features, members) + 1e-6
        widths, self.rests = np.rint(class_means(np.c_[sums[:, 10], rests], members)).astype(int).T
        tried = [np.arange(max(widths.min(), 3), widths.max() + 3)] * len(widths)
        if guided:
            pooled = np.maximum(pooled_spread(features, members), _LEAST_SPREADS)
            spreads = np.sqrt(0.6 * spreads**2 + 0.6 * pooled**2)
            tried = [np.arange(max(w - 2 - w // 12, 1), w + 3 + w // 12) for w in widths]
        self.trials = np.repeat(np.arange(len(widths)), [len(own) for own in tried])
        self.widths = np.concatenate(tried)
        self._used = slice(feature_count)
        self._means, self._scales = (
            np.ascontiguousarray(table[self.trials, self._used].T, np.float32)
            for table in (class_means(features, members), 1 / spreads)
        )

    def deviations(self, sums: Table) -> Floats:
        """Features × trials, in σ, given the sums of the first 1, 2, 3... columns."""
        features = window_features(sums)[:, self._used].T.astype(np.float32)
        table = features.take(self.widths - 1, axis=1, mode="clip")
        table -= self._means
        table *= self._scales
        return np.asarray(np.abs(table, out=table))


def _windows(training: TrainingSet) -> tuple[list[RecognitionZone], Ints, Table, list[int]]:
    """The zones, and for each sample of one: its zone, its sums, and the columns left out."""
    numbers: dict[RecognitionZone, int] = {}
    members, sums, rests = [], [], []
    for exemplar, shape in zip(training.exemplars, training.classes.tolist(), strict=True):
        pixels = mirrored(exemplar.glyph)
        columns = column_sums(pixels)
        overlap = find_overlap(exemplar.label, pixels, exemplar.glyph.joined_left)
        for cut, width in [(None, len(columns)), *filter(None, [overlap])]:
            members.append(numbers.setdefault(RecognitionZone(shape, cut), len(numbers)))
            sums.append(columns[:width].sum(axis=0))
            rests.append(len(columns[width:]))
    return list(numbers), np.array(members), np.array(sums), rests


def cut_descending(pixels: Grey, column: int, reach: int) -> None:
    """The edge runs level from the top of the tail, and down round any letter that it meets."""
    top = _BELOW_STROKE + int((pixels[_BELOW_STROKE:, column - 1] == BODY).argmax())
    region = pixels[min(top, _BELOW_STROKE + 2) - 1 :, column : column + reach]
    hangs_from_above = np.logical_and.accumulate(region == BODY)
    hangs_from_above[:, :1] = False
    region[(region == BODY) & ~hangs_from_above] = 0


def cut_ascending(pixels: Grey, column: int, reach: int) -> None:
    """The edge runs level from the top of the arm, down to the joining stroke, and back."""
    top = int((pixels[:, column - 1] == BODY).argmax())
    region = pixels[max(top - 1, 0) : _ABOVE_STROKE, column : column + reach]
    region[region == BODY] = 0


def find_overlap(label: str, pixels: Grey, joins_next: bool) -> tuple[CuttingModel, int] | None:
    """The letter's model, and how many of its columns come before any overlap."""
    if label in tuple("رزوؤ"):
        head = np.flatnonzero(pixels[:_BELOW_STROKE].any(axis=0) | (pixels == MARK).any(axis=0))
        return (cut_descending, int(head[-1]) + 2) if head.size else None
    if label == "ك" and joins_next:
        return cut_ascending, round(0.7 * pixels.shape[1])
    return None
