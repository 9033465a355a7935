"""What every engine adds to its paper's features: a glyph's size, place, dots and joins.

The papers scale each glyph to a square, which makes ا and ١, or ه and ٥, the same.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import BASELINE, MARK, Glyph, Table

NAMES = ("↔", "⊤", "⊥", "•↑", "•↓", "•↔", "•↕", "→|", "|←")
# How far each strays between impressions of one letter. The first is of a logarithm.
TOLERANCES = np.array([0.055, 1.4, 1.3, 0.8, 0.8, 1.8, 2.5, 0.33, 0.33])


def outlines(glyphs: Sequence[Glyph]) -> Table:
    """In units of `TOLERANCES`."""
    table = np.array([_measure(glyph) for glyph in glyphs], float).reshape(-1, len(NAMES))
    table[:, 0] = np.log(table[:, 0] + 12)
    table[:, 3:5] = np.sqrt(table[:, 3:5] + 2)
    return table / TOLERANCES


def _measure(glyph: Glyph) -> tuple[int, ...]:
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
