"""Ink from colour, one line at a time, so that light or coloured text is no special case."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import closed, divided, to_grey
from mirqam.core.image import Floats, Grey, Pixels

SAMPLED_ROWS = 16
WIDEST_STROKE = 31  # Pixels.
GROUND_REACH = 2  # In the line image's heights: the stretch over which the ground is one colour.
COLOURED = 50  # Between a pixel's lightest channel and its darkest.
LEAST_INK = 0.005  # The share of a line's pixels.


def dark_on_light(line: Pixels, invert: bool = True) -> Grey:
    """A line in any colours as dark ink on white, with the contrast that it had.

    Without `invert`, only what is darker than the ground is ink.
    """
    height, width = line.shape[:2]
    step = max(1, height // SAMPLED_ROWS)
    colours = line.reshape(height, width, -1)
    sample = colours[step // 2 :: step, step // 2 :: step] if width > step else colours
    ground = _ground(sample)
    direction = _towards_ink(sample - ground)
    if not invert and direction.sum() > 0:
        direction = -direction
    level = cv2.resize(np.asarray(ground @ direction)[None], (width, 1))
    shade = cv2.transform(colours.astype(np.float32), direction[None]).reshape(height, width)
    return np.asarray(255 - cv2.convertScaleAbs(np.maximum(shade - level, 0)), np.uint8)


def is_crossed_by_colour(line: Pixels) -> bool:
    """Whether there is both black ink and coloured ink on a light ground."""
    if line.ndim == 2 or not line.size:
        return False
    lightest = black_of(line[::2, ::2]).astype(np.int16)
    hue = lightest - (255 - black_of(~line[::2, ::2]))
    black, coloured = lightest < np.median(lightest) / 2, hue > np.median(hue) + COLOURED
    return bool(min(black.mean(), coloured.mean()) > LEAST_INK)


def black_of(line: Pixels) -> Grey:
    """Each pixel's lightest channel, in which a colour is pale and only black stays dark."""
    return line if line.ndim == 2 else np.maximum.reduce(np.moveaxis(line, 2, 0).copy())


def whitened(area: Pixels) -> Grey:
    """Dark writing on a ground that is evenly white, for an area that is more than one line."""
    grey = to_grey(area)
    return divided(grey, closed(grey, max(WIDEST_STROKE, min(grey.shape) / 8)))


def _ground(sample: Pixels) -> Floats:
    """For each column the median colour round it, which follows shade and highlighting."""
    rows, columns, channels = sample.shape
    span = min(columns, GROUND_REACH * rows)
    starts = np.linspace(0, columns - span, 2 * columns // span - 1).round().astype(int)
    blocks = sample[:, starts[:, None] + np.arange(span)].transpose(1, 3, 0, 2)
    values = blocks.reshape(len(starts), channels, -1)
    middle = values.shape[2] // 2
    medians = np.partition(values, middle)[..., middle]
    along = [np.interp(np.arange(columns), starts + span / 2, colour) for colour in medians.T]
    return np.stack(along, axis=1).astype(np.float32)


def _towards_ink(differences: Floats) -> Floats:
    """The main direction in which colours leave the ground. Ink is its long tail."""
    values = differences.reshape(-1, differences.shape[2])
    direction = np.linalg.eigh(values.T @ values)[1][:, -1]
    along = values @ direction
    sign = 1 if (along * along) @ along > 0 else -1
    return np.asarray(sign * direction / np.sqrt(len(direction)), np.float32)
