"""Turns labelled boxes into the glyphs that the segmenter itself would cut there."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.filters import unfiltered
from mirqam.core.engines.glyph.glyph import ALEF, Exemplar, Glyph
from mirqam.core.engines.glyph.segmenter import Pieces
from mirqam.core.engines.glyph.strip import Filter, Placing, cut_strip, find_placings
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.geometry import Box

_JOINS = {
    Form.ISOLATED: (False, False),
    Form.INITIAL: (False, True),
    Form.MEDIAL: (True, True),
    Form.FINAL: (True, False),
}
_FORMS = {joins: form for form, joins in _JOINS.items()}
_WRONG_JOIN = 0.2 * ALEF
_WORST_FIT = 0.7 * ALEF
_FEW_SAMPLES = 600
_LINES_ALWAYS_CUT = 80
_ENOUGH_OF_A_FORM = 12


def find_exemplars(samples: Sequence[GlyphSample], smooth: Filter = unfiltered) -> list[Exemplar]:
    """A small set is stretched with lighter and heavier impressions of each sample."""
    weights = (0, -25, 25) if len(samples) < _FEW_SAMPLES else (0,)
    exemplars: list[Exemplar] = []
    for on_line in _worth_cutting(_by_line(samples)):
        line = on_line[0].line
        for placing in find_placings(line)[:1]:
            for weight in weights:
                pieces = Pieces(cut_strip(line, placing, smooth, weight))
                exemplars += _Snapper(pieces, placing).exemplars(on_line)
    return exemplars


def _by_line(samples: Sequence[GlyphSample]) -> list[list[GlyphSample]]:
    lines = defaultdict(list)
    for sample in samples:
        label = strip_marks(normalise(sample.label)).strip()
        if label:
            lines[id(sample.line)].append(replace(sample, label=label))
    return [sorted(on_line, key=lambda s: -s.box.centre[0]) for on_line in lines.values()]


def _worth_cutting(lines: list[list[GlyphSample]]) -> Iterator[list[GlyphSample]]:
    """Of a large profile: lines from all over it, and any other with a letter still scarce."""
    every = 1 + len(lines) // _LINES_ALWAYS_CUT
    seen: Counter[tuple[str, Form]] = Counter()
    for age, on_line in enumerate(reversed(lines)):
        kinds = [(sample.label, sample.form) for sample in on_line]
        is_single = len(on_line) < 4  # Boxed or corrected one by one, so it was needed.
        if is_single or age % every == 0 or min(seen[kind] for kind in kinds) < _ENOUGH_OF_A_FORM:
            seen.update(kinds)
            yield on_line


class _Snapper:
    """Finds the run of pieces that a box was meant for."""

    def __init__(self, pieces: Pieces, placing: Placing) -> None:
        self._pieces, self._placing = pieces, placing
        self._runs = list(pieces.candidates())
        middles = {}
        for cut, (_, second) in zip(pieces.cuts, pieces.links, strict=True):
            middles[second] = (cut.left + cut.right) / 2
        boxes = [Box.around(pieces.boxes[start:end]) for start, end in self._runs]
        self._edges = np.array(
            [
                (middles.get(end, box.left), middles.get(start, box.right))
                for (start, end), box in zip(self._runs, boxes, strict=True)
            ]
        ).reshape(-1, 2)
        self._joins = np.array([list(map(pieces.is_joined, run)) for run in self._runs])

    def exemplars(self, samples: list[GlyphSample]) -> Iterator[Exemplar]:
        if not self._runs:
            return
        for sample in self._merge_uncut(samples):
            run, error = self._snap(sample)
            if error <= _WORST_FIT + 0.2 * sample.box.width * self._placing.scale:
                glyph = self._pieces.glyph(*run)
                bearings = self._bearings(sample, glyph)
                yield Exemplar(glyph, sample.label, sample.form, bearings, taught=True)

    def _merge_uncut(self, samples: list[GlyphSample]) -> list[GlyphSample]:
        """Neighbours that no cut parts are learnt together, as a ligature."""
        merged: list[GlyphSample] = []
        for sample in samples:
            if merged and self._are_uncut(merged[-1], sample):
                first = merged.pop()
                form = _FORMS[_JOINS[first.form][0], _JOINS[sample.form][1]]
                box = Box.around([first.box, sample.box])
                sample = GlyphSample(sample.line, box, first.label + sample.label, form)
            merged.append(sample)
        return merged

    def _are_uncut(self, first: GlyphSample, second: GlyphSample) -> bool:
        gap = abs(first.box.left - second.box.right) * self._placing.scale
        if gap > ALEF / 6 or not first.label.isalpha() or not second.label.isalpha():
            return False
        (_, end), (start, _) = self._snap(first)[0], self._snap(second)[0]
        return start < end

    def _snap(self, sample: GlyphSample) -> tuple[tuple[int, int], float]:
        errors = np.abs(self._edges - self._sides(sample)).sum(axis=1)
        errors += _WRONG_JOIN * (self._joins != _JOINS[sample.form]).sum(axis=1)
        best = int(errors.argmin())
        return self._runs[best], float(errors[best])

    def _sides(self, sample: GlyphSample) -> tuple[float, float]:
        return self._placing.x_in_strip(sample.box.left), self._placing.x_in_strip(sample.box.right)

    def _bearings(self, sample: GlyphSample, glyph: Glyph) -> tuple[float, float]:
        left, right = self._sides(sample)
        return glyph.box.left - left, right - glyph.box.right
