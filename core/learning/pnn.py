"""A probabilistic neural network (Specht) over the recogniser's frames, which learns at once.

Each frame's nearest patterns vote on the network's error, so nothing changes where it was right.
One correction changes only unsure words; three that agree may change sure ones.
"""

import copy
import math
import re
import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mirqam.core.arabic.alphabet import LETTERS, REJECTED, by_shape, strip_marks
from mirqam.core.arabic.language import Language
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.engines.neural.classes import BLANK, CLASSES, SPACE
from mirqam.core.engines.neural.decode import fluency_of, words_in
from mirqam.core.engines.neural.features import DIMENSIONS, project
from mirqam.core.engines.neural.model import LineModel, NetworkOutput
from mirqam.core.engines.neural.search import FRAMINGS, path_doubts, without_marks
from mirqam.core.image import Flags, Floats, Ints
from mirqam.core.inference import softmax
from mirqam.core.learning.alignment import frame_targets
from mirqam.core.learning.letters import NO_LETTERS, NewLetters, letters_of
from mirqam.core.learning.sample import Kind, LineSample

SEVERAL = 3  # Corrected words.
LONE_SHIFT = 2.0  # In log odds: how far fewer than that may move a frame.
MOST_DOUBT = 0.2  # At any frame of a sure word.
LEAST_GAIN = 2.0  # In fluency: what fewer must do for an unsure word, to change it outright.
NOT_A_WORD = -8.0  # In fluency. A rare word that the lexicon lacks is spelled more plausibly.
LEAST_COUNT = 3  # In a lexicon, for a word to be known.
# Means over a line's words and inked frames. Lines of familiar books are seldom under either.
UNFAMILIAR_FLUENCY, UNFAMILIAR_SURENESS = -2.4, 0.93
_IS_DIGIT = np.array([text.isdecimal() for text in CLASSES])
_LANGUAGES = (Language.ARABIC, Language.PERSIAN)

LOOK_SCALE = 250  # No component of a look comes near a half, so a byte holds it.
PATTERN = np.dtype(
    [
        ("look", "i1", DIMENSIONS),
        ("classes", "<u2", 3),  # Those on which the network was furthest off,
        ("errors", "<f2", 3),  # and what their probabilities lacked.
        ("word", "u1"),  # Its place in the line.
        ("unfamiliar", "?"),  # Its line was read badly throughout.
        ("sign", "S48"),  # In UTF-8, where the frame is part of a sign outside the alphabet,
        ("width", "<u2"),  # and how many frames that sign covers.
    ]
)
LONGEST_LABEL = 12  # Characters: what "sign" can hold.
SURE_BLANKS_KEPT = 0.05
# Where a transcription and the network differ, it is often the typist who slipped.
TRUST_IN_PAIRS = 0.6
LEAST_ERROR = 0.15

Patterns = NDArray[Any]

EDGE_COSINE = 0.6  # A sign ends where its frames are less like it than this.
SURE_READING = 0.9
RIVAL_PENALTY = 8
MOST_SPILL = 4  # Frames.

# Limits that keep reading quick. Tuning has learnt from the patterns that do not fit.
MOST_ERRORS, MOST_PATTERNS = 1536, 6144
NEIGHBOURS = 20
# A pattern at this cosine weighs as much as the network's own opinion.
EVEN_COSINE = 0.6
WINDOW = 0.12
# A frame that is less like every error than this is left alone.
LEAST_COSINE, LEAST_IF_SURE, LEAST_IF_UNFAMILIAR = 0.55, 0.7, 0.5
# An error reaches only this much further than the nearest frame that was read right. So a
# typist's slip, which lies among right frames, changes little.
BEYOND_RIGHT = 0.08
SURE = 0.95
SAME_PRINT = 0.99  # A frame as like a pattern as this is changed by that one alone.
GAIN = 32.0  # The change in log probability for a whole error that all neighbours agree on.
LEAST_CHANCE = 1e-7  # Of any class, so that however sure the network is, it can be outvoted.
BOOK_WORDS_DOUBT = 2000  # A book's own word counts carry half their weight at this many words.
_WORD = re.compile(f"(?<![^\\W\\d])(?<!~)[{LETTERS}]+(?![~{LETTERS}])")


