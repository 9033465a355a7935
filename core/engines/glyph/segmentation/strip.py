"""Makes a strip: a line cleaned as the papers do, at the standard height and baseline."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import ALEF, BASELINE, HEIGHT, Mask
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, as_bytes, binarise, histogram_threshold

# In pixels.
SAMPLED_PIXELS = 100_000  # To measure the pen by.
_SMALLEST_ALEF = 5
_MARGIN = 4

_FEW_BODIES = 6  # A line with fewer shapes on its baseline does not show its size for sure.
_SLOPES = sorted(np.linspace(-0.02, 0.02, 17), key=abs)  # That are tried for the baseline.
_HAIRLINES = 18  # Percent of the way from the threshold to paper: thin strokes scan grey.

Filter = Callable[[Grey], Grey]


def unfiltered(grey: Grey) -> Grey:
    return grey


def median(grey: Grey) -> Grey:
    return np.asarray(cv2.medianBlur(grey, 3), np.uint8)


def gaussian(grey: Grey) -> Grey:
    return np.asarray(cv2.GaussianBlur(grey, (3, 3), 0.5), np.uint8)


def wiener(grey: Grey, window: int = 3, noise: float | None = None) -> Grey:
    """The adaptive Wiener filter: smooths flat areas, and leaves edges and dots as they are.

    `noise` is the grain's standard deviation; by default its variance is the mean local variance.
    """
    size = window, window
    mean = np.asarray(cv2.boxFilter(grey, cv2.CV_32F, size), np.float32)
    variance = np.asarray(cv2.sqrBoxFilter(grey, cv2.CV_32F, size), np.float32)
    variance -= mean * mean
    grain = max(float(variance.mean()) if noise is None else noise**2, 1e-3)
    smoothing = np.divide(grain, np.maximum(variance, grain, out=variance), out=variance)
    mean -= grey
    mean *= smoothing
    mean += grey
    return as_bytes(cv2.convertScaleAbs(mean))


def stroke_width(ink: Grey) -> float:
    """The pen's thickness: the length of the vertical run that a typical ink pixel lies in."""
    columns = ink[:, :: max(1, ink.size // SAMPLED_PIXELS)].T > 0
    edges = np.flatnonzero(np.diff(columns, axis=1, prepend=False, append=False))
    runs = edges[1::2] - edges[::2]
    if not runs.size:
        return 0.0
    counts = np.bincount(runs)
    return float(np.argmax(counts * np.arange(len(counts))))


def remove_specks(ink: Grey, stroke: float | None = None) -> Grey:
    """Remove the shapes that are too small to be dots, which are at least as wide as the pen."""
    stroke = stroke_width(ink) if stroke is None else stroke
    places = np.flatnonzero(ink > 0)
    labels = np.asarray(cv2.connectedComponents(ink)[1], np.int32).ravel()[places]
    kept = ink.copy()
    kept.ravel()[places[np.bincount(labels)[labels] <= speck_area(stroke)]] = 0
    return kept


def speck_area(stroke: float) -> float:
    """The largest area that cannot be a dot, even a worn one or one of a footnote."""
    return 0.25 * stroke**2


@dataclass(frozen=True)
class Placing:
    """Where the writing is in a line image, and how large."""

    baseline: float  # At the left edge.
    slope: float
    alef: float

    @property
    def scale(self) -> float:
        return ALEF / self.alef

    def x_in_strip(self, x: float) -> float:
        return x * self.scale + _MARGIN

    def box_in_line(self, box: Box, line: Grey) -> Box:
        left, right = ((x - _MARGIN) / self.scale for x in (box.left, box.right))
        baseline = self.baseline + self.slope * (left + right) / 2
        top, bottom = (baseline + (y - BASELINE - 0.5) / self.scale for y in (box.top, box.bottom))
        height, width = line.shape
        x, y = min(max(round(left), 0), width - 1), min(max(round(top), 0), height - 1)
        return Box(
            x, y, min(max(round(right), x + 1), width), min(max(round(bottom), y + 1), height)
        )


def find_placings(line: Grey) -> list[Placing]:
    """Find a line's baseline and size. A short line gets several guesses, the likeliest first."""
    if not line.size:
        return []
    ink = remove_specks(binarise(line), stroke=len(line) / 20)
    points = cv2.findNonZero(ink)
    if points is None:
        return []
    xs, ys = points.reshape(-1, 2).T
    baseline, slope = _find_baseline(xs, ys, line.shape[1] > 8 * len(line))
    left, top, width, height, _ = np.asarray(cv2.connectedComponentsWithStats(ink)[2])[1:].T
    rise = baseline + slope * (left + width / 2) - top
    stands = (rise > 0) & (rise < height + 1)
    rises, widths = rise[stands], width[stands]
    if not rises.size:
        return []
    # A lone upright stroke is very likely an alef, while a tall word may hold a taller ك.
    shares = rises / np.quantile(rises, 0.9)
    tall = np.repeat(rises, (shares >= 0.8) + 3 * ((shares >= 0.65) & (widths < 0.27 * rises)))
    placings = [Placing(baseline, slope, float(np.median(tall)))]
    if len(rises) < _FEW_BODIES:
        placings += _other_placings(placings[0], float(ys.min()), float(ys.max() + 1))
    return [placing for placing in placings if placing.alef >= _SMALLEST_ALEF]


def cut_strip(line: Grey, placing: Placing, smooth: Filter, weight: int = 0) -> Mask:
    """Cut a line's ink out at the standard size. A positive `weight` takes in lighter greys."""
    level = histogram_threshold(line)
    paper = int(line[line > level].mean())
    shrink = min(1.0, 1.5 * placing.scale)
    if shrink < 1:
        size = [max(1, round(side * shrink)) for side in line.shape[::-1]]
        small = np.asarray(cv2.resize(line, size, interpolation=cv2.INTER_AREA), np.uint8)
    else:
        small = line
    across, down = np.divide(small.shape[::-1], line.shape[::-1])
    # From the centre of a pixel of the strip to a position in `small`.
    x = np.array([1, 0, 0.5 - _MARGIN]) / placing.scale
    y = np.array([0, 1, -BASELINE]) / placing.scale + placing.slope * x + [0, 0, placing.baseline]
    matrix = np.array([x * across, y * down]) - [0, 0, 0.5]
    width = round(placing.x_in_strip(line.shape[1])) + _MARGIN
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    grey = cv2.warpAffine(small, matrix, (width, HEIGHT), flags=flags, borderValue=(paper,))
    smoothed = smooth(np.asarray(grey, np.uint8))
    level = histogram_threshold(smoothed)
    ink = (
        smoothed <= level + (weight + _HAIRLINES) * (paper - level) // 100
        if level >= 0
        else smoothed < 0
    )
    return remove_specks(ink.view(np.uint8), stroke=ALEF / 8) > 0


def _find_baseline(xs: np.ndarray, ys: np.ndarray, may_slope: bool) -> tuple[float, float]:
    """The middle of the darkest band of rows, at the slope that makes it darkest."""
    lift = int(0.02 * xs.max()) + 2
    slopes = _SLOPES if may_slope else [0.0]
    profiles = [np.bincount((ys + lift + 0.5 - slope * xs).astype(int)) for slope in slopes]
    best = int(np.argmax([profile @ profile for profile in profiles]))
    profile = np.append(profiles[best], 0)
    peak = int(profile.argmax())
    light = np.flatnonzero(profile < 0.6 * profile[peak])
    band = np.arange(light[light < peak][-1], light[light > peak][0] + 1)
    weights = np.maximum(profile[band] - 0.4 * profile[peak], 0)
    return float(np.average(band, weights=weights)) + 0.5 - lift, float(slopes[best])


def _other_placings(first: Placing, top: float, bottom: float) -> list[Placing]:
    height = bottom - top
    low_letters = [replace(first, alef=first.alef * factor) for factor in (1.25, 1.55, 1.9)]
    # Digits stand on the baseline, and a word with a bowl hangs from it.
    shares = (0.93, 1.0), (0.93, 1.15), (0.7, 0.7), (0.6, 0.85), (0.5, 1.0)
    return low_letters + [Placing(top + at * height, 0, alef * height) for at, alef in shares]
