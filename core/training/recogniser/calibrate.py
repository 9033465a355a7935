"""Fits what goes with a set of weights: the confidence model, and the PNN's projection."""

import json
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from tqdm import tqdm

from mirqam.core.arabic.alphabet import MARKS
from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, FOLDED
from mirqam.core.engines.neural.confidence import WEIGHTS_PATH, evidence
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.features import PROJECTION_PATH, fit_projection
from mirqam.core.image import Grey
from mirqam.core.training.real_lines import Truth, load_real_lines
from mirqam.core.training.recogniser.samples import damaged_rendering
from mirqam.core.training.synthetic.texts import Texts
from mirqam.core.training.synthetic.typesetter import Typesetter

RENDERED_LINES = 700


def calibrate(data: Path) -> None:
    engine = NeuralEngine()
    rows, right, features = [], [], []
    for image, truth, exact in tqdm(_lines(data), unit=" lines"):
        frames = engine.model.run(image)
        if frames and (symbols := engine.read_symbols(frames)):
            features.append(frames.features[frames.probabilities[:, BLANK] < 0.999])
            # An inexact truth cannot say whether a vowel mark is right.
            judged = [i for i, symbol in enumerate(symbols) if exact or symbol.text not in MARKS]
            read = "".join(symbols[i].text for i in judged)
            rows.append(evidence(symbols)[judged])
            right += rightness(*(t if exact else _folded(t) for t in (read, to_scan(truth))))
    weights = _logistic_regression(np.vstack(rows), np.array(right))
    WEIGHTS_PATH.write_text(json.dumps(weights.round(4).tolist()) + "\n", encoding="utf-8")
    np.save(PROJECTION_PATH, fit_projection(np.vstack(features)))


def rightness(read: str, truth: str) -> list[bool]:
    """For each character read. A dropped one, unless a mark, makes the one before it wrong."""
    right = [True] * len(read)
    for edit in Levenshtein.editops(read, truth) if read else ():
        if edit.tag != "insert":
            right[edit.src_pos] = False
        elif truth[edit.dest_pos] not in MARKS:
            right[max(edit.src_pos - 1, 0)] = False
    return right


def _folded(text: str) -> str:
    return "".join(CLASSES[FOLDED[CLASS_OF[char]]] for char in text)


def _lines(data: Path) -> Iterator[tuple[Grey, str, bool]]:
    """The real lines that training set aside, and fresh rendered ones."""
    for line in load_real_lines(data / "lines" / "train", set_aside=True):
        yield line.image, line.text, line.truth is Truth.EXACT
    rng = Random("calibration")
    typesetter = Typesetter(Texts(data / "text"), rng)
    for _ in range(RENDERED_LINES):
        (image, _), text = typesetter.line()
        yield damaged_rendering(image, rng), text, True


def _logistic_regression(
    rows: NDArray[np.float64], right: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """Newton's method, with a slight pull towards zero."""
    weights = np.zeros(rows.shape[1])
    for _ in range(25):
        chances = 1 / (1 + np.exp(-rows @ weights))
        curvature = (rows.T * (chances * (1 - chances))) @ rows + np.eye(len(weights))
        weights += np.linalg.solve(curvature, rows.T @ (right - chances) - weights)
    return weights
