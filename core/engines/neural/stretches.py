"""A line as stretches between its sure spaces. The doubtful ones are looked at again."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.beam import Hypothesis, Labels, path_doubts, search, without_marks
from mirqam.core.engines.neural.classes import BLANK, MARK_CLASSES, SPACE
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.engines.neural.strip import Window
from mirqam.core.image import Floats

SURE_SPACE = 0.995
CLEAR = 0.98  # A best path as likely as this is taken without a search: no rival could win.
LEAST_MARK = 0.02
CONTEXT = 8  # Frames on each side of a stretch that a further look takes in.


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
    length: int  # In frames.
    readings: dict[Labels, Hypothesis]
    marks: Floats | None  # Each vowel mark's probability at each frame, if any may be there.


@dataclass(eq=False)
class Stretch:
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
    likely = probabilities[:, SPACE]
    # A space often falls between two frames, and is sure although neither frame is.
    sure = 1 - (1 - likely[:-1]) * (1 - likely[1:]) > SURE_SPACE
    firsts = np.flatnonzero(sure & ~np.append(False, sure[:-1]))
    ends = [*(firsts + (likely[firsts + 1] > likely[firsts])).tolist(), len(probabilities)]
    looker, spans = _Looker(probabilities, ends), zip([-1, *ends], ends, strict=False)
    return [Stretch(before + 1, end, [looker.look(before + 1, end)]) for before, end in spans]


def look_again(
    model: LineModel,
    frames: Frames,
    revise: Callable[[Frames], Floats],
    stretches: list[Stretch],
    view: Framing,
) -> None:
    window = view.of(frames.window)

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
