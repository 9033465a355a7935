"""Finds the likeliest readings of each stretch between spaces, and their vowel marks.

Vowel marks count as blanks here, or their combinations would fill the beam.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.alphabet import MARKS
from mirqam.core.engines.neural.classes import BLANK, MARK_CLASSES, SPACE
from mirqam.core.engines.neural.model import LineModel, NetworkOutput
from mirqam.core.engines.neural.strip import Window
from mirqam.core.image import Floats, Ints

BEAM_WIDTH = 8  # Readings.

# Probabilities.
LEAST_FRAME_PROBABILITY = 0.002
LEAST_SHARE_OF_BEST = 0.002
NEGLIGIBLE = 1e-50
SURE_SPACE = 0.995
CLEAR = 0.98  # A best path as likely as this is taken without a search: no rival could win.
LEAST_MARK, PRINTED_FROM = 0.02, 0.45  # For a vowel mark to be offered, and to be written.

# In frames.
RESCALE_FROM = 20  # So few cannot make a probability too small for a float.
CONTEXT = 8  # On each side of a stretch, that a further look takes in.

# A letter has at most one of these: the short vowels, their nunations, and sukun.
_EXCLUSIVE = "\u064b\u064c\u064d\u064e\u064f\u0650\u0652"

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
    """Add the vowel marks' probabilities to the blank's."""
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
    """Beam search over the frames between two spaces. Best first, each with its last space."""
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
    frames, labels = np.divmod(np.flatnonzero(bare > LEAST_FRAME_PROBABILITY), bare.shape[1])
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
    """Scale up probabilities that a long run of doubtful frames would round to zero."""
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


class Framing(NamedTuple):
    """Another way to frame a line, for the stretches whose best reading is less than `sure`."""

    above: float
    below: float
    wider: float
    sure: float

    def of(self, window: Window) -> Window:
        return window.varied(self.above, self.below, self.wider)


# Most misreadings are narrow letters that found no frame of their own, so both are wider.
FRAMINGS = (Framing(0, 0, 1.3, sure=0.9), Framing(0.05, 0.05, 1.12, sure=0.6))


class Look(NamedTuple):
    """What one run of the network read in a stretch."""

    length: int  # In frames.
    readings: dict[Labels, Hypothesis]
    marks: Floats | None  # Each vowel mark's probability at each frame, if any may be there.


@dataclass(eq=False)
class Stretch:
    """The frames between two sure spaces, with the readings of each look at them."""

    start: int
    end: int  # The frame of its space.
    looks: list[Look]

    def rivals(self) -> list[tuple[Labels, float]]:
        """Each reading with its mean probability over the looks, best first."""
        means: dict[Labels, float] = {}
        for look in self.looks:
            for labels, _, probability in look.readings.values():
                means[labels] = means.get(labels, 0) + probability / len(self.looks)
        return sorted(means.items(), key=lambda rival: -rival[1])

    def least_chance(self, readings: list[Labels]) -> float:
        """The probability of any of these readings, in the look that likes them least."""
        looks = (look.readings for look in self.looks)
        return min(sum(seen[one].probability for one in readings if one in seen) for seen in looks)

    def frames_of(self, labels: Labels) -> list[int]:
        """Where each label begins, in the frames of the line's first look."""
        look = next(look for look in self.looks if labels in look.readings)
        scale = (self.end - self.start) / max(look.length, 1)
        return [self.start + int((frame + 0.5) * scale) for frame in look.readings[labels].frames]

    def sureness_of_marks(self) -> float:
        """How sure the least sure vowel mark is. 0.75 means that it is as likely there as not."""
        marks = self.looks[-1].marks
        return 1 if marks is None else 0.75 + float(np.abs(marks - 0.5).min())


class _Looker:
    """Reads stretches of one run of frames. What they share is worked out for all at once."""

    def __init__(self, probabilities: Floats, spaces: list[int]) -> None:
        self._marks, self._bare = probabilities[:, MARK_CLASSES], without_marks(probabilities)
        self._likeliest_marks: list[float] = self._marks.max(axis=1).tolist()
        path = np.append(self._bare.argmax(axis=1), SPACE)
        path[spaces] = SPACE
        self._doubts: list[float] = path_doubts(self._bare, path[:-1]).tolist()
        begins = path != BLANK
        begins[1:] &= path[1:] != path[:-1]
        self._begins: list[int] = np.flatnonzero(begins).tolist()
        self._labels: list[int] = path[begins].tolist()

    def look(self, start: int, end: int) -> Look:
        clear = self._clear_reading(start, end)
        readings = [clear] if clear else search(self._bare[start:end])
        marked = max(self._likeliest_marks[start:end], default=0) >= LEAST_MARK
        marks = self._marks[start:end] if marked else None
        return Look(max(end - start, 0), {reading.labels: reading for reading in readings}, marks)

    def _clear_reading(self, start: int, end: int) -> Hypothesis | None:
        chance = 1 - sum(self._doubts[start:end])
        own = slice(bisect_left(self._begins, start), bisect_right(self._begins, end))
        labels = tuple(self._labels[own])
        if chance < CLEAR or len(labels) < 2 or SPACE in labels[:-1]:
            return None
        return Hypothesis(labels, tuple(frame - start for frame in self._begins[own]), chance)


