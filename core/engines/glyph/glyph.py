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
BASELINE = 50
HEIGHT = 80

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
        return (self.pixels == BODY).view(np.uint8)


class Shape(NamedTuple):
    """One class: a letter, ligature or sign, in one form and one typeface."""

    label: str
    form: Form
    typeface: str = ""


class Exemplar(NamedTuple):
    glyph: Glyph
    shape: Shape
    bearings: tuple[float, float] = (0, 0)  # The blank that the type leaves at its left and right.


class Match(NamedTuple):
    """A glyph and how far it is from each shape, in standard deviations of the features."""

    glyph: Glyph
    misfits: Table

    @property
    def misfit(self) -> float:
        return float(self.misfits.min())


class TrainingSet:
    """Exemplars in the order of their shapes."""

    def __init__(self, exemplars: Sequence[Exemplar]) -> None:
        ordered = sorted(exemplars, key=lambda exemplar: exemplar.shape)
        self.glyphs = [exemplar.glyph for exemplar in ordered]
        self.shapes = sorted({exemplar.shape for exemplar in ordered})
        numbers = {shape: number for number, shape in enumerate(self.shapes)}
        self.classes = np.array([numbers[exemplar.shape] for exemplar in ordered])
        starts = np.flatnonzero(np.diff(self.classes)) + 1
        bearings = np.split(np.array([exemplar.bearings for exemplar in ordered]), starts)
        self.bearings = np.array([np.median(of_shape, axis=0) for of_shape in bearings])
