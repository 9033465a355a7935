"""Aligns a known text with the network's frames, and finds what each frame should have said."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, HONORIFICS, MARKS, TATWEEL, by_shape
from mirqam.core.arabic.order import DIRECTION_MARKS, in_order, scan_order, to_scan
from mirqam.core.engines.neural.boxes import PEAK_OFFSET, find_boxes
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, FOLDED, SPACE
from mirqam.core.engines.neural.model import NetworkOutput
from mirqam.core.geometry import Box
from mirqam.core.image import Floats, Ints
from mirqam.core.learning.letters import NO_LETTERS, NewLetters
from mirqam.core.learning.sample import Kind, LineSample, SampleGlyph

# A sign outside the alphabet may cover any frames, at this probability each.
UNKNOWN_SIGN = 0.05
LABEL_OF = CLASS_OF | dict.fromkeys(DIRECTION_MARKS, BLANK)
FLOOR = 1e-7
_NEVER_TYPED_LOOSELY = {CLASS_OF[char] for char in MARKS + TATWEEL + ARABIC_DIGITS + "﴿﴾"}

MISREAD_BELOW = 0.01
_SIGN = -1


@dataclass(frozen=True)
class Alignment:
    """Which frames show which characters of a text. Characters here are in scan order."""

    text: str
    labels: list[int]  # Each character's class, or -1 for a sign that has none.
    sources: list[int]  # Each character's index in the logical text.
    owners: Ints  # For each frame, the character that it shows, or -1 between characters.
    emissions: Floats  # Frames × CTC states: blank, first character, blank, second character…

    def frames_of(self, index: int) -> Ints:
        return np.flatnonzero(self.owners == index)

    def occupancy(self) -> Floats:
        """The chance of being in each state at each frame, over all alignments, not just one."""
        forward = _arrivals(self.emissions, self.text)
        backward = _arrivals(self.emissions[::-1, ::-1], self.text[::-1])[::-1, ::-1]
        chances = forward * self.emissions * backward
        return np.asarray(chances / (chances.sum(axis=1, keepdims=True) + 1e-300), np.float32)


def align(probabilities: Floats, logical: str, exact: bool, letters: str = "") -> Alignment | None:
    """The best alignment of a text with the frames. None if it is too long to fit.

    `letters` are the classes that follow the shipped ones.
    """
    order = scan_order(logical)
    text = in_order(by_shape(logical), order)
    emissions = np.empty((len(probabilities), 2 * len(text) + 1), np.float32)
    emissions[:, ::2] = chance_of(probabilities, BLANK, exact)[:, None]
    new = {char: label for label, char in enumerate(letters, start=len(CLASSES))}
    new |= {sign: _SIGN for sign in HONORIFICS.keys() & text if _is_missed(sign, probabilities)}
    labels = [new.get(char, LABEL_OF.get(char, _SIGN)) for char in text]
    for index, label in enumerate(labels):
        chances = UNKNOWN_SIGN if label == _SIGN else chance_of(probabilities, label, exact)
        emissions[:, 2 * index + 1] = chances
    emissions += FLOOR
    states = _best_path(np.log(emissions), text)
    if states is None:
        return None
    owners = np.where(states % 2, states // 2, -1)
    return Alignment(text, labels, [i for i, _ in order], owners, emissions)


def _is_missed(sign: str, probabilities: Floats) -> bool:
    """Whether the network fails to read an honorific. It is then taught whole, as a new sign."""
    return bool(probabilities[:, CLASS_OF[sign]].sum() < 0.5)


@cache
def stands_for(label: int, exact: bool) -> Ints:
    """The classes that a transcriber may have meant by this one."""
    if exact and label == BLANK:  # Few type every tatweel, and earlier releases stored none.
        return np.array([BLANK, CLASS_OF[TATWEEL]])
    if exact or label in _NEVER_TYPED_LOOSELY or label >= len(CLASSES):
        return np.array([label])
    return np.flatnonzero(FOLDED[label] == FOLDED)


def chance_of(probabilities: Floats, label: int, exact: bool) -> Floats:
    return np.asarray(probabilities[:, stands_for(label, exact)].sum(axis=1), np.float32)


def _may_skip(text: Sequence[str]) -> NDArray[np.bool_]:
    """The states that can be reached without passing the blank before them."""
    allowed = np.zeros(2 * len(text) + 1, bool)
    allowed[3::2] = [this != previous for previous, this in pairwise(text)]
    return allowed


def _arrivals(emissions: Floats, text: Sequence[str]) -> NDArray[np.float64]:
    """The weight of all the paths that lead into each state at each frame."""
    arrivals = np.empty(emissions.shape)
    skip, weights = _may_skip(text).astype(float), np.zeros(emissions.shape[1] + 2)
    weights[2] = 1
    for frame, emitted in enumerate(emissions):
        arrivals[frame] = weights[2:] + weights[1:-1] + weights[:-2] * skip
        weights[2:] = arrivals[frame] * emitted
        weights /= weights.sum()
    return arrivals


def _best_path(scores: Floats, text: Sequence[str]) -> Ints | None:
    """Viterbi over the CTC states."""
    frames, states = scores.shape
    skip_cost = np.where(_may_skip(text), 0, -np.inf)
    best = np.full((frames + 1, states + 2), -np.inf)
    best[0, 2] = 0
    for frame, (before, now) in enumerate(pairwise(best)):
        np.maximum(before[2:], before[1:-1], out=now[2:])
        np.maximum(now[2:], before[:-2] + skip_cost, out=now[2:])
        now[2:] += scores[frame]
    state = states - 1 - int(best[-1, -2] > best[-1, -1])
    if not np.isfinite(best[-1, 2 + state]):
        return None
    path = np.empty(frames, np.int64)
    for frame in reversed(range(frames)):
        path[frame] = state
        skipping, stepping, staying = best[frame, state : state + 3].tolist()
        ways = [staying, stepping, skipping + skip_cost[state]]
        state -= ways.index(max(ways))
    return path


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


def frame_targets(
    frames: NetworkOutput, sample: LineSample, letters: NewLetters = NO_LETTERS
) -> Targets:
    said = letters.added_to(frames.probabilities, frames.features)
    nothing = Targets(said.copy(), np.zeros(len(said), bool))
    if sample.kind is Kind.DRAWN:
        return _drawn(frames, sample.glyphs[0], nothing)
    exact = sample.kind.is_exact(sample.text)
    if (alignment := align(said, sample.text, exact, letters.text)) is None:
        return nothing
    logical = [glyph.confirmed for glyph in sample.glyphs for _ in glyph.label]
    confirmed = [logical[source] for source in alignment.sources]
    signs = [
        Sign(char, int(shown[0]), int(shown[-1]) + 1)
        for index, char in enumerate(alignment.text)
        if confirmed[index]
        and _is_new_sign(alignment, index)
        and len(shown := alignment.frames_of(index))
    ]
    wanted = _wanted(said, alignment, exact, firm=sample.kind is not Kind.PAIR)
    return Targets(wanted, _vouched_frames(alignment, confirmed), signs)


def _is_new_sign(alignment: Alignment, index: int) -> bool:
    """Whether a character has no class. Marks do not count: they have no frames."""
    return alignment.labels[index] == _SIGN and not unicodedata.combining(alignment.text[index])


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
    labels[1::2] = alignment.labels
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


def _drawn(frames: NetworkOutput, glyph: SampleGlyph, targets: Targets) -> Targets:
    """Set the targets of the frames under a drawn glyph's box to its label."""
    start, end = _frames_under(frames, glyph.box)
    if start >= end:
        return targets
    said = frames.probabilities[start:end]
    in_alphabet = set(glyph.label) <= CLASS_OF.keys()
    exact = Kind.CORRECTION.is_exact(glyph.label)
    targets.known[start:end] = True
    if (
        in_alphabet
        and (alignment := align(said, glyph.label, exact))
        and _SIGN not in alignment.labels
    ):
        targets.wanted[start:end] = _wanted(said, alignment, exact)
    else:
        targets.signs.append(Sign(to_scan(glyph.label), start, end))
    return targets


def _frames_under(frames: NetworkOutput, box: Box) -> tuple[int, int]:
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
