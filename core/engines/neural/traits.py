"""Turns what the network says of the type into each character's font.

Bold is not decided here: it is relative to the page's other words.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import exp

from mirqam.core.arabic.alphabet import LOWERED_DIGITS, MARKS, RAISED_DIGITS, WESTERN_DIGITS
from mirqam.core.engines.neural.classes import USUAL_WEIGHT, Trait
from mirqam.core.image import Floats
from mirqam.core.page import PLAIN, SHIFTED, Alternative, Char, Font, Style

# In log odds.
SURE = 1.5  # Nearer to even, a figure that may be a power, or a word that may be struck, is marked.
# From which a word has each style. Rules are rarer in print than in training. A short italic word
# scores under 0, but a plain one far lower.
STYLED_FROM = {Trait.ITALIC: -1.0, Trait.UNDERLINE: 0.5, Trait.STRIKE: 0.5}
# Upright figures such as 4 and 7 have slanting strokes.
FIGURES_STYLED_FROM = STYLED_FROM | {Trait.ITALIC: SURE}
WORD_SHIFTED_FROM = -SURE

_OF_WORDS = {trait: Style[trait.name] for trait in (Trait.ITALIC, Trait.UNDERLINE, Trait.STRIKE)}
_NOTE_MARK = re.compile(r"[(\[][\d*]{1,3}[)\]]")
_SHIFTED_AS_ONE = re.compile(rf"{_NOTE_MARK.pattern}|[\d*]|(?P<word>[^\W\d](?:[^\W\d]|[{MARKS}])*)")
_FORMS = {
    Style.RAISED: str.maketrans(WESTERN_DIGITS, RAISED_DIGITS),
    Style.LOWERED: str.maketrans(WESTERN_DIGITS, LOWERED_DIGITS),
}


def fonts_of(scanned: str, traits: Floats) -> tuple[list[Font], list[int]]:
    """Each character's font, from its row of `traits`, and the places whose sense is in doubt."""
    fonts, doubtful, rows = [PLAIN] * len(scanned), [], traits.tolist()
    for word in re.finditer(r"\S+", scanned):
        start, end = word.span()
        solid = [i for i in range(start, end) if scanned[i].isalnum()]
        own = [rows[i] for i in solid] or rows[start:end]
        means = [sum(values) / len(own) for values in zip(*own, strict=True)]
        fonts[start:end] = [_font(means, word[0])] * (end - start)
        if abs(means[Trait.STRIKE]) < SURE:
            doubtful += solid[:1]
    for space in re.finditer(r"(?<=\S) (?=\S)", scanned):
        if shared := fonts[space.start() - 1].styles & fonts[space.end()].styles:
            fonts[space.start()] = Font(shared)
    if traits[:, Trait.RAISED :].max() > -SURE:
        doubtful += _add_shifts(scanned, fonts, traits)
    return fonts, doubtful


def _font(means: list[float], word: str) -> Font:
    bars = STYLED_FROM if any(map(str.isalpha, word)) else FIGURES_STYLED_FROM
    found = tuple(trait for trait in _OF_WORDS if means[trait] > bars[trait])
    if not any(map(str.isalnum, word)):  # A dash is no strike, and a slash no italic.
        return Font(_styles(found) & Style.UNDERLINE)
    return Font(_styles(found), weight=round(USUAL_WEIGHT * exp(means[Trait.WEIGHT]), 4))


@cache
def _styles(traits: tuple[Trait, ...]) -> Style:
    return Style(sum(_OF_WORDS[trait].value for trait in traits))


def _add_shifts(scanned: str, fonts: list[Font], traits: Floats) -> list[int]:
    """Raise or lower what stands off the baseline. Returns the figures of a number that might."""
    doubtful = []
    for unit in _SHIFTED_AS_ONE.finditer(scanned):
        start, end = unit.span()
        raised, lowered = traits[start:end, Trait.RAISED :].mean(axis=0).tolist()
        odds, shift = (raised, Style.RAISED) if raised > lowered else (lowered, Style.LOWERED)
        if odds > (WORD_SHIFTED_FROM if unit["word"] else 0):
            fonts[start:end] = [f._replace(styles=f.styles | shift) for f in fonts[start:end]]
        in_number = unit[0].isdecimal() and re.search(r"\d\d", scanned[max(start - 1, 0) : end + 1])
        if in_number and abs(odds) < SURE:
            doubtful.append(start)
    return doubtful


def with_shifts_parted(scanned: list[Char]) -> list[Char]:
    """Put a space between a number and a shifted Arabic-Indic figure, which has no raised form."""
    parted = scanned[:1]
    for before, char in pairwise(scanned):
        pair = before.text + char.text
        shifts_differ = pair.isdecimal() and (before.font.styles ^ char.font.styles) & SHIFTED
        if shifts_differ and not pair.isascii():
            parted.append(Char(" ", char.box._replace(left=char.box.right - 1)))
        parted.append(char)
    return parted


def with_shifted_forms(chars: Sequence[Char]) -> list[Char]:
    """Write raised and lowered Western figures as ⁶ and ₂, unless they are in brackets."""
    text, written = "".join(char.text for char in chars), list(chars)
    for figure in re.finditer("[0-9]", _NOTE_MARK.sub(lambda mark: " " * len(mark[0]), text)):
        char = chars[figure.start()]
        if forms := _FORMS.get(char.font.styles & SHIFTED):
            others = tuple(Alternative(t.translate(forms), p) for t, p in char.alternatives)
            written[figure.start()] = replace(
                char, text=char.text.translate(forms), alternatives=others
            )
    return written
