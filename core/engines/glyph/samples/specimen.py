"""A text that shows every letter in every form, beside many neighbours."""

import re
from itertools import product
from random import Random

from mirqam.core.arabic.alphabet import DIGITS
from mirqam.core.arabic.forms import joins_next, joins_previous

LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي"
SIGNS = DIGITS + ".،؛:؟!()[]«»-/+=*%"
LIGATURES = ("لا", "لأ", "لإ", "لآ")

_GLYPH = re.compile("|".join(("(?<=^ا)لله$", "^لله$", *LIGATURES, ".")))
_WORDS_PER_LINE = 14
_ROUNDS = 5
_BEFORE = "للللمممنييتتببعهفقسكحج"
_AFTER = "ااالللممنييتبعهدررةوقحج"
_OFTEN_STACKED = "لبتنيفسمكع", "جحخمهري"
# The commonest words, where many typefaces have ligatures.
_COMMON = """الله لله في من على إلى أن التي الذي عن ما لم لما ثم بن كان قال هذا هذه ذلك بين كل
له لها بها به هو هي حتى محمد عليه منهم فيها كما عند غير بعد لي بي يجب تحت نحو الحق المجلس أكثر
لهم بهم نحن لكن""".split()  # noqa: SIM905


def specimen() -> list[list[str]]:
    """Lines of words. The same text is returned every time."""
    rng = Random(0)
    words = [*_COMMON, *_COMMON[:16], *SIGNS * _ROUNDS]
    for glyph in (*LETTERS, *LIGATURES) * _ROUNDS:
        befores = ["", _BEFORE] if joins_previous(glyph[0]) else [""]
        # Arabic has ى only at the end of a word; elsewhere it would pass for any bare tooth.
        afters = ["", _AFTER] if joins_next(glyph[-1]) and glyph != "ى" else [""]
        words += [
            _one_of(before, rng) + glyph + _one_of(after, rng)
            for before in befores
            for after in afters
        ]
    for first, second in product(*_OFTEN_STACKED):
        words += [first + second + _one_of(_AFTER, rng)] * joins_next(second)
        words += [_one_of(rng.choice(["", _BEFORE]), rng) + first + second] * (second in "مري")
    rng.shuffle(words)
    starts = range(0, len(words), _WORDS_PER_LINE)
    # The tall letters of the added words tell the size of the line.
    return [[*words[start : start + _WORDS_PER_LINE], "الأبواب", "الدار"] for start in starts]


def split_glyphs(word: str) -> list[tuple[int, int]]:
    """The start and end of each letter, or of each ligature that is printed as one shape."""
    return [glyph.span() for glyph in _GLYPH.finditer(word)]


def _one_of(letters: str, rng: Random) -> str:
    return rng.choice(letters) if letters else ""
