"""What the network should have said at each frame of a sample."""

from dataclasses import dataclass, replace

import numpy as np

from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES
from mirqam.core.engines.neural.model import Frames
from mirqam.core.image import Ints
from mirqam.core.learning.alignment import Alignment, align, stands_for
from mirqam.core.learning.sample import Glyph, Kind, LineSample

UNKNOWN = -1


@dataclass(frozen=True)
class Targets:
    labels: Ints  # A class for each frame, or UNKNOWN. Classes past the model's index `signs`.
    signs: tuple[str, ...] = ()


def frame_targets(frames: Frames, sample: LineSample) -> Targets:
    targets = Targets(np.full(len(frames.probabilities), UNKNOWN))
    if sample.kind is Kind.DRAWN:
        return _drawn(frames, sample.glyphs[0], targets) if sample.confirmed_count else targets
    exact = sample.kind is Kind.CORRECTION
    alignment = align(frames.probabilities, sample.text, exact)
    if alignment is None:
        return targets
    confirmed = [glyph.confirmed for glyph in sample.glyphs for _ in glyph.label]
    return _aligned(frames, alignment, [confirmed[i] for i in alignment.sources], exact)


def _aligned(frames: Frames, alignment: Alignment, confirmed: list[bool], exact: bool) -> Targets:
    signs = tuple(sorted(set(alignment.text) - CLASS_OF.keys()))
    labels = _likeliest(frames, slice(None), BLANK, exact)
    for index, char in enumerate(alignment.text):
        shown = alignment.frames_of(index)
        if char in CLASS_OF:
            labels[shown] = _likeliest(frames, shown, CLASS_OF[char], exact)
        else:
            _put_sign(labels, shown[0], shown[-1] + 1, len(CLASSES) + signs.index(char))
    labels[~_vouched_frames(alignment, confirmed)] = UNKNOWN
    return Targets(labels, signs)


def _likeliest(frames: Frames, where: Ints | slice, label: int, exact: bool) -> Ints:
    """Where a transcription leaves a choice, such as a mark or nothing, the network's stands."""
    choices = stands_for(label, exact)
    return choices[frames.probabilities[where][:, choices].argmax(axis=1)]


def _vouched_frames(alignment: Alignment, confirmed: list[bool]) -> Ints:
    """The frames of confirmed characters, and those between two of them."""
    owners = alignment.owners
    previous = np.maximum.accumulate(owners)
    following = np.where(owners < 0, previous + 1, owners)
    # Index -1 and the index past the end both find the False: margins vouch for nothing.
    vouched = np.array([*confirmed, False])
    return np.asarray(vouched[previous] & vouched[following])


def _drawn(frames: Frames, glyph: Glyph, targets: Targets) -> Targets:
    """The glyph's label in the frames under its box."""
    centres = np.array([frames.window.x_at(frame) for frame in range(len(targets.labels))])
    inside = np.flatnonzero((centres >= glyph.box.left) & (centres <= glyph.box.right))
    if not len(inside):
        return targets
    start, end = int(inside[0]), int(inside[-1]) + 1
    known = set(glyph.label) <= CLASS_OF.keys()
    alignment = align(frames.probabilities[start:end], glyph.label, exact=True) if known else None
    if alignment is None:
        _put_sign(targets.labels, start, end, len(CLASSES))
        return replace(targets, signs=(to_scan(glyph.label),))
    classes = np.array([*(CLASS_OF[char] for char in alignment.text), BLANK])
    targets.labels[start:end] = classes[alignment.owners]
    return targets


def _put_sign(labels: Ints, start: int, end: int, label: int) -> None:
    """A new sign holds all its frames: wherever another print of it falls, some will match."""
    labels[start:end] = label
