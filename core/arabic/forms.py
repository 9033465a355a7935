"""Which of its four shapes each letter takes in a word."""

import re
import unicodedata
from enum import StrEnum
from functools import cache

from mirqam.core.arabic.alphabet import is_arabic_letter

_JOINS_ONLY_BACKWARDS = "آأؤإاةدذرزوژٱ"
_GLYPH = re.compile("ل[آأإا]|.", re.DOTALL)


class Form(StrEnum):
    ISOLATED = "isolated"
    INITIAL = "initial"
    MEDIAL = "medial"
    FINAL = "final"


def joins_previous(char: str) -> bool:
    return is_arabic_letter(char) and char != "ء" and char < "\ufdf0"


def joins_next(char: str) -> bool:
    return joins_previous(char) and char not in _JOINS_ONLY_BACKWARDS


def form_of(text: str, start: int, end: int | None = None) -> Form:
    """The form of the letter at `start`, or of the ligature `text[start:end]`."""
    end = start + 1 if end is None else end
    before, glyph, after = (_bases(part) for part in (text[:start], text[start:end], text[end:]))
    joined_before = joins_next(before[-1:]) and joins_previous(glyph[:1])
    if joins_next(glyph[-1:]) and joins_previous(after[:1]):
        return Form.MEDIAL if joined_before else Form.INITIAL
    return Form.FINAL if joined_before else Form.ISOLATED


def shaped(text: str, end: int | None = None) -> str:
    """`text[:end]` in presentation forms, to draw it joined without a shaping library."""
    forms = presentation_forms()
    return "".join(
        forms.get((glyph[0], form_of(text, *glyph.span())), glyph[0])
        for glyph in _GLYPH.finditer(text[:end])
    )


@cache
def presentation_forms() -> dict[tuple[str, Form], str]:
    """The character for each joined form of a letter, and for each form of lam-alef."""
    forms = {}
    for char in map(chr, (*range(0xFB50, 0xFBB2), *range(0xFBFC, 0xFC00), *range(0xFE80, 0xFEFD))):
        form = Form(unicodedata.decomposition(char).split()[0].strip("<>"))
        letters = unicodedata.normalize("NFKC", char)
        if form is not Form.ISOLATED or len(letters) > 1:
            forms[letters, form] = char
    return forms


def _bases(text: str) -> str:
    return "".join(char for char in text if not unicodedata.combining(char))
