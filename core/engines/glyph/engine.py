"""A published method as an engine: it learns a typeface, and reads lines set in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mirqam.core.engines.glyph.glyph import Exemplar, Mask, Match, mean_misfit
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.methods import METHODS, Reader
from mirqam.core.engines.glyph.samples.exemplars import find_exemplars
from mirqam.core.engines.glyph.samples.shapes import (
    TrainingSet,
    Typeface,
    nearest_typeface,
    starter_typefaces,
)
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.engines.glyph.segmentation.strip import Placing, cut_strip, find_placings
from mirqam.core.engines.glyph.words import split_words, to_chars
from mirqam.core.engines.protocol import GlyphSample, Recogniser
from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from mirqam.core.page import Char

_CLEAN_AGAIN_ABOVE = 2.0  # The misfit of a word's worst glyph.
_MOST_CLEANED_AGAIN = 3
_OTHER_WEIGHTS = (35, -35)
_MOST_PIECES = 3000  # More than any line has: a picture, or noise.


@dataclass(frozen=True)
class GlyphReading:
    placing: Placing
    pieces: Pieces
    reader: Reader
    words: list[list[Match]]


class GlyphEngine(Recogniser):
    """Reads each line as the nearest known typeface, as the papers learn one font at a time."""

    def __init__(self, name: str, glyphs: Sequence[GlyphSample] = ()) -> None:
        self.name, self._method = name, METHODS[name]
        self._taught = find_exemplars(glyphs, self._method.smooth)
        self._typefaces = list(starter_typefaces())
        if self._taught:
            self._typefaces.append(Typeface(self._taught))
        self._readers: dict[int, Reader] = {}

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        reading = self.analyse(image)
        if reading is None:
            return ()

        def place(box: Box) -> Box:
            return reading.placing.box_in_line(box, image)

        return to_chars(reading.words, reading.reader.training, place, self._method.rejects)

    def analyse(self, image: Grey) -> GlyphReading | None:
        """Read a line, and keep the steps. None for a line with no writing."""
        trials = []
        for placing in find_placings(image):
            pieces = Pieces(cut_strip(image, placing, self._method.smooth))
            if 0 < len(pieces) <= _MOST_PIECES:
                lattice = Lattice(pieces)
                trials.append((nearest_typeface(lattice, self._typefaces), placing, lattice))
        if not trials:
            return None
        (_, typeface), placing, lattice = min(trials, key=lambda trial: trial[0])
        reader = self._reader(typeface)
        words = split_words(reader.read(lattice), reader.training)
        if self._method.rejects:
            self._clean_again(image, placing, reader, words)
        return GlyphReading(placing, lattice.pieces, reader, words)

    def _reader(self, typeface: int) -> Reader:
        if typeface not in self._readers:
            self._readers[typeface] = self._method.learn(TrainingSet(self._exemplars(typeface)))
        return self._readers[typeface]

    def _exemplars(self, typeface: int) -> list[Exemplar]:
        own = self._typefaces[typeface].exemplars
        if own is not self._taught:
            return [*self._taught, *own]
        known = {(exemplar.label, exemplar.form) for exemplar in own}
        return [*own, *(e for e in self._typefaces[0].exemplars if (e.label, e.form) not in known)]

    def _clean_again(
        self, image: Grey, placing: Placing, reader: Reader, words: list[list[Match]]
    ) -> None:
        """Read the worst words with more ink and with less, and keep what fits better."""
        worst = np.array([max(match.misfit for match in word) for word in words])
        doubtful = [n for n in np.argsort(-worst) if worst[n] > _CLEAN_AGAIN_ABOVE]
        spans = {
            n: Box.around(m.glyph.box for m in words[n]) for n in doubtful[:_MOST_CLEANED_AGAIN]
        }
        for weight in _OTHER_WEIGHTS if spans else ():
            ink = cut_strip(image, placing, self._method.smooth, weight)
            pieces = Pieces(_only(ink, list(spans.values())))
            matches = reader.read(Lattice(pieces)) if len(pieces) else []
            for number, span in spans.items():
                again = [m for m in matches if span.left <= m.glyph.box.centre[0] <= span.right]
                if mean_misfit(again) < 0.85 * mean_misfit(words[number]):
                    words[number] = again


def _only(ink: Mask, boxes: list[Box]) -> Mask:
    wanted = np.zeros(ink.shape[1], bool)
    for box in boxes:
        wanted[box.grown(1).slices[1]] = True
    return ink & wanted
