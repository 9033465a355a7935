"""The likeliest readings of a stretch of frames, by CTC prefix beam search."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.image import Floats

BEAM_WIDTH = 10
LEAST_FRAME_PROBABILITY = 0.001
LEAST_SHARE_OF_BEST = 0.0005
SURE_SPACE = 0.995

Choices = list[tuple[int, float]]


class Reading(NamedTuple):
    labels: tuple[int, ...]
    frames: tuple[int, ...]  # Where each label begins, on the likeliest path.
    probability: float  # Summed over all paths.


class _Prefix:
    __slots__ = ("ending_in_blank", "ending_in_label", "frames", "strongest")

    def __init__(self) -> None:
        self.ending_in_blank = self.ending_in_label = self.strongest = 0.0
        self.frames: tuple[int, ...] = ()

    @property
    def total(self) -> float:
        return self.ending_in_blank + self.ending_in_label


def word_readings(probabilities: Floats) -> Iterator[list[Reading]]:
    """The rival readings of each stretch, best first. A stretch ends with a sure space."""
    choices = _choices(probabilities)
    likely = probabilities[:, SPACE]
    # A space often falls between two frames, and is sure although neither frame is.
    sure = 1 - (1 - likely[:-1]) * (1 - likely[1:]) > SURE_SPACE
    ends = np.flatnonzero(sure[:-1] & ~sure[1:]) + 1
    for start, end in zip([0, *ends.tolist()], [*ends.tolist(), len(choices)], strict=True):
        yield _search(choices[start:end], start)


def _choices(probabilities: Floats) -> list[Choices]:
    choices: list[Choices] = [[] for _ in probabilities]
    frames, labels = np.nonzero(probabilities > LEAST_FRAME_PROBABILITY)
    values = probabilities[frames, labels].tolist()
    for frame, label, value in zip(frames.tolist(), labels.tolist(), values, strict=True):
        choices[frame].append((label, value))
    return choices


def _search(choices: Sequence[Choices], first_frame: int) -> list[Reading]:
    beam: dict[tuple[int, ...], _Prefix] = {(): _Prefix()}
    beam[()].ending_in_blank = 1.0
    for frame, options in enumerate(choices, start=first_frame):
        beam = _prune(_advance(beam, options, frame))
    return [Reading(labels, prefix.frames, prefix.total) for labels, prefix in beam.items()]


def _advance(
    beam: dict[tuple[int, ...], _Prefix], options: Choices, frame: int
) -> dict[tuple[int, ...], _Prefix]:
    following: dict[tuple[int, ...], _Prefix] = {}

    def reach(labels: tuple[int, ...], frames: tuple[int, ...], probability: float) -> _Prefix:
        prefix = following.get(labels) or following.setdefault(labels, _Prefix())
        if probability >= prefix.strongest:
            prefix.strongest, prefix.frames = probability, frames
        return prefix

    for labels, prefix in beam.items():
        total, last = prefix.total, labels[-1] if labels else BLANK
        for label, chance in options:
            if label == BLANK:
                reach(labels, prefix.frames, total * chance).ending_in_blank += total * chance
                continue
            # A label repeats only after a blank; two spaces in a row are one space.
            held = 0.0 if label != last else total if label == SPACE else prefix.ending_in_label
            if held:
                reach(labels, prefix.frames, held * chance).ending_in_label += held * chance
            if (fresh := (total - held) * chance) > 0:
                reach((*labels, label), (*prefix.frames, frame), fresh).ending_in_label += fresh
    return following


def _prune(beam: dict[tuple[int, ...], _Prefix]) -> dict[tuple[int, ...], _Prefix]:
    if len(beam) == 1:
        return beam
    ranked = sorted(beam.items(), key=lambda item: item[1].total, reverse=True)[:BEAM_WIDTH]
    least = ranked[0][1].total * LEAST_SHARE_OF_BEST
    return {labels: prefix for labels, prefix in ranked if prefix.total >= least}