def within_reach(said: Floats, asked: Ints, shifts: Floats, witnesses: Ints) -> Floats:
    """The probabilities at the frames `asked`, shifted by the PNN's votes.

    `witnesses` counts the corrected words behind each vote. Fewer than three shift a frame only a
    little, unless that makes an unsure word much more fluent.
    """
    shifts = shifts.copy()
    # Typists put spaces round a number's slashes and stops, which must not spread to its inside.
    shifts[_inside_numbers(said)[asked], SPACE] = 0
    scores = np.log(said[asked] + np.float32(LEAST_CHANCE))
    share = np.where(
        witnesses < SEVERAL, LONE_SHIFT / np.maximum(shifts.max(axis=1), LONE_SHIFT), 1
    )
    bold, revised = softmax(scores + shifts), softmax(scores + shifts * share[:, None])
    before = said.argmax(axis=1)
    before[asked] = revised.argmax(axis=1)
    after = before.copy()
    after[asked] = bold.argmax(axis=1)
    spaces = np.flatnonzero((before == SPACE) & (after == SPACE)).tolist()
    for start, end in pairwise([0, *spaces, len(said)]) if (before != after).any() else ():
        old, new = _text(before[start:end]), _text(after[start:end])
        if old == new:
            continue
        fluency = best_fluency(old)
        unsure = _is_in_doubt(said[start:end]) or fluency <= NOT_A_WORD
        if unsure and best_fluency(new) > fluency + LEAST_GAIN:
            inside = (asked >= start) & (asked < end)
            revised[inside] = bold[inside]
    return revised


def _is_in_doubt(word: Floats) -> bool:
    """Whether any frame of a word is unsure, leaving aside letters that span two frames."""
    bare = without_marks(word)
    return bool(path_doubts(bare, bare.argmax(axis=1)).max() > MOST_DOUBT)


def _inside_numbers(said: Floats) -> Flags:
    """For each frame, whether it lies between two neighbouring digits."""
    best, inside = said.argmax(axis=1), np.zeros(len(said), bool)
    read = np.flatnonzero(best != BLANK)
    digits = _IS_DIGIT[best[read]]
    for place in np.flatnonzero(digits[:-1] & digits[1:]):
        inside[read[place] : read[place + 1] + 1] = True
    return inside


def unknown_in(text: str) -> int:
    """Count the words of a text that are in no lexicon."""
    lexicons = [load_lexicon(language) for language in _LANGUAGES]
    counts = (max(lexicon.count(word) for lexicon in lexicons) for word in words_in(text))
    return sum(count < LEAST_COUNT for count in counts)


def is_unfamiliar(said: Floats) -> bool:
    """Whether a line is read so badly that even its sure words cannot be trusted."""
    inked = said[said[:, BLANK] < 0.5]
    if inked.max(axis=1).sum() >= UNFAMILIAR_SURENESS * len(inked):
        return False
    line = _text(said.argmax(axis=1))
    words = len(words_in(line))
    return words > 2 and best_fluency(line) < UNFAMILIAR_FLUENCY * words


def best_fluency(text: str) -> float:
    return max(fluency_of(text, load_lexicon(name).log_probability) for name in _LANGUAGES)


def _text(path: Ints) -> str:
    return strip_marks("".join(CLASSES[label] for label, _ in groupby(path.tolist())))


def find_patterns(model: LineModel, sample: LineSample) -> Patterns:
    """The PNN's patterns for a sample.

    A line with a misreading or a new sign is also run shifted and reframed, because the engine will
    meet the same print at other offsets.
    """
    frames = model.run(sample.image, sample.body)
    if frames is None:
        return np.zeros(0, PATTERN)
    # Tuning has not seen a drawn glyph, so that is a sign even if its letter is a class.
    classes = "" if sample.kind is Kind.DRAWN else letters_of(model).text
    patterns, views = _patterns(frames, sample, classes), []
    if patterns["width"].any() and sample.kind is Kind.PAIR:
        return patterns  # Its sign may be a slip, and has to be met again.
    if patterns["width"].any() or sample.kind is Kind.DRAWN:
        views = [(frames.window, shift) for shift in (-1, 1, 2)]
    elif sample.kind is Kind.CORRECTION and is_error(patterns).any():
        views = [(frames.window, 2)]
    if views or is_error(patterns).any():
        views.append((FRAMINGS[0].of(frames.window), 0))
    others = (_patterns(model.look(frames.ink, *view), sample, classes) for view in views)
    return np.concatenate([patterns, *others])


