"""Albakoor and others: one font at three sizes for training, then other sizes and another font."""

import cv2
import numpy as np

from mirqam.core.engines.glyph.classifiers import Perceptron
from mirqam.core.engines.glyph.features import chain
from mirqam.core.engines.glyph.features.outline import BODIES, body_of
from mirqam.core.engines.glyph.segmentation.normaliser import clip, thin
from mirqam.core.engines.glyph.segmentation.strip import median
from mirqam.core.engines.letters.engine import LETTERS
from mirqam.core.image import binarise
from tests import printing
from tests.benchmarks.papers.report import report

ALPHABET = (*LETTERS, "لا")
GROUPINGS = {"ن with ل, ك with ب": {"ن": "ل", "ك": "ب"}, "ن with ب, ك with ل": {}}
PUBLISHED = (99.3, "96.3 on the other font")
CYCLES, RATE, MOMENTUM = 589, 0.05, 0.25
TEST_SCANS = 5


def scanned_bodies(font, sizes, rng):
    bodies = []
    for points in sizes:
        for letter in ALPHABET:
            ink = binarise(median(printing.scanned_glyph(letter, font, points, rng)))
            _, parts, stats, _ = cv2.connectedComponentsWithStats(ink)
            bodies.append(clip((parts == 1 + stats[1:, 4].argmax()).astype(np.uint8)))
    return bodies


def inputs(bodies):
    return 2 * chain.chain_features(bodies) - 1


def trained(features, classes):
    def one_pattern(rng):
        row = rng.integers(len(classes), size=1)
        return features[row], classes[row]

    network = Perceptron((len(chain.NAMES), 500, len(BODIES)), bipolar=True)
    network.fit_squares(one_pattern, CYCLES * len(classes), RATE, MOMENTUM)
    return network


def run(plots):
    rng = np.random.default_rng(0)
    bodies = scanned_bodies(printing.NASKH, (10, 12, 14), rng)
    sets = [inputs(bodies)] + [
        inputs(scanned_bodies(font, (12, 14, 16) * TEST_SCANS, rng))
        for font in (printing.NASKH, printing.SANS)
    ]
    for (name, moved), published in zip(GROUPINGS.items(), PUBLISHED, strict=True):
        classes = np.array([BODIES.index(moved.get(c, body_of(c))) for c in ALPHABET])
        network = trained(sets[0], np.resize(classes, len(sets[0])))
        learnt, same, other = (
            np.mean(network.outputs(rows).argmax(axis=1) == np.resize(classes, len(rows)))
            for rows in sets
        )
        report(f"both fonts at 12, 14 and 16 pt ({name})", (same + other) / 2, published)
        report("  training set, new scans of its font, the other font", [learnt, same, other])
    codes = [chain.chain_code(thin(body)) for body in bodies]
    important = [chain.at_important_points(code) for code in codes]
    savings = [1 - len(chain.keep_pairs(i)) / len(c) for c, i in zip(codes, important, strict=True)]
    report("code shorter by: mean, least", [np.mean(savings), min(savings)], "at least 38")
    report("  letters whose code is at least 38% shorter", np.mean(np.array(savings) >= 0.38))
