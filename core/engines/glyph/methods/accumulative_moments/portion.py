"""A word portion: the ink between two gaps, with its moments accumulated column by column."""

from collections.abc import Iterator

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import ALEF, Glyph
from mirqam.core.engines.glyph.methods.accumulative_moments.zones import column_sums, mirrored
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.geometry import Box

_SCRAP = 0.4 * ALEF  # Less ink than this, in pixels, is what a cut left behind.


class Portion:
    """Its columns count from the right."""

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


def between_gaps(pieces: Pieces) -> Iterator[tuple[int, int]]:
    """The runs of pieces that no blank column parts."""
    start, left = 0, np.inf
    for number, box in enumerate(pieces.boxes):
        if number and not pieces.is_joined(number) and box.right < left:
            yield start, number
            start = number
        left = min(left, box.left)
    yield start, len(pieces)
