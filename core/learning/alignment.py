"""Lays a known text along the network's frames."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mirqam.core.arabic.order import MIRRORED, scan_order
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, FOLDED
from mirqam.core.image import Floats, Ints

# A sign outside the alphabet may cover any frames, at this probability each.
UNKNOWN_SIGN = 0.05
FLOOR = 1e-6


@dataclass(frozen=True)
class Alignment:
    """Characters here are in scan order."""

    text: str
    sources: list[int]  # Each character's index in the logical text.
    owners: Ints  # For each frame, the character that it shows, or -1 between characters.

    def frames_of(self, index: int) -> Ints:
        return np.flatnonzero(self.owners == index)


def align(probabilities: Floats, logical: str, exact: bool) -> Alignment | None:
    """None if the text is too long to fit the frames."""
    order = scan_order(logical)
    text = "".join(logical[i].translate(MIRRORED) if ltr else logical[i] for i, ltr in order)
    emissions = np.empty((len(probabilities), 2 * len(text) + 1), np.float32)
    emissions[:, ::2] = chance_of(probabilities, BLANK, exact)[:, None]
    for index, char in enumerate(text):
        known = char in CLASS_OF
        chances = chance_of(probabilities, CLASS_OF[char], exact) if known else UNKNOWN_SIGN
        emissions[:, 2 * index + 1] = chances
    states = _best_path(np.log(emissions + FLOOR), text)
    if states is None:
        return None
    return Alignment(text, [i for i, _ in order], np.where(states % 2, states // 2, -1))


def stands_for(label: int, exact: bool) -> Ints:
    """The classes that a transcriber may have meant by this one."""
    is_mark = label != BLANK and FOLDED[label] == BLANK
    return np.array([label]) if exact or is_mark else np.flatnonzero(FOLDED[label] == FOLDED)


def chance_of(probabilities: Floats, label: int, exact: bool) -> Floats:
    return np.asarray(probabilities[:, stands_for(label, exact)].sum(axis=1), np.float32)


def _best_path(scores: Floats, text: Sequence[str]) -> Ints | None:
    """Viterbi over the CTC states: blank, first character, blank, second character…"""
    frames, states = scores.shape
    no_skip = np.full(states, -np.inf)
    no_skip[[2 * i + 1 for i in range(1, len(text)) if text[i] != text[i - 1]]] = 0
    best = np.full(states + 2, -np.inf)
    best[2] = 0
    steps = np.empty((frames, states), np.int8)
    for frame in range(frames):
        ways = np.stack([best[2:], best[1:-1], best[:-2] + no_skip])
        steps[frame] = ways.argmax(axis=0)
        best[2:] = ways.max(axis=0) + scores[frame]
    state = states - 1 - int(best[-2] > best[-1])
    if not np.isfinite(best[2 + state]):
        return None
    path = np.empty(frames, np.int64)
    for frame in reversed(range(frames)):
        path[frame] = state
        state -= int(steps[frame, state])
    return path
