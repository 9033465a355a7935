"""El-Dabi, Ramsis and Kamel's reading: column by column, cutting only after recognition."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.engines.glyph.classifiers.distances import class_means
from mirqam.core.engines.glyph.glyph import ALEF, Glyph, Match, Table, mean_misfit
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.segmenter import Pieces
from mirqam.core.engines.glyph.shapes import TrainingSet
from mirqam.core.engines.glyph.zones import NAMES, Zones, column_sums, mirrored, window_features
from mirqam.core.geometry import Box

MULTIPLIER = 4.5  # The k of mean ± k·σ.
_REPOSITIONINGS = (0, 2, -2)
_SCRAP = 0.4 * ALEF  # Less ink than this, in pixels, is what a cut left behind.
_WRONG_END = 14.0
_EARLY_CUT = 8.0
_DOUBTFUL = 1.5


class Hit(NamedTuple):
    trial: int
    start: int
    end: int
    misfits: Table


class Portion:
    """A part of a word between two gaps. Its columns count from the right."""

    def __init__(self, pieces: Pieces, start: int, end: int) -> None:
        glyph = pieces.glyph(start, end)
        self.right, self.width = glyph.box.right, glyph.box.width
        self.pixels = mirrored(glyph)
        self.elongations = [
            (self.right - cut.right, self.right - cut.left)
            for cut, (first, _) in zip(pieces.cuts, pieces.links, strict=True)
            if start <= first < end
        ]
        self.is_joining = pieces.joining[glyph.box.left : glyph.box.right][::-1]
        self.accumulate()

    def accumulate(self) -> None:
        sums = column_sums(self.pixels)
        self.totals = np.vstack([np.zeros_like(sums[:1]), sums.cumsum(axis=0)])

    def has_ink(self, start: int, end: int) -> bool:
        return start < end and bool(self.totals[end, 0] - self.totals[start, 0] >= _SCRAP)

    def skip_forward(self, column: int) -> int:
        """Past any elongation or blank, to where the next letter should start."""
        ends = [end for start, end in self.elongations if start - 4 <= column <= end + 2]
        column = max(ends, default=column)
        return int(np.searchsorted(self.totals[:, 0], self.totals[column, 0], "right")) - 1

    def skip_back(self, column: int) -> int:
        starts = [start for start, end in self.elongations if start - 2 <= column <= end + 4]
        column = min(starts, default=column)
        return int(np.searchsorted(self.totals[:, 0], self.totals[column, 0]))

    def glyph(self, start: int, end: int) -> Glyph:
        pixels = np.ascontiguousarray(self.pixels[:, start:end][:, ::-1])
        _, top, _, height = cv2.boundingRect(pixels)
        box = Box(self.right - end, top, self.right - start, top + max(height, 1))
        return Glyph(pixels[box.top : box.bottom], box, start > 0, end < self.width)


class ColumnReader:
    """The engine's reader. `PublishedColumnReader` in the experiments has none of its additions."""

    names = NAMES

    def __init__(
        self, training: TrainingSet, feature_count: int = len(NAMES), multiplier: float = MULTIPLIER
    ) -> None:
        self.training, self._multiplier = training, multiplier
        self._zones = zones = Zones(training, feature_count)
        self._shapes = np.array([zone.shape for zone in zones.zones])[zones.trials]
        self._is_early = np.array([zone.cut is not None for zone in zones.zones])[zones.trials]
        joins = np.array([(g.joined_right, g.joined_left) for g in training.glyphs], float)
        self._joins = class_means(joins, training.classes)[self._shapes].T > 0.5
        self._handicaps = training.handicaps[self._shapes] + _EARLY_CUT * self._is_early

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        return window_features(np.array([column_sums(mirrored(g)).sum(axis=0) for g in glyphs]))

    def read(self, lattice: Lattice) -> list[Match]:
        pieces = lattice.pieces
        return [match for run in _between_gaps(pieces) for match in self._read_run(pieces, *run)]

    def _read_run(self, pieces: Pieces, start: int, end: int) -> list[Match]:
        """Bodies that overlap but do not touch are first read apart, which needs no model."""
        edges = [start, *(n for n in range(start + 1, end) if not pieces.is_joined(n)), end]
        apart = [m for run in pairwise(edges) for m in self._read_portion(Portion(pieces, *run))]
        if len(edges) == 2 or max((match.misfit for match in apart), default=0) < _DOUBTFUL:
            return apart
        return min(apart, self._read_portion(Portion(pieces, start, end)), key=mean_misfit)

    def _read_portion(self, portion: Portion) -> list[Match]:
        forward, start = self._read_forward(portion, 0, portion.width, self._multiplier)
        backward: list[Match] = []
        end = portion.width
        while portion.has_ink(start, end) and (hit := self._seek(portion, end, start)):
            backward.insert(0, Match(portion.glyph(hit.start, hit.end), hit.misfits))
            end = min(portion.skip_back(hit.start), end - 1)
        if portion.has_ink(start, end) or not (forward or backward):
            forward += self._read_unrecognised(portion, start, end)
        return forward + backward

    def _read_unrecognised(self, portion: Portion, start: int, end: int) -> list[Match]:
        """What is in no zone gets the nearest, since a doubtful letter is quicker to mend."""
        return self._read_forward(portion, start, end, np.inf)[0]

    def _read_forward(
        self, portion: Portion, start: int, end: int, multiplier: float
    ) -> tuple[list[Match], int]:
        """The letters found, and the column at which reading stopped."""
        matches: list[Match] = []
        while start == 0 or portion.has_ink(start, end):
            if (hit := self._seek(portion, start, end, multiplier)) is None:
                break
            glyph = portion.glyph(hit.start, hit.end)
            number = self._zones.trials[hit.trial]
            if cut := self._zones.zones[number].cut:
                rest = int(self._zones.rests[number])
                glyph = portion.glyph(hit.start, min(hit.end + rest, portion.width))
                cut(portion.pixels, hit.end, rest + 2)
                portion.accumulate()
            matches.append(Match(glyph, hit.misfits))
            start = max(portion.skip_forward(hit.end), start + 1)
        return matches, start

    def _seek(
        self, portion: Portion, origin: int, limit: int, multiplier: float | None = None
    ) -> Hit | None:
        """A letter that runs from `origin` towards `limit`, or from a little to either side."""
        for shift in _REPOSITIONINGS if 0 < origin < portion.width else (0,):
            moved = origin + shift
            is_inside = 0 <= moved <= portion.width and (moved - limit) * (origin - limit) > 0
            if is_inside and (hit := self._try(portion, moved, limit, multiplier)):
                return hit
        return None

    def _try(self, portion: Portion, origin: int, limit: int, k: float | None) -> Hit | None:
        step = 1 if limit > origin else -1
        widths = self._zones.widths
        edges = np.arange(origin + step, limit + step, step)[: widths.max()]
        deviations = self._zones.deviations(step * (portion.totals[edges] - portion.totals[origin]))
        fars = edges.take(widths - 1, mode="clip")
        starts, ends = np.minimum(fars, origin), np.maximum(fars, origin)
        squares = np.einsum("ft,ft->t", deviations, deviations).astype(float)
        squares += self._penalties(portion, starts, ends)
        is_in_zone = deviations.max(axis=0) <= (k or self._multiplier)
        if step < 0 or k == np.inf:
            is_in_zone &= ~self._is_early
        if not is_in_zone.any():
            return None
        misfits = np.sqrt(squares / len(deviations))
        trial = self._choose(np.where(is_in_zone, misfits, np.inf), ends - starts)
        rivals = np.flatnonzero(np.abs(fars - fars[trial]) <= 2)
        by_shape = np.full(len(self.training.shapes), np.inf)
        np.minimum.at(
            by_shape, self._shapes[rivals], np.maximum(misfits[rivals], misfits[trial] + 1e-6)
        )
        by_shape[self._shapes[trial]] = misfits[trial]
        return Hit(trial, int(starts[trial]), int(ends[trial]), by_shape)

    def _penalties(self, portion: Portion, starts: np.ndarray, ends: np.ndarray) -> Table:
        """For a form that does not suit its place in the portion, or a cut through a letter."""
        goes_on = ends < portion.width
        wrong_start = self._joins[0] != (starts > 0)
        wrong_end = (self._joins[1] | self._is_early) != goes_on
        through = goes_on & ~self._is_early & ~portion.is_joining.take(ends, mode="clip")
        faults = 0.7 * wrong_start + wrong_end + through
        return np.asarray(self._handicaps + _WRONG_END * faults)

    def _choose(self, misfits: Table, widths: np.ndarray) -> int:
        """The best fit, leaning to the wider, since many letters begin like a narrower one."""
        return int((misfits / (widths + 10) ** 0.4).argmin())


def _between_gaps(pieces: Pieces) -> Iterator[tuple[int, int]]:
    """The runs of pieces that no blank column parts."""
    start, left = 0, np.inf
    for number, box in enumerate(pieces.boxes):
        if number and not pieces.is_joined(number) and box.right < left:
            yield start, number
            start = number
        left = min(left, box.left)
    yield start, len(pieces)
