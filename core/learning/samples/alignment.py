"""Aligns a known text with the network's frames, by CTC."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, MARKS, by_shape
from mirqam.core.arabic.order import DIRECTION_MARKS, in_order, scan_order
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, FOLDED
from mirqam.core.image import Floats, Ints

# A sign outside the alphabet may cover any frames, at this probability each.
UNKNOWN_SIGN = 0.05
LABEL_OF = CLASS_OF | dict.fromkeys(DIRECTION_MARKS, BLANK)
FLOOR = 1e-7
_NEVER_TYPED_LOOSELY = {CLASS_OF[char] for char in MARKS + ARABIC_DIGITS + "﴿﴾"}


@dataclass(frozen=True)
class Alignment:
    """Which frames show which characters of a text. Characters here are in scan order."""

    text: str
    sources: list[int]  # Each character's index in the logical text.
    owners: Ints  # For each frame, the character that it shows, or -1 between characters.
    emissions: Floats  # Frames × CTC states: blank, first character, blank, second character…

    def frames_of(self, index: int) -> Ints:
        return np.flatnonzero(self.owners == index)

    def occupancy(self) -> Floats:
        """The chance of being in each state at each frame, over all alignments, not just one."""
        forward = _arrivals(self.emissions, self.text)
        backward = _arrivals(self.emissions[::-1, ::-1], self.text[::-1])[::-1, ::-1]
        chances = forward * self.emissions * backward
        return np.asarray(chances / (chances.sum(axis=1, keepdims=True) + 1e-300), np.float32)


def align(probabilities: Floats, logical: str, exact: bool) -> Alignment | None:
    """The best alignment of a text with the frames. None if it is too long to fit."""
    order = scan_order(logical)
    text = in_order(by_shape(logical), order)
    emissions = np.empty((len(probabilities), 2 * len(text) + 1), np.float32)
    emissions[:, ::2] = chance_of(probabilities, BLANK, exact)[:, None]
    for index, char in enumerate(text):
        known = char in LABEL_OF
        chances = chance_of(probabilities, LABEL_OF[char], exact) if known else UNKNOWN_SIGN
        emissions[:, 2 * index + 1] = chances
    emissions += FLOOR
    states = _best_path(np.log(emissions), text)
    if states is None:
        return None
    owners = np.where(states % 2, states // 2, -1)
    return Alignment(text, [i for i, _ in order], owners, emissions)


@cache
def stands_for(label: int, exact: bool) -> Ints:
    """The classes that a transcriber may have meant by this one."""
    if exact or label in _NEVER_TYPED_LOOSELY:
        return np.array([label])
    return np.flatnonzero(FOLDED[label] == FOLDED)


def chance_of(probabilities: Floats, label: int, exact: bool) -> Floats:
    return np.asarray(probabilities[:, stands_for(label, exact)].sum(axis=1), np.float32)


def _may_skip(text: Sequence[str]) -> NDArray[np.bool_]:
    """The states that can be reached without passing the blank before them."""
    allowed = np.zeros(2 * len(text) + 1, bool)
    allowed[3::2] = [this != previous for previous, this in pairwise(text)]
    return allowed


def _arrivals(emissions: Floats, text: Sequence[str]) -> NDArray[np.float64]:
    """The weight of all the paths that lead into each state at each frame."""
    arrivals = np.empty(emissions.shape)
    skip, weights = _may_skip(text).astype(float), np.zeros(emissions.shape[1] + 2)
    weights[2] = 1
    for frame, emitted in enumerate(emissions):
        arrivals[frame] = weights[2:] + weights[1:-1] + weights[:-2] * skip
        weights[2:] = arrivals[frame] * emitted
        weights /= weights.sum()
    return arrivals


def _best_path(scores: Floats, text: Sequence[str]) -> Ints | None:
    """Viterbi over the CTC states."""
    frames, states = scores.shape
    skip_cost = np.where(_may_skip(text), 0, -np.inf)
    best = np.full((frames + 1, states + 2), -np.inf)
    best[0, 2] = 0
    for frame, (before, now) in enumerate(pairwise(best)):
        np.maximum(before[2:], before[1:-1], out=now[2:])
        np.maximum(now[2:], before[:-2] + skip_cost, out=now[2:])
        now[2:] += scores[frame]
    state = states - 1 - int(best[-1, -2] > best[-1, -1])
    if not np.isfinite(best[-1, 2 + state]):
        return None
    path = np.empty(frames, np.int64)
    for frame in reversed(range(frames)):
        path[frame] = state
        skipping, stepping, staying = best[frame, state : state + 3].tolist()
        ways = [staying, stepping, skipping + skip_cost[state]]
        state -= ways.index(max(ways))
    return path
