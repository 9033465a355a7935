"""What else a word might be: the few readings that are worth a look."""

import math
import re
from collections.abc import Iterator, Sequence, Set
from itertools import combinations
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import (
    LETTERS,
    MARKS,
    NON_JOINER,
    PAUSES,
    SMALL_SIGNS,
    as_typed,
    strip_marks,
)
from mirqam.core.arabic.language import Language, spell
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.editing.words import near_words, with_spare_space
from mirqam.core.page import Char, Line

MOST_CHOICES = 4  # More take longer to look through than the word takes to type.
_PLAUSIBLE = 0.02
_KNOWN_WORD = 8  # How many times likelier a reading counts for each change, if it is a word.
# The chance of the lexicon's nearest word, if what was read is a word too, and if it is none.
_NEAR_A_WORD, _NEAR_NO_WORD = 0.05, 0.3
_WORD = re.compile(f"[{LETTERS}یک][{LETTERS}یک{MARKS}]*")
_CLUSTER = re.compile(f".[{MARKS}]*")
_PERSIAN = re.compile(f"[یک{NON_JOINER}]")
_QURANIC = re.compile(f"[ٱ{SMALL_SIGNS.replace(chr(0x654), '')}]")
_MIXED = re.compile(rf"[{LETTERS}][\da-zA-Z]|[\da-zA-Z][{LETTERS}]")
_VOWEL = "[\u064b-\u0650\u0652]"
# What no book prints: a mark on nothing, two vowels on a letter, a vowel before a tanwin's alef,
# a space before a decimal point, and a comma beside a stop.
_MISPLACED = re.compile(
    f"(^| )(?![{PAUSES}])[{MARKS}]|{_VOWEL}\u0651?{_VOWEL}|{_VOWEL}\u0651?ا\u064b"
    r"|\d [.,٫٬]\d|[.،][،؛]|،\."
)
_LONE_LETTER = re.compile(r" [^\W\dو]$")


class Choice(NamedTuple):
    """Another reading: whole words that would replace the characters from `start` to `end`."""

    start: int
    end: int
    text: str


class Vocabulary(NamedTuple):
    own_words: Set[str] = frozenset()
    language: Language = Language.AUTOMATIC

    def for_line(self, line: Line) -> "Vocabulary":
        if self.language is not Language.AUTOMATIC:
            return self
        persian = _PERSIAN.search(line.read or line.text)
        return self._replace(language=Language.PERSIAN if persian else Language.ARABIC)

    def knows(self, text: str) -> bool:
        words, lexicon = _WORD.findall(strip_marks(text)), load_lexicon(self.language)
        known = (word in self.own_words or lexicon.count(word) for word in words)
        return bool(words) and all(known) and not _MIXED.search(text)

    def near(self, word: str) -> list[str]:
        listed = (spell(other, self.language) for other in load_lexicon(self.language).near(word))
        return [other for other in (*near_words(word, self.own_words), *listed) if other != word]


def choices(line: Line, start: int, end: int, vocabulary: Vocabulary) -> list[Choice]:
    """Other readings of these characters, the likeliest first."""
    vocabulary, chars = vocabulary.for_line(line), line.chars[start:end]
    text = line.text[start:end]
    chances: dict[Choice, float] = {}

    def weigh(choice: Choice, chance: float) -> None:
        old = line.text[choice.start : choice.end]
        if choice.text != old and _faults(choice.text) <= _faults(old):
            chances[choice] = chances.get(choice, 0) + chance

    for reading, chance, edits in _engine_readings(chars):
        choice = _as_it_will_stand(line.text, start, end, reading)
        respelt = _letters(reading) != _letters(text)
        if _LONE_LETTER.search(choice.text) and not _LONE_LETTER.search(text):
            choice = _with_next_word(line.text, choice)  # What is cut off a word begins the next.
        if respelt and vocabulary.knows(choice.text):
            weigh(choice, chance * _KNOWN_WORD**edits)
        elif edits == 1:
            weigh(choice, chance)
    for reading, chance in _near_readings(chars, vocabulary):
        weigh(_as_it_will_stand(line.text, start, end, reading), chance)
    if line.imbalance and line.imbalance.rival:
        weigh(_balancing(line.text, start, end, line.imbalance.rival), math.inf)
    ranked = sorted(chances, key=chances.__getitem__, reverse=True)
    return [choice for choice in ranked if chances[choice] >= _PLAUSIBLE][:MOST_CHOICES]


