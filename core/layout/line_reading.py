"""Cuts a line out of the page for an engine, and puts what the engine read back on the page."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.cleanup import CleanPage, Step
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, Reals
from mirqam.core.layout.blobs import around, groups, overlap
from mirqam.core.layout.rows import WIDE_GAP, Row, find_rows
from mirqam.core.layout.survey import survey_of
from mirqam.core.page import Char, Line

Reader = Callable[[Grey], tuple[Char, ...]]

LEADER = " ..... "  # Stands for a row of dots of any length.


@dataclass(frozen=True, eq=False)
class Cut:
    """An image that the engine reads. It has the size of `box`, and each column keeps its x."""

    box: Box
    image: Grey
    drop: Reals  # For each column, how much lower it lies on the page than in the image.

    def read(self, reader: Reader) -> tuple[Char, ...]:
        return tuple(replace(char, box=self.to_page(char.box)) for char in reader(self.image))

    def to_page(self, box: Box) -> Box:
        lower = self._drop_at(box.centre[0])
        return box.moved(self.box.left, self.box.top + lower).clipped(self.box)

    def from_page(self, box: Box) -> Box:
        lower = self._drop_at(box.centre[0] - self.box.left)
        return box.moved(-self.box.left, -self.box.top - lower)

    def holds(self, char: Char) -> bool:
        return self.box.contains(*char.box.centre)

    def _drop_at(self, column: float) -> int:
        return round(float(self.drop[min(max(round(column), 0), len(self.drop) - 1)]))


class Gap(NamedTuple):
    """A stretch of a line that no engine reads, and the text that stands for it."""

    box: Box
    text: str
    confidence: float = 1.0


def cut_line(page: CleanPage, line: Line) -> list[Cut]:
    """What the engine is given for a line: straight, without its neighbours or any rule.

    Mostly one image. Tabs and leaders part a line into several, which come from right to left.
    """
    return [part for row in _parts(page, line) for part in row[::-1] if isinstance(part, Cut)]


def read_chars(page: CleanPage, line: Line, reader: Reader) -> tuple[Char, ...]:
    """Read the line's box. A tab that the line already has keeps its place."""
    chars: list[Char] = []
    for row in _parts(page, line):
        found = _read_row(row, reader)
        chars += [Char(" ", chars[-1].box), *found] if chars and found else found
    return tuple(chars)


def _read_row(parts: list[Cut | Gap], reader: Reader) -> list[Char]:
    pieces = [
        part.read(reader)
        if isinstance(part, Cut)
        else tuple(Char(sign, part.box, part.confidence) for sign in part.text)
        for part in parts
    ]
    if not is_left_to_right("".join(char.text for piece in pieces for char in piece)):
        pieces.reverse()
    chars: list[Char] = []
    for char in (char for piece in pieces for char in piece):
        if not char.text.isspace() or (chars and not chars[-1].text.isspace()):
            chars.append(char)
    return chars[:-1] if chars and chars[-1].text.isspace() else chars


def _parts(page: CleanPage, line: Line) -> list[list[Cut | Gap]]:
    """For each printed line in the box (joining lines gives several), its parts from the left."""
    box = line.box.clipped(Box.of_image(page.grey))
    if not box.area:
        return []
    if line.cell is not None and (sign := _lone_sign(page, box)):
        return [[sign]]
    rows = _rows_filling(page, box)
    if not rows:
        return [[plain_cut(page, box)]]
    tabs = [char.box for char in line.chars if char.text == "\t"]
    return [_row_parts(page, row, box, tabs) for row in rows]


