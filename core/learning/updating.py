"""Puts a profile's new lessons to use, in the PNN and by tuning, if a trial bears them out."""

import math
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from mirqam.core.arabic.alphabet import ALPHABET, by_shape
from mirqam.core.arabic.order import to_scan
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel, shipped_digest
from mirqam.core.errors import ProfileError
from mirqam.core.evaluation import comparable
from mirqam.core.geometry import Box
from mirqam.core.learning.anchors import keep_lines, labelled, spread_out, sure_words
from mirqam.core.learning.engines import neural_engine, prepare
from mirqam.core.learning.history import LessonState
from mirqam.core.learning.labelling import learn_agreeing_edits, misread_share
from mirqam.core.learning.letters import TunedModel, frequent_letters
from mirqam.core.learning.pnn import LEAST_GAIN, PatternMemory, best_fluency, unknown_in
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.tuning import FAMILIAR, STRANGE, blended, tuned
from mirqam.core.page import Line
from mirqam.core.work import Work, part

SURE_WORD = 0.98
_PARTED_NUMBER = re.compile(r"\d (?=\d)")
# A word, which in Persian may hold a non-joiner; a number, with the signs inside it; or a sign.
_TOKEN = re.compile(r"(?:[\w\u200c]|(?<=\d)\S(?=\d))+|\S")
Words = list[tuple[str, float]]  # Each with its confidence.

LINES_TRIED = 30  # Of each kind, before the PNN uses a lesson. A long lesson's own are all tried.
LEAST_TO_TUNE = 10  # Lines.
MOST_TUNED = 500
LEAST_TO_TUNE_DEEPLY, MOST_TUNED_DEEPLY = 20, 2000  # Confirmed lines.
GROWTH = 0.2  # Tuning is worth repeating when this share of the confirmed lines is new to it.
STRANGE_FROM = 0.04  # The share of its letters that the shipped network misreads.
FEW_SUSPECTS = 0.06  # Of a book's words.
# Lines are set aside by their id, so that no earlier tuning has seen them either.
CONFIRMED_ASIDE_EVERY, BOOK_ASIDE_EVERY = 6, 4


@dataclass(frozen=True)
class Trial:
    """How many words an update mended, and how many it broke."""

    mended: int = 0
    broken: int = 0

    def __add__(self, other: "Trial") -> "Trial":
        return Trial(self.mended + other.mended, self.broken + other.broken)

    @property
    def passed(self) -> bool:
        """Whether the gain is clear: twice the spread that changes at random would have."""
        return self.mended - self.broken >= 2 * math.sqrt(max(self.mended + self.broken, 1))

    @property
    def harmless(self) -> bool:
        """Whether a lesson may be used. What one correction mends is seldom in the lines tried."""
        return self.passed or self.mended >= 3 * self.broken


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


class Update(NamedTuple):
    lessons: Trial
    tuning: Trial | None  # None where there was too little to tune on.


def update(profile: Profile) -> Work[Update]:
    """Try the new lessons, and then tune the network if enough lines are new."""
    lessons = yield from part(admit(profile), 0, 0.15)
    tuning = (yield from part(tune(profile), 0.15, 1)) if wants_tuning(profile) else None
    return Update(lessons, tuning)


def admit(profile: Profile) -> Work[Trial]:
    """Try the new lessons in the PNN. If they do harm, they are held back."""
    learn_agreeing_edits(profile)
    new = profile.history.lines(LessonState.NEW)
    yield from part(prepare(profile), 0, 0.5)
    before, after = neural_engine(profile, leaving_out=new), neural_engine(profile)
    confirmed, book = _confirmed(profile)[-4 * LINES_TRIED :], list(profile.book_lines())
    count = max(LINES_TRIED, len(new.intersection(confirmed)))
    tried = [*spread_out(confirmed)[:count], *spread_out(book)[:LINES_TRIED]]
    lines = list(profile.samples(tried)) if new.intersection(_taught(profile)) else []
    outcome = yield from part(trial(before, after, lines), 0.5, 1)
    profile.history.settle(new, LessonState.USED if outcome.harmless else LessonState.HELD)
    return outcome


def is_outdated(profile: Profile) -> bool:
    """Whether a profile's network was tuned by another release, and so must be tuned again."""
    return (
        profile.has_other_network(shipped_digest())
        and os.access(profile.path, os.W_OK)
        and len(_confirmed(profile)) + len(profile.book_lines()) >= LEAST_TO_TUNE
    )


def wants_tuning(profile: Profile, by_itself: bool = False) -> bool:
    """Whether enough lines are new, or a book that was learnt `by_itself` has lost its network."""
    if is_outdated(profile):
        return True
    untuned = profile.history.untuned_lines(shipped_digest())
    lost = by_itself and profile.network(shipped_digest()) is None
    if lost and not untuned.isdisjoint(profile.book_lines()):
        return True
    confirmed = _confirmed(profile)[-MOST_TUNED:]
    fresh = untuned.intersection(confirmed)
    return len(fresh) >= max(LEAST_TO_TUNE, GROWTH * len(confirmed))


