"""Finds where paragraphs start."""

from collections.abc import Sequence

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.image import Reals
from mirqam.core.layout.regions.rows import WIDE_GAP, Row, type_size

# In line heights.
FLUSH = 0.6
INDENT = 0.55
SHORT_BY = 1.6

EXTRA_SPACE = 1.3  # Against the usual step from line to line.
RAGGED_SHORT_BY = 0.4  # Of the column's width, where lines are not justified.
NEIGHBOURS = 6  # On either side, from which a margin is judged, because it may slant.


def paragraph_starts(rows: Sequence[Row]) -> list[bool]:
    """A paragraph starts with an indent, after a short line, or after extra space."""
    if len(rows) < 2:
        return [True] * len(rows)
    steps, size = np.diff([row.level for row in rows]), type_size(rows)
    spaced = steps > EXTRA_SPACE * ranked(steps, 0.35)
    lefts, rights = (np.array([row.place[side] for row in rows]) / size for side in (0, 2))
    short, indent = lefts - _edge(lefts, 0.25), _edge(rights, 0.75) - rights
    if np.mean(short < FLUSH) > np.mean(indent < FLUSH) + 0.3:  # Set from the left, as Latin is.
        short, indent = indent, short
    width = ranked(rights - lefts, 0.75)
    justified = np.mean(short < FLUSH) >= 0.5
    ended = short[:-1] > (SHORT_BY if justified else RAGGED_SHORT_BY * width)
    indented = (indent[1:] > INDENT) & (np.diff(indent) > 0.8 * INDENT)
    hanging = np.append(np.abs(np.diff(indent[1:])) < FLUSH / 2, False) & (short[1:] < FLUSH)
    # An entry of a contents page or a form ends with its line.
    dotted = np.array([row.dotted for row in rows])
    tabbed = np.array([any(b - a > WIDE_GAP * size for a, b in row.gaps) for row in rows])
    entries = tabbed[:-1] | (dotted[:-1] & (dotted.mean() > 0.6))
    return [True, *(spaced | ended | entries | (indented & ~hanging)).tolist()]


def _edge(ends: Reals, share: float) -> Reals:
    if len(ends) < NEIGHBOURS:  # So few show no slant, and most of them may be short.
        return np.full_like(ends, ends.max() if share > 0.5 else ends.min())
    padded = np.pad(ends, NEIGHBOURS, mode="reflect")
    windows = np.lib.stride_tricks.sliding_window_view(padded, 2 * NEIGHBOURS + 1)
    return np.sort(windows, axis=1)[:, round(2 * NEIGHBOURS * share)]
