"""Makes a page's lines level and its margins upright, from a map of where its lines run."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.detection.warp import Matrix, Points, followed_by, rotation, translation
from mirqam.core.geometry import Box, Frame, project
from mirqam.core.image import Reals, weighted_median

# In line heights.
ROOM = 1.5  # Round the text of a page that has to grow.
SHORTEST_GUIDE = 4  # A shorter line shows neither its slope nor a margin.
LEAST_DRIFT = 0.15  # From one side of the text to the other. Less is not worth the blur of turning.
LEAST_FAN_HEIGHT = 10
MARGIN_TOLERANCE = 0.2  # How far from a margin a line may end.
LEAST_MARGIN_DRIFT = 1  # From the top of a margin to its foot. Less does no harm to columns.

# In degrees.
STEEP = 6  # Steeper lines are found only in part, so they are looked for again once nearly level.
AGREEING = 1.5
LEAST_FAN = 1.5  # From the first line to the last.
EXACT = 0.1

# Numbers of lines.
FEWEST_FAN_LINES = 6
FEWEST_MARGIN_LINES = 8
FEWEST_IF_SIDEWAYS = 4  # To level a page on which much seems to run up or down.

STRAY, CLEAR_FAN = 2.5, 3.5  # Against the scatter of the angles.
MOST_FAN = 0.8  # In radians over the page, or the horizon would cross it.
LEAST_SLOPE, STEEPEST = 0.03, 0.2  # Of a margin: pixels across for each pixel down.
ON_IT, ALONG = 0.45, 0.6  # The shares of the lines, and of their extent, that make a margin.
MOST_TAPER = 0.35  # The share by which the page may be wider at one end than in the middle.


@dataclass(frozen=True, eq=False)
class LineMap:
    """Where the lines and rules run in one frame of an image."""

    frame: Frame
    lines: Reals  # For each line, the x and y of its left end, its middle and its right end.
    heights: Reals  # Of each line's body. A rule is given as a line of no height.
    sideways: bool = False  # Whether most of the writing runs up or down, and is not in `lines`.

    @property
    def lengths(self) -> Reals:
        return np.asarray(np.hypot(*(self.lines[:, 2] - self.lines[:, 0]).T))

    @property
    def line_height(self) -> float:
        """The height of the usual line, or 0 on a page with no text."""
        text = self.heights > 0
        return weighted_median(self.heights[text], self.lengths[text] / self.heights[text])

    def text(self, least_length: float = 0) -> "LineMap":
        """The map without rules, and without lines under `least_length` line heights long."""
        kept = (self.heights > 0) & (self.lengths >= least_length * self.heights)
        return LineMap(self.frame, self.lines[kept], self.heights[kept])

    def through(self, frame: Frame) -> "LineMap":
        """Move the map to another frame of the same source, keeping the lines that fall in it."""
        matrix = frame.matrix @ np.linalg.inv(self.frame.matrix)
        lines = project(matrix, self.lines.reshape(-1, 2)).reshape(-1, 3, 2)
        feet = project(matrix, self.lines[:, 1] + np.outer(self.heights, (0, 1)))
        heights = np.hypot(*(feet - lines[:, 1]).T) * (self.heights > 0)
        inside = ((lines[:, 1] >= 0) & (lines[:, 1] <= frame.size)).all(axis=1)
        return LineMap(frame, lines[inside], heights[inside], self.sideways)

    def moved(self, about_centre: Matrix, keep_corners: bool = False) -> "LineMap":
        """Transform the page about its centre. It grows only to keep its lines, or its corners."""
        middle, room = np.divide(self.frame.size, 2), ROOM * self.line_height
        matrix = about_centre @ translation(*-middle)
        kept = Box(0, 0, *self.frame.size).corners if keep_corners else self.text().lines
        points = project(matrix, np.reshape(kept, (-1, 2)))
        low = np.minimum(-middle, points.min(axis=0, initial=0) - room)
        high = np.maximum(middle, points.max(axis=0, initial=0) + room)
        return self.through(followed_by(self.frame, translation(*-low) @ matrix, tuple(high - low)))


LineMapper = Callable[[Frame], LineMap]  # Finds the lines of the source in a frame.


def roughly_levelled(line_map: LineMap, map_lines: LineMapper) -> LineMap:
    """Turn a steeply skewed page nearly level, and find its lines again."""
    angles, _, weights = _guides(line_map)
    angle = weighted_median(angles, weights)
    if abs(angle) < STEEP:
        return line_map
    return map_lines(line_map.moved(rotation(-angle), keep_corners=True).frame)


def levelled(line_map: LineMap, converging: bool) -> LineMap:
    """Turn a page so that its lines are level.

    With `converging`, lines that fan out, as when seen from one side, are made parallel too.
    """
    angles, levels, weights = _guides(line_map)
    if len(angles) < (FEWEST_IF_SIDEWAYS if line_map.sideways else 1):
        return line_map
    if converging and (fan := _fan(angles, levels, weights, line_map.line_height)):
        limit = MOST_FAN / max(line_map.frame.size)
        growth = np.clip(np.radians(fan[1]), -limit, limit)
        return line_map.moved(np.array([[1, 0, 0], [0, 1, 0], [growth, 0, 1]]) @ rotation(-fan[0]))
    agreeing = np.abs(angles - weighted_median(angles, weights)) < AGREEING
    angle = float(np.average(angles[agreeing], weights=weights[agreeing]))
    drift = abs(np.radians(angle)) * np.ptp(line_map.lines[..., 0]) / line_map.line_height
    # The fewer the lines, the likelier that their slope is only that of their letters.
    certain = drift > LEAST_DRIFT * (1 + 3 / agreeing.sum())
    blurred_already = bool(line_map.frame.matrix[0, :2].all())
    return line_map.moved(rotation(-angle)) if certain or blurred_already else line_map


def _guides(line_map: LineMap) -> tuple[Reals, Reals, Reals]:
    """The angle of each long line or rule, its height from the page's middle, and its weight."""
    size = line_map.line_height
    long = line_map.lengths > SHORTEST_GUIDE * np.maximum(line_map.heights, size or np.inf)
    lines = line_map.lines[long]
    dx, dy = (lines[:, 2] - lines[:, 0]).T
    angles = (np.degrees(np.arctan2(dy, dx)) + 90) % 180 - 90
    return angles, lines[:, 1, 1] - line_map.frame.size[1] / 2, line_map.lengths[long] ** 2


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


