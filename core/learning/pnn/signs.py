"""Finds signs that are no class of the network, by their likeness to the samples of them."""

from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.image import Floats, Ints

EDGE_COSINE = 0.6  # A sign ends where its frames are less like it than this.
SURE_READING = 0.9
RIVAL_PENALTY = 8
MOST_SPILL = 4  # Frames.


class KnownSign(NamedTuple):
    label: int
    patterns: Ints
    width: int  # In frames.


def place_signs(probabilities: Floats, cosines: Floats, signs: list[KnownSign]) -> None:
    """Write taught signs into `probabilities`, in place of what was read where they are found.

    `cosines` is frames × patterns.
    """
    found = []
    for sign in signs:
        own = cosines[:, sign.patterns].max(axis=1)
        # Where some other pattern is nearer, that counts against the sign.
        likeness = own - RIVAL_PENALTY * (cosines.max(axis=1) - own)
        margins = _margins(likeness, probabilities.max(axis=1), sign.width)
        for start in np.flatnonzero(margins > 0).tolist():
            extent = _inside_spaces(probabilities, *_extent(likeness, start, sign.width))
            found.append((margins[start], *extent, sign.label))
    taken = np.zeros(len(probabilities), bool)
    for margin, start, end, label in sorted(found, reverse=True):
        if not taken[max(start - 1, 0) : end + 1].any():
            taken[start:end] = True
            _put(probabilities[start:end], label, min(0.999, 0.7 + 3 * margin))


def _margins(likeness: Floats, sureness: Floats, width: int) -> Floats:
    """For each stretch of frames, by how much its likeness to the sign exceeds what is needed.

    A narrow sign needs more, and so does a stretch that the network read surely.
    """

    def means(values: Floats) -> Floats:
        return np.convolve(values, np.full(width, 1 / width, np.float32))[width - 1 : len(values)]

    is_sure = means((sureness < SURE_READING).astype(np.float32)) == 0
    needed = np.minimum(0.55 + 0.3 / width**0.5 + 0.12 * is_sure, 0.76)
    return np.asarray(means(likeness) - needed, np.float32)


def _extent(likeness: Floats, start: int, width: int) -> tuple[int, int]:
    """The frames that a sign covers here, which may be a few more or fewer than in its sample."""
    slack = width // 3
    first = max(start - slack, 0)
    near = likeness[first : start + width + slack]
    alike = np.flatnonzero(near >= min(EDGE_COSINE, near.max()))
    return first + int(alike[0]), first + int(alike[-1]) + 1


def _inside_spaces(probabilities: Floats, start: int, end: int) -> tuple[int, int]:
    """Trim a sign's frames to the spaces beside it: likeness spills into the next word."""
    spill = min(MOST_SPILL, (end - start - 1) // 2)
    spaces = np.flatnonzero(probabilities[start:end, SPACE] > 0.5) + start
    first = spaces[spaces < start + spill].min(initial=end)
    last = spaces[spaces >= end - spill].max(initial=-1)
    return int(first) if first < end else start, int(last) + 1 if last >= 0 else end


def _put(stretch: Floats, label: int, chance: float) -> None:
    """Overwrite a stretch of frames with a sign, keeping only the spaces at its edges."""
    edge = min(2, (len(stretch) - 1) // 2)
    spaces = stretch[:, SPACE].copy()
    spaces[edge : len(stretch) - edge] = 0
    stretch[:] = 0
    stretch[:, SPACE], stretch[:, BLANK] = spaces, 1 - spaces
    stretch[len(stretch) // 2, [label, BLANK]] = chance, 1 - chance