def is_error(patterns: Patterns) -> NDArray[np.bool_]:
    return np.asarray(np.abs(patterns["errors"]).max(axis=1) > LEAST_ERROR)


def _patterns(frames: NetworkOutput, sample: LineSample, letters: str) -> Patterns:
    said, targets = frames.probabilities, frame_targets(frames, sample)
    errors = targets.wanted - said
    trust = TRUST_IN_PAIRS if sample.kind is Kind.PAIR else 1
    patterns = np.zeros(len(said), PATTERN)
    patterns["look"] = np.clip(np.rint(project(frames.features) * LOOK_SCALE), -127, 127)
    patterns["classes"] = np.argpartition(np.abs(errors), -3, axis=1)[:, -3:]
    patterns["errors"] = trust * np.take_along_axis(errors, patterns["classes"], axis=1)
    patterns["unfamiliar"] = is_unfamiliar(said)
    spaces = (targets.wanted[:, SPACE] > 0.3).astype(int)
    patterns["word"] = np.cumsum(np.diff(spaces, prepend=0) > 0) % 256
    for text, start, end in (sign for sign in targets.signs if sign.text not in letters):
        patterns["sign"][start:end], patterns["width"][start:end] = text.encode(), end - start
    # Frames that were read right are what keeps a correction from spreading to their like.
    lots = np.random.default_rng(zlib.crc32(patterns.tobytes())).random(len(said))
    telling = (said[:, BLANK] < 0.999) | is_error(patterns) | (patterns["width"] > 0)
    return np.asarray(patterns[targets.known & (telling | (lots < SURE_BLANKS_KEPT))])


class KnownSign(NamedTuple):
    label: int
    patterns: Ints
    width: int  # In frames.


def place_signs(probabilities: Floats, cosines: Floats, signs: list[KnownSign]) -> None:
    """Write taught signs into `probabilities`, in place of what was read where they are found.

    `cosines` is frames × patterns.
    """
    found = []
    for sign in signs:
        own = cosines[:, sign.patterns].max(axis=1)
        # Where some other pattern is nearer, that counts against the sign.
        likeness = own - RIVAL_PENALTY * (cosines.max(axis=1) - own)
        margins = _margins(likeness, probabilities.max(axis=1), sign.width)
        for start in np.flatnonzero(margins > 0).tolist():
            extent = _inside_spaces(probabilities, *_extent(likeness, start, sign.width))
            found.append((margins[start], *extent, sign.label))
    taken = np.zeros(len(probabilities), bool)
    for margin, start, end, label in sorted(found, reverse=True):
        if not taken[max(start - 1, 0) : end + 1].any():
            taken[start:end] = True
            _put(probabilities[start:end], label, min(0.999, 0.7 + 3 * margin))
            _drop_marks(probabilities[end:])


def _drop_marks(after: Floats) -> None:
    """Clear the vowel marks up to the next letter: they are parts of the sign, misread."""
    bare = without_marks(after)
    letter = np.flatnonzero(bare.argmax(axis=1) != BLANK).min(initial=len(after))
    after[:letter] = bare[:letter]


def _margins(likeness: Floats, sureness: Floats, width: int) -> Floats:
    """For each stretch of frames, by how much its likeness to the sign exceeds what is needed.

    A narrow sign needs more, and so does a stretch that the network read surely.
    """

    def means(values: Floats) -> Floats:
        return np.convolve(values, np.full(width, 1 / width, np.float32))[width - 1 : len(values)]

    is_sure = means((sureness < SURE_READING).astype(np.float32)) == 0
    needed = np.minimum(0.55 + 0.3 / width**0.5 + 0.12 * is_sure, 0.76)
    return np.asarray(means(likeness) - needed, np.float32)


