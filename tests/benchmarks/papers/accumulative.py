"""El-Dabi, Ramsis and Kamel: typewritten text at 200 dpi, with 6 to 11 features."""

import numpy as np

from mirqam.core.engines.glyph.lattice import Lattice
from mirqam.core.engines.glyph.methods.accumulative_moments import ColumnReader, GuidedColumnReader
from mirqam.core.engines.glyph.samples.exemplars import find_exemplars
from mirqam.core.engines.glyph.samples.fonts import FontSetter, specimen
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.engines.glyph.segmentation.segmenter import Pieces
from mirqam.core.engines.glyph.segmentation.strip import cut_strip, find_placings, unfiltered
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.geometry import Box
from tests import printing
from tests.benchmarks.papers.report import report

COUNTS = (6, 7, 8, 9, 10, 11)
PUBLISHED = (50, 76, 76, 82, 82, 94)
MULTIPLIERS = (1.0, 1.5, 2.0, 2.5, 3.0)
SAMPLES, SCANS = 30, 6  # The specimen shows its rarest forms five times.
TUNING_LINES = 3
TYPED = 100
SCALE = printing.em(14, dpi=200) / TYPED


def learn(rng):
    typesetter = FontSetter(printing.font_file(printing.TYPEWRITER))
    typed = [typesetter.set_line(words, TYPED) for words in specimen()]
    exemplars = []
    for _ in range(SCANS):
        samples = []
        for master, glyphs in typed:
            line = printing.scan(master, SCALE, rng, turn=0.05)
            samples += [
                GlyphSample(line, Box(*(round(edge * SCALE) for edge in box)), *name)
                for box, *name in glyphs
            ]
        exemplars += find_exemplars(samples)
    return TrainingSet(exemplars, SAMPLES)


def typed_line(text, rng):
    line = printing.scan(printing.printed(text, printing.TYPEWRITER, TYPED), SCALE, rng, turn=0.05)
    return text, Lattice(Pieces(cut_strip(line, find_placings(line)[0], unfiltered)))


def rate(reader, lines):
    shapes = reader.training.shapes
    read = ["".join(shapes[m.shape].label for m in reader.read(lattice)) for _, lattice in lines]
    return max(printing.accuracy([text.replace(" ", "") for text, _ in lines], read), 0)


def tuned(reader, lines):
    """With the empirical multiplier, which is chosen on lines that are not scored."""

    def trial(multiplier):
        reader.multiplier = multiplier
        return rate(reader, lines)

    reader.multiplier = max(MULTIPLIERS, key=trial)
    return reader


def run(plots):
    rng = np.random.default_rng(0)
    training = learn(rng)
    lines = [typed_line(text, rng) for text in printing.SAMPLE_LINES]
    tuning, test = lines[:TUNING_LINES], lines[TUNING_LINES:]
    plain = np.array([rate(tuned(ColumnReader(training, n, 1), tuning), test) for n in COUNTS])
    guided = np.array([rate(GuidedColumnReader(training, count), test) for count in COUNTS])
    report("6 to 11 features, as published", plain, PUBLISHED)
    report("6 to 11 features, guided by widths and joins", guided)
    report("the engine's 23 features", rate(GuidedColumnReader(training), test))
