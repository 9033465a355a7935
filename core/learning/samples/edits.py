"""Tells an editor's change from the mending of a misreading. Only the second is to be learnt."""

import math
import re
from itertools import groupby

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ALPHABET, LETTERS, TYPED_TWINS, strip_marks
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.learning.pnn.reach import SEVERAL
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import SampleGlyph

# Where more of a line than this is misread, the network is no witness to what is printed.
MOST_MISREAD_IN_PLAIN_PRINT = 0.12
# The network's chance for what was typed, below which the print plainly shows something else.
RESPELLED_BELOW = 0.1
REWORDED_BELOW = 0.001
LEAST_COUNT = 20  # In the lexicon: rarer words may be misreadings themselves.

_TWINS = str.maketrans(TYPED_TWINS)
_SPELLING_HABITS = str.maketrans("أإآٱىةؤئ", "اااايهوي", "ء")
_PLAIN = frozenset(LETTERS) - set("اأإآٱىيةهؤئوء")  # No editor has a habit of changing these.


def is_edit(typed: str, read: str, chance: float, exact: bool) -> bool:
    """Whether a typed word is an editor's change to plain print, and not a correction.

    Editors often change hamzas, dots, vowels and punctuation, or put one word for another.
    """
    if not exact:
        typed, read = (strip_marks(word).translate(_TWINS) for word in (typed, read))
    if typed == read or not set(typed) <= set(ALPHABET):
        return False
    if _unspelled(typed) == _unspelled(read):
        return chance < RESPELLED_BELOW and sum(bool(_letters(word)) for word in read.split()) < 2
    return chance < REWORDED_BELOW and load_lexicon().count(_letters(read)) >= LEAST_COUNT


def is_respacing(joined: str, chance: float) -> bool:
    """Whether a typist has parted a common word that is printed with no gap, as in و لا."""
    return chance < RESPELLED_BELOW and load_lexicon().count(_letters(joined)) >= LEAST_COUNT


def learn_agreeing_edits(profile: Profile) -> None:
    """Confirm the edits of a letter that is typed again and again: it is being misread."""
    counts = profile.history.disbelieved(-math.log(REWORDED_BELOW))
    letters = {label for label, count in counts.items() if count >= SEVERAL and label in _PLAIN}
    for line, sample in profile.samples(profile.history.edited_lines() if letters else ()):
        words = (list(run) for edit, run in groupby(enumerate(sample.glyphs), _is_edit) if edit)
        for word in words:
            if any(g.label in letters and math.exp(-g.doubt) < REWORDED_BELOW for _, g in word):
                profile.history.confirm_edits(line, [position for position, _ in word])


def _is_edit(numbered: tuple[int, SampleGlyph]) -> bool:
    return numbered[1].edit


def misread_share(typed: str, read: str) -> float:
    """The share of a line's letters that are misread, less one, which may be the edit itself."""
    typed, read = _unspelled(typed), _unspelled(read)
    return (Levenshtein.distance(typed, read) - 1) / max(len(typed), 1)


def _unspelled(text: str) -> str:
    return _letters(text).translate(_SPELLING_HABITS).translate(_TWINS)


def _letters(text: str) -> str:
    return re.sub(r"\W", "", strip_marks(text))
