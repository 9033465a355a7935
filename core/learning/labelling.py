"""Turns a line image and its text into a sample, leaving out an editor's changes and words that
the image does not show.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, groupby, pairwise

import numpy as np
from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import (
    ALPHABET,
    HONORIFICS,
    JOINERS,
    LETTERS,
    MARKS,
    PAUSES,
    REJECTED,
    TATWEEL,
    TYPED_TWINS,
    count_pauses,
    is_arabic_letter,
    strip_marks,
)
from mirqam.core.arabic.forms import form_of
from mirqam.core.arabic.lexicon import LOOKALIKES, load_lexicon
from mirqam.core.engines.neural.boxes import find_boxes
from mirqam.core.engines.neural.classes import BLANK, CLASS_OF, CLASSES, FOLDED
from mirqam.core.engines.neural.model import LineModel, NetworkOutput
from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey
from mirqam.core.learning.alignment import FLOOR, Alignment, align, chance_of
from mirqam.core.learning.pnn import SEVERAL, is_unfamiliar
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample, Place, SampleGlyph
from mirqam.core.page import SHIFTED, Char

# Where more of a line than this is misread, the network is no witness to what is printed.
MOST_MISREAD_IN_PLAIN_PRINT = 0.12
# The network's chance for what was typed, below which the print plainly shows something else.
RESPELLED_BELOW = 0.1
REWORDED_BELOW = 0.001
LEAST_COUNT = 20  # In the lexicon: rarer words may be misreadings themselves.

ORDINARY = frozenset(ALPHABET) - HONORIFICS.keys()  # Other signs may have to be taught whole.
_SHORT_FORM = re.compile(
    rf"(?<![^\W\d]|[{MARKS}])(?:[{LETTERS}][{MARKS}]*){{1,4}}{TATWEEL}++(?![{MARKS}]*[^\W\d])"
)
_TWINS = str.maketrans(TYPED_TWINS)
_SPELLING_HABITS = str.maketrans("أإآٱىةؤئ", "اااايهوي", "ء")
_PLAIN = frozenset(LETTERS) - set("اأإآٱىيةهؤئوء")  # No editor has a habit of changing these.

# A word differing from the network's reading in more of its letters is taken for a rewrite.
MOST_MISREAD = 0.5
# Where the network was this unsure, its reading is less of a witness against the word.
UNSURE_BELOW = 0.85
MOST_MISREAD_IF_UNSURE = 0.8
# In a line that is mostly such words, the rest match by chance.
LEAST_MATCHING = 0.4
UNSEEN_BELOW = 0.1
# Wrong dots are what a misreading looks like, and never a sign of a rewrite.
_WITHOUT_DOTS = str.maketrans({char: group[0] for group in LOOKALIKES[::-1] for char in group})


def is_edit(typed: str, read: str, chance: float, exact: bool) -> bool:
    """Whether a typed word is an editor's change to plain print, and not a correction.

    Editors often change hamzas, dots, vowels and punctuation, or put one word for another.
    """
    if not exact:
        typed, read = (strip_marks(word).translate(_TWINS) for word in (typed, read))
    if typed in (read, read.replace(TATWEEL, "")) or not set(typed) <= ORDINARY:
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
    return re.sub(rf"\W|{TATWEEL}", "", strip_marks(text))


def unprinted_spaces(chars: Sequence[Char]) -> set[int]:
    """The spaces that only keep a raised or lowered figure apart from its number."""
    triples = enumerate(zip(chars, chars[1:], chars[2:], strict=False), start=1)
    return {
        index
        for index, (before, gap, after) in triples
        if gap.text == " "
        and (before.text + after.text).isdecimal()
        and (before.font.styles ^ after.font.styles) & SHIFTED
    }


def label_line(
    model: LineModel,
    image: Grey,
    text: str,
    kind: Kind,
    confirmed: Sequence[bool] | None = None,
    place: Place | None = None,
    body: Body | None = None,
) -> LineSample:
    """Make a sample of a line. `confirmed` marks the characters that a person vouches for."""
    frames = model.run(image, body=body)
    # The network writes no tabs, and of joiners only the tatweel that ends a short word.
    last = {word.end() - 1 for word in _SHORT_FORM.finditer(text)}
    written = [char not in JOINERS or index in last for index, char in enumerate(text)]
    confirmed = list(compress(confirmed or [True] * len(text), written))
    text = "".join(compress(text, written)).replace("\t", " ")
    if frames and count_pauses(text):
        text, confirmed = _with_pauses_as_seen(frames, text, confirmed)
    exact = kind.is_exact(text)
    alignment = align(frames.probabilities, text, exact) if frames and text.strip() else None
    if frames is None or alignment is None:
        return LineSample(image, (), kind, place, body)
    peaks = [int(alignment.frames_of(index)[0]) for index in range(len(text))]
    boxes = find_boxes(frames, alignment.text, peaks)
    matching, doubts = _matching(frames, alignment), _doubts(frames, alignment)
    edited, glyphs = _edited(frames, alignment, exact), {}
    for index, source in enumerate(alignment.sources):
        vouched = matching[index] and confirmed[source]
        edit, form = vouched and edited[index], form_of(text, source)
        glyph = SampleGlyph(
            text[source], form, boxes[index], vouched and not edit, doubts[index], edit
        )
        glyphs[source] = glyph
    ordered = [glyphs[index] for index in range(len(text))]
    if not any(glyph.confirmed and glyph.label.strip() for glyph in ordered):
        ordered = [replace(glyph, confirmed=False) for glyph in ordered]  # Not even its spaces.
    return LineSample(image, tuple(ordered), kind, place, body)


def _with_pauses_as_seen(
    frames: NetworkOutput, text: str, confirmed: Sequence[bool]
) -> tuple[str, list[bool]]:
    """Drop the Quranic pause signs that the network cannot see, and the space before each.

    That space is typed but not printed, and a high sign lies outside the line's image.
    """
    kept = [True] * len(text)
    for sign in re.finditer(f" *[{PAUSES}]", text):
        seen = frames.probabilities[:, CLASS_OF[sign[0][-1]]].max() > UNSEEN_BELOW
        kept[slice(*sign.span())] = [False] * (len(sign[0]) - 1) + [bool(seen)]
    return "".join(compress(text, kept)), list(compress(confirmed, kept))


def _edited(frames: NetworkOutput, alignment: Alignment, exact: bool) -> list[bool]:
    """For each character in scan order, whether its word is typed against plain print."""
    text, owners = alignment.text, alignment.owners
    along = alignment.emissions[np.arange(len(owners)), np.where(owners < 0, 0, 2 * owners + 1)]
    edited = [False] * len(text)
    if misread_share(text, frames.plain_reading) > MOST_MISREAD_IN_PLAIN_PRINT:
        return edited
    spaces = [gap.start() for gap in re.finditer(" ", text)]
    edges = [-1, *(int(alignment.frames_of(space)[0]) for space in spaces), len(owners)]
    for (before, after), (first, last) in zip(
        pairwise([-1, *spaces, len(text)]), pairwise(edges), strict=True
    ):
        read = "".join(char for char, _ in groupby(frames.path[first + 1 : last]) if char != "~")
        chance = float(along[first + 1 : last].min(initial=1))
        if is_edit(text[before + 1 : after], read.strip(), chance, exact):
            edited[before + 1 : after] = [True] * (after - before - 1)
    for pair in re.finditer(r"(?<!\S)(?=((\S+) \S+))", text):
        if is_respacing(pair[1], float(along[owners == pair.end(2)].max(initial=0))):
            edited[pair.start(1) : pair.end(1)] = [True] * len(pair[1])
    return edited


def _doubts(frames: NetworkOutput, alignment: Alignment) -> list[float]:
    def doubt(index: int, char: str) -> float:
        # A sure letter may be spread over neighbouring frames.
        first, last = alignment.frames_of(index)[[0, -1]]
        near = frames.probabilities[max(first - 1, 0) : last + 2]
        return -math.log(min(1, chance_of(near, CLASS_OF[char], exact=False).sum() + FLOOR))

    return [doubt(i, char) if char in CLASS_OF else 0.0 for i, char in enumerate(alignment.text)]


def _matching(frames: NetworkOutput, alignment: Alignment) -> list[bool]:
    """For each character in scan order, whether its word is one that the image can be showing."""
    best = FOLDED[frames.probabilities.argmax(axis=1)].tolist()
    text, unfamiliar = alignment.text, is_unfamiliar(frames.probabilities)
    matching = [False] * len(text)
    for word in re.finditer(r"\S+", text):
        first, last = alignment.frames_of(word.start())[0], alignment.frames_of(word.end() - 1)[-1]
        read = "".join(CLASSES[label] for label, _ in groupby(best[first : last + 1]))
        unsure = unfamiliar or _is_unsure(frames.probabilities[first : last + 1])
        near = _is_near(word[0], read, unsure)
        matching[word.start() : word.end()] = [near] * len(word[0])
    for gap in re.finditer(r"(?<=\S) (?=\S)", text):
        before, after = gap.start() - 1, gap.end()
        between = best[alignment.frames_of(before)[-1] + 1 : alignment.frames_of(after)[0]]
        # More than a stray letter here is a printed word that the text leaves out.
        skipped = sum(bool(CLASSES[label].strip()) for label, _ in groupby(between))
        matching[gap.start()] = matching[before] and matching[after] and skipped < 2
    return matching if sum(matching) >= LEAST_MATCHING * len(text) else [False] * len(text)


def _is_unsure(probabilities: Floats) -> bool:
    inked = probabilities[probabilities[:, BLANK] < 0.5]
    return bool(len(inked) and inked.max(axis=1).mean() < UNSURE_BELOW)


def _is_near(word: str, read: str, unsure: bool) -> bool:
    """Whether a typed word is close enough to the reading to be a correction of it."""
    if REJECTED in word:
        return False
    typed = "".join(CLASSES[FOLDED[CLASS_OF[char]]] for char in word if char in CLASS_OF)
    new = [char for char in strip_marks(word) if char not in ORDINARY]
    # A ligature of two letters, like في, may be read as one sign of any kind,
    least, share = (2, MOST_MISREAD_IF_UNSURE) if unsure else (1, MOST_MISREAD)
    # and a sign that the network never saw as a few.
    allowed = max(least, share * len(typed)) + (len(new) + 3 if new else 0)
    shapes = (text.translate(_WITHOUT_DOTS).replace(" ", "") for text in (typed, read))
    # A word of Kurdish or Urdu may have many new letters.
    others = sum(not is_arabic_letter(char) for char in new)
    return others <= 2 and Levenshtein.distance(*shapes) <= allowed
