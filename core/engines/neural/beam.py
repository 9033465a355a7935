"""The likeliest readings of a stretch of frames, by CTC prefix beam search."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.classes import BLANK, MARK_CLASSES, SPACE
from mirqam.core.image import Floats

BEAM_WIDTH = 10
LEAST_FRAME_PROBABILITY = 0.001
LEAST_SHARE_OF_BEST = 0.0005

Choices = list[tuple[int, float]]


class Reading(NamedTuple):
    labels: tuple[int, ...]
    frames: tuple[int, ...]  # Where each label begins, on the likeliest path.
    probability: float  # Summed over all paths.


@dataclass(slots=True)
class _Prefix:
    frames: tuple[int, ...]
    strongest: float  # The likeliest single way into it, whose `frames` it keeps.
    total: float = 0.0
    ending_in_label: float = 0.0


Beam = dict[tuple[int, ...], _Prefix]


def search(probabilities: Floats) -> list[Reading]:
    """The readings of the frames between two spaces, best first, each ending with its space.

    Vowel marks count as blanks, or their combinations would fill the beam.
    """
    beam: Beam = {(SPACE,): _Prefix((), 1.0, 1.0)}  # More space at the start is part of that one.
    for frame, options in enumerate([*_choices(probabilities), [(SPACE, 1.0)]]):
        if len(options) == 1 and options[0][0] == BLANK:  # Most frames.
            for prefix in beam.values():
                prefix.ending_in_label = 0.0
        else:
            beam = _advance(beam, options, frame)
    return [Reading(labels[1:], prefix.frames, prefix.total) for labels, prefix in _ranked(beam)]


def _choices(probabilities: Floats) -> list[Choices]:
    bare = probabilities.copy()
    bare[:, BLANK] += bare[:, MARK_CLASSES].sum(axis=1)
    bare[:, MARK_CLASSES] = 0
    choices: list[Choices] = [[] for _ in bare]
    frames, labels = np.nonzero(bare > LEAST_FRAME_PROBABILITY)
    values = bare[frames, labels].tolist()
    for frame, label, value in zip(frames.tolist(), labels.tolist(), values, strict=True):
        choices[frame].append((label, value))
    return choices


def _advance(beam: Beam, options: Choices, frame: int) -> Beam:
    following: Beam = {}

    def reach(labels: tuple[int, ...], frames: tuple[int, ...], chance: float, label: int) -> None:
        prefix = following.get(labels)
        if prefix is None:
            prefix = following[labels] = _Prefix(frames, chance)
        elif chance > prefix.strongest:
            prefix.strongest, prefix.frames = chance, frames
        prefix.total += chance
        if label != BLANK:
            prefix.ending_in_label += chance

    least = LEAST_SHARE_OF_BEST * max(prefix.total for prefix in beam.values())
    for labels, prefix in beam.items():
        total, last = prefix.total, labels[-1]
        for label, chance in options:
            if total * chance < least:
                continue
            # A label repeats only after a blank; two spaces in a row are one space.
            if label == BLANK or label == last == SPACE:
                held = total
            else:
                held = prefix.ending_in_label if label == last else 0.0
            if held:
                reach(labels, prefix.frames, held * chance, label)
            if (fresh := (total - held) * chance) > least:
                reach((*labels, label), (*prefix.frames, frame), fresh, label)
    return dict(_ranked(following)[:BEAM_WIDTH]) if len(following) > BEAM_WIDTH else following


def _ranked(beam: Beam) -> list[tuple[tuple[int, ...], _Prefix]]:
    return sorted(beam.items(), key=lambda item: item[1].total, reverse=True)