class Margin(NamedTuple):
    """A straight edge of the text."""

    x: float  # At the middle height of the page, from its centre.
    slope: float
    height: float


def with_upright_margins(line_map: LineMap) -> LineMap:
    """Shear and taper a levelled page so that its margins are upright. Its lines stay level."""
    text, size = line_map.text(SHORTEST_GUIDE), line_map.line_height
    if len(text.lines) < FEWEST_MARGIN_LINES:
        return line_map
    middle = np.divide(line_map.frame.size, 2)
    (left, right), y = np.sort(text.lines[:, ::2, 0]).T - middle[0], text.lines[:, 1, 1] - middle[1]
    sides = (left, left < 0), (right, right > 0)
    margins = [margin for x, outer in sides if (margin := _fit_margin(x[outer], y[outer], size))]
    if all(
        abs(margin.slope) < max(LEAST_SLOPE, LEAST_MARGIN_DRIFT * size / margin.height)
        for margin in margins
    ):
        return line_map
    # A margin's slope is `shear` + `taper` × its x. One alone is put down to a tilted camera.
    first, last = margins[0], margins[-1]
    if last.x - first.x > middle[0] / 2:
        taper = (last.slope - first.slope) / (last.x - first.x)
    elif abs(last.x) > middle[0] / 2:
        taper = last.slope / last.x
    else:
        return line_map
    if abs(taper) * middle[1] > MOST_TAPER:
        return line_map
    shear = last.slope - taper * last.x
    return line_map.moved(np.array([[1, -shear, 0], [0, 1, 0], [0, taper, 1]]))


def _fit_margin(x: Points, y: Points, size: float) -> Margin | None:
    """The straight line on which the most ends lie, if enough of them do."""
    if len(x) < FEWEST_MARGIN_LINES:
        return None
    x, y = x[:80], y[:80]
    offsets = x - np.linspace(-STEEPEST, STEEPEST, 81)[:, None] * y
    agree = np.abs(offsets[:, :, None] - offsets[:, None, :]) < MARGIN_TOLERANCE * size
    votes = agree.sum(axis=2)
    on_it = agree.reshape(-1, len(x))[votes.argmax()]
    height = float(np.ptp(y[on_it]))
    if on_it.sum() < max(FEWEST_MARGIN_LINES, ON_IT * len(x)) or height < ALONG * np.ptp(y) + size:
        return None
    slope, at_middle = np.polyfit(y[on_it], x[on_it], 1)
    return Margin(float(at_middle), float(slope), height)
