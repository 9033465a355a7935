"""Sets running heads, running feet and page numbers apart from the body."""

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.layout.blobs import white_between
from mirqam.core.layout.blocks import zone_of
from mirqam.core.layout.gutters import Region
from mirqam.core.layout.rows import Row, find_rows
from mirqam.core.page import Role, Zone

WIDEST_NUMBER = 3.6  # In text sizes.


def split_furniture(region: Region) -> tuple[list[Zone], Region, list[Zone]]:
    """The zones at the head of the page, the rest of it, and the zones at its foot."""
    head: list[Zone] = []
    foot: list[Zone] = []
    for zones, at_head in (head, True), (foot, False):
        # A speck or a page number may lie beyond the running head.
        while len(zones) < 4 and all(zone.role is Role.PAGE_NUMBER for zone in zones):
            found, region = _peel(region, at_head)
            if not found:
                break
            zones += found
    return head, region, sorted(foot, key=lambda zone: zone.box.top // (2 * region.survey.size))


def _peel(region: Region, at_head: bool) -> tuple[list[Zone], Region]:
    """The outermost band of the region as zones, if it is furniture, and what is left."""
    survey, count = region.survey, len(region.bodies)
    gaps = white_between(region.boxes[:count, 1], region.boxes[:count, 3])
    if len(gaps) < 2:
        return [], region
    top, bottom = gaps[0 if at_head else -1]
    beyond = region.y < top if at_head else region.y > bottom
    outer = beyond & (np.arange(len(region)) < count)
    rows, rest = find_rows(survey, region.only(outer).bodies), region.only(~outer)
    if not 0 < len(rows) <= 3 or len(rest.bodies) < 40:
        return [], region
    spaced = bottom - top > min(ranked(np.diff(gaps), 0.5), 2 * survey.size) + 0.4 * survey.size
    left, right = _sides(rest)
    rules = (rule for rule in survey.rules.across if top < rule.centre[1] < bottom)
    ruled = any(rule.width > 0.7 * (right - left) for rule in rules)
    if not _is_furniture(rows, rest, at_head, spaced, ruled):
        return [], region
    pieces = _pieces(rows)
    roles = (Role.PAGE_NUMBER if _fits_number(piece) else Role.RUNNING_HEAD for piece in pieces)
    return [zone_of([piece], role) for piece, role in zip(pieces, roles, strict=True)], rest


def _is_furniture(rows: list[Row], rest: Region, at_head: bool, spaced: bool, ruled: bool) -> bool:
    """`spaced` and `ruled` tell what parts the rows from the rest."""
    survey, pieces = rest.survey, _pieces(rows)
    row, height = max(rows, key=lambda row: len(row.bodies)), len(survey.blobs.labels)
    scale = survey.type_size(row.bodies) / survey.type_size(rest.bodies)
    if len(pieces) <= 3 and all(map(_fits_number, pieces)):
        return scale < 1.7 and (spaced or at_head or not _is_flush(row, rest))
    outermost = row.level < 0.2 * height if at_head else row.level > 0.8 * height
    if len(rows) > 1 or not outermost or scale > 1.25 or row.dotted:
        return False
    small = spaced and scale < 0.85
    if len(pieces) > 1:
        gapped = len(_pieces([_next_row(rest, at_head)])) > 1
        return ruled or (any(map(_fits_number, pieces)) and not gapped) or small
    left, right = _sides(rest)
    middle = (left + right) / 2
    if at_head:
        return (ruled and (scale < 1.1 or row.box.right < middle)) or small
    return ruled and abs(row.box.centre[0] - middle) < 2 * survey.size < right - row.box.right


def _pieces(rows: list[Row]) -> list[Row]:
    return [piece for row in rows for piece in row.pieces(2.5 * row.survey.size)]


def _fits_number(piece: Row) -> bool:
    return piece.box.width < WIDEST_NUMBER * piece.survey.size


def _sides(region: Region) -> tuple[float, float]:
    return ranked(region.boxes[:, 0], 0.01), ranked(region.boxes[:, 2], 0.99)


def _is_flush(row: Row, region: Region) -> bool:
    """Whether a short row starts where lines do, as the end of a paragraph would."""
    ends, end, size = region.boxes[:, 2], row.box.right, region.survey.size
    level = np.abs(ends - end) < size / 2
    beyond = (ends > end + size / 2) & (ends < end + 1.5 * size)
    return bool(level.sum() > 2 * beyond.sum())


def _next_row(region: Region, at_head: bool) -> Row:
    survey = region.survey
    spine = survey.spine[region.bodies]
    near = np.abs(spine - (spine.min() if at_head else spine.max())) < survey.size
    return find_rows(survey, region.bodies[near])[0 if at_head else -1]
