"""El-Dabi, Ramsis and Kamel's cutting models, for letters that share columns with the next.

Such a letter is recognised before its end, and a model then rubs out the rest of it. Images here
are mirrored, so that columns count in the direction of reading.
"""

from collections.abc import Callable

import numpy as np

from mirqam.core.engines.glyph.glyph import BASELINE, BODY, MARK
from mirqam.core.image import Grey

CuttingModel = Callable[[Grey, int, int], None]

_ABOVE_STROKE, _BELOW_STROKE = BASELINE - 4, BASELINE + 4


def cut_descending(pixels: Grey, column: int, reach: int) -> None:
    """The edge runs level from the top of the tail, and down round any letter that it meets."""
    top = _BELOW_STROKE + int((pixels[_BELOW_STROKE:, column - 1] == BODY).argmax())
    region = pixels[min(top, _BELOW_STROKE + 2) - 1 :, column : column + reach]
    hangs_from_above = np.logical_and.accumulate(region == BODY)
    hangs_from_above[:, :1] = False
    region[(region == BODY) & ~hangs_from_above] = 0


def cut_ascending(pixels: Grey, column: int, reach: int) -> None:
    """The edge runs level from the top of the arm, down to the joining stroke, and back."""
    top = int((pixels[:, column - 1] == BODY).argmax())
    region = pixels[max(top - 1, 0) : _ABOVE_STROKE, column : column + reach]
    region[region == BODY] = 0


def find_overlap(label: str, pixels: Grey, joins_next: bool) -> tuple[CuttingModel, int] | None:
    """The letter's model, and how many of its columns come before any overlap."""
    if label in tuple("رزوؤ"):
        head = np.flatnonzero(pixels[:_BELOW_STROKE].any(axis=0) | (pixels == MARK).any(axis=0))
        return (cut_descending, int(head[-1]) + 2) if head.size else None
    if label == "ك" and joins_next:
        return cut_ascending, round(0.7 * pixels.shape[1])
    return None
