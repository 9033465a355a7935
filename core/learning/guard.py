"""Tries an update before it is used: does it mend more words than it breaks?"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ALPHABET, by_shape
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.evaluation import comparable
from mirqam.core.geometry import Box
from mirqam.core.learning.pnn.memory import PatternMemory
from mirqam.core.learning.pnn.reach import LEAST_GAIN, best_fluency, unknown_in
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.page import Line
from mirqam.core.work import Work

SURE_WORD = 0.98
_PARTED_NUMBER = re.compile(r"\d (?=\d)")
# A word, which in Persian may hold a non-joiner; a number, with the signs inside it; or a sign.
_TOKEN = re.compile(r"(?:[\w\u200c]|(?<=\d)\S(?=\d))+|\S")
Words = list[tuple[str, float]]  # Each with its confidence.


@dataclass(frozen=True)
class Trial:
    """How many words an update mended, and how many it broke."""

    mended: int = 0
    broken: int = 0

    def __add__(self, other: "Trial") -> "Trial":
        return Trial(self.mended + other.mended, self.broken + other.broken)

    @property
    def passed(self) -> bool:
        return self.broken <= self.mended


def trial(
    before: NeuralEngine, after: NeuralEngine, lines: Sequence[tuple[int, LineSample]]
) -> Work[Trial]:
    """Read lines with both engines, and count the words that are mended and broken.

    Confirmed lines are judged by their text, so the caller must not have tuned on them. The book's
    unchecked lines are judged by the lexicon.
    """
    total = Trial()
    for done, (key, sample) in enumerate(lines):
        yield done / len(lines)
        old, new = _read(before, key, sample), _read(after, key, sample)
        total += _by_lexicon(old, new) if sample.kind is Kind.BOOK else _by_truth(old, new, sample)
    return total


def _read(engine: NeuralEngine, key: int, sample: LineSample) -> Words:
    """Read a line with the PNN's patterns from that same line left out."""
    if isinstance(engine.knowledge, PatternMemory):
        engine = NeuralEngine(engine.model, engine.knowledge.without(key))
    line = Line(Box.of_image(sample.image), engine.read_line(sample.image, sample.body))
    return [(comparable(word.text), word.confidence) for word in line.words]


def _by_truth(old: Words, new: Words, sample: LineSample) -> Trial:
    """Judge two readings by the confirmed text.

    Punctuation counts apart from its word, so that a space lost between them breaks neither.
    """
    groups = groupby(sample.glyphs, key=lambda glyph: glyph.label.isspace())
    typed = [
        (token, all(glyph.confirmed for glyph in word))
        for word in (list(glyphs) for is_space, glyphs in groups if not is_space)
        for token in _TOKEN.findall(comparable("".join(glyph.label for glyph in word)))
    ]
    truth = [token for token, _ in typed]
    confirmed = {place for place, (_, vouched) in enumerate(typed) if vouched}

    def faults(read: Words) -> set[tuple[int, bool]]:
        """Each error's place in the truth, and whether it is an insertion."""
        tokens = [token for text, _ in read for token in _TOKEN.findall(text)]
        edits = Levenshtein.editops(truth, tokens)
        found = {(min(edit.src_pos, len(truth) - 1), edit.tag == "insert") for edit in edits}
        return {fault for fault in found if fault[0] in confirmed}

    return Trial(len(faults(old) - faults(new)), len(faults(new) - faults(old)))


def _by_lexicon(old: Words, new: Words) -> Trial:
    """Judge the changes between two readings of a line that has no truth."""
    total, (before, after) = Trial(), ([text for text, _ in words] for words in (old, new))
    # difflib takes a word that was parted or joined as one change.
    for kind, start, end, first, last in SequenceMatcher(None, before, after).get_opcodes():
        if kind != "equal":
            sure = min((confidence for _, confidence in old[start:end]), default=0) > SURE_WORD
            total += _judged(" ".join(before[start:end]), " ".join(after[first:last]), sure)
    return total


def _judged(was: str, now: str, sure: bool) -> Trial:
    """Judge one change: a non-word that becomes a word is mended, and a sure word must stay."""
    if sure and len(_PARTED_NUMBER.findall(now)) > len(_PARTED_NUMBER.findall(was)):
        return Trial(broken=1)
    # The lexicon is no judge of spaces, nor of a sign that the network lacks.
    if was.replace(" ", "") == now.replace(" ", "") or not set(by_shape(now)) <= set(ALPHABET):
        return Trial()
    gain = unknown_in(was) - unknown_in(now)
    # A typeface can make the network sure of a rare word, where a common one is printed.
    unjustified = sure and not gain and best_fluency(now) < best_fluency(was) + LEAST_GAIN
    return Trial(gain > 0, gain < 0 or unjustified)
