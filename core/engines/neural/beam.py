"""The likeliest readings of a stretch of frames: its best path, or a CTC prefix beam search.

Vowel marks count as blanks here, or their combinations would fill the beam.
"""

from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.classes import BLANK, MARK_CLASSES, SPACE
from mirqam.core.image import Floats, Ints

BEAM_WIDTH = 8
LEAST_FRAME_PROBABILITY = 0.002
LEAST_SHARE_OF_BEST = 0.002
NEGLIGIBLE = 1e-50
RESCALE_FROM = 20  # Frames. So few cannot make a probability too small for a float.

Labels = tuple[int, ...]
Choices = list[tuple[int, float]]
# For each prefix: its probability, the part of that which ends in its last label, and the
# probability and frames of the likeliest single way into it. Plain tuples, for speed.
Beam = dict[Labels, tuple[float, float, float, Labels]]


class Hypothesis(NamedTuple):
    labels: Labels
    frames: Labels  # Where each label begins, on the likeliest path.
    probability: float  # Summed over all paths.


def without_marks(probabilities: Floats) -> Floats:
    bare = probabilities.copy()
    bare[:, BLANK] += bare[:, MARK_CLASSES].sum(axis=1)
    bare[:, MARK_CLASSES] = 0
    return bare


def path_doubts(bare: Floats, path: Ints) -> Floats:
    """For each frame, about the chance that it makes the line read otherwise than `path` does."""
    frames, padded = np.arange(len(path)), np.concatenate([[SPACE], path, [SPACE]])
    before, after, other = padded[:-2], padded[2:], 1 - bare[frames, path]
    # Where a label begins or ends, it may do so a frame sooner or later and read the same.
    at_edge = (before != after) & ((path == BLANK) | (path == before) | (path == after))
    blank = bare[:, BLANK] * ((before != BLANK) & (after != BLANK))
    doubts = np.where(at_edge, 1 - bare[frames, before] - bare[frames, after] - blank, other)
    doubts[1:] += other[1:] * other[:-1]  # But not if two neighbours both give way.
    return doubts


def search(bare: Floats) -> list[Hypothesis]:
    """The readings of the frames between two spaces, best first, each ending with its space."""
    beam: Beam = {(SPACE,): (1.0, 0.0, 1.0, ())}  # More space at the start is part of that one.
    after_blank = False
    for frame, options in enumerate([*_choices(bare), [(SPACE, 1.0)]]):
        if len(options) == 1 and options[0][0] == BLANK:  # Most frames.
            after_blank = True
        else:
            beam, after_blank = _advance(beam, options, frame, after_blank), False
            beam = _kept_above_zero(beam) if frame > RESCALE_FROM else beam
    return [
        Hypothesis(labels[1:], frames, total) for labels, (total, _, _, frames) in _ranked(beam)
    ]


def _choices(bare: Floats) -> list[Choices]:
    choices: list[Choices] = [[] for _ in range(len(bare))]
    frames, labels = np.nonzero(bare > LEAST_FRAME_PROBABILITY)
    values = bare[frames, labels].tolist()
    for frame, label, value in zip(frames.tolist(), labels.tolist(), values, strict=True):
        choices[frame].append((label, value))
    return choices


def _advance(beam: Beam, options: Choices, frame: int, after_blank: bool) -> Beam:
    following: Beam = {}
    least = LEAST_SHARE_OF_BEST * max(beam.values())[0]
    for labels, (total, in_label, _, frames) in beam.items():
        last = labels[-1]
        for label, chance in options:
            if (whole := total * chance) < least:
                continue
            if label == BLANK:
                _reach(following, labels, frames, whole, 0.0)
                continue
            # A label repeats only after a blank; two spaces in a row are one space.
            if label == last and (label == SPACE or not after_blank):
                held = whole if label == SPACE else in_label * chance
                _reach(following, labels, frames, held, held)
                whole -= held
            if whole >= least:
                _reach(following, (*labels, label), (*frames, frame), whole, whole)
    return dict(_ranked(following)[:BEAM_WIDTH]) if len(following) > BEAM_WIDTH else following


def _kept_above_zero(beam: Beam) -> Beam:
    """Scales up probabilities that a long run of doubtful frames would round to zero."""
    if max(beam.values())[0] > NEGLIGIBLE**2:
        return beam
    return {
        labels: (total / NEGLIGIBLE, in_label / NEGLIGIBLE, best / NEGLIGIBLE, frames)
        for labels, (total, in_label, best, frames) in beam.items()
    }


def _reach(beam: Beam, labels: Labels, frames: Labels, chance: float, in_label: float) -> None:
    if known := beam.get(labels):
        strongest = known[2:] if known[2] >= chance else (chance, frames)
        beam[labels] = known[0] + chance, known[1] + in_label, *strongest
    else:
        beam[labels] = chance, in_label, chance, frames


def _ranked(beam: Beam) -> list[tuple[Labels, tuple[float, float, float, Labels]]]:
    return sorted(beam.items(), key=lambda item: item[1][0], reverse=True)
