"""Finds type so much larger than the page's own that it must be measured by itself."""

from typing import NamedTuple

import numpy as np

from mirqam.core.image import Flags, Ints
from mirqam.core.layout.blobs import Blobs, around

MOST_TALL = 300  # More tall shapes than this are a photograph, not headlines.


class Headline(NamedTuple):
    bodies: Ints  # From left to right.
    marks: Ints
    spine: float


def find_headlines(blobs: Blobs, size: float) -> list[Headline]:
    """Tall letters have thick strokes, which two lines that merely touch do not."""
    width, height = blobs.width, blobs.height
    lettery = (width < 9 * height) & (height < 40 * width) & (blobs.fill > 0.05)
    tall = np.flatnonzero(lettery & (height > 1.6 * size) & (height < 16 * size))
    if not 0 < len(tall) <= MOST_TALL:
        return []
    usual = blobs.usual_stroke(np.flatnonzero((height > 0.6 * size) & (height < 1.5 * size)))
    free, headlines = lettery.copy(), []
    for seed in tall[np.argsort(-height[tall])].tolist():
        stroke = blobs.stroke(seed) if free[seed] else 0
        bold = stroke > 1.5 * usual and 0.025 < stroke / height[seed] < 0.25
        if bold and (headline := _grown_from(blobs, seed, free, usual)):
            free[headline.bodies] = free[headline.marks] = False
            headlines.append(headline)
    return headlines


def _grown_from(blobs: Blobs, seed: int, free: Flags, usual: float) -> Headline | None:
    """The shapes of the seed's weight that stand in a row with it."""
    unit, stroke, (_, top, _, bottom) = blobs.height[seed], blobs.stroke(seed), blobs.boxes.T
    heavy = free & (blobs.area > 0.5 * stroke**2) & (np.abs(blobs.y - blobs.y[seed]) < 1.3 * unit)
    least = max(0.35 * stroke, 1.15 * usual)
    # A quick bound on the stroke, which is slow to measure.
    heavy &= blobs.area > least * np.hypot(blobs.width, blobs.height)
    for index in np.flatnonzero(heavy).tolist():
        heavy[index] = least < blobs.stroke(index) < 2.5 * stroke
    shared = np.minimum(bottom, bottom[seed]) - np.maximum(top, top[seed])
    letters = heavy & (blobs.height > np.where(blobs.area > 4.5 * stroke**2, 0.25, 0.5) * unit)
    letters &= blobs.height <= 1.3 * unit
    row = _run_with(
        blobs, np.flatnonzero(letters & (shared > 0.15 * blobs.height)), seed, 1.8 * unit
    )
    if len(row) < 2:
        return None
    spine = _densest_row(blobs, row, stroke)
    on_spine = (top < spine + stroke) & (bottom > spine - stroke)
    row = _run_with(blobs, np.flatnonzero(letters & on_spine), seed, 1.8 * unit)
    if len(row) < 2 or (box := around(blobs.boxes[row])).width < 1.3 * unit:
        return None
    near = blobs.within(box.grown(round(0.45 * unit)))
    marks = heavy & near & (blobs.area < 20 * stroke**2) & (blobs.height < 0.45 * unit)
    marks[row] = False
    return Headline(row, np.flatnonzero(marks), spine)


def _run_with(blobs: Blobs, members: Ints, seed: int, widest_gap: float) -> Ints:
    members = members[np.argsort(blobs.boxes[members, 0])]
    left, _, right, _ = blobs.boxes[members].T
    gaps = left[1:] - np.maximum.accumulate(right)[:-1]
    runs = np.split(members, np.flatnonzero(gaps > widest_gap) + 1)
    run = next((run for run in runs if seed in run), members[:0])
    return run[np.argsort(blobs.x[run])]


def _densest_row(blobs: Blobs, members: Ints, stroke: float) -> float:
    """Where there is most ink, among the heights that most of the shapes reach."""
    box = around(blobs.boxes[members])
    profile, crossing = np.zeros((2, box.height))
    for index in members.tolist():
        top, bottom = blobs.boxes[index, 1::2] - box.top
        profile[top:bottom] += blobs.mask(index).sum(axis=1)
        crossing[top:bottom] += 1
    density = np.convolve(profile, np.ones(round(stroke) + 1), "same")
    return box.top + float((density * crossing**2).argmax())
