"""Chooses among the network's readings with the lexicon's help, and says how sure the choice is."""

import re
from collections.abc import Callable, Iterable, Sequence
from math import exp
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ARABIC_DIGITS, LATIN, LETTERS, bare_letters
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.boxes import Gaps
from mirqam.core.engines.neural.classes import CLASSES
from mirqam.core.engines.neural.search import Mark, Stretch, marks_of
from mirqam.core.page import Alternative

LANGUAGE_WEIGHT = 0.45  # Of the lexicon's log probability, against the network's.
LATIN_WEIGHT = 0.6  # Less again, as much of the Latin in Arabic books is names and codes.

# In log probability.
LETTER_BONUS = 1.6  # These repay what an ordinary letter and word cost,
WORD_BONUS = 4.0  # or the lexicon would favour dropping them.
MIXING_COST = 8.0  # For each place where scripts or digit families meet inside a word.
CODE_COST = 3.0  # Where Latin meets digits: codes are rarer than a 4 taken for A.
ZERO_COST = 4.0  # For a short number that begins with ٠: that dot is likelier a full stop.

# In probability.
LEAST_SHARE_TO_WIN = 0.02  # Against the network's best reading: clear print beats the lexicon.
LEAST_RIVAL = 0.0005
LEAST_ALTERNATIVE = 0.002

MOST_ALTERNATIVES = 4

_ARABIC_WORD = re.compile(f"[{LETTERS}]+")
_FIGURE_OR_LATIN = re.compile(rf"[{LATIN}\d]")
_LATIN_WORD = re.compile(f"[{LATIN}]{{2,}}")
_LEADING_ZERO = re.compile(r"(?<![\d/:.,٫-])\d{1,3}٠(?![\d/:.,٫-])")  # In scan order.
_LAST_ZERO_AFTER_STOP = re.compile(r"(?<!\d)٠+\.\d")  # As in ٥.٠, which is likelier ٥٠٠.
_CODE = re.compile(f"[{LATIN}](?=[0-9])|[0-9](?=[{LATIN}])")
_MIXING = re.compile(
    f"[{LATIN}0-9](?=[{ARABIC_DIGITS}])|[{ARABIC_DIGITS}](?=[{LATIN}0-9])"
    f"|[{LATIN}](?=[{LETTERS}×])|[{LETTERS}×](?=[{LATIN}])"
)

WordModel = Callable[[str], float]  # The log probability of a word.


class Evidence(NamedTuple):
    """The evidence for the chosen reading of a stretch, apart from its vowel marks."""

    printed: float  # The network's probability for it, as the mean of its looks.
    share: float  # Of the rival readings' weight, once the lexicon has had its say.
    letters_printed: float  # The same two, for all readings that have its letters,
    letters_share: float
    letters_weakest: float  # and their probability in the look that likes them least.
    fluency: float  # How like a word it is: about 0 for an ordinary one.
    lead: float  # How much more fluent it is than the strongest rival with other letters.
    room: float  # Frames to a character.


class Symbol(NamedTuple):
    """A class that was read. Symbols come in scan order."""

    text: str
    frame: int
    share: float  # Of the rival readings' weight, the part that agrees with it.
    alternatives: tuple[Alternative, ...]
    word: Evidence


def decode(
    stretch: Stretch, classes: Sequence[str], language: WordModel, gaps: Gaps | None = None
) -> list[Symbol]:
    """Choose the best reading of a stretch, and give each of its symbols its alternatives."""
    readings, chances = zip(*stretch.rivals(), strict=True)
    spellings = [[classes[label] for label in labels] for labels in readings]
    if max(readings[0], default=0) < len(CLASSES):
        fluency = [fluency_of("".join(spelling), language) for spelling in spellings]
    else:
        fluency = [0.0] * len(readings)  # The lexicon would rather drop a sign that it lacks.
    odds = list(chances)
    for index, spelling in enumerate(spellings):
        if gaps and " " in spelling[:-1]:
            odds[index] *= gaps.weight(spelling, stretch.frames_of(readings[index]))
    shares = _shares(odds, fluency)
    ranked = sorted(range(len(readings)), key=shares.__getitem__, reverse=True)
    best = next(index for index in ranked if chances[index] >= chances[0] * LEAST_SHARE_TO_WIN)
    letters = [bare_letters("".join(spelling)) for spelling in spellings]
    alike = [index for index in ranked if letters[index] == letters[best]]
    rival = next((index for index in ranked if index not in alike), best)
    labels, frames = readings[best], stretch.frames_of(readings[best])
    word = Evidence(
        chances[best],
        shares[best],
        sum(chances[index] for index in alike),
        sum(shares[index] for index in alike),
        stretch.least_chance([readings[index] for index in alike]),
        fluency[best],
        fluency[best] - fluency[rival],
        (frames[-2] - frames[0] + 3) / (len(frames) - 1) if len(frames) > 1 else 3,
    )
    rivalry = _rivalry(spellings[best], zip(spellings, shares, strict=True))
    symbols, marks = [], marks_of(stretch, labels)
    for place, (text, frame) in enumerate(zip(spellings[best], frames, strict=True)):
        if place in rivalry or place in marks:
            own = marks.get(place, []) if len(text) == 1 else []  # A taught sign is whole.
            symbols += _symbols(text, frame, rivalry.get(place, {}), own, word)
        else:
            symbols.append(Symbol(text, frame, 1.0, (), word))
    return symbols


