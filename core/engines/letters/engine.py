"""Reads a row of separate handwritten letters."""

from collections.abc import Callable

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.letters.tile import LETTERS, to_tile
from mirqam.core.engines.letters.worksheet import find_letters, lift_writing
from mirqam.core.geometry import Box
from mirqam.core.image import Floats, Grey
from mirqam.core.inference import Runner, softmax
from mirqam.core.page import Alternative, Char

_SPACE = 1.6  # Of the usual step from letter to letter: an empty box makes it 2.
MODEL_PATH = resources.ROOT / "models" / "letters.onnx"


class LettersEngine:
    def __init__(self, classify: Callable[[Floats], Table]) -> None:
        self._classify = classify

    def read_line(self, image: Grey) -> tuple[Char, ...]:
        if not image.size:
            return ()
        sheet = lift_writing(image)
        boxes = find_letters(sheet)
        if not boxes:
            return ()
        written = cv2.dilate(sheet.writing, np.ones((3, 3), np.uint8))
        paper = np.uint8(np.median(image[sheet.writing == 0]))
        ink = np.where(written > 0, paper - np.minimum(image, paper), np.uint8(0))
        tiles = np.stack([to_tile(ink[box.grown(1).slices]) for box in boxes])
        steps = -np.diff([box.centre[0] for box in boxes])
        chars: list[Char] = []
        for index, (box, odds) in enumerate(zip(boxes, self._classify(tiles), strict=True)):
            if index and steps[index - 1] > _SPACE * np.quantile(steps, 0.4, method="lower"):
                chars.append(Char(" ", box._replace(left=box.right, right=boxes[index - 1].left)))
            chars.append(_char(box, odds))
        return tuple(chars)


def _char(box: Box, odds: Table) -> Char:
    best, *others = (Alternative(LETTERS[i], float(odds[i])) for i in np.argsort(-odds)[:4])
    likely = tuple(other for other in others if other.probability > 0.005)
    return Char(best.text, box, best.probability, likely)


class LetterNetwork:
    def __init__(self) -> None:
        self._runner = Runner(MODEL_PATH.read_bytes())

    def __call__(self, tiles: Floats) -> Table:
        """For each tile, the probability of each letter."""
        [scores] = self._runner.run_batch(tiles[:, None], "scores")
        return softmax(scores.reshape(len(tiles), -1)).astype(float)
