"""El-Dabi, Ramsis and Kamel's method, which reads column by column and cuts afterwards."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.engines.glyph.classifiers import class_means, class_spreads, pooled_spread
from mirqam.core.engines.glyph.features import moments
from mirqam.core.engines.glyph.glyph import (
    ALEF,
    BASELINE,
    BODY,
    HEIGHT,
    MARK,
    Glyph,
    Match,
    Table,
    mean_misfit,
)
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.geometry import Box
from mirqam.core.image import Floats, Grey, Ints

NAMES = (*moments.HU_NAMES, *moments.SIGN_NAMES, *moments.CENTRAL_NAMES, "↔", "↕", "ȳ", "•↑", "•↓")
_LEAST_SPREADS = np.array([0] * 7 + [0.7] * 4 + [0] * 7 + [0.045, 0.6, 0.7, 0.6, 0.6])

# In pixels of the strip.
_ABOVE_STROKE, _BELOW_STROKE = BASELINE - 4, BASELINE + 4  # The rows round the joining stroke.
_SCRAP = 0.4 * ALEF  # Less ink than this is what a cut left behind.
_REPOSITIONINGS = (0, 2, -2)  # The shifts at which a letter's start is tried.
_NARROWEST_LETTER = 6  # Fewer columns than this at the end belong to the letter before.

_WRONG_END, _EARLY_CUT = 14.0, 8.0  # Penalties, in squared standard deviations.
_DOUBTFUL = 1.5  # A misfit.

# Erases the part of a letter that overlaps the next, given the pixels, a column and a reach.
CuttingModel = Callable[[Grey, int, int], None]


def mirrored(glyph: Glyph) -> Grey:
    """A glyph's pixels at the full height of the strip, with columns in the order of reading."""
    pixels = np.zeros((HEIGHT, glyph.box.width), np.uint8)
    pixels[glyph.box.top : glyph.box.bottom] = glyph.pixels[:, ::-1]
    return pixels


def column_sums(pixels: Grey) -> Table:
    """For each column: its raw moments, a count of 1, and the ink of its dots above and below."""
    marks = pixels == MARK
    counts = np.ones(pixels.shape[1]), marks[:BASELINE].sum(axis=0), marks[BASELINE:].sum(axis=0)
    return np.column_stack([moments.column_moments((pixels > 0).view(np.uint8)), *counts])


def window_features(sums: Table) -> Table:
    """The features of runs of columns, from their sums: the paper's eleven, then our own."""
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


class RecognitionZone(NamedTuple):
    """Names a range of features, mean ± k·σ, within which a run of columns is this shape."""

    shape: int
    cut: CuttingModel | None  # Set if the zone is for the first columns of the shape only.


class Zones:
    """The recognition zones, with a row, or trial, for each width at which each is tried.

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
        """Each trial's deviations in σ, as features × trials, from the sums of 1, 2… columns."""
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
    """Erase a tail that runs under the next letter, but not that letter's own ink."""
    top = _BELOW_STROKE + int((pixels[_BELOW_STROKE:, column - 1] == BODY).argmax())
    region = pixels[min(top, _BELOW_STROKE + 2) - 1 :, column : column + reach]
    hangs_from_above = np.logical_and.accumulate(region == BODY)
    hangs_from_above[:, :1] = False
    region[(region == BODY) & ~hangs_from_above] = 0


def cut_ascending(pixels: Grey, column: int, reach: int) -> None:
    """Erase an arm that reaches over the next letter, down to the joining stroke."""
    top = int((pixels[:, column - 1] == BODY).argmax())
    region = pixels[max(top - 1, 0) : _ABOVE_STROKE, column : column + reach]
    region[region == BODY] = 0


def find_overlap(label: str, pixels: Grey, joins_next: bool) -> tuple[CuttingModel, int] | None:
    """If a letter may overlap the next: its cutting model, and its columns before that."""
    if label in tuple("رزوؤ"):
        head = np.flatnonzero(pixels[:_BELOW_STROKE].any(axis=0) | (pixels == MARK).any(axis=0))
        return (cut_descending, int(head[-1]) + 2) if head.size else None
    if label == "ك" and joins_next:
        return cut_ascending, round(0.7 * pixels.shape[1])
    return None


class Portion:
    """A part of a word between two blank columns. Its own columns count from the right."""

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
        """The column past any elongation or blank, at which the next letter should start."""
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


def between_gaps(pieces: Pieces) -> Iterator[tuple[int, int]]:
    """The runs of pieces that no blank column parts."""
    start, left = 0, np.inf
    for number, box in enumerate(pieces.boxes):
        if number and not pieces.is_joined(number) and box.right < left:
            yield start, number
            start = number
        left = min(left, box.left)
    yield start, len(pieces)


class Hit(NamedTuple):
    """A run of columns that lies in a recognition zone."""

    trial: int
    start: int
    end: int
    misfits: Table


class ColumnReader:
    """Reads as published: the first zone that the accumulated moments enter names the letter."""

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
        """Find a letter from `origin` towards `limit`, or from a little to either side."""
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
    """Reads for the engine. It knows each shape's width and joins, and takes the best zone."""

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
        """Read overlapping bodies apart, and if that is doubtful, together as well."""
        edges = [start, *(n for n in range(start + 1, end) if not pieces.is_joined(n)), end]
        apart = [m for run in pairwise(edges) for m in self._read_portion(Portion(pieces, *run))]
        if len(edges) == 2 or max((match.misfit for match in apart), default=0) < _DOUBTFUL:
            return apart
        return min(apart, super()._read_run(pieces, start, end), key=mean_misfit)

    def _read_unrecognised(self, portion: Portion, start: int, end: int) -> list[Match]:
        """Read what is in no zone as the nearest: a doubtful letter is quick to mend."""
        return self._read_forward(portion, start, end, np.inf)[0]

    def _penalties(self, portion: Portion, starts: Ints, ends: Ints) -> Table:
        """The penalty for a form that does not suit its place, or a cut through a letter."""
        goes_on = ends + self._rests < portion.width
        wrong_start = self._joins[0] != (starts > 0)
        wrong_end = (self._joins[1] | self._is_early) != goes_on
        through = goes_on & ~self._is_early & ~portion.is_joining.take(ends, mode="clip")
        return np.asarray(self._handicaps + _WRONG_END * (0.7 * wrong_start + wrong_end + through))

    def _choose(self, misfits: Table, widths: Ints) -> int:
        """Choose the best trial, favouring wide ones: many letters begin like narrow ones."""
        return int((misfits / (widths + 10) ** 0.4).argmin())
