"""Where each word of the text layer goes.

Readers of PDF undo visual order themselves, so the words of a line run from left to right with
their letters reversed. Poppler cuts a slanted word into pieces, so every word is set level.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.order import NUMBER_MARK, scan_order
from mirqam.core.assembly.flow.blocks import single_spaced
from mirqam.core.assembly.flow.page import suspect_spans
from mirqam.core.assembly.values import with_raised_digits
from mirqam.core.export.options import Options
from mirqam.core.export.pdf.scans import Matrix
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, Zone

# In font sizes. Readers drop a narrower space.
_LEAST_GAP, _LEAST_WORD = 0.16, 0.1
_MOST_DRIFT = 0.5  # A line that climbs no more than this is set on one baseline.


class TextRun(NamedTuple):
    """The characters between two spaces, as they stand from left to right."""

    text: str
    right_to_left: tuple[bool, ...]  # For each character.
    suspect: bool


@dataclass(frozen=True)
class TextRow:
    pieces: list[TextRun]
    ends: NDArray[np.float64]  # Pieces × left and right × (x, y), at the height of their middle.
    size: float
    text: str  # In logical order, with single spaces.

    def moved(self, matrix: Matrix) -> "TextRow":
        """The row moved by a matrix that turns and shifts, but does not scale."""
        return TextRow(
            self.pieces, self.ends @ matrix[:2, :2].T + matrix[:2, 2], self.size, self.text
        )

    @property
    def course(self) -> NDArray[np.float64]:
        return np.asarray(self.ends[-1, 1] - self.ends[0, 0])

    @property
    def is_flat(self) -> bool:
        return abs(float(self.course[1])) <= _MOST_DRIFT * self.size

    def places(self) -> list[tuple[float, float, float]]:
        """Each piece's left, right and middle height, parted so that none touches the next."""
        gap, least = _LEAST_GAP * self.size, _LEAST_WORD * self.size
        lefts, rights = self.ends[:, 0, 0].tolist(), self.ends[:, 1, 0].tolist()
        for index in range(len(lefts)):
            if index:
                lefts[index] = max(lefts[index], rights[index - 1] + gap)
            if index + 1 < len(lefts) and (lack := rights[index] + gap - lefts[index + 1]) > 0:
                rights[index] -= lack / 2
            rights[index] = max(rights[index], lefts[index] + least)
        heights = self.ends[:, :, 1].mean(axis=1)
        if self.is_flat:
            heights[:] = (heights.min() + heights.max()) / 2
        return list(zip(lefts, rights, heights.tolist(), strict=True))


def rows(page: Page, from_pixels: Matrix, options: Options) -> Iterator[TextRow]:
    """The page's lines in reading order, in the coordinates of the PDF page."""

    def mapped(points: list[tuple[float, float]]) -> NDArray[np.float64]:
        pixels = page.frame.points_to_source(points)
        return np.asarray(pixels @ from_pixels[:2, :2].T + from_pixels[:2, 2]).reshape(-1, 2, 2)

    for zone in filter(lambda zone: zone.lines, page.zones):
        (x, y), height = zone.box.centre, _text_height(zone)
        ((top, bottom),) = mapped([(x, y - height / 2), (x, y + height / 2)])
        size = max(float(np.linalg.norm(top - bottom)), 0.01)
        for line in map(with_raised_digits, zone.lines):
            pieces, boxes = zip(*_pieces(line, options), strict=True)
            ends = [(float(x), line.box.centre[1]) for box in boxes for x in (box.left, box.right)]
            yield TextRow(
                list(pieces), mapped(ends), size, single_spaced(NUMBER_MARK.sub("", line.text))
            )


def _text_height(zone: Zone) -> float:
    """One font size for a zone, close to its line spacing so that readers see one block."""
    height = median(line.box.height for line in zone.lines)
    steps = (b.box.centre[1] - a.box.centre[1] for a, b in pairwise(zone.lines))
    pitch = median([step for step in steps if step > height / 2] or [height])
    return max(min(height, pitch), min(pitch / 1.3, 1.6 * height), 1)


def _pieces(line: Line, options: Options) -> Iterator[tuple[TextRun, Box]]:
    text = line.text
    marks = {mark.start() for mark in NUMBER_MARK.finditer(text)}  # Poppler cuts a word at one.
    order = [place for place in scan_order(text)[::-1] if place[0] not in marks]
    below = options.threshold if options.mark_suspects else None
    suspects = {index for span in suspect_spans(line, below) for index in range(*span)}
    for word in re.finditer(r"\S+(?:\u00a0+\S+)*", "".join(text[index] for index, _ in order)):
        own = order[word.start() : word.end()]
        piece = TextRun(word[0], tuple(not turned for _, turned in own), own[0][0] in suspects)
        yield piece, Box.around(line.chars[index].box for index, _ in own)
