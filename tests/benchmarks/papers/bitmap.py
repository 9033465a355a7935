"""Sarhan and Al Helalat: the 7 × 5 bitmap with and without its standard deviation, under noise."""

import numpy as np

from mirqam.core.engines.glyph.classifiers import Perceptron
from mirqam.core.engines.glyph.features.outline import binary_bitmaps, with_deviation
from mirqam.core.engines.glyph.segmentation.normaliser import clip
from mirqam.core.engines.letters.engine import LETTERS
from mirqam.core.image import binarise
from tests import printing
from tests.benchmarks.papers.report import plot, report

TRAINING_NOISE = (0, 0, 0.1, 0.2)
NOISE = np.linspace(0, 0.5, 11)
SEEDS, STEPS, TEST_COPIES = 20, 1500, 100
INPUTS = {"bitmap alone": lambda rows: rows, "with the deviation": with_deviation}


def errors(bitmaps, describe, seed):
    """At each level of noise: the mean squared error, and the share of letters misread."""
    letters = np.arange(len(bitmaps))

    def noisy(levels, rng):
        rows = np.vstack([rng.normal(bitmaps, level) for level in levels])
        return describe(rows), np.tile(letters, len(levels))

    network = Perceptron((describe(bitmaps).shape[1], 10, len(letters)), bipolar=False, seed=seed)
    network.fit_squares(lambda rng: noisy(TRAINING_NOISE, rng), STEPS, rate=0.01, momentum=0.9)
    rng = np.random.default_rng(SEEDS + seed)  # Both networks meet the same noise.
    for level in NOISE:
        rows, wanted = noisy([level] * TEST_COPIES, rng)
        outputs = network.outputs(rows)
        yield (
            np.mean((outputs - network.targets(wanted)) ** 2),
            np.mean(outputs.argmax(1) != wanted),
        )


def run(plots):
    bitmaps = binary_bitmaps([clip(binarise(printing.printed(letter))) for letter in LETTERS])
    results = {
        name: np.array([list(errors(bitmaps, describe, seed)) for seed in range(SEEDS)])
        for name, describe in INPUTS.items()
    }
    squared = {name: table[..., 0].mean(axis=0) for name, table in results.items()}
    misread = {name: 100 * table[..., 1].mean(axis=0) for name, table in results.items()}
    for name in INPUTS:
        report(f"misread at noise 0 to 0.5, {name}", misread[name] / 100)
        print(f"    mean squared error × 1000: {np.round(1000 * squared[name], 2).tolist()}")
    alone, deviation = (table[..., 0] for table in results.values())
    gains = alone - deviation
    is_clear = abs(gains.mean(axis=0)) > 2 * gains.std(axis=0, ddof=1) / SEEDS**0.5
    print(
        f"  levels with less error: {sum(gains.mean(axis=0) > 0)} of {len(NOISE)}   published: all"
    )
    print(f"  levels that differ by more than two standard errors: {sum(is_clear)}")
    panels = {"Mean squared error": squared, "Misread, %": misread}
    plot(plots / "bitmap-noise.png", NOISE, panels, "Standard deviation of the noise")
