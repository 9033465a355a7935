"""Reads a table that is printed sideways on an upright page.

Its area is stood upright and read as a page of its own, and what is found is turned back.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.tracing import Detections
from mirqam.core.detection.warp import Matrix, cropped, turned
from mirqam.core.geometry import Box, Track, project, touching_groups, transposed
from mirqam.core.page import Cell, Line, Zone
from mirqam.core.recognition.segments import Segment

FEWEST_CELLS = 4
LEVEL_SHARE = 0.2  # Of the letters in the area. The detector finds a few of them both ways.
# In line heights.
REACH = 3  # From text to the next cell's, or to a rule of its table.
ROOM = 0.4


class Sideways(NamedTuple):
    """An area of a page whose text runs up or down."""

    box: Box
    quarter_turns: int  # Clockwise, to stand it upright.

    def upright(self, image: PageImage) -> PageImage:
        frame = turned(cropped(image.frame, self.box), self.quarter_turns)
        return PageImage(image.source, frame, image.steps_off)

    def as_picture(self, found: Detections) -> Detections:
        """The page's detections, with one picture in place of the rules and pictures here."""
        across = [rule for rule in found.across if not self.box.contains(*rule.box.centre)]
        down = [rule for rule in found.down if not self.box.contains(*rule.box.centre[::-1])]
        pictures = [box for box in found.pictures if not self.box.contains(*box.centre)]
        return replace(found, across=across, down=down, pictures=[*pictures, self.box])


def sideways_areas(segments: list[Segment], found: Detections, page: Box) -> list[Sideways]:
    """Find where turned text stands in rows and columns, with hardly any level text among it."""
    own = [segment for segment in segments if _turns(segment) and segment.chars]
    if len(own) < FEWEST_CELLS:
        return []
    size, rules = found.line_height, [rule.box for rule in found.across]
    rules += [transposed(rule.box) for rule in found.down]

    def area_of(group: list[Segment]) -> Sideways | None:
        near = (box := Box.around(segment.box for segment in group)).grown(round(REACH * size))
        around = [r for r in rules if near.contains(*r.centre) and r.clipped(near) == r]
        box = Box.around([box, *around]).grown(round(ROOM * size)).clipped(page)
        turns = turns_of([segment for segment in segments if box.contains(*segment.box.centre)])
        # The turned heads of an upright table all stand in one band.
        banded = max(s.box.top for s in group) < min(s.box.bottom for s in group) + size
        return Sideways(box, turns) if turns and len(group) >= FEWEST_CELLS and not banded else None

    if whole := area_of(own):
        return [whole]
    groups = touching_groups([segment.box.grown(round(REACH * size)) for segment in own])
    return [area for group in groups if (area := area_of([own[index] for index in group]))]


def turns_of(segments: list[Segment]) -> int:
    """The quarter turns that stand the text upright, if nearly all of it is turned."""
    letters = np.bincount([*map(_turns, segments), 3], [len(s.chars) for s in segments] + [0])
    return int(letters.argmax()) if letters[0] < LEVEL_SHARE * letters.sum() else 0


def _turns(segment: Segment) -> int:
    return segment.track.quarter_turns if segment.track else 0


def moved(zone: Zone, start: PageImage, end: PageImage, turns: int) -> Zone:
    """Move a zone between two views of a page. `turns` stand the text of `end` as in `start`."""
    matrix = end.frame.matrix @ np.linalg.inv(start.frame.matrix)

    def box_of(box: Box) -> Box:
        corners = project(matrix, box.corners).round().astype(int)
        return Box(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())

    def line_of(line: Line) -> Line:
        chars = tuple(char.at(box_of(char.box)) for char in line.chars)
        tracks = tuple(_track(track, matrix, turns) for track in line.tracks)
        tracks = tracks * all(track.quarter_turns != 2 for track in tracks)  # None is upside down.
        return replace(line, box=box_of(line.box), chars=chars, tracks=tracks)

    cells = tuple(replace(cell, box=box_of(cell.box)) for cell in zone.cells)
    return replace(zone, box=box_of(zone.box), lines=tuple(map(line_of, zone.lines)), cells=cells)


def _track(track: Track, matrix: Matrix, turns: int) -> Track:
    turns, way = (track.quarter_turns + turns) % 4, -1 if track.quarter_turns else 1
    points = project(matrix, np.transpose([track.along, track.across][::way]))
    along, across = zip(
        *sorted(points[:, :: -1 if turns % 2 else 1].round(1).tolist()), strict=True
    )
    return track._replace(along=along, across=across, quarter_turns=turns)


def as_they_lie(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    """Number a sideways table's cells from the top and the right of the page. Others stay."""
    if len(cells) < 2:
        return tuple(cells)
    middles = [(c.row + c.row_span / 2, c.column + c.column_span / 2, *c.box.centre) for c in cells]
    (row_x, row_y), (column_x, column_y) = np.cov(np.transpose(middles))[:2, 2:]
    if abs(row_x) + abs(column_y) <= abs(row_y) + abs(column_x):
        return tuple(cells)
    rows = max(cell.row + cell.row_span for cell in cells)
    columns = max(cell.column + cell.column_span for cell in cells)
    new = (
        Cell(
            cell.box,
            cell.column if column_y > 0 else columns - cell.column - cell.column_span,
            cell.row if row_x < 0 else rows - cell.row - cell.row_span,
            cell.column_span,
            cell.row_span,
        )
        for cell in cells
    )
    return tuple(sorted(new, key=lambda cell: (cell.row, cell.column)))
