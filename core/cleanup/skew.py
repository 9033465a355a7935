"""The direction of the lines, from the sharpness of projection profiles.

Profiles are taken in tiles some words wide. Across a whole page, columns whose baselines differ
would line up best at a false angle, and lines that converge would line up at none.
"""

import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.raster import ranked
from mirqam.core.cleanup.survey import Survey
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import Points, project, rotation
from mirqam.core.geometry import Frame

MAX_SKEW = 21.0
TILE = 20  # In text sizes.
COARSE_STEP = 1.5
MIN_MARKS = 6
LEAST_GAIN = 0.5  # Over the usual sharpness. Noise and pictures line up at no angle.
LEAST_DRIFT = 0.12  # In text sizes, along a line. Less is not worth the blur of turning.

Scores = NDArray[np.float64]


def directions(found: Survey) -> list[float]:
    """The rough angles, clockwise from level, at which the lines may run: the likelier first.

    There are two, a quarter turn apart, where marks line up both ways, as in a table of figures.
    """
    if found.is_text.sum() < MIN_MARKS:
        return []
    points = _sample(found, 6000)
    angles = np.arange(-MAX_SKEW, MAX_SKEW + 0.1, COARSE_STEP)
    scores = [_tile_scores(points, angles + turn, found.size, 3)[0].sum(axis=1) for turn in (0, 90)]
    usual = max(ranked(scores, 0.5), 1e-9)
    gains = [float(score.max()) / usual - 1 for score in scores]
    return [
        _peak(angles, scores[side]) + 90 * side
        for side in np.argsort(gains)[::-1].tolist()
        if gains[side] > max(LEAST_GAIN, 0.4 * max(gains))
    ]


def levelled(view: View, rough: float, converging: bool) -> Frame:
    """The frame in which lines near the angle `rough` are parallel to the nearest side.

    With `converging`, lines that fan out, as they do when seen from one side, are made parallel.
    """
    found, frame = view.found, view.frame
    if found.is_text.sum() < MIN_MARKS:
        return frame
    angle, fan = refine(found, rough)
    fan = np.radians(fan) / found.factor if converging else 0
    axis = 90 * round(angle / 90)
    extent = np.ptp(found.points, axis=0)[axis // 90 % 2]
    drift = abs(np.radians(angle - axis)) * extent / found.size
    if not fan and (drift < LEAST_DRIFT or extent < 6 * found.size):
        return frame
    limit = 0.8 / max(frame.size)
    unfan = np.array([[1, 0, 0], [0, 1, 0], [np.clip(fan, -limit, limit), 0, 1]])
    return view.reframed(rotation(axis) @ unfan @ rotation(-angle))


def refine(found: Survey, rough: float) -> tuple[float, float]:
    """The lines' angle at the middle of the page, and how it grows for each pixel down the page."""
    middle = np.divide(found.grey.shape[::-1], 2)
    points = project(rotation(-rough), _sample(found, 24000) - middle)
    angles = np.linspace(-3, 3, 13)
    scores, centres = _tile_scores(points, angles, found.size, 6)
    overall = _peak(angles, scores.sum(axis=1))
    peaks = np.array([_peak(angles, tile) for tile in scores.T])
    weights = scores.max(axis=0) - scores.mean(axis=0)
    clear = (weights > 0.1 * weights.max()) & (np.abs(peaks) < 3)
    down, peaks, weights = centres[clear, 1], peaks[clear], np.sqrt(weights[clear])
    if len(peaks) < 4 or np.ptp(down) < TILE * found.size:
        return rough + overall, 0.0
    fan, at_middle = np.polyfit(down, peaks, 1, w=weights)
    scatter = np.sqrt(np.average((peaks - fan * down - at_middle) ** 2, weights=weights**2))
    if abs(fan) * np.ptp(down) < max(1.0, 4 * scatter):
        return rough + overall, 0.0
    return rough + float(at_middle), float(fan)


def _sample(found: Survey, count: int) -> Points:
    """Some ink pixels, each moved within its square so that the pixel grid favours no angle."""
    random = np.random.default_rng(0)
    chosen = found.points[:: max(1, len(found.points) // count)]
    return np.asarray(chosen + random.random(chosen.shape))


def _tile_scores(
    points: Points, angles: Scores, size: float, bins_per_size: int
) -> tuple[Scores, Points]:
    """The profile's sharpness for each angle and tile, and the centre of each tile's ink."""
    low, extent = points.min(axis=0), np.ptp(points, axis=0) + 1
    grid = np.clip(np.round(extent / (TILE * size)), 1, 12).astype(int)
    column, row = ((points - low) / extent * grid).astype(int).T
    tile, tiles = row * grid[0] + column, int(grid.prod())
    counts = np.maximum(np.bincount(tile, minlength=tiles), 1)
    centres = np.stack([np.bincount(tile, axis, tiles) / counts for axis in points.T], axis=1)
    x, y = np.ascontiguousarray(((points - centres[tile]) * bins_per_size / size).T, np.float32)
    reach = int(np.hypot(x, y).max()) + 4
    offsets = tile * 2 * reach
    scores = []
    for angle in np.radians(angles).astype(np.float32):
        bins = (y * np.cos(angle) - x * np.sin(angle) + reach).astype(np.intp) + offsets
        profiles = np.bincount(bins, minlength=tiles * 2 * reach).reshape(tiles, -1)
        pairs = profiles[:, 1:] + profiles[:, :-1]
        scores.append(((pairs[:, 2:] - pairs[:, :-2]) ** 2).sum(axis=1))
    return np.array(scores, float), centres


def _peak(angles: Scores, scores: Scores) -> float:
    """Where a parabola through the best score and its neighbours is highest."""
    best = int(np.argmax(scores))
    if best in (0, len(scores) - 1):
        return float(angles[best])
    before, at, after = scores[best - 1 : best + 2]
    shift = 0.5 * (before - after) / min(before - 2 * at + after, -1e-9)
    return float(angles[best] + shift * (angles[1] - angles[0]))
