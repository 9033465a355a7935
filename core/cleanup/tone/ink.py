"""Ink from colour, one line at a time, so that light or coloured text is no special case."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    as_bytes,
    below,
    closed,
    dilated,
    divided,
    eroded,
    ranked,
    to_grey,
)
from mirqam.core.image import Floats, Grey, Pixels

SAMPLED_ROWS = 16
WIDEST_STROKE = 31  # Pixels.
GROUND_REACH = 2  # In the line image's heights: the stretch over which the ground is one colour.
SMALLEST_BADGE = 0.56  # In the same heights. No letter is both so large and so plump.
PLUMP = 0.68  # The share of its box that a badge fills.
SOLID = 0.6, 0.97  # The shares of a badge that its figures may leave.
DARKEST = 0.02  # The share of a line's pixels that show how dark its ink is.
SOILED = 0.03  # The share of its ground.
BRIGHT = 90  # Between a colour's strongest and weakest channel.
VISIBLE, FAINT, SURE_INK = 0.12, 0.36, 0.6  # Against the darkness of the ink.


def dark_on_light(line: Pixels, invert: bool = True) -> Grey:
    """A line in any colours as dark ink on white, with the contrast that it had.

    Without `invert`, only what is darker than the ground is ink.
    """
    height, width = line.shape[:2]
    step = max(1, height // SAMPLED_ROWS)
    colours = line.reshape(height, width, -1)
    sample = colours[step // 2 :: step, step // 2 :: step] if width > step else colours
    ground = _ground(sample)
    is_plain = line.ndim == 2 and ground.min() == 255  # As most scans of books are.
    ink = ~line if is_plain else _ink_on(ground, colours, sample, invert)
    return ~(_with_badges_inverted(ink) if invert else ink)


def _ink_on(ground: Floats, colours: Pixels, sample: Pixels, invert: bool) -> Grey:
    height, width = colours.shape[:2]
    direction = _towards_ink(sample - ground)
    if not invert and direction.sum() > 0:
        direction = -direction
    level = cv2.resize(np.asarray(ground @ direction)[None], (width, 1))
    shade = cv2.transform(colours.astype(np.float32), direction[None]).reshape(height, width)
    return as_bytes(cv2.convertScaleAbs(cv2.threshold(shade - level, 0, 0, cv2.THRESH_TOZERO)[1]))


def is_soiled(line: Grey) -> bool:
    """Whether grain, stripes, a stamp or the back of the page show between the letters."""
    contrast = 255 - ranked(line[::2, ::2], DARKEST)
    between = line[dilated(below(line, 255 - SURE_INK * contrast), len(line) / 8) == 0]
    return bool(np.count_nonzero(between < 255 - VISIBLE * contrast) > SOILED * len(between))


def has_colour(line: Pixels) -> bool:
    """Whether some of its ink is brightly coloured, as a stamp's is."""
    return line.ndim == 3 and bool(np.mean(np.ptp(line[::4, ::4], axis=2) > BRIGHT) > DARKEST / 2)


def scrubbed(line: Pixels, invert: bool = True) -> Grey:
    """Like `dark_on_light`, but only the strongest ink is kept, at some cost to thin strokes."""
    if line.ndim == 3:
        lightest = np.maximum.reduce(np.moveaxis(line, 2, 0).copy())  # Colours are pale in this.
        line = lightest if ranked(lightest, DARKEST) < ranked(lightest, 0.5) / 2 else line
    soft = as_bytes(cv2.GaussianBlur(dark_on_light(line, invert), (0, 0), len(line) / 80))
    return divided(soft, np.full_like(soft, 255 - FAINT * (255 - ranked(soft, DARKEST))))


def is_negative(area: Pixels) -> bool:
    grey = to_grey(np.ascontiguousarray(area[::4, ::4]))
    return bool(ranked(grey, 0.5) < min(grey.mean(), 128))


def whitened(area: Pixels) -> Grey:
    """Dark writing on a ground that is evenly white, for an area that is more than one line."""
    grey = to_grey(area)
    return divided(grey, closed(grey, max(WIDEST_STROKE, min(grey.shape) / 8)))


def _with_badges_inverted(ink: Grey) -> Grey:
    """A figure in a disc, or a word on a patch, is a hole in what was taken for ink."""
    rows, mask = len(ink), as_bytes(cv2.threshold(ink, 0, 255, cv2.THRESH_OTSU)[1])
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        _, _, width, height = cv2.boundingRect(outline)
        area = cv2.contourArea(outline) if min(width, height) > SMALLEST_BADGE * rows else 0
        if area > PLUMP * width * height:
            shape = as_bytes(cv2.fillPoly(np.zeros_like(ink), [outline], (255,)))
            if SOLID[0] < np.mean(mask[shape > 0] > 0) < SOLID[1]:
                holes = np.maximum(ranked(ink[shape > 0], 0.5) - ink.astype(np.float32), 0)
                inside = eroded(shape, 3 + rows // 30) > 0
                ink = as_bytes(np.where(dilated(shape, 5), holes * inside, ink))
    return ink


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
