"""Stands the margins upright where a photograph shows no sheet to go by."""

from typing import NamedTuple

import numpy as np

from mirqam.core.cleanup.frame.view import View
from mirqam.core.cleanup.frame.warp import Points

LEAST_SLOPE, STEEPEST = 0.03, 0.2
LEAST_LINES = 8
ON_IT, ALONG = 0.45, 0.6  # The shares of the lines, and of their extent, that make a margin.
MOST_TAPER = 0.35  # How much wider the page may be at one end than in the middle.
# In line heights.
SHORTEST_LINE = 4
TOLERANCE = 0.2
LEAST_DRIFT = 1  # From the top of a margin to its foot. Less does no harm to columns.


class Margin(NamedTuple):
    x: float  # At the middle height of the page, from its centre.
    slope: float
    height: float


def with_upright_margins(view: View) -> View:
    """The view's lines are level, and stay so."""
    text, size = view.text(SHORTEST_LINE), view.line_height
    if len(text.lines) < LEAST_LINES:
        return view
    middle = np.divide(view.frame.size, 2)
    (left, right), y = np.sort(text.lines[:, ::2, 0]).T - middle[0], text.lines[:, 1, 1] - middle[1]
    sides = (left, left < 0), (right, right > 0)
    margins = [margin for x, outer in sides if (margin := _fit(x[outer], y[outer], size))]
    if all(
        abs(margin.slope) < max(LEAST_SLOPE, LEAST_DRIFT * size / margin.height)
        for margin in margins
    ):
        return view
    # A margin's slope is `shear` + `taper` × its x. One alone is put down to a tilted camera.
    first, last = margins[0], margins[-1]
    if last.x - first.x > middle[0] / 2:
        taper = (last.slope - first.slope) / (last.x - first.x)
    elif abs(last.x) > middle[0] / 2:
        taper = last.slope / last.x
    else:
        return view
    if abs(taper) * middle[1] > MOST_TAPER:
        return view
    shear = last.slope - taper * last.x
    return view.moved(np.array([[1, -shear, 0], [0, 1, 0], [0, taper, 1]]))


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
    if on_it.sum() < max(LEAST_LINES, ON_IT * len(x)) or height < ALONG * np.ptp(y) + size:
        return None
    slope, at_middle = np.polyfit(y[on_it], x[on_it], 1)
    return Margin(float(at_middle), float(slope), height)
