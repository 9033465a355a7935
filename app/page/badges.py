"""Finds each zone's badge a place near its first corner, clear of all text and of other badges."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetrics

from mirqam.app.look.language import isolated
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Reals
from mirqam.core.page import Page

# In the screen's pixels.
_HEIGHT, _PADDING, _GAP = 16, 8, 2
_OVERHANG = 13  # Into the margin round the page.
_STEPS = np.array([0, 6, 12, 18, 27, 36, 54, 72, 108, 144, 216, 288, 432, 576])
_DETOUR = 40  # What it costs to lie by the wrong end of a zone, or in another zone.
_LONGEST_NAME = 20  # Letters.


def captions(page: Page) -> list[str]:
    """Each zone's number, with its name, and a question mark if it may be astray."""
    names = (z.name[:_LONGEST_NAME] + "…" * (len(z.name) > _LONGEST_NAME) for z in page.zones)
    return [
        " ".join([str(number), *[isolated(name)] * bool(name), *["?"] * zone.adrift])
        for number, (zone, name) in enumerate(zip(page.zones, names, strict=True), start=1)
    ]


def badge_places(page: Page, zoom: float, metrics: QFontMetrics) -> Sequence[QRectF]:
    """The badges, in the screen's pixels from the page's top left corner."""
    widths = (max(metrics.horizontalAdvance(text) + _PADDING, _HEIGHT) for text in captions(page))
    zones = tuple(zip((zone.box for zone in page.zones), widths, strict=True))
    # A field's label stands beside it, and may be in no zone.
    labels = (z.box._replace(right=z.box.right + page.width // 4) for z in page.zones if z.name)
    ink = (*(line.box for line in page.lines), *page.unread, *labels)
    return _places(zones, ink, page.frame.size, zoom)


@lru_cache(maxsize=2)
def _places(
    zones: tuple[tuple[Box, int], ...], ink: tuple[Box, ...], size: tuple[int, int], zoom: float
) -> tuple[QRectF, ...]:
    boxes = np.reshape([box for box, _ in zones], (-1, 4)) * zoom
    taken, places = np.reshape(ink, (-1, 4)) * zoom, []
    for (left, top, right, bottom), (_, width) in zip(boxes, zones, strict=True):
        beside, over = right + _GAP, top - _GAP - _HEIGHT
        xs = np.concatenate([beside + _STEPS, right - width - _STEPS, left - _GAP - width - _STEPS])
        ys = np.concatenate([top + _STEPS[:8], over - _STEPS[:4], [bottom + _GAP]])
        x, y = (values.ravel() for values in np.meshgrid(xs, ys))
        spots = np.column_stack([x, y, x + width, y + _HEIGHT])
        away = np.maximum(np.maximum(spots[:, :2] - (right, bottom), (left, top) - spots[:, 2:]), 0)
        from_corner = np.abs(x - beside) + np.abs(y - top)
        costs = 2 * away.sum(axis=1) + np.minimum(from_corner, _DETOUR) + from_corner / 100
        costs += _DETOUR * _meets(spots, boxes)
        off = (spots[:, :2] < -_OVERHANG) | (spots[:, 2:] > np.multiply(size, zoom) + _OVERHANG)
        best = spots[np.lexsort((costs, _meets(spots, taken), off.any(axis=1)))[0]]
        taken = np.vstack([taken, best + np.array([-1, -1, 1, 1])])
        places.append(QRectF(best[0], best[1], width, _HEIGHT))
    return tuple(places)


def _meets(spots: Reals, boxes: Reals) -> Flags:
    """For each spot, whether it overlaps any of the boxes."""
    boxes = boxes[(boxes[:, 1] < spots[:, 3].max()) & (boxes[:, 3] > spots[:, 1].min())]
    left, top, right, bottom = spots.T[:, :, None]
    across = (left < boxes[:, 2]) & (right > boxes[:, 0])
    return np.asarray((across & (top < boxes[:, 3]) & (bottom > boxes[:, 1])).any(axis=1))
