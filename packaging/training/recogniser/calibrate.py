"""Fits what goes with the shipped weights: the integer copy, the confidence model, and the PNN's
projection.

`python packaging/train.py recogniser.calibrate DATA`
"""

import argparse
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import nn
from tqdm import tqdm

from mirqam.core.arabic.alphabet import MARKS, bare_letters
from mirqam.core.arabic.language import language_of
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, FOLDED
from mirqam.core.engines.neural.confidence import WEIGHTS_PATH, evidence, words_of
from mirqam.core.engines.neural.decode import Symbol
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.features import PROJECTION_PATH, fit_projection
from mirqam.core.engines.neural.model import MODEL_PATH
from mirqam.core.image import Floats, Grey
from training.integers import write_integer_copy
from training.real_lines import Truth, load_real_lines
from training.recogniser.samples import damaged_real, damaged_rendering, make_strip
from training.synthetic.texts import Texts
from training.synthetic.typesetter import Typesetter

RENDERED_LINES = 600
DAMAGED_SHARE = 0.3  # Of the real lines, which are read once more, damaged.
TYPICAL_LINES = 200
HIDDEN = 12
_SPACE_AT_PUNCTUATION = re.compile(rf"(?<=[^\w{MARKS}]) | (?=\W)")  # Typed in any way.


def calibrate(data: Path) -> None:
    lines = list(_lines(data))
    strips = (make_strip(image, text) for image, text, _ in lines[:: len(lines) // TYPICAL_LINES])
    write_integer_copy(MODEL_PATH, [strip[None] for strip in strips if strip is not None])
    engine = NeuralEngine()
    rows, verdicts, features = [], [], []
    for image, text, truth in tqdm(lines, unit=" lines", mininterval=10):
        frames = engine.model.run(image)
        if frames and (symbols := engine.read_symbols(frames)):
            features.append(frames.features[frames.probabilities[:, BLANK] < 0.999])
            rows.append(evidence(symbols, load_lexicon(language_of(frames.plain_reading)).count))
            verdicts.append(judge(symbols, to_scan(text), truth))
    layers = fit(np.vstack(rows), np.vstack(verdicts))
    WEIGHTS_PATH.write_text(json.dumps(layers) + "\n", encoding="utf-8")
    np.save(PROJECTION_PATH, fit_projection(np.vstack(features)))


def judge(symbols: Sequence[Symbol], scanned: str, truth: Truth) -> Floats:
    """For each symbol, whether it is right and whether its word is. NaN where none can say."""
    read = "".join(symbol.text for symbol in symbols)
    idle = {space.start() for space in _SPACE_AT_PUNCTUATION.finditer(read)}
    scanned = _SPACE_AT_PUNCTUATION.sub("", scanned)
    verdicts = np.full((len(read), 2), np.nan, np.float32)
    if truth is not Truth.LOOSE:
        judged = [i for i in range(len(read)) if i not in idle]
        verdicts[judged, 0] = rightness("".join(read[i] for i in judged), scanned)
    judged = [i for i, char in enumerate(read) if i not in idle and _folded(char)]
    verdicts[judged, 0] = rightness(_folded("".join(read[i] for i in judged)), _folded(scanned))
    # Letters are judged by themselves: the truths' spaces and hamzas are unsound.
    letters = [i for i in judged if bare_letters(read[i])]
    verdicts[letters, 0] = letters_right(_folded(read), _folded(scanned))
    for word in words_of(symbols):
        verdicts[word, 1] = np.min(verdicts[word, 0])
    return verdicts


def letters_right(read: str, truth: str) -> list[bool]:
    """Whether each bare letter is right. Spaces only help to say which word lost a letter."""
    read, truth = ("".join(bare_letters(char) or " " for char in text) for text in (read, truth))
    places = [place for place, char in enumerate(read) if char != " "]
    right = [True] * len(places)
    for edit in Levenshtein.editops(read.replace(" ", ""), truth.replace(" ", "")) if right else ():
        place = edit.src_pos
        if edit.tag == "insert":
            lost = [at for at, char in enumerate(truth) if char != " "][edit.dest_pos]
            begins_word = place < len(right) and truth[lost - 1 : lost] in ("", " ")
            place = place if begins_word else max(place - 1, 0)
        right[place] = False
    return right


def rightness(read: str, truth: str) -> list[bool]:
    """Whether each character read is right. A dropped letter makes its neighbour wrong."""
    right = [True] * len(read)
    for edit in Levenshtein.editops(read, truth) if read else ():
        place = edit.src_pos
        if edit.tag != "insert":
            right[place] = False
        elif truth[edit.dest_pos] not in MARKS:
            begins_word = place < len(read) and read[place - 1 : place] in ("", " ")
            right[place if begins_word else place - 1] = False
    return right


def fit(rows: Floats, verdicts: Floats) -> list[list[list[float]]]:
    torch.manual_seed(0)
    hidden, output = nn.Linear(rows.shape[1], HIDDEN), nn.Linear(HIDDEN, 2)
    model = nn.Sequential(hidden, nn.Tanh(), output)
    inputs, wanted = torch.from_numpy(rows), torch.from_numpy(verdicts)
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.02)
    for rate in np.linspace(0.02, 0, 2500):
        batch = torch.randint(len(rows), (2048,))
        known = ~wanted[batch].isnan()
        scores = model(inputs[batch])[known]
        optimiser.param_groups[0]["lr"] = rate
        optimiser.zero_grad()
        loss = nn.functional.binary_cross_entropy_with_logits(scores, wanted[batch][known])
        torch.autograd.backward(loss)
        optimiser.step()
    layers = (torch.vstack([layer.bias, layer.weight.T]) for layer in (hidden, output))
    return [layer.detach().double().round(decimals=3).tolist() for layer in layers]


def _folded(text: str) -> str:
    return "".join(CLASSES[FOLDED[CLASS_OF[char]]] for char in text).replace("ى", "ي")


def _lines(data: Path) -> Iterator[tuple[Grey, str, Truth]]:
    """The real lines that training set aside, and fresh rendered ones."""
    rng = Random("calibration")
    for line in load_real_lines(data / "lines" / "train", set_aside=True):
        yield line.image, line.text, line.truth
        if rng.random() < DAMAGED_SHARE:
            yield damaged_real(line, rng), line.text, line.truth
    typesetter = Typesetter(Texts(data / "text"), rng)
    for _ in range(RENDERED_LINES):
        (image, *_), text = typesetter.line()
        yield damaged_rendering(image, rng), text, Truth.EXACT


def main() -> None:
    parser = argparse.ArgumentParser(description="Calibrate the shipped recogniser.")
    parser.add_argument("data", type=Path, help="folder holding lines/train and text")
    calibrate(parser.parse_args().data)


if __name__ == "__main__":
    main()
