"""El-Dabi, Ramsis and Kamel's reading: column by column, cutting only after recognition."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import class_means
from mirqam.core.engines.glyph.glyph import Glyph, Match, Table, mean_misfit
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.methods.accumulative_moments.portion import Portion, between_gaps
from mirqam.core.engines.glyph.methods.accumulative_moments.zones import (
    NAMES,
    Zones,
    column_sums,
    mirrored,
    window_features,
)
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.image import Ints

_REPOSITIONINGS = (0, 2, -2)
_NARROWEST_LETTER = 6  # Fewer columns than this at the end belong to the letter before.
_WRONG_END = 14.0
_EARLY_CUT = 8.0
_DOUBTFUL = 1.5


class Hit(NamedTuple):
    trial: int
    start: int
    end: int
    misfits: Table


class ColumnReader:
    """As published: the first zone that the accumulated moments enter names the letter."""

    guided = False

    def __init__(self, training: TrainingSet, feature_count: int, multiplier: float) -> None:
        """`multiplier` is the k of mean ± k·σ."""
        self.training, self.multiplier = training, multiplier
        self.names = NAMES[:feature_count]
        self._zones = zones = Zones(training, feature_count, self.guided)
        self._shapes = np.array([zone.shape for zone in zones.zones])[zones.trials]
        self._is_early = np.array([zone.cut is not None for zone in zones.zones])[zones.trials]

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        sums = np.array([column_sums(mirrored(glyph)).sum(axis=0) for glyph in glyphs])
        return window_features(sums)[:, : len(self.names)]

    def read(self, lattice: Lattice) -> list[Match]:
        pieces = lattice.pieces
        return [match for run in between_gaps(pieces) for match in self._read_run(pieces, *run)]

    def _read_run(self, pieces: Pieces, start: int, end: int) -> list[Match]:
        return self._read_portion(Portion(pieces, start, end))

    def _read_portion(self, portion: Portion) -> list[Match]:
        forward, start = self._read_forward(portion, 0, portion.width, self.multiplier)
        backward, end = self._read_backward(portion, start)
        if portion.has_ink(start, end) or not (forward or backward):
            forward += self._read_unrecognised(portion, start, end)
        return forward + backward

    def _read_forward(
        self, portion: Portion, start: int, end: int, k: float
    ) -> tuple[list[Match], int]:
        """The letters found, and the column at which reading stopped."""
        matches: list[Match] = []
        while start == 0 or portion.has_ink(start, end):
            if (hit := self._seek(portion, start, end, k)) is None:
                break
            number = self._zones.trials[hit.trial]
            rest = int(self._zones.rests[number])
            if end - hit.end < _NARROWEST_LETTER:
                hit = hit._replace(end=end)
            matches.append(Match(portion.glyph(hit.start, min(hit.end + rest, end)), hit.misfits))
            if cut := self._zones.zones[number].cut:
                cut(portion.pixels, hit.end, rest + 2)
                portion.accumulate()
            start = max(portion.skip_forward(hit.end), start + 1)
        return matches, start

    def _read_backward(self, portion: Portion, start: int) -> tuple[list[Match], int]:
        matches: list[Match] = []
        end = portion.width
        while portion.has_ink(start, end):
            if (hit := self._seek(portion, end, start, self.multiplier)) is None:
                break
            matches.insert(0, Match(portion.glyph(hit.start, hit.end), hit.misfits))
            end = min(portion.skip_back(hit.start), end - 1)
        return matches, end

    def _read_unrecognised(self, portion: Portion, start: int, end: int) -> list[Match]:
        return []

    def _seek(self, portion: Portion, origin: int, limit: int, k: float) -> Hit | None:
        """A letter that runs from `origin` towards `limit`, or from a little to either side."""
        for shift in _REPOSITIONINGS if 0 < origin < portion.width else (0,):
            moved = origin + shift
            is_inside = 0 <= moved <= portion.width and (moved - limit) * (origin - limit) > 0
            if is_inside and (hit := self._try(portion, moved, limit, k)):
                return hit
        return None

    def _try(self, portion: Portion, origin: int, limit: int, k: float) -> Hit | None:
        step = 1 if limit > origin else -1
        widths = self._zones.widths
        edges = np.arange(origin + step, limit + step, step)[: widths.max()]
        deviations = self._zones.deviations(step * (portion.totals[edges] - portion.totals[origin]))
        is_in_zone = deviations.max(axis=0) <= k
        if step < 0 or k == np.inf:
            is_in_zone &= ~self._is_early
        if not is_in_zone.any():
            return None
        fars = edges.take(widths - 1, mode="clip")
        starts, ends = np.minimum(fars, origin), np.maximum(fars, origin)
        squares = np.einsum("ft,ft->t", deviations, deviations).astype(float)
        misfits = np.sqrt((squares + self._penalties(portion, starts, ends)) / len(deviations))
        trial = self._choose(np.where(is_in_zone, misfits, np.inf), ends - starts)
        rivals = np.flatnonzero(np.abs(fars - fars[trial]) <= 2)
        by_shape = np.full(len(self.training.shapes), np.inf)
        np.minimum.at(by_shape, self._shapes[rivals], misfits[rivals].clip(misfits[trial] + 1e-6))
        by_shape[self._shapes[trial]] = misfits[trial]
        return Hit(trial, int(starts[trial]), int(ends[trial]), by_shape)

    def _penalties(self, portion: Portion, starts: Ints, ends: Ints) -> Table:
        return np.zeros(len(starts))

    def _choose(self, misfits: Table, widths: Ints) -> int:
        first = widths[np.isfinite(misfits)].min()
        return int(np.where(widths == first, misfits, np.inf).argmin())


class GuidedColumnReader(ColumnReader):
    """The engine's reader. It knows each shape's width and joins, and takes the best zone."""

    guided = True

    def __init__(
        self, training: TrainingSet, feature_count: int = len(NAMES), multiplier: float = 4.5
    ) -> None:
        super().__init__(training, feature_count, multiplier)
        joins = np.array([(g.joined_right, g.joined_left) for g in training.glyphs], float)
        self._joins = class_means(joins, training.classes)[self._shapes].T > 0.5
        self._rests = (self._zones.rests[self._zones.trials] + 4) * self._is_early
        self._handicaps = training.handicaps[self._shapes] + _EARLY_CUT * self._is_early

    def _read_run(self, pieces: Pieces, start: int, end: int) -> list[Match]:
        """Bodies that overlap but do not touch are first read apart, which needs no model."""
        edges = [start, *(n for n in range(start + 1, end) if not pieces.is_joined(n)), end]
        apart = [m for run in pairwise(edges) for m in self._read_portion(Portion(pieces, *run))]
        if len(edges) == 2 or max((match.misfit for match in apart), default=0) < _DOUBTFUL:
            return apart
        return min(apart, super()._read_run(pieces, start, end), key=mean_misfit)

    def _read_unrecognised(self, portion: Portion, start: int, end: int) -> list[Match]:
        """What is in no zone gets the nearest, since a doubtful letter is quicker to mend."""
        return self._read_forward(portion, start, end, np.inf)[0]

    def _penalties(self, portion: Portion, starts: Ints, ends: Ints) -> Table:
        """For a form that does not suit its place in the portion, or a cut through a letter."""
        goes_on = ends + self._rests < portion.width
        wrong_start = self._joins[0] != (starts > 0)
        wrong_end = (self._joins[1] | self._is_early) != goes_on
        through = goes_on & ~self._is_early & ~portion.is_joining.take(ends, mode="clip")
        return np.asarray(self._handicaps + _WRONG_END * (0.7 * wrong_start + wrong_end + through))

    def _choose(self, misfits: Table, widths: Ints) -> int:
        """It leans to the wider, since many letters begin like a narrower one."""
        return int((misfits / (widths + 10) ** 0.4).argmin())
