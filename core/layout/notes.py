"""Sets footnotes and marginal notes apart from the body."""

from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.layout.blobs import white_between
from mirqam.core.layout.gutters import Region
from mirqam.core.layout.rows import Row, box_of, find_rows, paired_share, pitch


def split_footnotes(region: Region) -> tuple[Region, Region | None]:
    """Footnotes follow a short rule at the margin, or are small and follow a rule or a space."""
    survey, height = region.survey, len(region.survey.blobs.labels)
    if len(region) < 60 or region.y.max() < 0.6 * height:
        return region, None
    gaps = white_between(region.boxes[:, 1], region.boxes[:, 3])
    usual_gap = ranked(np.diff(gaps), 0.5) if len(gaps) else 0
    for top, bottom in gaps[gaps[:, 0] > 0.25 * height].tolist():
        between = (rule for rule in survey.rules.across if top < rule.centre[1] < bottom)
        rules = [rule for rule in between if _stands_free(region, rule)]
        if rules or bottom - top > usual_gap + 0.5 * survey.size:
            body, notes = region.between(-np.inf, top), region.between(top, np.inf)
            if not notes.figures and len(body.bodies) >= 60 and _are_notes(body, notes, rules):
                return body, notes
    return region, None


def _are_notes(body: Region, notes: Region, rules: list[Box]) -> bool:
    survey, share = body.survey, len(notes.bodies) / len(body.bodies)
    usual = survey.type_size(body.bodies)
    scale = survey.type_size(notes.bodies) / usual
    if len(rules) == 1 and _is_short(rules[0], body):
        return scale < (1.12 if share < 0.1 else 1.02 if share < 0.5 else 0.93)
    if rules:
        return share < 2 and scale < 0.9
    flush = body.boxes[:, 2].max() - notes.boxes[:, 2].max() < 4 * survey.size
    return bool(flush and share < 0.7 and scale < 0.8 and _all_small(notes.rows, usual))


def _stands_free(region: Region, rule: Box) -> bool:
    """Whether the rule lies in the region, and is no underline, blank or edge of a tint."""
    survey, bodies, size = region.survey, region.bodies, region.survey.size
    left, _, right, _ = survey.blobs.boxes[bodies].T
    if rule.width < 3 * size or not left.min() < rule.centre[0] < right.max():
        return False
    sink = (rule.centre[1] - survey.spine[bodies]) / np.maximum(survey.sizes[bodies], size)
    near = (sink > -0.1) & (sink < 1.3)
    over = near & (right > rule.left) & (left < rule.right)
    runs_on = (near & (left < rule.left - size) & (right > rule.left - 3 * size)).any()
    close = any(2 * np.sum(sink[some] < 0.85) > some.sum() for some in (near, over))
    edge = any(shade.grown(2).contains(*rule.centre) for shade in survey.rules.shades)
    return not (edge or close or (over.any() and not runs_on))


def _is_short(rule: Box, body: Region) -> bool:
    left, right = np.sort(body.boxes[:, 0])[2], np.sort(body.boxes[:, 2])[-3]
    inset = (right - rule.right) / body.survey.size
    return bool(rule.width < 0.6 * (right - left) and -1.5 < inset < 4)


def _all_small(rows: list[Row], usual: float) -> bool:
    long = [row for row in rows if len(row.bodies) > 8]
    return bool(long) and all(row.survey.type_size(row.bodies) < 0.9 * usual for row in long)


def split_margins(region: Region) -> tuple[Region, list[list[Row]]]:
    """The body, and the rows in the right and the left margin."""
    survey, size = region.survey, region.survey.size
    if len(region.bodies) < 60:
        return region, []
    parts = region.parts(region.slant, 0.3 * size)
    widths = np.array([np.ptp(part.boxes[:, ::2]) for part in parts])
    wide = [i for i, part in enumerate(parts) if widths[i] > 0.3 * widths.max() or part.figures]
    kept, margins = np.ones(len(region), bool), []
    for outer, inner, side in (parts[: wide[0]], wide[0], 2), (parts[wide[-1] + 1 :], wide[-1], 0):
        if not outer or widths[inner] < 12 * size:
            continue
        bodies = np.concatenate([part.bodies for part in outer])
        rows = find_rows(survey, bodies)
        if _is_margin(rows, find_rows(survey, parts[inner].bodies), side, region.slant):
            kept[: len(region.bodies)] &= ~survey.with_marks(bodies)[region.bodies]
            margins.append(rows)
    return region.only(kept), margins


def _is_margin(rows: list[Row], body: list[Row], side: int, slant: float) -> bool:
    """Unlike the numbers of a list or a contents page, notes do not keep step with the body."""
    if len(body) < 5:
        return False
    survey, size = body[0].survey, body[0].survey.size
    ends = np.array([row.box[side] - slant * row.level for row in body])
    flush = np.abs(ends - ranked(ends, 0.85 if side else 0.15)) < size
    if flush.mean() < 0.4 or np.mean([row.dotted for row in body]) > 0.4:
        return False
    if paired_share(rows, body) < 0.6:
        return True
    inner = [row.box[2 - side] - slant * row.level for row in rows]
    reached = ends[
        np.abs(np.subtract.outer([r.level for r in rows], [r.level for r in body])).argmin(axis=1)
    ]
    runs_on = ranked(np.abs(inner - reached), 0.5) < 1.15 * survey.space
    width = box_of(body).width
    listed = np.mean([row.box.width > 0.8 * width for row in body]) < 0.45
    if runs_on or listed or len(rows) > 0.6 * len(body):
        return False
    starts = [body[0]] + [
        lower
        for upper, lower in pairwise(body)
        if upper.box.width < 0.85 * width or pitch(upper, lower) > 3.2 * survey.size
    ]
    at_starts = paired_share(rows, starts) * min(len(starts) / len(rows), 1)
    return side == 0 or len(rows) < 2 or at_starts < 0.7