def adapt(profile: Profile, lines: Sequence[LineSample], source: str) -> Work[Trial | None]:
    """Tune on a book's unchecked lines. Only if that passes do they replace the profile's own."""
    old, outcome = list(profile.book_lines()), None
    new = keep_lines(profile, lines, source, replacing=False)
    try:
        outcome = yield from tune(profile, book=new)
    finally:
        profile.remove(old if outcome and outcome.passed else new)
    return outcome


def tune(profile: Profile, deep: bool = False, book: list[int] | None = None) -> Work[Trial | None]:
    """Tune the top layers afresh, and keep them if they pass. None if there are too few lines.

    A `deep` tuning takes more lines and more steps. `book` picks some of the anchors.
    """
    confirmed = _confirmed(profile)[-(MOST_TUNED_DEEPLY if deep else MOST_TUNED) :]
    book = list(profile.book_lines()) if book is None else book
    if deep and len(confirmed) < LEAST_TO_TUNE_DEEPLY:
        raise ProfileError(
            "Deep training needs at least {least} proofread lines, and {name} has {lines}. "
            "Proofread another page first.",
            least=LEAST_TO_TUNE_DEEPLY,
            name=profile.name,
            lines=len(confirmed),
        )
    if len(confirmed) + len(book) < LEAST_TO_TUNE:
        return None
    shipped, aside, before = LineModel(), _set_aside(profile, book), neural_engine(profile)
    anchors = yield from part(_anchors(profile, before, book), 0, 0.15)
    lessons = [sample for key, sample in profile.samples(confirmed) if key not in aside]
    held = [line for key, line in anchors.items() if key not in aside and line.confirmed_count]
    letters = frequent_letters(lessons)
    regime = STRANGE if letters or _is_strange(shipped, lessons) else FAMILIAR
    model = yield from part(tuned(shipped, lessons, held, regime, letters, deep), 0.15, 0.7)
    words, tuned_on = {key: sure_words(line) for key, line in anchors.items()}, confirmed + book
    if regime is STRANGE or not _is_read_well(words):
        outcome = yield from part(_try_network(profile, model, tuned_on, before, words), 0.7, 0.85)
        if outcome.passed:
            return outcome
    # Half as far keeps much of the gain, and seldom touches a word that was right.
    gentler = blended(shipped, model, 0.5)
    return (yield from part(_try_network(profile, gentler, tuned_on, before, words), 0.85, 1))


def _is_strange(shipped: LineModel, lessons: Sequence[LineSample]) -> bool:
    """Whether the shipped network misreads so much that there is far more to gain than to lose."""
    shares = [
        misread_share(to_scan(sample.text), frames.plain_reading)
        for sample in spread_out(lessons)[:LINES_TRIED]
        if (frames := shipped.run(sample.image, sample.body))
    ]
    return len(shares) >= LEAST_TO_TUNE and fmean(shares) > STRANGE_FROM


def _is_read_well(words: dict[int, str]) -> bool:
    """Whether few words are suspects. A full tuning then breaks about as many as it mends."""
    every = " ".join(words.values()).split()
    return sum("~" in word for word in every) < FEW_SUSPECTS * len(every)


def _set_aside(profile: Profile, book: Iterable[int]) -> list[int]:
    """The ids of the lines that are kept for the trial, and never tuned on."""
    confirmed = [key for key in _confirmed(profile) if key % CONFIRMED_ASIDE_EVERY == 0]
    unchecked = [key for key in book if key % BOOK_ASIDE_EVERY == 0]
    return confirmed[-MOST_TUNED // CONFIRMED_ASIDE_EVERY :] + unchecked


def _try_network(
    profile: Profile,
    model: TunedModel,
    tuned_on: list[int],
    before: NeuralEngine,
    words: dict[int, str],
) -> Work[Trial]:
    """Put a tuned network on trial, and store it with the book's sure `words` if it passes."""
    yield from part(prepare(profile, model), 0, 0.4)
    # Test on every line with a suspect: tuning did not see those words, and changes them most.
    with_suspects = [key for key, text in words.items() if "~" in text]
    lines = list(profile.samples(sorted({*_set_aside(profile, words), *with_suspects})))
    after = neural_engine(profile, model, sure_words=words)
    outcome = yield from part(trial(before, after, lines), 0.4, 1)
    if outcome.passed:
        profile.keep_sure_words(words)
        profile.keep_network(shipped_digest(), model.to_bytes())
    profile.history.note_tuning(tuned_on, shipped_digest())
    yield from part(prepare(profile), 1, 1)
    return outcome


def _anchors(
    profile: Profile, engine: NeuralEngine, book: list[int]
) -> Work[dict[int, LineSample]]:
    """The book's unchecked lines, labelled with what the engine reads in them."""
    anchors: dict[int, LineSample] = {}
    for key, sample in profile.samples(book):
        yield len(anchors) / len(book)
        anchors[key] = labelled(sample, engine)
    return anchors


def _confirmed(profile: Profile) -> list[int]:
    return profile.ids([Kind.CORRECTION, Kind.PAIR])


def _taught(profile: Profile) -> list[int]:
    return profile.ids([Kind.CORRECTION, Kind.PAIR, Kind.DRAWN])
