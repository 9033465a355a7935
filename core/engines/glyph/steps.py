"""What a glyph engine did with one word, step by step."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.engine import GlyphEngine
from mirqam.core.engines.glyph.features.outline import measure
from mirqam.core.engines.glyph.glyph import HEIGHT, Match
from mirqam.core.engines.glyph.methods import Reader
from mirqam.core.engines.glyph.segmentation.normaliser import thin
from mirqam.core.engines.glyph.words import readings
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

_MARGIN = 4
_MOST_CLASSES = 5


class NearClass(NamedTuple):
    label: str
    form: Form
    misfit: float
    probability: float
    example: Grey  # 1 for ink.


@dataclass(frozen=True)
class GlyphSteps:
    box: Box  # In the word's pictures.
    ink: Grey
    skeleton: Grey
    features: dict[str, float]
    outline: tuple[int, ...]  # As `features.outline.measure` gives it.
    nearest: list[NearClass]


@dataclass(frozen=True)
class WordSteps:
    cleaned: Grey  # 1 for ink, at the engines' standard size.
    cuts: list[int]  # The columns at which the projection offers a cut.
    glyphs: list[GlyphSteps]  # From the right.


def explain(engine: GlyphEngine, line: Grey, word: Box) -> WordSteps | None:
    """Show how the word in a box of the line is read. None if nothing is found there."""
    reading = engine.analyse(line)
    if reading is None:
        return None
    left, right = map(reading.placing.x_in_strip, (word.left, word.right))
    matches = [m for word in reading.words for m in word if left <= m.glyph.box.centre[0] <= right]
    if not matches:
        return None
    area = Box.around(match.glyph.box for match in matches).grown(_MARGIN)
    area = area.clipped(Box(0, 0, reading.pieces.ink.shape[1], HEIGHT))
    middles = ((cut.left + cut.right) // 2 - area.left for cut in reading.pieces.cuts)
    return WordSteps(
        reading.pieces.ink[area.slices].astype(np.uint8),
        [middle for middle in middles if 0 <= middle < area.width],
        [_explain_glyph(match, reading.reader, area) for match in matches],
    )


def _explain_glyph(match: Match, reader: Reader, area: Box) -> GlyphSteps:
    glyph, training = match.glyph, reader.training
    features = dict(zip(reader.names, reader.describe([glyph])[0].tolist(), strict=True))
    nearest = []
    for shape, probability in readings(match, training)[:_MOST_CLASSES]:
        example = training.glyphs[np.searchsorted(training.classes, shape)].ink
        misfit = float(match.misfits[shape])
        nearest.append(NearClass(*training.shapes[shape], misfit, probability, example))
    box = glyph.box.moved(-area.left, -area.top)
    return GlyphSteps(box, glyph.ink, thin(glyph.ink), features, measure(glyph), nearest)
