"""Sarhan and Al Helalat's bitmap, and what every engine adds to its paper's features.

The papers scale each glyph to a square, which makes ا and ١, or ه and ٥, the same.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.glyph import BASELINE, MARK, Glyph, Table
from mirqam.core.engines.glyph.segmentation.normaliser import shades
from mirqam.core.image import Grey

_FAMILIES = ("اأإآ", "بتثن", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "لك", "م", "هة")
_BODIES = {letter: family[0] for family in (*_FAMILIES, "وؤ", "يىئ") for letter in family}
_DOTTED = set("أآإؤئبةتثجخذزشضظغفقني")
BODIES = (*dict.fromkeys(_BODIES.values()), "لا")

ROWS, COLUMNS = 7, 5
NAMES = (*(f"{row + 1},{column + 1}" for row in range(ROWS) for column in range(COLUMNS)), "σ")

# How far each of the measures strays between impressions of one letter.
TOLERANCES = np.array([0.055, 1.4, 1.3, 0.8, 0.8, 1.8, 2.5, 0.33, 0.33])
_SHADE_TOLERANCE = 0.22


def has_dots(label: str) -> bool:
    """A hamza or madda counts as dots."""
    return not _DOTTED.isdisjoint(label)


def body_of(label: str, form: Form = Form.ISOLATED) -> str:
    """A digit, a sign or a further ligature is a class of its own."""
    body = "".join(_BODIES.get(letter, letter) for letter in label)
    return "ب" if body == "ي" and form in (Form.INITIAL, Form.MEDIAL) else body


def grey_bitmaps(inks: Sequence[Grey]) -> Table:
    return np.array([shades(ink, COLUMNS, ROWS).ravel() for ink in inks], float)


def binary_bitmaps(inks: Sequence[Grey]) -> Table:
    cells = grey_bitmaps(inks)
    return np.asarray((cells > 0.4 * cells.max(axis=1, keepdims=True)).astype(float))


def with_deviation(bitmaps: Table) -> Table:
    return np.column_stack([bitmaps, bitmaps.std(axis=1)])


def outlines(glyphs: Sequence[Glyph]) -> Table:
    """In units of `TOLERANCES`, with the logarithm of the width and the roots of the areas."""
    table = np.array([measure(glyph) for glyph in glyphs], float).reshape(-1, len(TOLERANCES))
    table[:, 0] = np.log(table[:, 0] + 12)
    table[:, 3:5] = np.sqrt(table[:, 3:5] + 2)
    return np.asarray(table / TOLERANCES)


def looks(glyphs: Sequence[Glyph], measured: Table) -> Table:
    """The outlines with a rough picture: enough to tell typefaces, or to find look-alikes."""
    return np.hstack([measured, grey_bitmaps([glyph.ink for glyph in glyphs]) / _SHADE_TOLERANCE])


def measure(glyph: Glyph) -> tuple[int, ...]:
    """In pixels: the body's width, rise and drop; the dots' ink above and below, their width and
    height; then whether it is joined on the right, and on the left.
    """
    _, top, width, height = cv2.boundingRect(glyph.body)
    top += glyph.box.top - BASELINE
    marks = (glyph.pixels == MARK).view(np.uint8)
    _, _, marks_width, marks_height = cv2.boundingRect(marks)
    above = below = 0
    if marks_width:
        above = int(np.count_nonzero(marks[: max(BASELINE - glyph.box.top, 0)]))
        below = int(np.count_nonzero(marks)) - above
    dots = above, below, marks_width, marks_height
    return width, -top, top + height, *dots, glyph.joined_right, glyph.joined_left
