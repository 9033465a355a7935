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
    survey, size = region.survey, region.survey.size
    count = len(region.bodies)
    gaps = white_between(region.boxes[:count, 1], region.boxes[:count, 3])
    if len(gaps) < 2:
        return [], region
    top, bottom = gaps[0 if at_head else -1]
    outer = ((region.y < top) if at_head else (region.y > bottom)) & (
        np.arange(len(region)) < count
    )
    rows, rest = find_rows(survey, region.only(outer).bodies), region.only(~outer)
    if not 0 < len(rows) <= 3 or len(rest.bodies) < 40:
        return [], region
    row, height = max(rows, key=lambda row: len(row.bodies)), len(survey.blobs.labels)
    pieces = [piece for row in rows for piece in row.pieces(2.5 * size)]
    left, right = ranked(rest.boxes[:, 0], 0.01), ranked(rest.boxes[:, 2], 0.99)
    usual = min(ranked(np.diff(gaps), 0.5), 2 * size)
    spaced = bottom - top > usual + 0.4 * size
    ruled = any(
        top < rule.centre[1] < bottom and rule.width > 0.7 * (right - left)
        for rule in survey.rules.across
    )
    numbers = [piece for piece in pieces if piece.box.width < WIDEST_NUMBER * size]
    scale = survey.type_size(row.bodies) / survey.type_size(rest.bodies)
    outermost = row.level < 0.2 * height if at_head else row.level > 0.8 * height
    if pieces == numbers and len(pieces) <= 3:
        found = scale < 1.7 and (spaced or at_head or not _is_flush(row, rest))
    elif len(rows) > 1 or not outermost or scale > 1.25 or row.dotted:
        found = False
    elif len(pieces) > 1:
        neighbour = _next_row(rest, at_head)
        gapped = len(neighbour.pieces(2.5 * size)) > 1
        found = ruled or (bool(numbers) and not gapped) or (spaced and scale < 0.85)
    else:
        aside = row.box.right < (left + right) / 2
        centred = abs(row.box.centre[0] - (left + right) / 2) < 2 * size < right - row.box.right
        like_a_head = (ruled and (scale < 1.1 or aside)) or (spaced and scale < 0.85)
        found = like_a_head if at_head else ruled and centred
    if not found:
        return [], region
    roles = (Role.PAGE_NUMBER if piece in numbers else Role.RUNNING_HEAD for piece in pieces)
    return [zone_of([piece], role) for piece, role in zip(pieces, roles, strict=True)], rest


def _is_flush(row: Row, region: Region) -> bool:
    """Whether a short row starts where lines do, as the end of a paragraph would."""
    ends = region.boxes[:, 2]
    level = np.abs(ends - row.box.right) < region.survey.size / 2
    beyond = (ends > row.box.right + region.survey.size / 2) & (
        ends < row.box.right + 1.5 * region.survey.size
    )
    return bool(level.sum() > 2 * beyond.sum())


def _next_row(region: Region, at_head: bool) -> Row:
    survey = region.survey
    spine = survey.spine[region.bodies]
    near = np.abs(spine - (spine.min() if at_head else spine.max())) < survey.size
    return find_rows(survey, region.bodies[near])[0 if at_head else -1]
