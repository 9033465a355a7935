"""Sets footnotes and marginal notes apart from the body."""

from itertools import pairwise

import numpy as np

from mirqam.core.geometry import Box
from mirqam.core.layout.blobs import white_between
from mirqam.core.layout.gutters import Region
from mirqam.core.layout.rows import Row, box_of, find_rows, paired_share, pitch


def split_footnotes(region: Region) -> tuple[Region, list[Row]]:
    """Footnotes follow a short rule at the margin, or are small and follow a rule or a space."""
    if len(region) < 20:
        return region, []
    survey, size = region.survey, region.survey.size
    left, right = region.boxes[:, 0].min(), region.boxes[:, 2].max()
    gaps = white_between(region.boxes[:, 1], region.boxes[:, 3])
    usual_gap = np.median(np.diff(gaps)) if len(gaps) else 0
    for top, bottom in gaps.tolist():
        rules = [
            rule
            for rule in survey.rules.across
            if top < rule.centre[1] < bottom
            and left < rule.centre[0] < right
            and _stands_free(region, rule)
        ]
        if not rules and bottom - top < usual_gap + 0.5 * size:
            continue
        body, notes = region.between(-np.inf, top), region.between(top, np.inf)
        if notes.figures or len(body.bodies) < 60 or top < 0.25 * len(survey.blobs.labels):
            continue
        scale = survey.type_size(notes.bodies) / survey.type_size(body.bodies)
        short = any(_is_short(rule, left, right, size) for rule in rules)
        low = region.y.max() > 0.6 * len(survey.blobs.labels)
        minor = len(notes.bodies) < (np.inf if short else 2 if rules else 0.7) * len(body.bodies)
        if low and minor and scale < (1.12 if short else 0.9 if rules else 0.8):
            rows = find_rows(survey, notes.bodies)
            if rules or _all_small(rows, survey.type_size(body.bodies)):
                return body, rows
    return region, []


def _stands_free(region: Region, rule: Box) -> bool:
    """Whether the rule is neither an underline nor a blank to be filled in."""
    survey, bodies = region.survey, region.bodies
    sink = (rule.centre[1] - survey.spine[bodies]) / np.maximum(survey.sizes[bodies], survey.size)
    edge = any(shade.grown(2).contains(*rule.centre) for shade in survey.rules.shades)
    over = (survey.x[bodies] > rule.left) & (survey.x[bodies] < rule.right)
    near = (sink > -0.1) & (sink < 1.3)
    close = any(2 * np.sum(sink[some] < 0.85) > some.sum() for some in (near, near & over))
    return rule.width > 3 * survey.size and not edge and not close


def _is_short(rule: Box, left: float, right: float, size: float) -> bool:
    return rule.width < 0.6 * (right - left) and right - rule.right < 4 * size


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
            kept[: len(region.bodies)] &= ~np.isin(region.bodies, bodies)
            margins.append(rows)
    return region.only(kept), margins


def _is_margin(rows: list[Row], body: list[Row], side: int, slant: float) -> bool:
    """Unlike the numbers of a list or a contents page, notes do not keep step with the body."""
    if len(body) < 5:
        return False
    survey, size = body[0].survey, body[0].survey.size
    ends = np.array([row.box[side] - slant * row.level for row in body])
    flush = np.abs(ends - np.percentile(ends, 85 if side else 15)) < size
    if flush.mean() < 0.4 or np.mean([row.dotted for row in body]) > 0.4:
        return False
    if paired_share(rows, body) < 0.6:
        return True
    inner = [row.box[2 - side] - slant * row.level for row in rows]
    reached = ends[
        np.abs(np.subtract.outer([r.level for r in rows], [r.level for r in body])).argmin(axis=1)
    ]
    runs_on = np.median(np.abs(inner - reached)) < 1.15 * survey.space
    if runs_on or len(rows) > 0.6 * len(body):
        return False
    width = box_of(body).width
    starts = [body[0]] + [
        lower
        for upper, lower in pairwise(body)
        if upper.box.width < 0.85 * width or pitch(upper, lower) > 3.2 * survey.size
    ]
    at_starts = paired_share(rows, starts) * min(len(starts) / len(rows), 1)
    return side == 0 or len(rows) < 2 or at_starts < 0.7
