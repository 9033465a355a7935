"""Jaber: 36 printed letters in four fonts by k-NN, and one writer's hand by fuzzy rules."""

import numpy as np

from mirqam.core.engines.glyph.classifiers import FuzzyRules, NearestNeighbour, pooled_spread
from mirqam.core.engines.glyph.features.structure import evened, group_of, structural_features
from mirqam.core.engines.glyph.segmentation.strip import gaussian
from mirqam.core.engines.letters.engine import LETTERS, inks_of, to_tile
from mirqam.core.image import binarise
from tests import printing
from tests.benchmarks.papers.report import report
from tests.support import DATA

KEYBOARD = (*LETTERS, *"ءآأإىئة", "لا")
FONTS = (*[printing.NASKH] * 6, printing.SANS, printing.DEJAVU, printing.TYPEWRITER)
REPEATS = 10
HANDWRITING = DATA / "handwriting" / "ahcd.npz"
IN_A_ROW = 8  # The training split holds each letter eight times in one hand, then the next letter.


def run(plots):
    rng = np.random.default_rng(0)
    trials = [scanned_alphabets(rng) for _ in range(REPEATS)]
    for name, scale in (("as published", lambda rows: rows), ("features evened", standardised)):
        rates = np.mean([recognised(scale(features), groups) for features, groups in trials], 0)
        report(f"k-NN, {name}: all nine scans", rates.mean(), 92.9)
        report("  five new scans of the training font", rates[1:6].mean(), 92.4)
        report("  each of the three other fonts", rates[6:], (94, 94, 80))
    if not HANDWRITING.exists():
        print(f"  The fuzzy rules are not tried, since there is no {HANDWRITING}.")
        return
    learnt, unseen = np.mean([one_hand(*hand) for hand in hands()], axis=0)
    report("fuzzy rules, all six samples of a letter", (learnt + unseen) / 2, 96.6)
    report("  the three that they were not made from", unseen)


def scanned_alphabets(rng):
    scans = [printing.scanned_glyph(letter, font, 14, rng) for font in FONTS for letter in KEYBOARD]
    inks = [binarise(gaussian(scan)) for scan in scans]
    return structural_features(inks), np.array([group_of(ink) for ink in inks])


def standardised(features):
    return evened(features) / evened(features[: len(KEYBOARD)]).std(axis=0)


def recognised(features, groups):
    """For each scan of the alphabet. The first is the training set."""
    letters = np.arange(len(KEYBOARD))
    neighbours = NearestNeighbour(features[letters], letters, groups[letters])
    guesses = neighbours.distances(features, groups).argmin(axis=1)
    return (guesses.reshape(len(FONTS), -1) == letters).mean(axis=1)


def hands():
    with np.load(HANDWRITING) as data:
        images, letters = data["train_images"], data["train_labels"].astype(int)
    for block in np.arange(len(letters)).reshape(-1, len(LETTERS), IN_A_ROW):
        six = block[:, :6].ravel()
        tiles = np.stack([to_tile(255 - image) for image in images[six]])
        yield structural_features(inks_of(tiles)), letters[six]


def one_hand(features, letters):
    learnt = np.arange(len(letters)) % 6 < 3
    known = features[learnt], letters[learnt]
    rules = FuzzyRules.learn(*known, shoulders=pooled_spread(*known))
    is_right = rules.log_strengths(features).argmax(axis=1) == letters
    return is_right[learnt].mean(), is_right[~learnt].mean()
