"""Cuts a traced line out of the page, straight and as dark ink on white."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.cleanup.tone.ink import dark_on_light
from mirqam.core.geometry import Body
from mirqam.core.image import Grey, Pixels, Reals
from mirqam.core.layout.lines.tracing import Trace

# In line heights. The recogniser is trained on cuts with these margins.
ROOM_ABOVE = 0.35
ROOM_BELOW = 0.22
ROOM_AT_ENDS = 0.25
STRAIGHT_WITHIN = 0.06


class Cut(NamedTuple):
    """Each column keeps its x, less `left`; `tops` has the row of the page at which each begins."""

    image: Grey
    body: Body
    left: int
    tops: Reals


def cut_out(
    page: Pixels,
    trace: Trace,
    to_ink: Callable[[Pixels], Grey] = dark_on_light,
    room_above: float = ROOM_ABOVE,
) -> Cut:
    room = ROOM_AT_ENDS * trace.height
    left = min(max(round(trace.left - room), 0), page.shape[1] - 1)
    right = max(min(round(trace.right + room), page.shape[1]), left + 1)
    body_top = room_above * trace.height
    above = body_top + trace.height / 2
    rows = max(2, round(above + (0.5 + ROOM_BELOW) * trace.height))
    tops = trace.middle_at(np.arange(left, right) + 0.5) - above
    first = round(float(tops.mean()))
    if np.ptp(tops) < STRAIGHT_WITHIN * trace.height and 0 <= first <= len(page) - rows:
        pixels = page[first : first + rows, left:right]
        body_top += float(tops.mean()) - first
        tops = np.full(right - left, float(first))
    else:
        pixels = _straightened(page[:, left:right], tops, rows)
    return Cut(to_ink(pixels), Body(body_top, body_top + trace.height), left, tops)


def _straightened(columns: Pixels, tops: Reals, rows: int) -> Pixels:
    first = min(max(int(tops.min()), 0), len(columns) - 1)
    band = columns[first : max(int(tops.max()) + rows + 1, first + 1)]
    x, y = np.meshgrid(np.arange(len(tops), dtype=np.float32), np.arange(rows, dtype=np.float32))
    y += (tops - first).astype(np.float32)
    # Beyond the image's edge lies more of its ground, not a smear of the letters that touch it.
    ground = np.median(band[::4, ::4].reshape(-1, *band.shape[2:]), axis=0)
    colour = np.atleast_1d(ground).tolist()
    return np.asarray(cv2.remap(band, x, y, cv2.INTER_LINEAR, borderValue=colour), np.uint8)
