"""What the network should have said at each frame of a sample."""

import unicodedata
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.boxes import PEAK_OFFSET, find_boxes
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, SPACE
from mirqam.core.engines.neural.model import Frames
from mirqam.core.geometry import Box
from mirqam.core.image import Floats
from mirqam.core.learning.sample import Kind, LineSample, SampleGlyph
from mirqam.core.learning.samples.alignment import LABEL_OF, Alignment, align, chance_of, stands_for

MISREAD_BELOW = 0.01
_SIGN = -1


class Sign(NamedTuple):
    """A label that is no class of the network, and the frames that show it."""

    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Targets:
    wanted: Floats  # Frames × classes. Where the network was right, this is what it said.
    known: NDArray[np.bool_]  # The frames that the sample vouches for.
    signs: list[Sign] = field(default_factory=list)


def frame_targets(frames: Frames, sample: LineSample) -> Targets:
    said = frames.probabilities
    nothing = Targets(said.copy(), np.zeros(len(said), bool))
    if sample.kind is Kind.DRAWN:
        return _drawn(frames, sample.glyphs[0], nothing)
    exact = sample.kind.is_exact(sample.text)
    if (alignment := align(said, sample.text, exact)) is None:
        return nothing
    logical = [glyph.confirmed for glyph in sample.glyphs for _ in glyph.label]
    confirmed = [logical[source] for source in alignment.sources]
    signs = [
        Sign(char, int(shown[0]), int(shown[-1]) + 1)
        for index, char in enumerate(alignment.text)
        if confirmed[index] and _is_new_sign(char) and len(shown := alignment.frames_of(index))
    ]
    wanted = _wanted(said, alignment, exact, firm=sample.kind is not Kind.PAIR)
    return Targets(wanted, _vouched_frames(alignment, confirmed), signs)


def _is_new_sign(char: str) -> bool:
    """Whether a character is outside the alphabet. Marks do not count: they have no frames."""
    return char not in LABEL_OF and not unicodedata.combining(char)


def _firm(occupancy: Floats, alignment: Alignment) -> Floats:
    """Give a misread letter the whole of its frames. Shared with the blank, it would be lost."""
    for state in range(1, occupancy.shape[1], 2):
        shown = occupancy[:, state] > 0.25
        if alignment.emissions[shown, state].max(initial=0) < MISREAD_BELOW:
            occupancy[shown, state] = occupancy[shown, state - 1 : state + 2].sum(axis=1)
            occupancy[shown, state - 1] = occupancy[shown, state + 1] = 0
    return occupancy


def _wanted(said: Floats, alignment: Alignment, exact: bool, firm: bool = True) -> Floats:
    """The target probabilities of each frame.

    Where the text leaves a choice, such as a vowel mark or nothing, the network's own stands.
    """
    occupancy, said = alignment.occupancy(), said + np.float32(1e-20)
    occupancy = _firm(occupancy, alignment) if firm else occupancy
    labels = np.full(occupancy.shape[1], BLANK)
    labels[1::2] = [LABEL_OF.get(char, _SIGN) for char in alignment.text]
    # A new sign's letters must stay wherever it is not found, but it has no space inside it.
    wanted = said * occupancy[:, labels == _SIGN].sum(axis=1, keepdims=True)
    wanted[:, BLANK] += wanted[:, SPACE]
    wanted[:, SPACE] = 0
    for label in set(labels.tolist()) - {_SIGN}:
        share = occupancy[:, labels == label].sum(axis=1) / chance_of(said, label, exact)
        choices = stands_for(label, exact)
        wanted[:, choices] += said[:, choices] * share[:, None]
    return np.asarray(wanted, np.float32)


def _vouched_frames(alignment: Alignment, confirmed: list[bool]) -> NDArray[np.bool_]:
    """The frames of confirmed characters, and those between two of them."""
    owners = alignment.owners
    previous = np.maximum.accumulate(owners)
    following = np.where(owners < 0, previous + 1, owners)
    # Index -1 and the index past the end both find the False: margins vouch for nothing.
    vouched = np.array([*confirmed, False])
    return np.asarray(vouched[previous] & vouched[following])


def _drawn(frames: Frames, glyph: SampleGlyph, targets: Targets) -> Targets:
    """Set the targets of the frames under a drawn glyph's box to its label."""
    start, end = _frames_under(frames, glyph.box)
    if start >= end:
        return targets
    said = frames.probabilities[start:end]
    in_alphabet = set(glyph.label) <= CLASS_OF.keys()
    exact = Kind.CORRECTION.is_exact(glyph.label)
    targets.known[start:end] = True
    if in_alphabet and (alignment := align(said, glyph.label, exact)):
        targets.wanted[start:end] = _wanted(said, alignment, exact)
    else:
        targets.signs.append(Sign(to_scan(glyph.label), start, end))
    return targets


def _frames_under(frames: Frames, box: Box) -> tuple[int, int]:
    """The range of frames of the characters that were read in a box."""
    best = frames.probabilities.argmax(axis=1)
    edges = [0, *(np.flatnonzero(np.diff(best)) + 1).tolist(), len(best)]
    runs = [(start, end) for start, end in pairwise(edges) if best[start] not in (BLANK, SPACE)]
    boxes = find_boxes(frames, [CLASSES[best[start]] for start, _ in runs], [s for s, _ in runs])
    places = (frames.window.x_at(frame + PEAK_OFFSET) for frame in range(len(best)))
    under = {frame for frame, x in enumerate(places) if box.left <= x <= box.right}
    for run, read in zip(runs, boxes, strict=True):
        inside = box.left <= read.centre[0] <= box.right
        under = under.union(range(*run)) if inside else under.difference(range(*run))
    return (min(under), max(under) + 1) if under else (0, 0)
