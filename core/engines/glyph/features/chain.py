"""Albakoor and others' binary pairs and chain coding.

A direction is 0 for east, and counts anticlockwise to 7. A 9 marks a branch or the end of one.
"""

from collections.abc import Sequence
from itertools import groupby

import cv2
import numpy as np

from mirqam.core.engines.glyph.glyph import Table
from mirqam.core.engines.glyph.segmentation.normaliser import thin
from mirqam.core.image import Grey

BRANCH = 9
PAIRS = ((1, 0), (1, 2), (3, 2), (3, 4), (5, 4), (5, 6), (7, 6), (7, 0))
NAMES = (
    *(f"Y{row}{column}" for row in range(1, 10) for column in range(1, 10)),
    *(f"Q{part}" for part in range(1, 5)),
)

_SYMBOLS = {pair: symbol for symbol, pair in enumerate(PAIRS)}
_ORDER = (1, 3, 5, 7, 2, 4, 6, 0)  # Diagonals, then the perpendiculars.
_FIRST_AT_BRANCH = (1, 2, 3, 2, 2, 2, 3, 4)  # By the last direction taken.
_MOVES = ((0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1))
_MOVE_BITS = np.array([[8, 4, 2], [16, 0, 1], [32, 64, 128]], np.float32)
_WAYS = [[way for way in _ORDER if bits >> way & 1] for bits in range(256)]


def chain_code(skeleton: Grey) -> list[int]:
    """The direction of every step along every branch."""
    stride = skeleton.shape[1]
    steps = [down * stride + across for down, across in _MOVES]
    pixels = _in_search_order(skeleton)
    bits = np.asarray(cv2.filter2D(skeleton, -1, _MOVE_BITS, borderType=cv2.BORDER_CONSTANT))
    neighbours = bits.tobytes()
    unseen = set(pixels)
    ends = (pixel for pixel in pixels if len(_WAYS[neighbours[pixel]]) == 1)
    code: list[int] = []
    forks = [*reversed(pixels), next(ends, -1)]
    while unseen:
        here = forks.pop()
        if here not in unseen:
            continue
        while True:
            unseen.remove(here)
            ways = [way for way in _WAYS[neighbours[here]] if here + steps[way] in unseen]
            if not ways:
                break
            way = ways[0]
            if len(ways) > 1:
                way = _choose(ways, code)
                # A pixel in the corner between this one and the next is part of the same stroke.
                corners = [other for other in ways if way % 2 and (other - way) % 8 in (1, 7)]
                unseen.difference_update(here + steps[corner] for corner in corners)
                others = [other for other in ways if other != way and other not in corners]
                forks += [here + steps[other] for other in others]
                code += [BRANCH] * bool(others)
            code.append(way)
            here += steps[way]
        code.append(BRANCH)
    return code


def at_important_points(code: Sequence[int]) -> list[int]:
    """Keep one number for each straight piece, since only its two ends matter."""
    return [number for number, _ in groupby(code)]


def keep_pairs(code: Sequence[int]) -> list[int]:
    """Drop the numbers that form none of the eight pairs."""
    kept: list[int] = []
    index = 0
    while index < len(code):
        pair = tuple(code[index : index + 2])
        if pair in _SYMBOLS:
            kept += pair
            index += 1
        elif pair[0] == BRANCH:
            kept.append(BRANCH)
        index += 1
    return kept


def iteration_matrix(pairs: Sequence[int]) -> Table:
    """Build the paper's matrix. At each symbol, its row gains the counts of all met so far."""
    numbers = iter(pairs)
    symbols = [8 if first == BRANCH else _SYMBOLS[first, next(numbers)] for first in numbers]
    met = np.eye(9)[symbols]
    return np.asarray(met.T @ met.cumsum(axis=0))


def chain_features(bodies: Sequence[Grey]) -> Table:
    """The 81 values of the matrix as shares of the largest, and each quarter's share of ink."""
    rows = np.zeros((len(bodies), len(NAMES)))
    for row, body in zip(rows, bodies, strict=True):
        skeleton = thin(body)
        row[:81] = iteration_matrix(keep_pairs(at_important_points(chain_code(skeleton)))).ravel()
        row[81:] = np.bincount(_quarters(skeleton, *np.nonzero(skeleton)), minlength=4)
    rows[:, :81] /= np.maximum(rows[:, :81].max(axis=1, keepdims=True), 1)
    rows[:, 81:] /= np.maximum(rows[:, 81:].sum(axis=1, keepdims=True), 1)
    return rows


def _choose(ways: list[int], code: list[int]) -> int:
    if len(ways) == 2 and (ways[0] - ways[1]) % 8 in (1, 7):
        return ways[0]
    first = _ORDER.index(_FIRST_AT_BRANCH[code[-1]]) if code and code[-1] != BRANCH else 0
    return min(ways, key=lambda way: (_ORDER.index(way) - first) % 8)


def _in_search_order(skeleton: Grey) -> list[int]:
    """List a skeleton's pixels by quarters from the top right, and down the columns of each."""
    ys, xs = np.nonzero(skeleton)
    order = np.lexsort((ys, -xs, _quarters(skeleton, ys, xs)))
    return list((ys * skeleton.shape[1] + xs)[order].tolist())


def _quarters(skeleton: Grey, ys: np.ndarray, xs: np.ndarray) -> np.ndarray:
    height, width = skeleton.shape
    return np.asarray(2 * (2 * ys >= height) + (2 * xs < width - 1))