def _shares(chances: Sequence[float], fluency: Sequence[float]) -> list[float]:
    most = max(fluency)
    odds = [p * exp(LANGUAGE_WEIGHT * (f - most)) for p, f in zip(chances, fluency, strict=True)]
    total = sum(odds)
    return [odd / total for odd in odds]


def _symbols(
    text: str, frame: int, others: dict[str, float], marks: list[Mark], word: Evidence
) -> list[Symbol]:
    """Make the symbols of a letter and its marks. A possibly missed mark is an alternative."""
    missed = {text + mark: p for none in marks if not none.text for mark, p in none.others.items()}
    letter = Symbol(text, frame, 1 - sum(others.values()), _ranked(others | missed), word)
    printed = (mark for mark in marks if mark.text)
    return [letter, *(Symbol(m.text, frame, m.share, _ranked(m.others), word) for m in printed)]


def words_in(text: str) -> list[str]:
    """The words in Arabic script, in a text that has no vowel marks."""
    return _ARABIC_WORD.findall(text)


def fluency_of(scanned: str, language: WordModel) -> float:
    """How much a text in scan order looks like real words and numbers, in log probability."""
    fluency = 0.0
    for word in words_in(scanned):
        fluency += language(word) + WORD_BONUS + LETTER_BONUS * len(word)
    if _FIGURE_OR_LATIN.search(scanned):
        fluency += sum(_latin_fluency(word[::-1]) for word in _LATIN_WORD.findall(scanned))
        fluency -= MIXING_COST * len(_MIXING.findall(scanned))
        fluency -= CODE_COST * len(_CODE.findall(scanned))
        fluency -= ZERO_COST * len(_LAST_ZERO_AFTER_STOP.findall(scanned))
        fluency -= ZERO_COST * len(_LEADING_ZERO.findall(scanned))
    return fluency


def _latin_fluency(word: str) -> float:
    """How like a word of Latin it is. At most 0, or figures would be read as short words."""
    is_mixed = not (word.islower() or word.isupper() or word.istitle())
    likelihood = load_lexicon("latin").log_probability(word.lower())
    spelling = min(0, likelihood + WORD_BONUS + LETTER_BONUS * len(word))
    return LATIN_WEIGHT * spelling - MIXING_COST * is_mixed


def _rivalry(
    chosen: list[str], rivals: Iterable[tuple[list[str], float]]
) -> dict[int, dict[str, float]]:
    """For each place where rivals differ, what else may be there, and with what weight."""
    others: dict[int, dict[str, float]] = {}
    for rival, weight in rivals:
        if chosen and rival != chosen and weight > LEAST_RIVAL:
            for place, text in _differences(chosen, rival).items():
                there = others.setdefault(place, {})
                there[text] = there.get(text, 0) + weight
    return others


def _differences(chosen: list[str], rival: list[str]) -> dict[int, str]:
    """What the rival has in each place where it differs. An extra letter joins a neighbour."""
    first, texts = "", dict[int, str]()
    for edit in Levenshtein.editops(chosen, rival):
        place, source = edit.src_pos, edit.dest_pos
        if edit.tag != "insert":
            texts[place] = rival[source] if edit.tag == "replace" else ""
        elif place:
            texts[place - 1] = texts.get(place - 1, chosen[place - 1]) + rival[source]
        else:
            first += rival[source]
    if first:
        texts[0] = first + texts.get(0, chosen[0])
    return texts


def _ranked(others: dict[str, float]) -> tuple[Alternative, ...]:
    ranked = sorted(others, key=others.__getitem__, reverse=True)[:MOST_ALTERNATIVES]
    return tuple(
        Alternative(t, round(others[t], 4)) for t in ranked if others[t] > LEAST_ALTERNATIVE
    )
