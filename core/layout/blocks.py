"""Groups the rows of one column into zones: headings, captions, verse and body text."""

from itertools import groupby, pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.layout.page_types import Habits
from mirqam.core.layout.paragraphs import paragraph_starts
from mirqam.core.layout.rows import Row, box_of, pitch
from mirqam.core.layout.verse import find_verses, verse_line
from mirqam.core.page import Line, Role, Zone, ZoneKind


def zone_of(rows: list[Row], role: Role = Role.BODY) -> Zone:
    if role is Role.HEADING:
        starts = [index == 0 for index in range(len(rows))]
    else:
        starts = paragraph_starts(rows)
    lines = (Line(row.box, starts_paragraph=start) for row, start in zip(rows, starts, strict=True))
    return Zone(ZoneKind.TEXT, box_of(rows), tuple(lines), role)


def text_zones(flow: list[Row | Zone], habits: Habits) -> list[Zone]:
    rows = [item for item in flow if isinstance(item, Row)]
    if not rows:
        return [item for item in flow if isinstance(item, Zone)]
    verses = find_verses(rows, habits.verse)
    column = Box.around(item.box for item in flow)
    roles = {row: Role.VERSE if row in verses else Role.BODY for row in rows}
    roles |= {row: Role.HEADING for row in _headings(rows, column) if row not in verses}
    roles |= dict.fromkeys(_captions(flow), Role.CAPTION)
    zones: list[Zone] = []
    for role, items in groupby(flow, lambda item: roles[item] if isinstance(item, Row) else None):
        run = list(items)
        group = [item for item in run if isinstance(item, Row)]
        if role is None:
            zones += [item for item in run if isinstance(item, Zone)]
        elif role is Role.VERSE:
            lines = tuple(verse_line(row.box, *verses[row]) for row in group)
            zones.append(Zone(ZoneKind.TEXT, box_of(group), lines, role))
        else:
            zones += [zone_of(part, role) for part in _apart(group, role)]
    return zones


def _apart(rows: list[Row], role: Role) -> list[list[Row]]:
    """Rows far from each other, and headings of different sizes, get zones of their own."""
    parts = [[rows[0]]]
    for upper, lower in pairwise(rows):
        sizes = sorted(row.survey.type_size(row.bodies) for row in (upper, lower))
        reach = (2.8 if role is Role.HEADING else 7) * max(upper.size, upper.survey.size)
        if pitch(upper, lower) > reach or (role is Role.HEADING and sizes[1] > 1.25 * sizes[0]):
            parts.append([])
        parts[-1].append(lower)
    return parts


def _headings(rows: list[Row], column: Box) -> list[Row]:
    """Rows in large type, and short ones that are bold or centred."""
    survey, size = rows[0].survey, rows[0].survey.size

    widths = [row.box.width for row in rows]
    measure = max(ranked(widths, 0.8), 0.85 * column.width)
    full = [width > 0.9 * measure for width in widths]
    mostly_centred = np.mean([_is_centred(row, column) for row in rows]) > 0.6 and len(rows) > 5
    prose = np.mean(full) > 0.5 or len(rows) < 5
    found = []
    for index, row in enumerate(rows):
        scale = survey.scale(row.bodies)
        if row.dotted or len(row.bodies) < 2 or scale < 0.7:
            continue
        if full[index] and scale < (1.25 if index else 1.1):
            continue
        weight = survey.blobs.usual_stroke(row.bodies) / survey.stroke
        room = pitch(rows[index - 1], row) if index else np.inf
        fresh = not index or not full[index - 1] or room > 2.6 * size
        unbroken = np.diff(row.gaps).max(initial=0) < 3 * max(size, row.size)
        centred = (
            _is_centred(row, column)
            and not mostly_centred
            and (prose or room > 1.2 * survey.spacing)
        )
        large = scale > 1.6 or (scale > 1.25 and weight > 1.12) or (scale > 1.1 and weight > 1.45)
        bold = weight > 1.25 and fresh and not full[index]
        if unbroken and (large or bold or (centred and index < len(rows) - 1)):
            found.append(row)
    return found


def _is_centred(row: Row, column: Box) -> bool:
    left, right = row.box.left - column.left, column.right - row.box.right
    return min(left, right) > 0.13 * column.width and abs(left - right) < 0.07 * column.width


def _captions(flow: list[Row | Zone]) -> list[Row]:
    """One or two short or small rows that cling to a picture."""
    found = []
    for index, picture in enumerate(flow):
        if isinstance(picture, Zone) and picture.kind is ZoneKind.PICTURE:
            edge = picture.box.bottom
            for row in flow[index + 1 : index + 3]:
                if not isinstance(row, Row) or not _is_caption(row, picture.box, edge):
                    break
                found.append(row)
                edge = row.box.bottom
    return found


def _is_caption(row: Row, picture: Box, edge: int) -> bool:
    survey, box = row.survey, row.box
    close = box.top - edge < 1.5 * survey.size and picture.left < box.centre[0] < picture.right
    scale = survey.scale(row.bodies)
    inset = picture.right - box.right > 2.5 * survey.size and box.left > picture.left - survey.size
    return (
        close
        and scale < 1.2
        and (scale < 0.85 or inset or box.top < picture.bottom - 0.5 * box.height)
    )