def stretches_of(probabilities: Floats) -> list[Stretch]:
    """Split a line's frames at its sure spaces, and read each stretch."""
    likely = probabilities[:, SPACE]
    # A space often falls between two frames, and is sure although neither frame is.
    sure = 1 - (1 - likely[:-1]) * (1 - likely[1:]) > SURE_SPACE
    firsts = np.flatnonzero(sure & ~np.append(False, sure[:-1]))
    ends = [*(firsts + (likely[firsts + 1] > likely[firsts])).tolist(), len(probabilities)]
    looker, spans = _Looker(probabilities, ends), zip([-1, *ends], ends, strict=False)
    return [Stretch(before + 1, end, [looker.look(before + 1, end)]) for before, end in spans]


def look_again(
    model: LineModel,
    frames: NetworkOutput,
    revise: Callable[[NetworkOutput], Floats],
    stretches: list[Stretch],
    framing: Framing,
) -> None:
    """Run the network on these stretches in another framing, and add that look to each."""
    window = framing.of(frames.window)

    def moved(frame: int) -> int:
        return int(window.frame_at(frames.window.x_at(frame + 0.5)))

    spans = [(moved(stretch.start - 1), moved(stretch.end)) for stretch in stretches]
    wanted = np.zeros(window.frame_count, bool)
    for before, after in spans:
        wanted[max(before - CONTEXT, 0) : after + CONTEXT] = True
    only = np.flatnonzero(wanted)
    seen = revise(model.look(frames.ink, window, only=only))
    edges = [
        (
            _space_near(seen, before) + 1 if stretch.start else 0,
            _space_near(seen, after) if stretch.end < len(frames.probabilities) else len(seen),
        )
        for stretch, (before, after) in zip(stretches, only.searchsorted(spans), strict=True)
    ]
    looker = _Looker(seen, [end for _, end in edges])
    for stretch, (start, end) in zip(stretches, edges, strict=True):
        stretch.looks.append(looker.look(start, end))


def _space_near(probabilities: Floats, frame: int) -> int:
    first = min(max(int(frame) - 1, 0), len(probabilities) - 1)
    return first + int(probabilities[first : first + 3, SPACE].argmax())


class Mark(NamedTuple):
    text: str  # Empty where probably none is printed.
    share: float
    others: dict[str, float]  # What else may be there, with its chance.


def marks_of(stretch: Stretch, labels: Labels) -> dict[int, list[Mark]]:
    """Find each letter's vowel marks, in typing order, keyed by the letter's index."""
    looks = [look for look in stretch.looks if labels in look.readings]
    seen = [(look.marks, look.readings[labels].frames) for look in looks if look.marks is not None]
    if not labels or not seen:
        return {}
    chances = np.zeros((len(labels), len(MARKS)))
    for marks, frames in seen:
        absent = np.ones((len(marks) + 1, len(MARKS)))  # The space has no frame.
        absent[:-1] -= marks
        chances += (1 - np.multiply.reduceat(absent, frames)) / len(looks)
    likely: dict[int, dict[str, float]] = {}
    for place, mark in np.argwhere(chances > LEAST_MARK).tolist():
        likely.setdefault(place, {})[MARKS[mark]] = float(chances[place, mark])
    return {place: _choose(found) for place, found in likely.items()}


def _choose(chances: dict[str, float]) -> list[Mark]:
    vowels = {mark: chance for mark, chance in chances.items() if mark in _EXCLUSIVE}
    groups = [vowels, *({mark: chance} for mark, chance in chances.items() if mark not in vowels)]
    return sorted((_likeliest(group) for group in groups if group), key=_typing_order)


def _likeliest(chances: dict[str, float]) -> Mark:
    total = sum(chances.values())
    best = max(chances, key=chances.__getitem__) if total > PRINTED_FROM else ""
    shares = {mark: chance / max(total, 1) for mark, chance in chances.items()}
    shares[""] = max(0, 1 - total)
    return Mark(best, shares.pop(best), shares)


def _typing_order(mark: Mark) -> int:
    """Order marks as typed: a small waw or yeh follows the vowel, and may bear marks itself."""
    return "\u06e5\u06e6\u0653\u06d6\u06d7\u06d8\u06d9\u06da\u06db".find(mark.text or " ")
