"""Post-processing: from recognised glyphs to words, characters and confidences."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from mirqam.core.arabic.alphabet import REJECTED
from mirqam.core.arabic.forms import Form, joins_next, joins_previous
from mirqam.core.arabic.order import MIRRORED, logical_order
from mirqam.core.engines.glyph.glyph import ALEF, Match, Table
from mirqam.core.engines.glyph.samples.shapes import TrainingSet
from mirqam.core.geometry import Box
from mirqam.core.page import Alternative, Char

REJECT_ABOVE = 4.5  # The misfit at which the best activation is too low to go by.
_HALF_SURE = 2.3
_SHARPNESS = 7.0
_NARROWEST_SPACE, _USUAL_SPACE, _WIDEST_KERN = 0.13 * ALEF, 0.2 * ALEF, 0.6 * ALEF
_DIGIT_IN_WORD = 0.7
_DUST = 9  # Pixels of ink.


def split_words(matches: Sequence[Match], training: TrainingSet) -> list[list[Match]]:
    """Group a line's glyphs into words by their gaps, leaving out dust."""
    kept = [m for m in matches if m.misfit < _HALF_SURE or m.glyph.ink.sum() > _DUST]
    gaps = np.array([_gap(*pair, training) for pair in pairwise(kept)])
    least = _least_space(gaps[np.isfinite(gaps)])
    words = [kept[:1]]
    for (before, match), gap in zip(pairwise(kept), gaps, strict=True):
        if gap > least * (0.4 if _must_part(before, match, training) else 1):
            words.append([])
        words[-1].append(match)
    return [_of_one_kind(word, training) for word in words if word]


def _of_one_kind(word: list[Match], training: TrainingSet) -> list[Match]:
    """Handicap the digits in a word of letters: there a stroke is more likely ا than ١."""
    labels = [training.shapes[match.shape].label for match in word]
    if not 0 < sum(map(str.isdigit, labels)) < sum(map(str.isalpha, labels)):
        return word
    doubts = _DIGIT_IN_WORD * np.array([shape.label.isdigit() for shape in training.shapes])
    return [Match(match.glyph, match.misfits + doubts) for match in word]


def readings(match: Match, training: TrainingSet) -> list[tuple[int, float]]:
    """The nearest shape of each likely label, with its probability, the best first."""
    nearest = np.argsort(match.misfits, kind="stable")[:20]
    nearest = nearest[np.isfinite(match.misfits[nearest])]
    misfits = match.misfits[nearest]
    odds = np.exp(-_SHARPNESS * (misfits - misfits[0]))
    labels: dict[str, tuple[int, float]] = {}
    for shape, chance in zip(nearest.tolist(), odds.tolist(), strict=True):
        labels.setdefault(training.shapes[shape].label, (shape, chance))
    # The nearest shape is not the right one if all are far: the glyph may be cut wrongly.
    fits = 1 / (1 + (match.misfit / _HALF_SURE) ** 6)
    total = sum(chance for _, chance in labels.values())
    return [(shape, fits * chance / total) for shape, chance in labels.values()]


def to_chars(
    words: Sequence[Sequence[Match]],
    training: TrainingSet,
    place: Callable[[Box], Box],
    rejects: bool,
) -> tuple[Char, ...]:
    """Turn words into characters in logical order. `place` moves a box to the line's image."""
    scanned: list[Char] = []
    for word in words:
        chars = [c for m in word for c in _chars(m, training, place(m.glyph.box), rejects)]
        if scanned:
            before, after = scanned[-1].box, chars[0].box
            left = min(after.right, before.right - 1)
            space = before._replace(left=left, right=max(before.left, left + 1))
            scanned.append(Char(" ", space))
        scanned += chars
    order = logical_order("".join(char.text for char in scanned))
    return tuple(_turned(scanned[index]) if turned else scanned[index] for index, turned in order)


def _chars(match: Match, training: TrainingSet, box: Box, rejects: bool) -> list[Char]:
    found = [Alternative(training.shapes[s].label, p) for s, p in readings(match, training)]
    if rejects and match.misfit > REJECT_ABOVE:
        return [Char(REJECTED, box, 0.0, tuple(found[:3]))]
    (label, confidence), *others = found
    if len(label) == 1:
        likely = tuple(other for other in others[:4] if other.probability > 0.01 * confidence)
        return [Char(label, box, confidence, likely)]
    edges = np.linspace(box.right, box.left, len(label) + 1)
    shares = [(int(left), int(np.ceil(right))) for right, left in pairwise(edges)]
    return [
        Char(letter, box._replace(left=left, right=right), confidence)
        for letter, (left, right) in zip(label, shares, strict=True)
    ]


def _turned(char: Char) -> Char:
    return Char(char.text.translate(MIRRORED), char.box, char.confidence, char.alternatives)


def _gap(before: Match, after: Match, training: TrainingSet) -> float:
    """The blank between two glyphs, beyond what their type leaves anyway."""
    if before.glyph.joined_left and after.glyph.joined_right:
        return -np.inf
    bearings = training.bearings[before.shape, 0] + training.bearings[after.shape, 1]
    return float(before.glyph.box.left - after.glyph.box.right - bearings)


def _least_space(gaps: Table) -> float:
    """The narrowest gap that is a space: between the line's narrow gaps and its wide ones."""
    least = _USUAL_SPACE
    for _ in range(4):
        narrow, wide = gaps[gaps <= least], gaps[gaps > least]
        if len(narrow) < 2 or len(wide) < 2:
            break
        middle = (np.median(narrow) + np.median(wide)) / 2
        most = min(_WIDEST_KERN, _USUAL_SPACE + 2 * max(float(np.median(narrow)), 1))
        least = float(np.clip(middle, _NARROWEST_SPACE, most))
    return least


def _must_part(before: Match, after: Match, training: TrainingSet) -> bool:
    """Whether the two would be joined if they were in one word."""
    first, second = training.shapes[before.shape], training.shapes[after.shape]
    has_ended = first.form in (Form.FINAL, Form.ISOLATED)
    return has_ended and joins_next(first.label[-1]) and joins_previous(second.label[0])
