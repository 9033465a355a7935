"""Turns labelled boxes into the glyphs that the segmenter itself would cut there."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mirqam.core.arabic.alphabet import normalise, strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.glyph.glyph import Exemplar
from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.samples.alignment import Label, align
from mirqam.core.engines.glyph.segmentation.filters import unfiltered
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.engines.glyph.segmentation.strip import Filter, cut_strip, find_placings
from mirqam.core.engines.protocol import GlyphSample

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
            labels = [Label(s.label, s.form, *map(placing.x_in_strip, s.box[::2])) for s in on_line]
            for weight in weights:
                pieces = Pieces(cut_strip(line, placing, smooth, weight))
                exemplars += align(Lattice(pieces), labels) if len(pieces) else []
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
