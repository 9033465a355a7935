"""Chooses among the network's readings with the lexicon's help, and says how sure the choice is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, LATIN, LETTERS
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.classes import CLASS_OF
from mirqam.core.engines.neural.marks import marks_of
from mirqam.core.engines.neural.stretches import Stretch
from mirqam.core.page import Alternative

LANGUAGE_WEIGHT = 0.45
# Repays what an ordinary letter or word costs, or the lexicon would favour dropping them.
LETTER_BONUS = 1.6
WORD_BONUS = 4.0
LATIN_WEIGHT = 0.6  # Much of the Latin in Arabic books is names and codes.
MIXING_COST = 8.0  # For each place where scripts or digit families meet inside a word.
ZERO_COST = 4.0  # For a short number that begins with ٠: that dot is likelier a full stop.
# A reading this much less likely than the best is never chosen: clear print beats the lexicon.
LEAST_SHARE_TO_WIN = 0.02
LEAST_ALTERNATIVE = 0.002
MOST_ALTERNATIVES = 4

_ARABIC_WORD = re.compile(f"[{LETTERS}]+")
_LATIN_WORD = re.compile(f"[{LATIN}]{{2,}}")
_LEADING_ZERO = re.compile(r"(?<![\d/:.,٫-])\d{1,3}٠(?![\d/:.,٫-])")  # In scan order.
_MIXING = re.compile(
    f"[{LATIN}0-9](?=[{ARABIC_DIGITS}])|[{ARABIC_DIGITS}](?=[{LATIN}0-9])"
    f"|[{LATIN}](?=[{LETTERS}])|[{LETTERS}](?=[{LATIN}])"
)

WordModel = Callable[[str], float]  # The log probability of a word.


class Evidence(NamedTuple):
    """For the reading of a stretch, vowel marks aside."""

    printed: float  # The network's probability for it, as the mean of its looks,
    weakest: float  # and in the look that likes it least.
    share: float  # Of the rival readings' weight, once the lexicon has had its say.
    fluency: float  # How like a word it is: about 0 for an ordinary one.
    lead: float  # How much more fluent it is than its strongest rival.
    room: float  # Frames to a character.


class Symbol(NamedTuple):
    """A class that was read. Symbols come in scan order."""

    text: str
    frame: int
    share: float  # Of the rival readings' weight, the part that agrees with it.
    alternatives: tuple[Alternative, ...]
    word: Evidence


def decode(stretch: Stretch, classes: Sequence[str], language: WordModel) -> list[Symbol]:
    readings, chances = zip(*stretch.rivals(), strict=True)
    spellings = [[classes[label] for label in labels] for labels in readings]
    fluency = [fluency_of("".join(spelling), language) for spelling in spellings]
    if not all(text in CLASS_OF for text in spellings[0]):
        fluency = [0.0] * len(readings)  # The lexicon would rather drop a sign that it lacks.
    odds = np.array(chances) * np.exp(LANGUAGE_WEIGHT * (np.array(fluency) - max(fluency)))
    shares: list[float] = (odds / odds.sum()).tolist()
    ranked = sorted(range(len(readings)), key=lambda index: -shares[index])
    best = next(index for index in ranked if chances[index] >= chances[0] * LEAST_SHARE_TO_WIN)
    rival = next((index for index in ranked if index != best), best)
    labels, frames = readings[best], stretch.frames_of(readings[best])
    word = Evidence(
        chances[best],
        min(seen[labels].probability if labels in seen else 0 for _, seen in stretch.looks),
        shares[best],
        fluency[best],
        fluency[best] - fluency[rival],
        (frames[-2] - frames[0] + 3) / (len(frames) - 1) if len(frames) > 1 else 3,
    )
    rivalry = _rivalry(spellings[best], zip(spellings, shares, strict=True))
    symbols, marks = [], marks_of(stretch, labels)
    for place, (text, frame, others) in enumerate(
        zip(spellings[best], frames, rivalry, strict=True)
    ):
        own = marks.get(place, []) if text in CLASS_OF else []  # A taught sign is whole.
        # A mark that may have been missed is offered, but does not make its letter doubtful.
        missed = {
            text + mark: p for none in own if not none.text for mark, p in none.others.items()
        }
        symbols.append(
            Symbol(text, frame, 1 - sum(others.values()), _ranked(others | missed), word)
        )
        symbols += [Symbol(m.text, frame, m.share, _ranked(m.others), word) for m in own if m.text]
    return symbols


def words_in(text: str) -> list[str]:
    """Those in Arabic script. The text has no vowel marks."""
    return _ARABIC_WORD.findall(text)


def fluency_of(scanned: str, language: WordModel) -> float:
    words = words_in(scanned)
    spelling = sum(language(word) + WORD_BONUS + LETTER_BONUS * len(word) for word in words)
    latin = sum(_latin_fluency(word[::-1]) for word in _LATIN_WORD.findall(scanned))
    oddities = MIXING_COST * len(_MIXING.findall(scanned))
    return spelling + latin - oddities - ZERO_COST * len(_LEADING_ZERO.findall(scanned))


def _latin_fluency(word: str) -> float:
    """Never above 0, or figures would be read as the short words that they resemble."""
    usual_case = word.islower() or word.isupper() or word.istitle()
    likelihood = load_lexicon("latin").log_probability(word.lower())
    spelling = min(0, likelihood + WORD_BONUS + LETTER_BONUS * len(word))
    return LATIN_WEIGHT * spelling - (0 if usual_case else MIXING_COST / 2)


def _rivalry(
    chosen: list[str], rivals: Iterable[tuple[list[str], float]]
) -> list[dict[str, float]]:
    """For each place, what else may be there, and with what weight."""
    others: list[dict[str, float]] = [defaultdict(float) for _ in chosen]
    for rival, weight in rivals:
        if chosen and rival != chosen:
            for place, text in _differences(chosen, rival).items():
                others[place][text] += weight
    return others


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
