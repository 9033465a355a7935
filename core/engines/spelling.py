"""Turns the shapes that were read into the characters that people type."""

import re
import unicodedata
from dataclasses import replace
from itertools import groupby

from mirqam.core.arabic.alphabet import MARKS, NON_JOINER, PAUSES
from mirqam.core.arabic.language import WORD, Language, spell
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.page import Alternative, Char

HALF_SPACE = 0.2  # Against the height of the letters.
_BEFORE_AFFIX = re.compile(
    r"(?:(?<=\bمی)|(?<=\b[نه]می)) (?=\w{3})|(?<=\w\wه) (?=(?:اند|ام|های?)\b)"
)


def spelled(char: Char, language: Language) -> Char:
    """Spell a character as the language does, and drop alternatives that become the same."""
    text = spell(char.text, language)
    if text == char.text and not char.alternatives:
        return char
    others = (Alternative(spell(other, language), chance) for other, chance in char.alternatives)
    return replace(char, text=text, alternatives=tuple(o for o in others if o.text != text))


def with_persian_spaces(chars: list[Char]) -> list[Char]:
    """Add the spaces that tight Persian print hides: after و, and a half space at an affix."""
    text, typed = "".join(char.text for char in chars), list(chars)
    for space in _BEFORE_AFFIX.finditer(text):
        gap = chars[space.start()]
        if gap.box.width < HALF_SPACE * max(char.box.height for char in chars):
            typed[space.start()] = replace(gap, text=NON_JOINER, alternatives=())
    places = [place for place, sign in enumerate(text) if sign not in MARKS]
    for word in reversed(list(WORD.finditer("".join(text[place] for place in places)))):
        if cut := load_lexicon(Language.PERSIAN).missing_space(word[0]):
            before, after = chars[places[word.start() + cut - 1]].box, places[word.start() + cut]
            typed.insert(after, Char(" ", before._replace(right=before.left + 1)))
    return typed


def as_typed(chars: list[Char]) -> tuple[Char, ...]:
    """Put characters in NFC, with a space before each of the Quran's pause signs."""
    if not any(unicodedata.combining(char.text) for char in chars):
        return tuple(chars)
    typed: list[Char] = []
    for char in _with_marks_in_order(chars):
        if char.text in PAUSES and typed and typed[-1].text != " ":
            typed.append(Char(" ", char.box))
        if not (unicodedata.combining(char.text) and _compose(typed, char)):
            typed.append(char)
    return tuple(typed)


def _with_marks_in_order(chars: list[Char]) -> list[Char]:
    def rank(char: Char) -> int:
        return 1000 if char.text in PAUSES else unicodedata.combining(char.text)

    runs = groupby(chars, key=lambda char: rank(char) > 0)
    return [char for _, run in runs for char in sorted(run, key=rank)]


def _compose(typed: list[Char], mark: Char) -> bool:
    """Build a madda or hamza into the last letter, if there is a letter that has it."""
    for place in reversed(range(len(typed))):
        if not unicodedata.combining(typed[place].text):
            letter = unicodedata.normalize("NFC", typed[place].text + mark.text)
            if len(letter) == 1:
                typed[place] = replace(typed[place], text=letter)
            return len(letter) == 1
    return False
