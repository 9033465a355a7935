"""Puts the tables and pictures of a page among its pieces of lines."""

from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import share_inside
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import Block, Item, Piece, pieces_in
from mirqam.core.layout.tables.ruled import find_ruled_tables
from mirqam.core.page import ZoneKind

# In line heights.
AT_EDGE = 0.5
WIDEST_BORDER = 6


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
