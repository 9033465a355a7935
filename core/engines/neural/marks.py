"""The vowel marks of letters that are already chosen."""

from typing import NamedTuple

import numpy as np

from mirqam.core.arabic.alphabet import MARKS
from mirqam.core.engines.neural.beam import Labels
from mirqam.core.engines.neural.stretches import LEAST_MARK, Stretch

PRINTED_FROM = 0.45
# A letter has at most one of these: the short vowels, their nunations, and sukun.
_EXCLUSIVE = "\u064b\u064c\u064d\u064e\u064f\u0650\u0652"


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
