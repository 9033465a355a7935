"""A glyph cut from a line that has been brought to the standard size."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.forms import Form
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

ALEF = 32  # The height of an alef above the middle of the baseline stroke.
BASELINE = 56
HEIGHT = 96

BODY, MARK = 1, 2

Mask = NDArray[np.bool_]
Table = NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Glyph:
    pixels: Grey  # 0 for paper, BODY, or MARK for dots and hamzas.
    box: Box
    joined_right: bool
    joined_left: bool

    @property
    def ink(self) -> Grey:
        return (self.pixels > 0).view(np.uint8)

    @property
    def body(self) -> Grey:
        return np.asarray((self.pixels == BODY).view(np.uint8))

    @property
    def is_marked(self) -> bool:
        return bool(self.pixels.max() == MARK)


class Exemplar(NamedTuple):
    """A glyph to learn from: a letter, ligature or sign in one of its forms."""

    glyph: Glyph
    label: str
    form: Form
    bearings: tuple[float, float] = (0, 0)  # The blank that the type leaves at its left and right.
    taught: bool = False  # From the user's profile, not from the starter set.


class Match(NamedTuple):
    """A glyph and how far it is from each shape, in standard deviations of the features."""

    glyph: Glyph
    misfits: Table

    @property
    def shape(self) -> int:
        return int(self.misfits.argmin())

    @property
    def misfit(self) -> float:
        return float(self.misfits.min())


def mean_misfit(matches: Sequence[Match]) -> float:
    widths = [match.glyph.box.width + 6 for match in matches]
    return float(np.average([m.misfit for m in matches], weights=widths)) if matches else np.inf
