"""Chooses among the network's readings with the lexicon's help, and says how sure the choice is."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, LATIN, LETTERS, strip_marks
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.beam import word_readings
from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.image import Floats
from mirqam.core.page import Alternative

LANGUAGE_WEIGHT = 0.45
# Repays what an ordinary letter or word costs, or the lexicon would favour dropping them.
LETTER_BONUS = 1.6
WORD_BONUS = 4.0
LATIN_WEIGHT = 0.6  # Much of the Latin in Arabic books is names and codes.
MIXING_COST = 8.0  # For each place where scripts or digit families meet inside a word.
# A reading this much less likely than the best is never chosen: clear print beats the lexicon.
LEAST_SHARE_TO_WIN = 0.02
LEAST_ALTERNATIVE = 0.002
MOST_ALTERNATIVES = 4

_ARABIC_WORD = re.compile(f"[{LETTERS}]+")
_LATIN_WORD = re.compile(f"[{LATIN}]{{2,}}")
_MIXING = re.compile(
    f"[{LATIN}0-9](?=[{ARABIC_DIGITS}])|[{ARABIC_DIGITS}](?=[{LATIN}0-9])"
    f"|[{LATIN}](?=[{LETTERS}])|[{LETTERS}](?=[{LATIN}])"
)

WordModel = Callable[[str], float]  # The log probability of a word.


class Symbol(NamedTuple):
    """A class that was read, with the evidence for it. Symbols come in scan order."""

    text: str
    frame: int
    share: float  # Of the rival readings' weight, the part that agrees with it.
    alternatives: tuple[Alternative, ...]
    word_share: float  # The network's own probability for the stretch, vowel marks aside.
    oddness: float  # How unlike Arabic the stretch is; 0 for an ordinary word.


def decode(probabilities: Floats, classes: Sequence[str], language: WordModel) -> list[Symbol]:
    symbols: list[Symbol] = []
    for readings in word_readings(probabilities):
        spellings = [[classes[label] for label in reading.labels] for reading in readings]
        fluency = [_fluency("".join(spelling), language) for spelling in spellings]
        if not all(text in CLASS_OF for text in spellings[0]):
            fluency = [0.0] * len(readings)  # The lexicon would rather drop a sign that it lacks.
        weights = [
            reading.probability * math.exp(LANGUAGE_WEIGHT * (fluent - max(fluency)))
            for reading, fluent in zip(readings, fluency, strict=True)
        ]
        least = readings[0].probability * LEAST_SHARE_TO_WIN
        allowed = (i for i, reading in enumerate(readings) if reading.probability >= least)
        best = max(allowed, key=weights.__getitem__)
        rivals = [(s, weight / sum(weights)) for s, weight in zip(spellings, weights, strict=True)]
        bare = [strip_marks("".join(spelling)) for spelling in spellings]
        alike = (r for r, letters in zip(readings, bare, strict=True) if letters == bare[best])
        word = min(1.0, sum(reading.probability for reading in alike)), max(0.0, -fluency[best])
        places = zip(spellings[best], readings[best].frames, strict=True)
        symbols += [
            Symbol(text, frame, _share(text, others), _ranked(others), *word)
            for (text, frame), others in zip(places, _rivalry(spellings[best], rivals), strict=True)
        ]
    return symbols


def _fluency(scanned: str, language: WordModel) -> float:
    bare = strip_marks(scanned)
    words = _ARABIC_WORD.findall(bare)
    spelling = sum(language(word) + WORD_BONUS + LETTER_BONUS * len(word) for word in words)
    latin = sum(_latin_fluency(word[::-1]) for word in _LATIN_WORD.findall(bare))
    return spelling + latin - MIXING_COST * len(_MIXING.findall(bare))


def _latin_fluency(word: str) -> float:
    """Never above 0, or figures would be read as the short words that they resemble."""
    usual_case = word.islower() or word.isupper() or word.istitle()
    likelihood = load_lexicon("latin").log_probability(word.lower())
    spelling = min(0, likelihood + WORD_BONUS + LETTER_BONUS * len(word))
    return LATIN_WEIGHT * spelling - (0 if usual_case else MIXING_COST / 2)


def _rivalry(chosen: list[str], rivals: list[tuple[list[str], float]]) -> list[dict[str, float]]:
    """For each place, what else may be there, and with what weight."""
    others: list[dict[str, float]] = [defaultdict(float) for _ in chosen]
    for rival, weight in rivals:
        if chosen and rival != chosen:
            for place, text in _differences(chosen, rival).items():
                others[place][text] += weight
    return others


def _share(text: str, others: dict[str, float]) -> float:
    """A vowel mark that may have been missed does not make its letter doubtful."""
    return 1 - sum(weight for other, weight in others.items() if strip_marks(other) != text)


def _differences(chosen: list[str], rival: list[str]) -> dict[int, str]:
    """What the rival has in each place where it differs. An extra letter joins a neighbour."""
    before, kept, after = [""] * len(chosen), list(chosen), [""] * len(chosen)
    for edit in Levenshtein.editops(chosen, rival):
        place = edit.src_pos
        other = "" if edit.tag == "delete" else rival[edit.dest_pos]
        if edit.tag != "insert":
            kept[place] = other
        elif place:
            after[place - 1] += other
        else:
            before[0] += other
    texts = map("".join, zip(before, kept, after, strict=True))
    return {place: text for place, text in enumerate(texts) if text != chosen[place]}


def _ranked(others: dict[str, float]) -> tuple[Alternative, ...]:
    ranked = sorted(others, key=others.__getitem__, reverse=True)[:MOST_ALTERNATIVES]
    return tuple(
        Alternative(t, round(others[t], 4)) for t in ranked if others[t] > LEAST_ALTERNATIVE
    )
