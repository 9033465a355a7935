"""Makes a strip, which is the network's input, from the image of a line.

It is mirrored to read from left to right, and scaled by the letters' bodies. That keeps letters the
same size whether or not the line has vowel marks or slices of its neighbours.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey, components

# In the strip's pixels.
HEIGHT = 48
BODY_HEIGHT = 32
ROWS_ABOVE_BODY = 10
MOST_ROWS_RAISED, MOST_FOR_PAUSES = 14, 24  # How far a window may grow upwards.
FRAME_WIDTH = 4  # The network gives one output for each frame.
MARGIN = 8

# How many times a line is widened.
STRETCH = 1.25  # Narrow letters with two marks need three frames.
MOST_STRETCH = 2.2

# In levels of darkness, from 0 to 255.
MIN_CONTRAST = 20
INK_LEVEL = 110
PALE_LEVEL = 60  # Grey or coloured words are darker than this, and show-through seldom is.

CROWDED_BELOW, ROOMY = 2.3, 2.7  # Frames to a character. Plain text has over 3, the Quran under 2.
RULE_SHAPE = 6  # An upright rule is so many times as high as it is wide.


@dataclass(frozen=True)
class Window:
    """The part of a line image that becomes the strip. It may overhang the top and bottom."""

    left: int
    top: int
    right: int
    bottom: int
    stretch: float = STRETCH

    @property
    def body(self) -> Body:
        row = (self.bottom - self.top) / HEIGHT
        top = self.top + ROWS_ABOVE_BODY * row
        return Body(top, top + BODY_HEIGHT * row)

    @property
    def strip_width(self) -> int:
        scale = self.stretch * HEIGHT / (self.bottom - self.top)
        return max(1, round((self.right - self.left) * scale))

    @property
    def frame_count(self) -> int:
        return -((self.strip_width + 2 * MARGIN) // -FRAME_WIDTH)

    def varied(self, above: float, below: float, wider: float) -> "Window":
        """The window grown by these shares of its height, with a strip `wider` times as wide."""
        height = self.bottom - self.top
        top, bottom = self.top - round(above * height), self.bottom + round(below * height)
        stretch = self.stretch * wider * (bottom - top) / height
        return replace(self, top=top, bottom=bottom, stretch=stretch)

    def with_room_for(self, characters: int) -> "Window":
        """The window, stretched further if so many characters would crowd its frames."""
        room = (self.strip_width + 2 * MARGIN) / FRAME_WIDTH / max(characters, 1)
        wider = min(self.stretch * ROOMY / room, MOST_STRETCH)
        return replace(self, stretch=wider) if room < CROWDED_BELOW else self

    def x_at(self, frame: float) -> float:
        """Where on the line image a frame begins."""
        share = (frame * FRAME_WIDTH - MARGIN) / self.strip_width
        return self.right - share * (self.right - self.left)

    def frame_at(self, x: float) -> float:
        """The frame in which a column of the line image lies."""
        share = (self.right - x) / (self.right - self.left)
        return (share * self.strip_width + MARGIN) / FRAME_WIDTH


def ink_of(line: Grey) -> Grey:
    """Darkness stretched to the full range: 0 for paper, 255 for ink."""
    threshold = int(cv2.threshold(line, 0, 255, cv2.THRESH_OTSU)[0])
    counts = cv2.calcHist([line], [0], None, [256], [0, 256]).ravel().cumsum()
    dark_count = counts[threshold]
    dark = np.searchsorted(counts, 0.15 * dark_count, side="right")
    paper = np.searchsorted(counts, (dark_count + counts[-1]) / 2)
    if paper - dark < MIN_CONTRAST:
        return np.zeros_like(line)
    levels = np.clip((paper - np.arange(256)) * 255 / (paper - dark), 0, 255)
    return np.asarray(cv2.LUT(line, levels.astype(np.uint8)), np.uint8)


def framed(line: Grey, body: Body | None) -> tuple[Grey, Window | None]:
    """A line's ink, and its window unless it is blank."""
    ink = ink_of(line) if line.size else line
    if ink.max(initial=0) <= INK_LEVEL:
        return ink, None
    return ink, window_round(body, ink.shape[1]) if body else find_window(ink)


