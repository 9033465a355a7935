"""The direction of the lines, from the sharpness of projection profiles.

Profiles are taken in tiles some words wide. Across a whole page, columns whose baselines differ
would line up best at a false angle, and lines that converge would line up at none.
"""

import numpy as np
from numpy.typing import NDArray

from mirqam.core.cleanup.raster import ranked
from mirqam.core.cleanup.survey import Survey
from mirqam.core.cleanup.view import View
from mirqam.core.cleanup.warp import Matrix, Points, rotation
from mirqam.core.geometry import Frame, project

MAX_SKEW = 21.0
TILE = 20  # In text sizes.
MAX_FAN = 10.0  # Degrees either way from the rough angle.
LEAST_FAN = 1.5  # Degrees from the first line to the last.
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


def is_sideways(angle: float) -> bool:
    return angle > 45


def levelled(view: View, rough: float, converging: bool) -> Frame:
    """The frame in which lines near the angle `rough` are level.

    With `converging`, lines that fan out, as they do when seen from one side, are made parallel.
    """
    found, frame = view.found, view.frame
    if found.is_text.sum() < MIN_MARKS:
        return frame
    angle, fan = refine(found, rough)
    fan = np.radians(fan) / found.factor if converging else 0
    extent = np.ptp(found.points[:, 0])
    drift = abs(np.radians(angle)) * extent / found.size
    if not fan and (drift < LEAST_DRIFT or extent < 6 * found.size):
        return frame
    limit = 0.8 / max(frame.size)
    return view.reframed(_unfanning(np.clip(fan, -limit, limit)) @ rotation(-angle))


def refine(found: Survey, rough: float) -> tuple[float, float]:
    """The lines' angle at the middle of the page, and how it grows for each pixel down the page."""
    middle = np.divide(found.grey.shape[::-1], 2)
    points = project(rotation(-rough), _sample(found, 14000) - middle)
    angle, sharpness = _best_angle(points, found.size)
    if converging := _fan(points[::2], found.size):
        at_middle, fan = converging
        parallel = project(_unfanning(np.radians(fan)) @ rotation(-at_middle), points)
        if _best_angle(parallel, found.size)[1] > 1.03 * sharpness:
            return rough + at_middle, fan
    # The fewer the marks, the likelier that they line up at some false angle by chance.
    unturned = _tile_scores(points, np.array([-rough]), found.size, 6)[0].sum()
    convincing = sharpness > (1.02 + 5 / found.is_text.sum()) * unturned
    return rough + angle if convincing else 0.0, 0.0


def _best_angle(points: Points, size: float) -> tuple[float, float]:
    """The angle near level at which the profiles are sharpest, and how sharp they are."""
    angles = np.linspace(-2, 2, 11)
    scores = _tile_scores(points, angles, size, 6)[0].sum(axis=1)
    return _peak(angles, scores), float(scores.max())


def _unfanning(radians_per_pixel: float) -> Matrix:
    return np.array([[1, 0, 0], [0, 1, 0], [radians_per_pixel, 0, 1]])


def _fan(points: Points, size: float) -> tuple[float, float] | None:
    """The angle at y = 0 and its growth with y, if the tiles agree that it does grow."""
    angles = np.linspace(-MAX_FAN, MAX_FAN, 21)
    scores, centres = _tile_scores(points, angles, size, 4, TILE / 2)
    peaks = np.array([_peak(angles, tile) for tile in scores.T])
    weights = np.sqrt(scores.max(axis=0) - scores.mean(axis=0))
    clear = (weights > 0.3 * weights.max()) & (np.abs(peaks) < MAX_FAN)
    down = centres[:, 1]
    for _ in range(2):  # The second fit is without the tiles that a picture or a heading misled.
        if clear.sum() < 4 or np.ptp(down[clear]) < 0.75 * TILE * size:
            return None
        fan, at_middle = np.polyfit(down[clear], peaks[clear], 1, w=weights[clear])
        misses = np.abs(peaks - fan * down - at_middle)
        scatter = float(np.average(misses[clear], weights=weights[clear]))
        spread = abs(fan) * np.ptp(down[clear])
        clear &= misses < 2.5 * scatter + 0.1
    return (float(at_middle), float(fan)) if spread > max(LEAST_FAN, 3.5 * scatter) else None


def _sample(found: Survey, count: int) -> Points:
    """Some ink pixels, each moved within its square so that the pixel grid favours no angle."""
    random = np.random.default_rng(0)
    chosen = found.points[:: max(1, len(found.points) // count)]
    return np.asarray(chosen + random.random(chosen.shape))


def _tile_scores(
    points: Points, angles: Scores, size: float, bins_per_size: int, height: float = TILE
) -> tuple[Scores, Points]:
    """The profile's sharpness for each angle and tile, and the centre of each tile's ink."""
    low, extent = np.array([(axis.min(), np.ptp(axis) + 1) for axis in points.T]).T
    grid = np.clip(np.round(extent / size / (TILE, height)), 1, 12).astype(int)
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
