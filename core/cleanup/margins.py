"""Stands the margins upright where a photograph shows no sheet to go by."""

from typing import NamedTuple

import numpy as np

from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import Points
from mirqam.core.geometry import Frame

LEAST_SLOPE, STEEPEST = 0.03, 0.2
LEAST_LINES = 8
TOLERANCE = 0.3  # In text sizes, as is the next.
LEAST_DRIFT = 1.5  # From the top of a margin to its foot. Less does no harm to columns.


class Margin(NamedTuple):
    x: float  # At the middle height of the page, from its centre.
    slope: float
    height: float


def with_upright_margins(view: View) -> Frame:
    """The view's lines are level, and stay so."""
    found = view.found
    boxes = np.array([line for line in found.lines if line.width > 6 * found.size], float)
    if len(boxes) < LEAST_LINES:
        return view.frame
    middle = np.divide(view.frame.size, 2)
    left, top, right, bottom = (boxes * found.factor - np.tile(middle, 2)).T
    y, size = (top + bottom) / 2, view.text_size
    sides = (left, left < 0), (right, right > 0)
    margins = [margin for x, outer in sides if (margin := _fit(x[outer], y[outer], size))]
    if all(
        abs(margin.slope) < max(LEAST_SLOPE, LEAST_DRIFT * size / margin.height)
        for margin in margins
    ):
        return view.frame
    # A margin's slope is `shear` + `taper` × its x. One alone is put down to a tilted camera.
    first, last = margins[0], margins[-1]
    if last.x - first.x > middle[0] / 2:
        taper = (last.slope - first.slope) / (last.x - first.x)
    elif abs(last.x) > middle[0] / 2:
        taper = last.slope / last.x
    else:
        return view.frame
    if abs(taper) * middle[1] > 0.35:
        return view.frame
    shear = last.slope - taper * last.x
    return view.reframed(np.array([[1, -shear, 0], [0, 1, 0], [0, taper, 1]]))


def _fit(x: Points, y: Points, size: float) -> Margin | None:
    """The straight line on which the most ends lie, if enough of them do."""
    if len(x) < LEAST_LINES:
        return None
    x, y = x[:80], y[:80]
    offsets = x - np.linspace(-STEEPEST, STEEPEST, 81)[:, None] * y
    agree = np.abs(offsets[:, :, None] - offsets[:, None, :]) < TOLERANCE * size
    votes = agree.sum(axis=2)
    on_it = agree.reshape(-1, len(x))[votes.argmax()]
    height = float(np.ptp(y[on_it]))
    if on_it.sum() < max(LEAST_LINES, 0.45 * len(x)) or height < 0.6 * np.ptp(y) + size:
        return None
    slope, at_middle = np.polyfit(y[on_it], x[on_it], 1)
    return Margin(float(at_middle), float(slope), height)
