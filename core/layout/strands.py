"""Strands: runs of letter bodies that follow each other closely on one spine."""

import numpy as np

from mirqam.core.image import Flags, Ints, Reals
from mirqam.core.layout.blobs import Blobs, around, clusters, groups, weighted_median

MOST_HOSTS = 1000  # More strands than any page of print has.
WEIGHTY = 0.27  # An area, in squares of the text size, that no vowel mark or raised figure has.
LARGE = 1.6  # Times the page's text size.


def find_strands(blobs: Blobs, spine: Reals, size: float) -> list[Ints]:
    """Each from left to right."""
    bodies = np.flatnonzero(~np.isnan(spine))
    bodies = bodies[np.argsort(blobs.x[bodies], kind="stable")]
    scale = np.maximum(size, 0.7 * blobs.height[bodies])
    left, right, y = blobs.boxes[bodies, 0], blobs.boxes[bodies, 2], spine[bodies]
    bars = np.stack([left - scale, y - 0.2 * scale, right + scale, y + 0.2 * scale], axis=1)
    return groups(clusters(bars, (size / 2, size / 10)), bodies)


def strand_size(blobs: Blobs, strand: Ints) -> float:
    heights = np.sort(blobs.height[strand])
    return float(heights[int(0.8 * len(heights))])


def is_wordy(blobs: Blobs, strand: Ints) -> bool:
    """Whether a strand is too long and too even to be anything but text."""
    if len(strand) < 7:
        return False
    box = around(blobs.boxes[strand])
    return bool(box.width > 4 * box.height and blobs.width[strand].sum() > 0.55 * box.width)


def line_spacing(blobs: Blobs, spine: Reals, strands: list[Ints], size: float) -> float:
    """The usual distance from one line to the next, where they are closely set."""
    long = [s for s in strands if len(s) > 6 and strand_size(blobs, s) > 0.7 * size][:300]
    left, right = (np.array([blobs.x[strand[end]] for strand in long]) for end in (0, -1))
    level = np.array([spine[strand].mean() for strand in long])
    steps = np.subtract.outer(level, level)
    under = (steps > 1.1 * size) & np.less.outer(left, right) & np.greater.outer(right, left)
    nearest = np.sort(np.where(under, steps, np.inf).min(axis=1, initial=np.inf))
    found = nearest[nearest < 5 * size]
    return float(found[len(found) // 3]) if len(found) else 2.6 * size


def drop_satellites(
    blobs: Blobs, spine: Reals, strands: list[Ints], size: float, spacing: float
) -> list[Ints]:
    """Without the strands that are only vowel marks, raised figures or the dots of large type."""
    if not strands:
        return []
    left, _, right, _ = np.array([around(blobs.boxes[strand]) for strand in strands]).T
    sizes = np.array([strand_size(blobs, strand) for strand in strands])
    mass = np.array([blobs.area[strand].sum() for strand in strands])
    heaviest = np.array([blobs.area[strand].max() for strand in strands])
    level = np.array([spine[strand].mean() for strand in strands])
    width, middle = right - left, (left + right) / 2
    dense = (width > 3 * sizes) & (mass > 0.5 * weighted_median(mass / width, width) * width)
    lettered = _look_like_letters(blobs, strands, sizes / size)
    # Marks ride higher where the lines leave room for them.
    high = float(np.clip(0.6 * spacing / size, 0.95, 1.6))
    highest = max(high, min(1.4, 0.7 * spacing / size))
    covered = np.zeros(len(strands))
    for host in np.argsort(-mass)[:MOST_HOSTS].tolist():
        if covered[host] > 0.6 * width[host]:
            continue
        strand, unit = strands[host], max(sizes[host], size * dense[host])
        rise = (np.interp(middle, blobs.x[strand], spine[strand]) - level) / unit
        small = (sizes < 0.66 * unit) & ~(dense & (width > 3 * unit))
        line = (
            (sizes > 0.85 * unit)
            | (heaviest > WEIGHTY * size**2) & (unit < LARGE * size)
            | (dense & (width > 5 * unit))
        )
        near = rise < np.where(line, 0.95, np.where(small, highest, high))
        near &= (rise > np.where(small, -1.0, -0.75)) & (mass < 0.5 * mass[host])
        if unit > LARGE * size:
            near &= ~lettered & (mass > 0.012 * unit**2)
        aside = min(unit, 1.5 * size)
        shared = np.minimum(right, right[host] + aside) - np.maximum(left, left[host] - aside)
        covered += np.maximum(shared, 0) * near
    return [strand for strand, keep in zip(strands, covered <= 0.6 * width, strict=True) if keep]


def _look_like_letters(blobs: Blobs, strands: list[Ints], scales: Reals) -> Flags:
    """Words in the page's own type, which are no marks of a headline however close they stand."""
    open_shapes = [len(strand) > 2 and blobs.fill[strand].mean() < 0.55 for strand in strands]
    return np.asarray((scales > 0.6) & (scales < LARGE) & open_shapes, bool)