def find_window(ink: Grey) -> Window | None:
    """Frame the shapes that sit on the baseline. None where the line is blank."""
    mask = (ink > INK_LEVEL).view(np.uint8)
    count, _, stats, _ = cv2.connectedComponentsWithStats(mask)
    if count < 2:
        return None
    left, top, width, height, _ = np.asarray(stats[1:]).T
    first, last = _baseline_band(mask)
    bodies = (top <= last) & (top + height > first)
    rules = (height > RULE_SHAPE * width) & (height >= len(ink) - 2)  # A frame, or a cell's side.
    bodies &= ~rules if (bodies & ~rules).sum() > 2 else True
    body_top, body_bottom = top[bodies].min(), (top + height)[bodies].max()
    row = max(body_bottom - body_top, 4) / BODY_HEIGHT
    window_top = round(body_top - ROWS_ABOVE_BODY * row)
    near = (top < body_bottom) & (top + height > body_top)
    # Raised footnote figures can stand higher than any mark. What touches the edge is a neighbour.
    raised = (height > 10 * row) & (top > max(0, window_top - MOST_ROWS_RAISED * row))
    near |= raised & (top < body_bottom)
    window = Window(
        int(left[near].min()),
        int(top[raised].min(initial=window_top)),
        int((left + width)[near].max()),
        window_top + round(HEIGHT * row),
    )
    return _with_pale_ends(ink, window, first, last)


def _with_pale_ends(ink: Grey, window: Window, first: int, last: int) -> Window:
    """Widen a window to any pale letters on the baseline, which spans rows `first` to `last`."""
    pale = ink[first : last + 1].max(axis=0) > PALE_LEVEL
    pale[max(window.left - 2, 0) : window.right + 2] = False
    if not pale.any():
        return window
    left, top, width, height, _ = components((ink > PALE_LEVEL).view(np.uint8))[1][1:].T
    right, size = left + width, height / window.body.height
    outside = (right <= window.left) | (left >= window.right)
    letters = outside & (top <= last) & (top + height > first) & (size > 0.25) & (size < 1.1)
    return replace(
        window,
        left=int(left[letters].min(initial=window.left)),
        right=int(right[letters].max(initial=window.right)),
    )


def with_high_signs(ink: Grey, window: Window) -> Window:
    """Grow a window to hold the Quran's pause signs, which may stand far above any vowel."""
    row, body = (window.bottom - window.top) / HEIGHT, window.body
    top = max(round(window.top - MOST_FOR_PAUSES * row), 0)
    left = max(round(window.left - body.height / 2), 0)  # One may follow the last word.
    band = ink[top : max(round(body.top + body.height / 2), top + 1), left : window.right]
    shapes = components((band > INK_LEVEL).view(np.uint8))[1][1:]
    x, y = shapes[shapes[:, 1] > 0, :2].T  # What reaches higher still is of the line above.
    return replace(
        window,
        left=int((left + x).min(initial=window.left)),
        top=int((top + y - round(2 * row)).min(initial=window.top)),
    )


def window_round(body: Body, width: int) -> Window:
    """The window for a line whose letter bodies the detector has already placed."""
    row = max(body.height, 4) / BODY_HEIGHT
    top = round(body.top - ROWS_ABOVE_BODY * row)
    return Window(0, top, width, top + round(HEIGHT * row))


def cut_strip(ink: Grey, window: Window) -> Floats:
    """Cut a window out of a line's ink, scaled, mirrored and padded to whole frames."""
    rows = ink[max(window.top, 0) : window.bottom, window.left : window.right]
    above, below = max(-window.top, 0), max(window.bottom - ink.shape[0], 0)
    whole = cv2.copyMakeBorder(rows, above, below, 0, 0, cv2.BORDER_CONSTANT)
    method = cv2.INTER_AREA if window.bottom - window.top > HEIGHT * STRETCH else cv2.INTER_LINEAR
    mirrored = cv2.flip(cv2.resize(whole, (window.strip_width, HEIGHT), interpolation=method), 1)
    end = MARGIN + -window.strip_width % FRAME_WIDTH
    strip = cv2.copyMakeBorder(mirrored, 0, 0, MARGIN, end, cv2.BORDER_CONSTANT)
    return np.multiply(strip, np.float32(1 / 255), dtype=np.float32)


def _baseline_band(mask: Grey) -> tuple[int, int]:
    """The first and last row of the densest band of ink."""
    profile = mask.sum(axis=1, dtype=np.float32)[:, None]
    smooth = cv2.GaussianBlur(profile, (1, 0), 1, sigmaY=len(profile) / 16, borderType=0).ravel()
    peak = int(np.argmax(smooth * (profile.ravel() > 0)))
    thin = np.flatnonzero(smooth < 0.45 * smooth[peak])
    first = thin[thin < peak].max(initial=-1) + 1
    last = thin[thin > peak].min(initial=len(smooth)) - 1
    return int(first), int(last)
