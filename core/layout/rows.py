"""Segments of lines, the rows that they make side by side, and blocks of rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box, Span, shared_width
from mirqam.core.image import weighted_median
from mirqam.core.page import Cell, Role, ZoneKind
from mirqam.core.recognition.segments import Segment

# In line heights.
SAME_LEVEL = 0.45
PAIRED = 0.3  # Rows so nearly level were set together.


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

    def phrases(self, least_gap: float) -> list["Row"]:
        """The row parted at its wide gaps and its leaders."""
        parts: list[list[Segment]] = []
        for segment in (segment for segment in self.segments if segment.track):
            if not parts or parts[-1][-1].place.left - segment.place.right > least_gap:
                parts.append([])
            parts[-1].append(segment)
        return [Row(tuple(part)) for part in parts]


@dataclass(frozen=True, eq=False)
class Block:
    """What becomes a zone, or several if it is a column of text."""

    kind: ZoneKind
    place: Box
    rows: tuple[Row, ...] = ()
    role: Role = Role.BODY
    box: Box | None = None  # Of a picture or a table, on the page.
    cells: tuple[Cell, ...] = ()


Item = Segment | Block


def text_block(rows: Sequence[Row], role: Role = Role.BODY) -> Block:
    return Block(ZoneKind.TEXT, place_of(rows), tuple(rows), role)


def place_of(things: Iterable[Item | Row]) -> Box:
    return Box.around(thing.place for thing in things)


def segments_in(rows: Iterable[Row]) -> list[Segment]:
    return [segment for row in rows for segment in row.segments]


def find_rows(items: Iterable[Item]) -> list[Row]:
    """The segments among the items, in rows from the top. Long ones set the levels."""
    segments = [item for item in items if isinstance(item, Segment)]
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
    found = (Row(tuple(sorted(row, key=lambda segment: -segment.place.centre[0]))) for row in rows)
    return sorted(found, key=lambda row: row.level)


def _has_room(row: list[Segment], segment: Segment) -> bool:
    return all(shared_width(other.place, segment.place) < segment.height for other in row)


def type_size(rows: Iterable[Row]) -> float:
    segments = [segment for segment in segments_in(rows) if segment.track]
    return weighted_median([p.height for p in segments], [p.box.width / p.height for p in segments])


def paired_share(first: Sequence[Row], second: Sequence[Row]) -> float:
    """How many rows of the side with fewer are level with one of the other."""
    fewer, more = sorted((first, second), key=len)
    steps = np.abs(np.subtract.outer([row.level for row in fewer], [row.level for row in more]))
    return float(np.mean(steps.min(axis=1) < [PAIRED * row.height for row in fewer]))
