"""Gives pictures their true bounds, and puts them and the tables among the pieces of lines."""

import cv2

from mirqam.core.cleanup.raster import above, as_bytes, components, dilated, eroded, shrink, to_grey
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.layout.boxes import share_inside, touching_groups
from mirqam.core.layout.lines.detections import SMALLEST_PICTURE
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Block, Item, Piece, pieces_in
from mirqam.core.layout.tables.ruled import find_ruled_tables
from mirqam.core.page import ZoneKind

# In line heights.
AT_EDGE = 0.5
WIDEST_BORDER = 6
PIXELS_TO_A_LINE = 10
EDGE = 18  # In grey levels.
ROOMY = 1.8  # Against the marked area.
SHARED = 0.3  # Of a shape or of what the detector marked, whichever is smaller.
FRAMED = 0.9  # Of a line.


def with_figures(pieces: list[Piece], pictures: list[Box], plane: Plane) -> list[Item]:
    """A table takes in the pieces that it holds."""
    tables = find_ruled_tables(pieces, plane)
    taken = {piece for table in tables for piece in pieces_in(table.rows)}
    kept = (
        Block(ZoneKind.PICTURE, box.moved(*plane.shift_at(box)), box=box)
        for box in pictures
        if not _is_border(box, plane) and all(share_inside(box, t.place) < 0.5 for t in tables)
    )
    return [*tables, *kept, *(piece for piece in pieces if piece not in taken)]


def _is_border(box: Box, plane: Plane) -> bool:
    """The edge of a book or a corner of the desk."""
    inner = plane.page.grown(-round(AT_EDGE * plane.size))
    return box.clipped(inner) != box and min(box.width, box.height) < WIDEST_BORDER * plane.size


def bounded(marked: list[Box], lines: list[Box], page: Pixels, size: float) -> list[Box]:
    """The shapes that lie under the marks. A roomy one round lines of text is a frame."""
    if not marked or not size:
        return marked
    factor = max(1, round(size / PIXELS_TO_A_LINE))
    grey = to_grey(shrink(page, factor))
    edges = above(as_bytes(cv2.subtract(dilated(grey, 3), eroded(grey, 3))), EDGE)
    beside = [line for line in lines if all(share_inside(line, box) < 0.5 for box in marked)]
    for line in beside:
        edges[Box(*(edge // factor for edge in line)).grown(2).slices] = 0
    stats = components(edges)[1][1:]
    large = stats[stats[:, 2:4].min(axis=1) * factor > SMALLEST_PICTURE * size, :4].tolist()
    shapes = [Box(x, y, x + width, y + height).scaled(factor) for x, y, width, height in large]
    found = []
    for box in marked:
        near = [s for s in shapes if max(share_inside(s, box), share_inside(box, s)) > SHARED]
        frames = [s for s in near if any(share_inside(line, s) > FRAMED for line in beside)]
        own = [shape for shape in near if shape not in frames or shape.area < ROOMY * box.area]
        found += own if sum(share_inside(box, shape) for shape in own) > SHARED else [box]
    return [Box.around(found[index] for index in group) for group in touching_groups(found)]