def _extent(likeness: Floats, start: int, width: int) -> tuple[int, int]:
    """The frames that a sign covers here, which may be a few more or fewer than in its sample."""
    slack = width // 3
    first = max(start - slack, 0)
    near = likeness[first : start + width + slack]
    alike = np.flatnonzero(near >= min(EDGE_COSINE, near.max()))
    return first + int(alike[0]), first + int(alike[-1]) + 1


def _inside_spaces(probabilities: Floats, start: int, end: int) -> tuple[int, int]:
    """Trim a sign's frames to the spaces beside it: likeness spills into the next word."""
    spill = min(MOST_SPILL, (end - start - 1) // 2)
    spaces = np.flatnonzero(probabilities[start:end, SPACE] > 0.5) + start
    first = spaces[spaces < start + spill].min(initial=end)
    last = spaces[spaces >= end - spill].max(initial=-1)
    return int(first) if first < end else start, int(last) + 1 if last >= 0 else end


def _put(stretch: Floats, label: int, chance: float) -> None:
    """Overwrite a stretch of frames with a sign, keeping only the spaces at its edges."""
    edge = min(2, (len(stretch) - 1) // 2)
    spaces = stretch[:, SPACE].copy()
    spaces[edge : len(stretch) - edge] = 0
    stretch[:] = 0
    stretch[:, SPACE], stretch[:, BLANK] = spaces, 1 - spaces
    stretch[len(stretch) // 2, [label, BLANK]] = chance, 1 - chance


class PatternMemory:
    """The neural engine's `Knowledge` of one profile. Patterns and texts are by their line's id."""

    def __init__(
        self,
        patterns: Mapping[int, Patterns],
        texts: Mapping[int, str],
        letters: NewLetters = NO_LETTERS,
    ) -> None:
        every = np.concatenate([np.zeros(0, PATTERN), *patterns.values()])
        chosen, self._error_count = _most_telling(every)
        held = every[chosen]
        self._lines = np.repeat(list(patterns), list(map(len, patterns.values())))[chosen]
        self._places = self._lines * 256 + held["word"]
        self._unfamiliar = held["unfamiliar"]
        self._has_unfamiliar = bool(self._unfamiliar[: self._error_count].any())
        self._looks = held["look"] / np.float32(LOOK_SCALE)
        self._classes = held["classes"] % len(CLASSES)
        self._errors = np.nan_to_num(held["errors"].astype(np.float32)).clip(-1, 1)
        errors = np.arange(self._error_count)
        self._wanted = self._classes[errors, self._errors[errors].argmax(axis=1)]
        to_right = self._looks[errors] @ self._looks[self._error_count :].T
        self._least_cosines = to_right.max(axis=1, initial=0) - BEYOND_RIGHT
        signs = sorted(set(held["sign"][held["width"] > 0].tolist()))
        shown = [np.flatnonzero((held["sign"] == sign) & (held["width"] > 0)) for sign in signs]
        self._signs = [
            KnownSign(label, where, int(np.median(held["width"][where])))
            for label, where in enumerate(shown, start=len(CLASSES) + len(letters.text))
            # Seen once, in a transcription, it may be a slip. Corrections are seen several times.
            if len(where) > held["width"][where].max()
        ]
        labels = (sign.decode(errors="ignore") or REJECTED for sign in signs)
        self.classes: Sequence[str] = (*CLASSES, *letters.text, *labels)
        self._letters = letters
        self._texts, self._words = texts, _words_in(" ".join(texts.values()))
        self._word_count = self._words.total() + BOOK_WORDS_DOUBT

    def without(self, line: int) -> "PatternMemory":
        """A copy that has not seen this line, so that it can be tried on it."""
        other = copy.copy(self)
        other._looks = self._looks * (self._lines != line)[:, None]
        other._words = self._words - _words_in(self._texts.get(line, ""))
        return other

    def log_probability(self, word: str, language: Language) -> float:
        general = load_lexicon(language).log_probability(word)
        count = self._words.get(word)
        return math.log(math.exp(general) + count / self._word_count) if count else general

    def revise(self, frames: NetworkOutput) -> Floats:
        """The probabilities after the vote, with a column for each new letter and taught sign."""
        said = frames.probabilities
        if not self._error_count:
            return self._letters.added_to(said, frames.features)
        revised = said.copy()
        looks, unfamiliar = project(frames.features), self._has_unfamiliar and is_unfamiliar(said)
        if len(asked := self._like_errors(looks, said, unfamiliar)):
            shifts, witnesses = self._votes(looks[asked], unfamiliar)
            revised[asked] = within_reach(said, asked, shifts, witnesses)
        revised = self._letters.added_to(revised, frames.features)
        if self._signs:
            revised = np.pad(revised, ((0, 0), (0, len(self.classes) - revised.shape[1])))
            place_signs(revised, looks @ self._looks.T, self._signs)
        return revised

    def _like_errors(self, looks: Floats, said: Floats, unfamiliar: bool) -> Ints:
        """The frames that a vote could change. Votes are slow, and most frames need none."""
        cosines = looks @ self._looks[: self._error_count].T
        cosines *= cosines > self._least_cosines
        likeness, sure = cosines.max(axis=1), said.max(axis=1) > SURE
        if unfamiliar:  # In a badly read line, a sure frame may well be wrong.
            return np.flatnonzero(likeness > LEAST_IF_UNFAMILIAR)
        asked = ~sure & (likeness > LEAST_COSINE)
        tried = np.flatnonzero(sure & (likeness > LEAST_IF_SURE))
        disputing = self._wanted != said[tried].argmax(axis=1)[:, None]
        asked[tried] = (disputing & (cosines[tried] > LEAST_IF_SURE)).any(axis=1)
        return np.flatnonzero(asked)

    def _votes(self, looks: Floats, unfamiliar: bool) -> tuple[Floats, Ints]:
        """The change in each class's log probability, and how many words call for the greatest."""
        cosines = looks @ self._looks.T
        count = min(NEIGHBOURS, len(self._looks))
        nearest = np.argpartition(cosines, -count, axis=1)[:, -count:]
        near = np.take_along_axis(cosines, nearest, axis=1)
        weights = np.exp((near - EVEN_COSINE) / WINDOW)
        votes = weights / (weights.sum(axis=1, keepdims=True) + 1)
        classes, errors = self._classes[nearest], self._errors[nearest]
        shifts = np.zeros((len(looks), len(CLASSES)), np.float32)
        rows = np.arange(len(looks))[:, None, None]
        np.add.at(shifts, (rows, classes), GAIN * votes[..., None] * errors)
        shifts = shifts.clip(min=0)  # Pushing one class down would let any runner-up win.
        calls = ((classes == shifts.argmax(axis=1)[:, None, None]) & (errors > 0.3)).any(axis=2)
        words = np.sort(np.where(calls & (near > EVEN_COSINE), self._places[nearest], -1), axis=1)
        witnesses = np.count_nonzero(np.diff(words, axis=1, prepend=-1), axis=1)
        suffices = near > SAME_PRINT
        if unfamiliar:
            suffices |= self._unfamiliar[nearest]
        return shifts, np.where((calls & suffices).any(axis=1), SEVERAL, witnesses)


def _most_telling(patterns: Patterns) -> tuple[Ints, int]:
    """Choose the patterns to hold, and count those that are errors or signs, which come first.

    They are the latest errors, all the signs, and the right frames that are most like those.
    """
    is_sign, wrong = patterns["width"] > 0, is_error(patterns)
    errors = np.r_[np.flatnonzero(wrong & ~is_sign)[-MOST_ERRORS:], np.flatnonzero(is_sign)]
    right = np.flatnonzero(~wrong & ~is_sign)
    if len(errors) and len(right) > (room := MOST_PATTERNS - MOST_ERRORS):
        looks = patterns["look"][errors].T.astype(np.float32)
        blocks = np.array_split(patterns["look"][right], len(right) // 2048)
        likeness = np.concatenate([(block @ looks).max(axis=1) for block in blocks])
        right = right[np.argpartition(likeness, -room)[-room:]]
    return np.r_[errors, right] if len(errors) else errors, len(errors)


def _words_in(text: str) -> Counter[str]:
    return Counter(_WORD.findall(strip_marks(by_shape(text))))
