"""Al-Obaidi and Ibrahim: 141 classes in ten folds, the noise table, and a page."""

import numpy as np
from rapidfuzz.distance import LCSseq

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, REJECTED
from mirqam.core.arabic.forms import joins_next
from mirqam.core.engines.glyph.classifiers import (
    LinearDiscriminant,
    ProbabilisticNetwork,
    pooled_spread,
)
from mirqam.core.engines.glyph.features.moments import rooted, skeleton_moments
from mirqam.core.engines.glyph.segmentation import segmenter
from mirqam.core.engines.glyph.segmentation.strip import remove_specks, wiener
from mirqam.core.engines.letters.engine import LETTERS
from mirqam.core.engines.registry import create_engine
from mirqam.core.image import binarise
from tests import printing
from tests.benchmarks.papers.report import plot, report

SAMPLES, FOLDS, POINTS = 21, 10, 14
SPREADS = (0.05, 0.1, 0.2, 0.4)  # In deviations within a class.
PUBLISHED_SPREAD = 0.87
LEAST_ACTIVATION = 1e-100  # The kernels are narrow, so this is a few deviations away.
NOISE = (0.1, 0.2, 0.3, 0.4, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
PUBLISHED_NOISE = (85, 81, 74, 75, 71, 58, 56, 51, 48, 52)
SIGNS = "+-*/=![].:؟،"
JOINER = "\u200d"


def class_texts():
    """The paper's Table 2. A letter that never joins onwards has each of its shapes twice."""
    texts = []
    for letter in (*LETTERS, "لا"):
        after = JOINER * joins_next(letter[-1])
        texts += [letter, JOINER + letter, JOINER + letter + after, letter + after]
    return [*texts, "ة", JOINER + "ة", "ء", *ARABIC_DIGITS, *SIGNS]


def cleaned(grey, window=3):
    return remove_specks(binarise(wiener(grey, window)), stroke=4)


def learn(hu, classes):
    """A function from Hu moments to classes. The spread is chosen within the training set."""
    scale = pooled_spread(rooted(hu), classes)
    features, held = rooted(hu) / scale, np.arange(len(classes)) % 7 == 0

    def trial(spread):
        network = ProbabilisticNetwork(features[~held], classes[~held], spread)
        return np.mean(network.classify(features[held]) == classes[held])

    network = ProbabilisticNetwork(features, classes, max(SPREADS, key=trial))
    return lambda seen, least=0.0: network.classify(rooted(seen) / scale, least)


def run(plots):
    rng = np.random.default_rng(0)
    texts = class_texts()
    classes = np.repeat(np.arange(len(texts)), SAMPLES)
    fonts = [printing.DEJAVU if text in "+-*/=[]" else printing.NASKH for text in texts]
    scans = [printing.scanned_glyph(texts[n], fonts[n], POINTS, rng) for n in classes]
    hu = skeleton_moments([cleaned(scan) for scan in scans])
    folds = rng.permutation(len(classes)) % FOLDS
    shapes = np.array([texts.index(text) for text in texts])

    def cross_validate(fit, names=shapes):
        guesses = np.zeros_like(classes)
        for fold in range(FOLDS):
            test = folds == fold
            guesses[test] = fit(hu[~test], classes[~test])(hu[test])
        return np.mean(names[guesses] == names[classes])

    def unscaled(features, own):
        return ProbabilisticNetwork(features, own, PUBLISHED_SPREAD).classify

    def discriminant(features, own):
        return LinearDiscriminant(features, own).classify

    every = np.arange(len(texts))
    report(f"PNN, {len(texts)} classes", cross_validate(learn, every), 85.8)
    report(f"PNN, the {len(set(texts))} distinct shapes", cross_validate(learn))
    report("PNN on unscaled moments, spread 0.87", cross_validate(unscaled, every))
    report("PNN on its training samples", np.mean(learn(hu, classes)(hu) == classes), 99.8)
    report("linear discriminant", cross_validate(discriminant, every), 56)
    noise_table(scans, hu, classes, folds == 1, rng, plots)
    read_page(learn(hu, classes), [text.strip(JOINER) for text in texts], rng)


def noise_table(scans, hu, classes, test, rng, plots):
    """The paper leaves it open whether the noise goes on the image or on the moments."""

    def noise(shape, offset):
        return offset * np.clip(rng.standard_normal(shape) / 3, -1, 1)

    def rate(noisy):
        return np.mean(learn(noisy[~test], classes[~test])(noisy[test]) == classes[test])

    def on_images(offset):
        noisy = (np.clip(scan + 255 * noise(scan.shape, offset), 0, 255) for scan in scans)
        return skeleton_moments([cleaned(scan.astype(np.uint8)) for scan in noisy])

    def on_moments(offset):
        noisy = rooted(hu) + noise(hu.shape, offset) * rooted(hu).std(axis=0)
        return np.sign(noisy) * np.abs(noisy) ** np.array([1, 2, 2, 2, 4, 3, 4])

    curves = {"published": PUBLISHED_NOISE}
    for name, damage in (("noise on the image", on_images), ("noise on the moments", on_moments)):
        rates = np.array([rate(damage(offset)) for offset in NOISE])
        report(name, rates, PUBLISHED_NOISE)
        curves[name] = 100 * rates
    plot(plots / "moments-noise.png", NOISE, {"Recognised, %": curves}, "Greatest noise offset")


def read_page(classify, labels, rng):
    page, truths = printing.printed_page(printing.SAMPLE_TEXT.split(), printing.NASKH, POINTS)
    truths = [line for line in truths if line]
    grey = printing.scan(page[: 400 + 100 * len(truths)], 1, rng, turn=0)
    ink, smoother = cleaned(grey), cleaned(grey, window=5)
    labels = [*labels, REJECTED]

    def read_character(place):
        for attempt in (ink, smoother):
            if attempt[place].any():
                label = labels[classify(skeleton_moments([attempt[place]]), LEAST_ACTIVATION)[0]]
                if label != REJECTED:
                    return label
        return REJECTED

    def read_word(rows, left, right):
        spans = segmenter.find_characters(ink[rows, left:right])
        return "".join(read_character((rows, slice(left + a, left + b))) for a, b in spans)

    lines = [slice(top - 4, bottom + 4) for top, bottom in segmenter.find_lines(ink)]
    read = [" ".join(read_word(r, *word) for word in segmenter.find_words(ink[r])) for r in lines]
    report("a page, as published", printing.accuracy(truths, read), 87)
    truth, output = ("".join(text).replace(" ", "") for text in (truths, read))
    report("  its letters found, whatever is added", LCSseq.similarity(truth, output) / len(truth))
    report("  pieces cut, for every 100 letters", len(output) / len(truth))
    engine = create_engine("moments-pnn")
    read = [printing.read_text(engine, grey[rows]) for rows in lines]
    report("the same page, by the engine", printing.accuracy(truths, read))
