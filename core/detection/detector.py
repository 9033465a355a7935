"""Runs the network that marks lines, rules and pictures in a colour image."""

from enum import IntEnum
from functools import cache
from itertools import product

import cv2
import numpy as np

from mirqam import resources
from mirqam.core.image import Floats, Pixels
from mirqam.core.inference import Runner

MODEL_PATH = resources.ROOT / "models" / "detector.onnx"
CORE_TOP, CORE_BOTTOM = 0.33, 0.72  # Shares of a line's body. Cores stay apart where lines touch.

# In pixels.
CELL = 2  # The maps have one value for a square of this side.
GRID = 16  # The network takes sides that are multiples of this.
USUAL_REACH = 8.0  # From a core to the edge of its body, where the network's output is 0.
BEST_HEIGHT = 18  # Of a line's body. Heights from 8 to 70 are found.
TILE = 1280  # A larger image is taken in parts of this side, which bounds the network's memory.
TILE_MARGIN = 96  # About as far as the network sees.


class Map(IntEnum):
    """The network's outputs. All but ABOVE and BELOW are log odds: over 0 means yes."""

    CORE = 0
    TURNED_CORE = 1  # Of a line that runs up or down.
    RULE_ACROSS = 2  # Ruling lines, underlines and the edges of shaded panels.
    RULE_DOWN = 3
    LEADER = 4  # Rows of dots or dashes.
    PICTURE = 5  # Photographs, logos and bar codes, with any text that lies on them.
    ABOVE = 6  # On a core, the logarithm of the distance to the body's top, in usual reaches.
    BELOW = 7


class Detector:
    """The detection network, ready to run."""

    def __init__(self) -> None:
        self._runner = Runner(MODEL_PATH.read_bytes())

    def maps(self, image: Pixels) -> Floats:
        """Run the network on an image. Returns each `Map`, with one value for each cell."""
        height, width = image.shape[:2]
        if height * width <= TILE**2:
            return self._tile_maps(image)
        maps = np.empty((len(Map), -(-height // CELL), -(-width // CELL)), np.float32)
        for top, left in product(range(0, height, TILE), range(0, width, TILE)):
            y, x = min(top, TILE_MARGIN), min(left, TILE_MARGIN)
            reach = TILE + TILE_MARGIN
            tile = self._tile_maps(image[top - y : top + reach, left - x : left + reach])
            _tile_at(maps, top, left)[:] = _tile_at(tile, y, x)
        return maps

    def _tile_maps(self, image: Pixels) -> Floats:
        height, width = image.shape[:2]
        whole = cv2.copyMakeBorder(image, 0, -height % GRID, 0, -width % GRID, cv2.BORDER_REPLICATE)
        [packed] = self._runner.run(network_input(np.asarray(whole, np.uint8)), "maps")
        # The network gives the four cells of each of its places as channels.
        _, rows, columns = packed.shape
        maps = np.empty((len(Map), 2 * rows, 2 * columns), np.float32)
        for cell in range(4):
            maps[:, cell // 2 :: 2, cell % 2 :: 2] = packed[cell::4]
        return maps[:, : -(-height // CELL), : -(-width // CELL)]


def _tile_at(maps: Floats, top: int, left: int) -> Floats:
    return maps[:, top // CELL : (top + TILE) // CELL, left // CELL : (left + TILE) // CELL]


def network_input(image: Pixels) -> Floats:
    """Make three planes in which white is 0, so that the network's padding is a blank margin."""
    planes = np.stack(cv2.split(~image) if image.ndim == 3 else [~image] * 3)
    return np.multiply(planes, np.float32(1 / 128), dtype=np.float32)


@cache
def shipped_detector() -> Detector:
    return Detector()
