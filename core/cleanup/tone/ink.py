"""Ink from colour, one line at a time, so that light or coloured text is no special case."""

import cv2
import numpy as np

from mirqam.core.cleanup.raster import (
    as_bytes,
    below,
    closed,
    dilated,
    divided,
    ranked,
    runs,
    to_grey,
)
from mirqam.core.cleanup.tone.badges import apart_from, badges_in
from mirqam.core.image import Floats, Grey, Pixels

SAMPLED_ROWS = 16
WIDEST_STROKE = 31  # Pixels.
# In the line image's heights.
GROUND_REACH = 2  # The stretch over which the ground is one colour.
MIDDLE = 0.3, 0.75
NARROWEST_WORD = 0.4
# In grey levels.
UNEVEN = 20  # Along the ground.
LEAST_OTHER_INK = 60
BRIGHT = 90  # Between a colour's strongest and weakest channel.

DARKEST = 0.02  # The share of a line's pixels that show how dark its ink is.
SOILED = 0.03  # The share of its ground.
MARKED = 0.2  # The least share of a word's columns that have ink.
VISIBLE, FAINT, WEAK, SURE_INK = 0.12, 0.36, 0.45, 0.6  # Against the darkness of the ink.


def dark_on_light(line: Pixels, invert: bool = True) -> Grey:
    """A line in any colours as dark ink on white, with the contrast that it had.

    Without `invert`, only what is darker than the ground is ink.
    """
    colours = line.reshape(*line.shape[:2], -1)
    ground, lettering = _ground(_sampled(colours)), np.zeros(line.shape[:2], np.uint8)
    if invert and np.ptp(ground, axis=0).max() > UNEVEN:
        colours, lettering = _without_patches(colours)
        ground = _ground(_sampled(colours)) if lettering.any() else ground
    is_plain = line.ndim == 2 and ground.min() == 255  # As most scans of books are.
    ink = ~colours[..., 0] if is_plain else _ink_on(ground, colours, invert)
    for covered, figures in badges_in(colours, ink) if invert else ():
        ink = np.where(covered, figures, ink)
    return ~np.maximum(ink, lettering)


def _sampled(colours: Pixels) -> Pixels:
    step = max(1, len(colours) // SAMPLED_ROWS)
    return colours[step // 2 :: step, step // 2 :: step] if colours.shape[1] > step else colours


def _without_patches(colours: Pixels) -> tuple[Pixels, Grey]:
    """The line without its wide badges, which would pass for its ground; and their words as ink."""
    usual = np.median(_sampled(colours), axis=(0, 1)).astype(np.uint8)
    apart = as_bytes(cv2.absdiff(colours, np.full_like(colours, usual)))
    lettering = np.zeros(colours.shape[:2], np.uint8)
    for covered, words in badges_in(colours, to_grey(apart)):
        colours, lettering = np.where(covered[..., None], usual, colours), lettering | words
    return colours, lettering


def _ink_on(ground: Floats, colours: Pixels, invert: bool) -> Grey:
    height, width = colours.shape[:2]
    differences = _sampled(colours) - ground
    direction = _towards_ink(differences)
    if not invert and direction.sum() > 0:
        direction = -direction
    level = cv2.resize(np.asarray(ground @ direction)[None], (width, 1))
    shade = cv2.transform(colours.astype(np.float32), direction[None]).reshape(height, width)
    ink = as_bytes(cv2.convertScaleAbs(cv2.threshold(shade - level, 0, 0, cv2.THRESH_TOZERO)[1]))
    for start, end in _in_other_ink(differences, direction) if invert else ():
        own = slice(start * width // len(ground), end * width // len(ground))
        ink[:, own] = apart_from(colours[:, own], colours[:, own])
    return ink


def _in_other_ink(differences: Floats, direction: Floats) -> list[tuple[int, int]]:
    """The stretches that have strong marks but none of the line's ink: a white word among black."""
    rows = len(differences)
    middle = differences[round(MIDDLE[0] * rows) : round(MIDDLE[1] * rows) + 1]
    own, strongest = (middle @ direction).max(axis=0), np.ptp(middle, axis=0).max(axis=1)
    contrast = ranked(own, 0.9)
    other = strongest > max(SURE_INK * contrast, LEAST_OTHER_INK)
    return [
        (start, end)
        for start, end in runs(own < WEAK * contrast)
        if end - start > NARROWEST_WORD * rows and other[start:end].mean() > MARKED
    ]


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
    direction *= 1 if direction.sum() > 0 else -1
    sign = 1 if _is_light(values @ direction) else -1
    return np.asarray(sign * direction / np.sqrt(len(direction)), np.float32)


def _is_light(shades: Floats) -> bool:
    """A dark shadow may be the longer tail, but less of it shows than of the letters on it."""
    low, high = ranked(shades, DARKEST), ranked(shades, 1 - DARKEST)
    shadowed = high > -SURE_INK * low and np.sum(shades > high / 2) > np.sum(shades < low / 2)
    return bool((shadowed and low < -LEAST_OTHER_INK) or (shades * shades) @ shades > 0)
