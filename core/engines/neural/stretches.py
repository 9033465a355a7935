"""A line as stretches between its sure spaces. The doubtful ones are looked at again."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mirqam.core.engines.neural.beam import Reading, search
from mirqam.core.engines.neural.classes import MARK_CLASSES, SPACE
from mirqam.core.engines.neural.model import Frames, LineModel
from mirqam.core.engines.neural.strip import Window
from mirqam.core.image import Floats

SURE_SPACE = 0.995
CONTEXT = 8  # Frames on each side of a stretch that a further look takes in.

Labels = tuple[int, ...]


class View(NamedTuple):
    """Another way to frame a line, for the stretches whose best reading is less than `sure`."""

    above: float
    below: float
    wider: float
    sure: float

    def of(self, window: Window) -> Window:
        return window.varied(self.above, self.below, self.wider)


# Most misreadings are narrow letters that found no frame of their own, so both are wider.
VIEWS = (View(0, 0, 1.3, sure=0.95), View(0.05, 0.05, 1.12, sure=0.7))


class Look(NamedTuple):
    probabilities: Floats  # Of the stretch's frames.
    readings: dict[Labels, Reading]


@dataclass
class Stretch:
    start: int
    end: int  # The frame of its space.
    looks: list[Look]

    def rivals(self) -> list[tuple[Labels, float]]:
        """Each reading with its mean probability over the looks, best first."""
        means: dict[Labels, float] = defaultdict(float)
        for look in self.looks:
            for reading in look.readings.values():
                means[reading.labels] += reading.probability / len(self.looks)
        return sorted(means.items(), key=lambda rival: -rival[1])

    def frames_of(self, labels: Labels) -> list[int]:
        """Where each label begins, in the frames of the line's first look."""
        look = next(look for look in self.looks if labels in look.readings)
        scale = (self.end - self.start) / max(len(look.probabilities), 1)
        return [self.start + int((frame + 0.5) * scale) for frame in look.readings[labels].frames]

    def sureness(self) -> float:
        """Of its best reading, or of its most doubtful vowel mark."""
        marks = self.looks[-1].probabilities[:, MARK_CLASSES]
        return min(self.rivals()[0][1], 0.75 + float(np.abs(marks - 0.5).min(initial=0.5)))


def stretches_of(probabilities: Floats) -> list[Stretch]:
    likely = probabilities[:, SPACE]
    # A space often falls between two frames, and is sure although neither frame is.
    sure = 1 - (1 - likely[:-1]) * (1 - likely[1:]) > SURE_SPACE
    firsts = np.flatnonzero(sure & ~np.r_[False, sure[:-1]])
    ends = [*(firsts + (likely[firsts + 1] > likely[firsts])).tolist(), len(probabilities)]
    spans = zip([0, *(end + 1 for end in ends)], ends, strict=False)
    return [Stretch(start, end, [_look(probabilities[start:end])]) for start, end in spans]


def read_stretches(
    model: LineModel, frames: Frames, revise: Callable[[Frames], Floats]
) -> list[Stretch]:
    doubtful = stretches = stretches_of(revise(frames))
    for view in VIEWS:
        if doubtful := [stretch for stretch in doubtful if stretch.sureness() < view.sure]:
            _look_again(model, frames, revise, doubtful, view)
    return stretches


def _look_again(
    model: LineModel,
    frames: Frames,
    revise: Callable[[Frames], Floats],
    stretches: list[Stretch],
    view: View,
) -> None:
    window = view.of(frames.window)

    def moved(frame: int) -> int:
        return int(window.frame_at(frames.window.x_at(frame + 0.5)))

    spans = [(moved(stretch.start - 1), moved(stretch.end)) for stretch in stretches]
    wanted = np.zeros(window.frame_count, bool)
    for before, after in spans:
        wanted[max(before - CONTEXT, 0) : after + CONTEXT] = True
    seen = revise(model.look(frames.ink, window, only=np.flatnonzero(wanted)))
    whole = np.zeros((len(wanted), seen.shape[1]), np.float32)
    whole[wanted] = seen
    for stretch, (before, after) in zip(stretches, spans, strict=True):
        start = _space_near(whole, before) + 1 if stretch.start else 0
        end = _space_near(whole, after) if stretch.end < len(frames.probabilities) else None
        stretch.looks.append(_look(whole[start:end][wanted[start:end]]))


def _space_near(probabilities: Floats, frame: int) -> int:
    first = min(max(frame - 1, 0), len(probabilities) - 1)
    return first + int(probabilities[first : first + 3, SPACE].argmax())


def _look(probabilities: Floats) -> Look:
    return Look(probabilities, {reading.labels: reading for reading in search(probabilities)})