def _balancing(text: str, start: int, end: int, rival: str) -> Choice:
    """The reading that makes a table add up: of this group of digits, or of the whole figure."""
    end = len(text[:end].rstrip())
    middle = rival[start : len(rival) - len(text[end:])]
    fits = middle and text[:start] + middle + text[end:] == rival
    return Choice(start, end, middle) if fits else Choice(0, len(text), rival)


def _letters(text: str) -> str:
    return re.sub(r"[^\w\s]", "", strip_marks(text))


def _faults(text: str) -> int:
    return len(_MIXED.findall(text)) + len(_MISPLACED.findall(text))


def _engine_readings(chars: Sequence[Char]) -> Iterator[tuple[str, float, int]]:
    """The engine's readings with one or two characters changed: text, chance, and changes."""
    others = [(place, other) for place, char in enumerate(chars) for other in char.alternatives]
    for edits in (*combinations(others, 1), *combinations(others, 2)):
        texts, chance = [char.text for char in chars], 1.0
        for place, other in edits:
            texts[place], chance = other.text, chance * other.probability
        if (
            len({place for place, _ in edits}) == len(edits)
            and chance * _KNOWN_WORD**2 > _PLAUSIBLE
        ):
            yield "".join(texts), chance, len(edits)


def _near_readings(chars: Sequence[Char], vocabulary: Vocabulary) -> Iterator[tuple[str, float]]:
    """Listed words that differ where the engine is in doubt. No lexicon has Quranic spelling."""
    text = "".join(char.text for char in chars)
    if _QURANIC.search(text) or _MIXED.search(text):
        return
    most = max((1 - char.confidence for char in chars), default=0)
    for word in _WORD.finditer(text):  # The parts that a non-joiner holds are listed apart.
        clusters, bare = list(_CLUSTER.finditer(text, *word.span())), strip_marks(word[0])
        doubts = [(1 - chars[one.start()].confidence) / most if most else 1 for one in clusters]
        chance = _NEAR_A_WORD if vocabulary.knows(bare) else _NEAR_NO_WORD
        for rank, other in enumerate(vocabulary.near(bare), start=1):
            edit, parts = next(iter(Levenshtein.editops(bare, other))), [one[0] for one in clusters]
            place, inserted = edit.src_pos, edit.tag == "insert"
            doubt = max(doubts[max(place - inserted, 0) : place + 1])
            marks = "" if inserted else parts[place][1:]
            new = "" if edit.tag == "delete" else other[edit.dest_pos] + marks
            parts[place : place + (not inserted)] = [new]
            reading = text[: word.start()] + "".join(parts) + text[word.end() :]
            yield reading, _NEAR_NO_WORD if other in vocabulary.own_words else chance * doubt / rank


def _with_next_word(text: str, choice: Choice) -> Choice:
    following = re.match(r" (\S+)", text[choice.end :])
    if following is None:
        return choice
    return Choice(choice.start, choice.end + following.end(), choice.text + following[1])


def _as_it_will_stand(text: str, start: int, end: int, reading: str) -> Choice:
    """Make a choice of a reading: add any word that it runs into, and drop spare spaces."""
    old, after = text[start:end], text[end:]
    reading = re.sub(" +", " ", as_typed(reading)).lstrip(" ")
    if old.endswith(" ") and reading and not reading.endswith(" "):
        following = re.split(r"\s", after, maxsplit=1)[0]
        return Choice(start, end + len(following), reading + following)
    end = start + len(old.rstrip(" "))
    if reading := reading.rstrip(" "):
        return Choice(start, end, reading)
    return Choice(*with_spare_space(text, start, end), "")
