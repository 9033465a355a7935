"""Sarhan and Al Helalat's method: a 7 × 5 bitmap, and a small network."""

from collections.abc import Sequence

from mirqam.core.engines.glyph.features import outline
from mirqam.core.engines.glyph.glyph import Glyph, Table
from mirqam.core.engines.glyph.methods.scoring import NetworkScorer
from mirqam.core.engines.glyph.segmentation.normaliser import clip


class BitmapScorer(NetworkScorer):
    names = outline.NAMES
    weight = 8
    hidden, bipolar, noise, steps, rate = 10, False, 0.25, 1200, 0.08

    def describe(self, glyphs: Sequence[Glyph]) -> Table:
        return outline.with_deviation(outline.grey_bitmaps([clip(glyph.body) for glyph in glyphs]))