def _lone_sign(page: CleanPage, box: Box) -> Gap | None:
    """A cell's one dot or stroke. With no letters beside it an engine cannot tell its size."""
    survey = survey_of(page)
    found, blobs = np.flatnonzero(survey.blobs.within(box)), survey.blobs
    if len(found) != 1 or blobs.height[found[0]] > 0.5 * survey.size or blobs.fill[found[0]] < 0.45:
        return None
    ink = blobs.box(int(found[0]))
    solid = blobs.labels[ink.top + ink.height // 2, ink.left + ink.width // 2]
    return Gap(box, "-" if ink.width > 2 * ink.height else "٠", confidence=0.7) if solid else None


def plain_cut(page: CleanPage, box: Box) -> Cut:
    return Cut(box, page.grey[box.slices], np.zeros(box.width))


def _row_parts(page: CleanPage, row: Row, limit: Box, tabs: list[Box]) -> list[Cut | Gap]:
    survey, breaks = row.survey, sorted(_breaks(row, tabs))
    parts: list[Cut | Gap] = [
        Gap(row.box._replace(left=left, right=right).clipped(limit), text)
        for left, right, text in breaks
    ]
    letters = Row(survey, row.bodies[survey.leader[row.bodies] == 0])
    for piece in letters.parted_at(np.array([(left + right) / 2 for left, right, _ in breaks])):
        box = piece.box.clipped(limit)
        if box.area:
            parts.append(_cut(page, piece, box))
    return sorted(parts, key=lambda part: part.box.centre[0])


def _cut(page: CleanPage, row: Row, box: Box) -> Cut:
    image = _isolated(page, row, box)
    if Step.CURVES in page.steps_off:
        return Cut(box, image, np.zeros(box.width))
    return Cut(box, *_straightened(image, row, box))


def _rows_filling(page: CleanPage, box: Box) -> list[Row]:
    """The line that the box was drawn round, though parts of others may lie in it too."""
    survey = survey_of(page, box)
    rows = find_rows(survey, survey.bodies_in(box))
    if len(rows) < 2:
        return rows
    best = max(rows, key=lambda row: overlap(box, row.box) * overlap(row.box, box))
    if best.box.height > 0.75 * box.height:
        return [best]
    whole = (row for row in rows if overlap(row.box, box) > 0.9 and row.size > 0.6 * best.size)
    return sorted({best, *whole}, key=lambda row: row.level)


def _isolated(page: CleanPage, row: Row, box: Box) -> Grey:
    """Foreign ink is painted out. Whatever was too faint to count as ink stays."""
    survey = row.survey
    margin = max(1, round(survey.size / 14))
    wide = box.grown(margin).clipped(Box.of_image(page.grey))
    kinds = np.where(survey.with_marks(row.bodies), 1, 2).astype(np.uint8)
    kinds[0] = 0
    ink = np.take(kinds, survey.blobs.labels[wide.slices])
    foreign = cv2.dilate(ink & 2, np.ones((2 * margin + 1,) * 2, np.uint8))
    own = cv2.dilate(ink & 1, np.ones((3, 3), np.uint8))
    image = page.grey[wide.slices].copy()
    image[((foreign > 0) & (own == 0)) | (ink == 2)] = 255
    return image[box.moved(-wide.left, -wide.top).slices]


def _straightened(image: Grey, row: Row, box: Box) -> tuple[Grey, Reals]:
    survey, bodies = row.survey, row.bodies
    x, spine = survey.x[bodies], survey.spine[bodies]
    size = max(row.size, 0.6 * survey.size)
    length = (x[-1] - x[0]) / size
    if length < 6 or len(bodies) < 6 or spine.max() - spine.min() < 0.35 * size:
        return image, np.zeros(box.width)
    degree = min(1 + int(length / 12), 4, len(bodies) // 5)
    curve = _fitted(x, spine, degree, 0.3 * size)
    drop = curve(np.clip(np.arange(box.left, box.right, dtype=np.float64), x[0], x[-1]))
    if np.ptp(drop) < 0.3 * size:
        return image, np.zeros(box.width)
    # Centre the straightened line, so that none of it leaves the box.
    reach, level = survey.reach[bodies], curve(x)
    top, bottom = (reach[:, 1] - level).min(), (reach[:, 3] - level).max()
    drop += (top + bottom) / 2 - box.centre[1]
    columns, rows = np.meshgrid(*(np.arange(n, dtype=np.float32) for n in image.shape[::-1]))
    moved = cv2.remap(
        image, columns, rows + drop.astype(np.float32), cv2.INTER_LINEAR, borderValue=(255,)
    )
    return np.asarray(moved, np.uint8), drop


def _fitted(x: Reals, y: Reals, degree: int, slack: float) -> Callable[[Reals], Reals]:
    """A smooth curve through the points, on which those far from the rest count for little."""

    def powers(at: Reals) -> Reals:
        return np.vander((at - x[0]) / (x[-1] - x[0]) * 2 - 1, degree + 1)

    weights, terms = np.ones(len(x)), powers(x)
    for _ in range(3):
        factors = np.linalg.lstsq(terms * weights[:, None], y * weights)[0]
        weights = 1 / (1 + ((terms @ factors - y) / slack) ** 2)
    return lambda at: powers(at) @ factors


def _breaks(row: Row, tabs: list[Box]) -> list[tuple[int, int, str]]:
    survey = row.survey
    dots = row.bodies[survey.leader[row.bodies] > 0]
    leaders = (around(survey.blobs.boxes[run]) for run in groups(survey.leader[dots], dots))
    breaks = [(leader.left, leader.right, LEADER) for leader in leaders]
    widths = row.gaps[:, 1] - row.gaps[:, 0]
    halves = {_gap_at(row, tab) for tab in tabs}
    size, mixed = max(row.size, survey.size), survey.sizes[row.bodies].max() > 1.6 * survey.size
    for index in np.flatnonzero(widths > 0.3 * survey.size).tolist():
        left, right = row.gaps[index].astype(int).tolist()
        if index in halves:
            breaks.append((left, right, "\t"))
        elif right - left > WIDE_GAP * size:
            breaks.append((left, right, " " if tabs else "\t"))
        elif mixed and _size_changes(row, left):
            breaks.append((left, right, " "))
    return breaks


def _size_changes(row: Row, x: float) -> bool:
    """Whether words of very different sizes meet at x. An engine expects one size at a time."""
    survey, place = row.survey, int(np.searchsorted(row.survey.x[row.bodies], x))
    sides = [survey.sizes[row.bodies[part]] for part in (slice(place), slice(place, None))]
    if min(map(len, sides)) < 3:
        return False
    return bool(max(sides[0].min() / sides[1].max(), sides[1].min() / sides[0].max()) > 1.6)


def _gap_at(row: Row, tab: Box) -> int | None:
    shared = np.minimum(row.gaps[:, 1], tab.right) - np.maximum(row.gaps[:, 0], tab.left)
    return int(shared.argmax()) if (shared >= 0).any() else None
