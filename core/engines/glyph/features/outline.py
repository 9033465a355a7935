"""Features of a glyph's shape: Sarhan and Al Helalat's bitmap, and its outline's measures.

The papers scale each glyph to a square, which makes ا and ١, or ه and ٥, the same. So every engine
adds the outline to its paper's features.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.glyph import BASELINE, MARK, Glyph, Table
from mirqam.core.engines.glyph.segmentation.normaliser import shades
from mirqam.core.image import Grey

ROWS, COLUMNS = 7, 5  # Of the bitmap.
NAMES = (*(f"{row + 1},{column + 1}" for row in range(ROWS) for column in range(COLUMNS)), "σ")

# How far each measure of an outline, and each shade, strays between impressions of one letter.
TOLERANCES = np.array([0.055, 1.4, 1.3, 0.8, 0.8, 1.8, 2.5, 0.33, 0.33])
_SHADE_TOLERANCE = 0.22

# The letters of a family have one body, and differ in their dots.
_FAMILIES = ("اأإآ", "بتثن", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "لك", "م", "هة")
_BODIES = {letter: family[0] for family in (*_FAMILIES, "وؤ", "يىئ") for letter in family}
BODIES = (*dict.fromkeys(_BODIES.values()), "لا")
_DOTTED = set("أآإؤئبةتثجخذزشضظغفقني")


def has_dots(label: str) -> bool:
    """Whether a label has a letter with dots, a hamza or a madda."""
    return not _DOTTED.isdisjoint(label)


def body_of(label: str, form: Form = Form.ISOLATED) -> str:
    """The letter that stands for a label's shape without dots. Any other sign is its own."""
    body = "".join(_BODIES.get(letter, letter) for letter in label)
    return "ب" if body == "ي" and form in (Form.INITIAL, Form.MEDIAL) else body


def grey_bitmaps(inks: Sequence[Grey]) -> Table:
    return np.array([shades(ink, COLUMNS, ROWS).ravel() for ink in inks], float)


def binary_bitmaps(inks: Sequence[Grey]) -> Table:
    cells = grey_bitmaps(inks)
    return np.asarray((cells > 0.4 * cells.max(axis=1, keepdims=True)).astype(float))


def with_deviation(bitmaps: Table) -> Table:
    """Add each bitmap's standard deviation as a last feature."""
    return np.column_stack([bitmaps, bitmaps.std(axis=1)])


def outlines(glyphs: Sequence[Glyph]) -> Table:
    """The `measure` of each glyph in `TOLERANCES`, with the log of width and roots of areas."""
    table = np.array([measure(glyph) for glyph in glyphs], float).reshape(-1, len(TOLERANCES))
    table[:, 0] = np.log(table[:, 0] + 12)
    table[:, 3:5] = np.sqrt(table[:, 3:5] + 2)
    return np.asarray(table / TOLERANCES)


def looks(glyphs: Sequence[Glyph], measured: Table) -> Table:
    """Add a rough picture to the outlines: enough to tell typefaces, or to find look-alikes."""
    return np.hstack([measured, grey_bitmaps([glyph.ink for glyph in glyphs]) / _SHADE_TOLERANCE])


def measure(glyph: Glyph) -> tuple[int, ...]:
    """Measure a glyph's outline, in pixels.

    These are the body's width, rise and drop; the dots' ink above and below, their width and
    height; and whether it is joined on the right, and on the left.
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
