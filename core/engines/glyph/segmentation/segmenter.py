"""Cuts lines, words and characters apart by their projections.

`find_lines`, `find_words` and `find_characters` do so as the papers do. The engines are given their
lines, and use `Pieces`, which cuts at each thin joining stroke. That cuts between the teeth of س
too, so a glyph is a run of one or more pieces, and the recogniser chooses among the runs.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from mirqam.core.engines.glyph.glyph import ALEF, BASELINE, BODY, HEIGHT, MARK, Glyph, Mask
from mirqam.core.geometry import Box, Span
from mirqam.core.image import Grey, Ints, runs

# In pixels of the strip.
STUB = 3  # How much of a joining stroke stays with a letter. The rest is elongation.
WIDEST_GLYPH = round(2.6 * ALEF)
_WIDEST_CRACK = ALEF // 6
_BAND = slice(BASELINE - 1, BASELINE + 2)  # The rows of the baseline.

_MOST_PIECES = 6  # In one glyph.


def join_spans(
    spans: list[Span], gap: float, small: float = np.inf, walls: ArrayLike = ()
) -> list[Span]:
    """Join neighbours closer than `gap`, if one of them is small and no wall parts them."""
    spans, walls = list(spans), np.asarray(walls)
    while joinable := [
        (start - end, index)
        for index, ((first, end), (start, last)) in enumerate(pairwise(spans))
        if start - end < gap
        and min(end - first, last - start) < small
        and not ((walls >= end) & (walls < start)).any()
    ]:
        _, index = min(joinable)
        spans[index : index + 2] = [(spans[index][0], spans[index + 1][1])]
    return spans


def find_lines(ink: Grey) -> list[Span]:
    """Find the lines between blank rows. A thin band holds the dots of the nearer line."""
    bands = runs(ink.any(axis=1))
    tallest = max((end - start for start, end in bands), default=0)
    return join_spans(bands, tallest / 2, small=tallest / 3)


def find_words(line: Grey) -> list[Span]:
    """Find the words between blank columns, from the right."""
    return join_spans(runs(line.any(axis=0)), len(line) / 6)[::-1]


def find_characters(word: Grey) -> list[Span]:
    """Cut a word, from the right, in each inner run of columns with less ink than average."""
    characters: list[Span] = []
    for left, right in runs(word.any(axis=0)):
        counts = np.count_nonzero(word[:, left:right], axis=0)
        thin = runs(counts < counts.mean())
        cuts = [left + (start + end) // 2 for start, end in thin if start and end < len(counts)]
        characters += pairwise([left, *cuts, right])
    return characters[::-1]


class Split(NamedTuple):
    """The columns of a joining stroke that belong to neither letter."""

    left: int
    right: int


class Pieces:
    """The pieces of a strip, numbered from the right, each with its dots."""

    def __init__(self, ink: Mask) -> None:
        self.ink = ink
        _, parts, stats, _ = cv2.connectedComponentsWithStats(ink.view(np.uint8))
        self._parts, self._stats = np.asarray(parts, np.int32), np.asarray(stats, np.int64)
        marks, strays = self._sort_floating_parts()
        is_body = np.ones(len(self._stats), bool)
        is_body[[0, *marks, *strays]] = False
        bodies = is_body[self._parts]
        self._stroke = _baseline_stroke(bodies)
        self.joining = _joining_columns(self._stroke)
        # Piece n is numbered 2n + 2 here, and the cut that follows it 2n + 3.
        self._owners = np.zeros(ink.shape, np.int32)
        self.cuts: list[Split] = []
        self.links: list[tuple[int, int]] = []
        self.boxes = self._cut_bodies(bodies, self._find_cuts(bodies))
        self._kinds = np.where(bodies, BODY, MARK).astype(np.uint8)
        self._attach_marks(marks)
        self._joined = np.zeros(len(self) + 1, bool)  # Whether a stroke leads into piece n.
        for first, second in self.links:
            self._joined[first + 1 : second + 1] = True

    def __len__(self) -> int:
        return len(self.boxes)

    def is_joined(self, piece: int) -> bool:
        """Whether a stroke joins the piece to the one before it."""
        return bool(self._joined[piece])

    def glyph(self, start: int, end: int) -> Glyph:
        """Make a glyph of a run of pieces, with the joining strokes between them only."""
        box = Box.around(self.boxes[start:end])
        owners = self._owners[box.slices]
        pixels = self._kinds[box.slices] * ((owners >= 2 * start + 2) & (owners <= 2 * end))
        return Glyph(pixels, box, self.is_joined(start), self.is_joined(end))

    def candidates(self) -> Iterator[tuple[int, int]]:
        """The start and end of each run of pieces that could be one glyph."""
        for start, first in enumerate(self.boxes):
            yield start, start + 1
            left = first.left
            for last in range(start + 1, min(start + _MOST_PIECES, len(self))):
                box = self.boxes[last]
                is_apart = not self.is_joined(last) and left - box.right > _WIDEST_CRACK
                left = min(left, box.left)
                if is_apart or first.right - left > WIDEST_GLYPH:
                    break
                yield start, last + 1

    def _sort_floating_parts(self) -> tuple[list[int], list[int]]:
        """Sort the parts off the baseline into marks of a body, and strays from other lines."""
        left, top, width, height, _ = self._stats.T
        right, bottom = left + width, top + height
        floats = (bottom <= _BAND.start) | (top >= _BAND.stop)
        for part in np.flatnonzero(~floats & (np.maximum(width, height) < 0.4 * ALEF)).tolist():
            # The dot of ج may lie on the baseline, but it has its letter above and below.
            column = self._parts[:, left[part] + width[part] // 2]
            floats[part] = bool({*column[: top[part]]} & {*column[bottom[part] :]} - {0})
        floats[0] = True
        over_body = (left[:, None] < right[~floats]) & (right[:, None] > left[~floats])
        stray = floats & ((top == 0) | (bottom == HEIGHT))
        is_far = (bottom < BASELINE - 0.9 * ALEF) | (top > BASELINE + ALEF // 2)
        for part in np.flatnonzero(is_far).tolist():
            near = self._parts[
                Box(left[part], top[part], right[part], bottom[part]).grown(9).slices
            ]
            stray[part] |= np.isin(near, (0, part)).all()
        is_mark = floats & over_body.any(axis=1) & ~stray
        stray |= floats & ~is_mark & ((bottom < BASELINE - ALEF) | (top > BASELINE + ALEF // 4))
        is_mark[0] = stray[0] = False
        return np.flatnonzero(is_mark).tolist(), np.flatnonzero(stray).tolist()

    def _find_cuts(self, bodies: Mask) -> list[Split]:
        thickness = self._stroke.sum(axis=0)
        # Best where nothing is above or below the stroke, next best where only dots are.
        preferences = self.ink.sum(axis=0) == thickness, bodies.sum(axis=0) == thickness
        part_at = (self._parts * self._stroke).max(axis=0)
        cuts = []
        for left, right in runs(self.joining):
            part_left, _, part_width = self._stats[part_at[left], :3]
            if left - part_left < 2 or part_left + part_width - right < 2:
                continue
            clear = next(filter(None, (runs(p[left:right]) for p in preferences)), None)
            if clear:
                middle = (right - left) / 2
                start, end = max(clear, key=lambda r: r[1] - r[0] - abs(sum(r) / 2 - middle) / 2)
                left, right = left + start, left + end
            stub = min(STUB, (right - left - 1) // 2)
            cuts.append(Split(left + stub, right - stub))
        return cuts

    def _cut_bodies(self, bodies: Mask, cuts: list[Split]) -> list[Box]:
        in_cut = np.zeros(bodies.shape[1], bool)
        for left, right in cuts:
            in_cut[left:right] = True
        remains = bodies & ~(self._stroke & in_cut)
        count, found, found_stats, _ = cv2.connectedComponentsWithStats(remains.view(np.uint8))
        labels, stats = np.asarray(found, np.int32), np.asarray(found_stats, np.int64)
        order = _reading_order(labels, stats)
        numbers = np.zeros(count, np.int32)
        numbers[order] = 2 * np.arange(count - 1) + 2
        self._owners = numbers[labels]
        for cut in cuts:
            self._link(cut)
        return [Box(x, y, x + w, y + h) for x, y, w, h in stats[order, :4].tolist()]

    def _link(self, cut: Split) -> None:
        rows = slice(BASELINE - ALEF // 5, BASELINE + ALEF // 5)
        sides = (self._owners[rows, x] * self._stroke[rows, x] for x in (cut.right, cut.left - 1))
        first, second = sorted(int(side.max()) for side in sides)
        columns = slice(cut.left, cut.right)
        # A cut through the bottom of a loop parts nothing.
        parts_them = first not in (0, second)
        self._owners[:, columns][self._stroke[:, columns]] = first + 1 if parts_them else second
        if parts_them:
            self.cuts.append(cut)
            self.links.append((first // 2 - 1, second // 2 - 1))

    def _attach_marks(self, marks: list[int]) -> None:
        """Give each mark to the piece that is at the baseline under or over it."""
        first_row = BASELINE - ALEF // 2
        near = self._owners[first_row : BASELINE + 3]
        ys, xs = np.nonzero((near > 0) & (near % 2 == 0))
        if not len(xs):
            return
        owners, ys = near[ys, xs], ys + first_row
        for mark in marks:
            left, top, width, height = self._stats[mark, :4].tolist()
            box = Box(left, top, left + width, top + height)
            own = self._parts[box.slices] == mark
            if _is_vowel(own):
                continue
            x, y = box.centre
            owner = int(owners[np.argmin(8 * np.abs(xs + 0.5 - x) + np.abs(ys - y))])
            self._owners[box.slices][own] = owner
            self.boxes[owner // 2 - 1] = Box.around([self.boxes[owner // 2 - 1], box])


def _is_vowel(mark: Mask) -> bool:
    """Whether a mark is a thin stroke that rises to the right, as only fatha and kasra are."""
    if not ALEF / 5 < mark.shape[1] < 0.7 * ALEF or len(mark) > mark.shape[1]:
        return False
    found = cv2.moments(mark.view(np.uint8))
    return bool(found["mu11"] < -0.7 * (found["mu20"] * found["mu02"]) ** 0.5)


def _baseline_stroke(bodies: Mask) -> Mask:
    """In each column, the run of ink that meets the baseline."""
    starts = bodies.copy()
    starts[1:] &= ~bodies[:-1]
    numbers = starts.cumsum(axis=0, dtype=np.uint8) * bodies
    at_baseline = numbers[BASELINE]
    for offset in (1, -1, 2, -2):
        at_baseline = np.where(at_baseline > 0, at_baseline, numbers[BASELINE + offset])
    return np.asarray((numbers == at_baseline) & bodies)


def _joining_columns(stroke: Mask) -> Mask:
    thickness = stroke.sum(axis=0)
    if not thickness.any():
        return np.zeros(len(thickness), bool)
    pen = np.quantile(thickness[thickness > 0], 0.3)
    top = stroke.argmax(axis=0)
    is_level = (top >= BASELINE - 0.5 * pen - 2) & (top + thickness <= BASELINE + 0.5 * pen + 3)
    return np.asarray(is_level & (thickness > 0) & (thickness <= 1.25 * pen + 1))


def _reading_order(labels: NDArray[np.int32], stats: Ints) -> Ints:
    """Order pieces by where they start on the baseline, as arms and tails reach past others."""
    starts = np.zeros(len(stats), int)
    ys, xs = np.nonzero(labels[_BAND])
    np.maximum.at(starts, labels[_BAND][ys, xs], xs)
    starts = np.where(starts > 0, starts, stats[:, 0] + stats[:, 2])
    return np.argsort(-starts[1:], kind="stable") + 1
