"""Separates ink from its ground, one line at a time, whatever colours they have."""

from collections.abc import Iterator
from functools import reduce

import cv2
import numpy as np

from mirqam.core.image import (
    Floats,
    Grey,
    Pixels,
    as_bytes,
    below,
    closed,
    dilated,
    divided,
    eroded,
    ranked,
    runs,
    shrink,
    to_grey,
)

SAMPLED_ROWS = 16  # Of a line image, to judge its colours by.
HALVED_FROM = 56  # Rows. The shapes in a taller line image show well enough at half its size.
WIDEST_STROKE = 31  # In pixels.

# In the line image's heights.
GROUND_REACH = 1.7  # The stretch over which the ground is one colour.
MIDDLE = 0.3, 0.75
BARE_ROWS = 0, 0.1, 0.25, 0.88, 0.99  # Of a line's body, where even bold type has little ink.
NARROWEST_WORD = 0.4
SMALLEST_BADGE = 0.56  # A badge is a filled shape with lettering. No letter is so large and plump.

# In grey levels.
LEAST_OTHER_INK = 60
BRIGHT = 90  # Between a colour's strongest and weakest channel.
BADGE_CONTRAST = 30

# Shares.
DARKEST = 0.02  # Of a line's pixels, which show how dark its ink is.
SOILED = 0.03  # Of a line's ground, that must be marked.
STRONGER = 0.9  # Of a line's columns, that are weaker than the one by which its marks are judged.
MARKED = 0.2  # Of a word's columns, that must have ink.
VISIBLE, FAINT, WEAK, SURE_INK = 0.12, 0.36, 0.45, 0.6  # Of the darkness of the ink.
BADGE_OF_BOX = 0.68  # Of its box, that a badge fills.
BADGE_OF_HULL = 0.88  # And of its hull. A shadow has letters sticking out of it.
GLANCED = 0.9  # Of those measures, that a badge must have at half the size.
BADGE_LETTERING = 0.03, 0.33  # Of a badge, that its lettering may fill.

OVER_CLUTTER = 1.5  # How many times a mark in another ink must outdo the ground's own marks.


