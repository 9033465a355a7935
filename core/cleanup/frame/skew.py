"""Levels the lines of a page."""

import numpy as np

from mirqam.core.cleanup.frame.view import Look, View
from mirqam.core.cleanup.frame.warp import rotation
from mirqam.core.cleanup.raster import weighted_median
from mirqam.core.image import Reals

# In line heights.
SHORTEST_GUIDE = 4  # A shorter line does not show its slope.
LEAST_DRIFT = 0.15  # From one side of the text to the other. Less is not worth the blur of turning.
LEAST_FAN_HEIGHT = 10
# In degrees.
STEEP = 6  # Steeper lines are found only in part, so they are looked for again once nearly level.
AGREEING = 1.5
LEAST_FAN = 1.5  # From the first line to the last.
EXACT = 0.1

STRAY, CLEAR_FAN = 2.5, 3.5  # Against the scatter of the angles.
MOST_FAN = 0.8  # In radians over the page, or the horizon would cross it.
FEWEST_FAN_LINES = 6
FEWEST_IF_SIDEWAYS = 4  # Guides, on a page where much seems to run up or down.


def roughly_levelled(view: View, look: Look) -> View:
    angles, _, weights = _guides(view)
    angle = weighted_median(angles, weights)
    if abs(angle) < STEEP:
        return view
    return look(view.moved(rotation(-angle), keep_corners=True).frame)


def levelled(view: View, converging: bool) -> View:
    """With `converging`, lines that fan out, as when seen from one side, are made parallel."""
    angles, levels, weights = _guides(view)
    if len(angles) < (FEWEST_IF_SIDEWAYS if view.sideways else 1):
        return view
    if converging and (fan := _fan(angles, levels, weights, view.line_height)):
        limit = MOST_FAN / max(view.frame.size)
        growth = np.clip(np.radians(fan[1]), -limit, limit)
        return view.moved(np.array([[1, 0, 0], [0, 1, 0], [growth, 0, 1]]) @ rotation(-fan[0]))
    agreeing = np.abs(angles - weighted_median(angles, weights)) < AGREEING
    angle = float(np.average(angles[agreeing], weights=weights[agreeing]))
    drift = abs(np.radians(angle)) * np.ptp(view.lines[..., 0]) / view.line_height
    # The fewer the lines, the likelier that their slope is only that of their letters.
    certain = drift > LEAST_DRIFT * (1 + 4 / agreeing.sum())
    blurred_already = bool(view.frame.matrix[0, :2].all())
    return view.moved(rotation(-angle)) if certain or blurred_already else view


def _guides(view: View) -> tuple[Reals, Reals, Reals]:
    """The angle of each long line or rule, its height from the page's middle, and its weight."""
    size = view.line_height
    long = view.lengths > SHORTEST_GUIDE * np.maximum(view.heights, size or np.inf)
    lines = view.lines[long]
    dx, dy = (lines[:, 2] - lines[:, 0]).T
    angles = (np.degrees(np.arctan2(dy, dx)) + 90) % 180 - 90
    return angles, lines[:, 1, 1] - view.frame.size[1] / 2, view.lengths[long] ** 2


def _fan(angles: Reals, levels: Reals, weights: Reals, size: float) -> tuple[float, float] | None:
    """The angle at the middle and its growth with each pixel down, if lines agree that it grows."""
    clear = np.ones(len(angles), bool)
    for _ in range(2):  # The second fit is without the lines that misled the first.
        if clear.sum() < FEWEST_FAN_LINES or np.ptp(levels[clear]) < LEAST_FAN_HEIGHT * size:
            return None
        growth, at_middle = np.polyfit(levels[clear], angles[clear], 1, w=weights[clear] ** 0.5)
        misses = np.abs(angles - growth * levels - at_middle)
        scatter = float(np.average(misses[clear], weights=weights[clear]))
        spread = abs(growth) * np.ptp(levels[clear])
        clear &= misses < STRAY * scatter + EXACT
    fans = spread > max(LEAST_FAN, CLEAR_FAN * scatter)
    return (float(at_middle), float(growth)) if fans else None
