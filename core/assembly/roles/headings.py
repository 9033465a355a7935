"""Divides a column into headings, captions, verse and body text."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from mirqam.core.cleanup.raster import ranked, weighted_median
from mirqam.core.geometry import Box
from mirqam.core.layout.regions.rows import WIDE_GAP, Block, Row, pieces_in, text_block, type_size
from mirqam.core.page import Role, ZoneKind

# In line heights.
HEADING_PITCH = 1.9  # Lines that are further apart are two headings.
ZONE_PITCH = 4.5
FLUSH = 0.15  # A line that starts where its neighbour does is centred only by chance.
NARROWEST_COLUMN = 10  # In a narrower block, such as a signature, every line may be centred.
CAPTION_GAP = 1.2
CAPTION_INSET = 1.6
# Against the page's usual type.
SMALL, LARGER, LARGE = 0.87, 1.2, 1.5
HEAVIER, BOLD = 1.12, 1.23
# As shares of the column's width.
FULL, INSET, OFF_CENTRE = 0.9, 0.13, 0.04

MOST_LINES = 4  # Of a heading that is not in large type.


class Type(NamedTuple):
    size: float
    pen: float


def by_role(blocks: Sequence[Block]) -> list[Block]:
    everything, found = [row for block in blocks for row in block.rows], list[Block]()
    for block in blocks:
        pictures = [other.place for other in found if other.kind is ZoneKind.PICTURE]
        # Latin beside Arabic has a size and a weight of its own.
        latin = [row for row in block.rows if not row.main.is_arabic]
        usual = _type_of(latin if len(latin) > max(MOST_LINES, len(block.rows) / 2) else everything)
        found += _parts(block, usual, pictures) if block.kind is ZoneKind.TEXT else [block]
    return found


def _type_of(rows: list[Row]) -> Type:
    pieces = [piece for piece in pieces_in(rows) if piece.track]
    pen = weighted_median([piece.pen for piece in pieces], [len(piece.chars) for piece in pieces])
    return Type(type_size(rows), pen)


def _parts(block: Block, usual: Type, pictures: list[Box]) -> list[Block]:
    roles = dict.fromkeys(block.rows, Role.BODY)
    roles |= dict.fromkeys(_headings(block.rows, block.place, usual), Role.HEADING)
    for picture in pictures:
        roles |= dict.fromkeys(_captions(block.rows, picture, usual), Role.CAPTION)
    roles |= {row: Role.VERSE for row in block.rows if row.caesura}
    runs = groupby(block.rows, roles.__getitem__)
    return [
        text_block(part, role) for role, rows in runs for part in _apart(list(rows), role, usual)
    ]


def _apart(rows: list[Row], role: Role, usual: Type) -> list[list[Row]]:
    """Rows far from each other, and headings of different sizes, get zones of their own."""
    parts, heading = [[rows[0]]], role is Role.HEADING
    for upper, lower in pairwise(rows):
        small, large = sorted((upper.height, lower.height))
        reach = (HEADING_PITCH if heading else ZONE_PITCH) * max(large, usual.size)
        if lower.level - upper.level > reach or (heading and large > LARGER * small):
            parts.append([])
        parts[-1].append(lower)
    return parts


def _headings(rows: Sequence[Row], column: Box, usual: Type) -> list[Row]:
    """Rows in large type, and short ones that are bold or centred."""
    widths = [row.place.width for row in rows]
    measure = max(ranked(widths, 0.8), 0.85 * column.width)
    full = [width > FULL * measure for width in widths]
    mostly_centred = np.mean([_is_centred(row, column) for row in rows]) > 0.6 and len(rows) > 5
    steps = [np.inf, *np.diff([row.level for row in rows])]
    prose, found = np.mean(full) > 0.5 or len(rows) < 5, []
    for index, row in enumerate(rows):
        scale, weight = row.height / usual.size, row.main.pen / max(usual.pen, 1e-6)
        worded = sum(map(str.isalpha, row.main.text)) >= 2 and scale > 0.7
        broken = row.dotted or any(b - a > WIDE_GAP * row.height for a, b in row.gaps)
        if broken or not worded or (full[index] and scale < LARGER):
            continue
        spaced = steps[index] > LARGER * ranked(steps, 0.4)
        centred = _is_centred(row, column) and not mostly_centred and (prose or spaced)
        centred = centred and column.width > NARROWEST_COLUMN * usual.size
        ends = np.abs(
            [np.subtract(row.place, o.place)[::2] for o in rows[max(index - 1, 0) : index + 2]]
        )
        centred = centred and not (np.sum(ends < FLUSH * usual.size, axis=1) == 1).any()
        large = scale > LARGE or (scale > LARGER and weight > HEAVIER)
        bold = weight > BOLD and (spaced or not index or not full[index - 1])
        if large or bold or (centred and index < len(rows) - 1):
            found.append(row)
    runs = (list(run) for is_heading, run in groupby(rows, found.__contains__) if is_heading)
    short = {row for run in runs if len(run) <= MOST_LINES for row in run}
    return [row for row in found if row in short or row.height > LARGE * usual.size]


def _is_centred(row: Row, column: Box) -> bool:
    left, right = row.place.left - column.left, column.right - row.place.right
    return min(left, right) > INSET * column.width and abs(left - right) < OFF_CENTRE * column.width


def _captions(rows: Sequence[Row], picture: Box, usual: Type) -> list[Row]:
    """One or two short or small rows that cling to the foot of a picture."""
    found, edge = [], picture.bottom
    for row in rows[:2]:
        place, scale = row.place, row.height / usual.size
        under = picture.left < place.centre[0] < picture.right and place.bottom > picture.centre[1]
        inset = picture.right - place.right > CAPTION_INSET * usual.size
        inset = inset and place.left > picture.left - usual.size
        close = place.top - edge < CAPTION_GAP * usual.size
        if not (under and close and scale < LARGER and (scale < SMALL or inset)):
            break
        found.append(row)
        edge = place.bottom
    return found