def dark_on_light(line: Pixels, invert: bool = True) -> Grey:
    """Turn a line in any colours into dark ink on white, with the contrast that it had.

    Without `invert`, only what is darker than the ground is ink.
    """
    colours = line.reshape(*line.shape[:2], -1)
    step = max(1, len(line) // SAMPLED_ROWS)
    sample = colours[step // 2 :: step, step // 2 :: step] if line.shape[1] > step else colours
    ground = _ground(sample, len(sample))
    if line.ndim == 2 and ground.min() == 255:  # As most scans of books are.
        return ~(_with_badges_lettered(colours, ~line, ~line) if invert else ~line)
    middle = sample[_middle(len(sample))].astype(np.float32) - ground
    direction = _towards_ink(middle)
    if not invert:
        return ~_ink_along(-direction if direction.sum() > 0 else direction, ground, colours)
    ink, scale = _ink_along(direction, ground, colours), line.shape[1] / len(ground)
    whole = ink.copy()
    for start, end in _in_other_ink(middle, direction, len(sample)):
        own = slice(int(start * scale), int(end * scale))
        words = _words_on(ground[start:end], colours[:, own], middle[:, start:end])
        gain = int(ink.max()) / max(int(words.max()), 1)
        whole[:, own] = np.maximum(ink[:, own], as_bytes(words * gain))
    return ~_with_badges_lettered(colours, ink, whole)


def off_ground(line: Pixels) -> Grey:
    """How far each pixel of a line's body is from its ground, in the clearest channel."""
    colours = np.atleast_3d(line)
    ground = as_bytes(_ground(colours[[int(share * len(line)) for share in BARE_ROWS]], len(line)))
    apart = cv2.absdiff(colours, np.repeat(ground[None], len(line), axis=0))
    return as_bytes(reduce(cv2.max, cv2.split(apart)))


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


def whitened(area: Pixels) -> Grey:
    """Make the ground evenly white behind dark writing, in an area of more than one line."""
    grey = to_grey(area)
    return divided(grey, closed(grey, max(WIDEST_STROKE, min(grey.shape) / 8)))


def _middle(rows: int) -> slice:
    """The middle rows of a line. Its margins may lie off a highlight or a button."""
    return slice(int(MIDDLE[0] * rows), int(MIDDLE[1] * rows) + 1)


def _ground(sample: Pixels, height: int) -> Floats:
    """The ground's colour at each column. A median keeps the edge of a shadow or a highlight."""
    rows, columns, _ = sample.shape
    medians = np.sort(sample, axis=0)[None, rows // 2]
    reach = min(round(GROUND_REACH * height), columns - 1) // 2
    along = cv2.medianBlur(medians, 2 * reach + 1).reshape(columns, -1)
    return np.asarray(along[np.arange(columns).clip(reach, columns - 1 - reach)], np.float32)


def _towards_ink(differences: Floats) -> Floats:
    """The direction in colour space from the ground to the ink: the main axis's long tail."""
    values = differences.reshape(-1, differences.shape[2])
    direction = np.linalg.eigh(values.T @ values)[1][:, -1]
    along = values @ direction
    sign = 1 if (along * along) @ along > 0 else -1
    return np.asarray(sign * direction / np.sqrt(len(direction)), np.float32)


def _ink_along(direction: Floats, ground: Floats, colours: Pixels) -> Grey:
    """How far each pixel lies from the ground, in the `direction` of the ink's colour."""
    # Where the ground changes, the side that gives less ink counts, or the edge would be a stroke.
    level = cv2.dilate(np.asarray(ground @ direction)[None], np.ones((1, 3), np.uint8))
    shade = cv2.transform(colours.astype(np.float32), direction[None]).reshape(colours.shape[:2])
    beyond = shade - cv2.resize(level, (colours.shape[1], 1))
    return as_bytes(cv2.convertScaleAbs(cv2.threshold(beyond, 0, 0, cv2.THRESH_TOZERO)[1]))


def _words_on(ground: Floats, colours: Pixels, middle: Floats) -> Grey:
    """The ink of words on a patch of another colour.

    What lies round the patch may have the words' colour. It fills whole rows or columns, and is
    taken out.
    """
    ink = _ink_along(_towards_ink(middle), ground, colours)
    ink -= ink.min(axis=0)
    bars = np.sort(ink, axis=1)[:, ink.shape[1] // 2, None]
    bars[_middle(len(ink))] = 0
    return ink - np.minimum(ink, bars)


def _in_other_ink(middle: Floats, direction: Floats, height: int) -> list[tuple[int, int]]:
    """The stretches that have strong marks but none of the line's ink: a white word among black."""
    own = (middle @ direction).clip(0)
    contrast = ranked(own.max(axis=0), STRONGER)
    inked = own.max(axis=0) >= WEAK * contrast
    blanks = [(a, b) for a, b in runs(~inked) if b - a > NARROWEST_WORD * height]
    if not blanks:
        return []
    rest = middle - own[..., None] * direction * len(direction)
    # Grain or a pattern shows among the line's own letters too.
    clutter = ranked(np.ptp(rest[:, inked], axis=0).max(axis=1), STRONGER)
    least = max(FAINT * contrast, LEAST_OTHER_INK, OVER_CLUTTER * clutter)
    other = np.ptp(middle, axis=0).max(axis=1) > least
    return [(start, end) for start, end in blanks if other[start:end].mean() > MARKED]


def _with_badges_lettered(colours: Pixels, ink: Grey, whole: Grey) -> Grey:
    """Replace each badge that the main `ink` shows by its lettering, in the `whole` line's ink."""
    if len(ink) > HALVED_FROM and not any(map(len, _plump_shapes(shrink(ink, 2), GLANCED))):
        return whole
    for outline in _plump_shapes(ink):
        hull = cv2.convexHull(outline)  # A letter's tail may break the edge.
        if cv2.contourArea(outline) > BADGE_OF_HULL * cv2.contourArea(hull):
            shape = as_bytes(cv2.fillPoly(np.zeros_like(ink), [hull], (255,)))
            lettering = _apart(colours, shape) & eroded(shape, 3 + len(ink) // 30)
            least = max(BADGE_CONTRAST, lettering.max() / 2)
            if BADGE_LETTERING[0] < np.mean(lettering[shape > 0] > least) < BADGE_LETTERING[1]:
                whole = np.where(dilated(shape, 5), lettering, whole)
    return whole


def _plump_shapes(ink: Grey, slack: float = 1) -> Iterator[cv2.typing.MatLike]:
    """The outline of each shape that is large enough for a badge, and fills enough of its box."""
    mask, least = cv2.threshold(ink, 0, 255, cv2.THRESH_OTSU)[1], slack * SMALLEST_BADGE * len(ink)
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        _, _, width, height = cv2.boundingRect(outline)
        if (
            width > least < height
            and cv2.contourArea(outline) > slack * BADGE_OF_BOX * width * height
        ):
            yield outline


def _apart(colours: Pixels, shape: Grey) -> Grey:
    """How far each pixel is from the shape's median colour, in the channel that differs most."""
    usual = np.median(colours[shape > 0], axis=0).astype(np.int16)
    return as_bytes(np.abs(np.moveaxis(colours, 2, 0) - usual[:, None, None]).max(axis=0))
