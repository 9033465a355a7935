"""The rows that segments make side by side, and the pictures and tables among them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, Span, shared_width
from mirqam.core.page import Cell, ZoneKind
from mirqam.core.recognition.segments import WIDE_GAP, Segment, split_at, wide_spaces

# In line heights.
SAME_LEVEL = 0.45
NARROWEST_CAESURA = 0.3

OFF_CENTRE = 0.15  # What a gap loses as a caesura, for each pixel that it lies from the middle.


@dataclass(frozen=True, eq=False)
class Row:
    segments: tuple[Segment, ...]  # From the right.
    cell: int | None = None
    caesura: Span | None = None  # In verse, the gap between the halves.

    @cached_property
    def place(self) -> Box:
        return place_of(self.segments)

    @cached_property
    def main(self) -> Segment:
        return max(
            self.segments, key=lambda segment: (segment.track is not None, segment.place.width)
        )

    @property
    def level(self) -> float:
        return self.main.place.centre[1]

    @property
    def height(self) -> float:
        return self.main.height

    @property
    def gaps(self) -> list[Span]:
        return [(left.place.right, right.place.left) for right, left in pairwise(self.segments)]

    @property
    def dotted(self) -> bool:
        return any(segment.track is None for segment in self.segments)

    def phrases(self) -> list["Row"]:
        """Part the row at its wide gaps."""
        wide = (n for n, (a, b) in enumerate(self.gaps, start=1) if b - a > WIDE_GAP * self.height)
        return [Row(self.segments[a:b]) for a, b in pairwise([0, *wide, len(self.segments)])]


@dataclass(frozen=True, eq=False)
class Figure:
    """A picture or a table."""

    kind: ZoneKind
    box: Box
    place: Box
    rows: tuple[Row, ...] = ()  # A table's text, cell by cell.
    cells: tuple[Cell, ...] = ()
    confidence: float = 1.0


def place_of(things: Iterable[Segment | Row]) -> Box:
    return Box.around(thing.place for thing in things)


def find_rows(things: Iterable[Segment]) -> list[Row]:
    """Make rows of segments, from the top. Long ones set the levels."""
    segments = list(things)
    rows: list[list[Segment]] = []
    levels, heights = np.zeros((2, len(segments)))
    for segment in sorted(
        segments, key=lambda segment: (segment.track is None, -segment.place.width)
    ):
        level, count = segment.place.centre[1], len(rows)
        steps = np.abs(levels[:count] - level) / np.maximum(heights[:count], segment.height)
        near = sorted(np.flatnonzero(steps < SAME_LEVEL).tolist(), key=steps.__getitem__)
        if row := next((rows[index] for index in near if _has_room(rows[index], segment)), None):
            row.append(segment)
        elif segment.track:
            levels[count], heights[count] = level, segment.height
            rows.append([segment])
    return sorted(map(row_of, rows), key=lambda row: row.level)


def _has_room(row: list[Segment], segment: Segment) -> bool:
    return all(shared_width(other.place, segment.place) < segment.height for other in row)


def are_level(first: Segment, second: Segment) -> bool:
    step = abs(first.place.centre[1] - second.place.centre[1])
    return step < SAME_LEVEL * max(first.height, second.height)


def rows_in_order(segments: Iterable[Segment]) -> list[Row]:
    """Make rows of segments that are in reading order, which may go on in another column."""
    rows: list[list[Segment]] = []
    for segment in segments:
        if not (rows and are_level(rows[-1][-1], segment) and _has_room(rows[-1], segment)):
            rows.append([])
        rows[-1].append(segment)
    return list(map(row_of, rows))


def row_of(segments: Iterable[Segment]) -> Row:
    return Row(tuple(sorted(segments, key=lambda segment: -segment.place.centre[0])))


def as_verse(row: Row) -> Row:
    """Part a row into the halves of a verse, at the widest gap near its middle."""
    if row.caesura or row.dotted:
        return row
    place, main = row.place, row.main
    shift = main.place.left - main.box.left
    spaces = {(s.left + shift, s.right + shift): s for s in wide_spaces(main, 0)}

    def worth(gap: Span) -> float:
        return gap[1] - gap[0] - OFF_CENTRE * abs(sum(gap) / 2 - place.centre[0])

    gap = max((*row.gaps, *spaces), key=worth, default=None)
    if gap is None or gap[1] - gap[0] < NARROWEST_CAESURA * row.height:
        return row
    halves = split_at(main, spaces[gap]) if gap in spaces else (main,)
    parts = (part for s in row.segments for part in (halves if s is main else (s,)))
    return Row(tuple(parts), caesura=gap)
