"""Puts a profile's new lessons to use, first in the PNN and then by tuning, if the guard agrees."""

from typing import NamedTuple

from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel, shipped_digest
from mirqam.core.errors import ProfileError
from mirqam.core.learning.engines import neural_engine, prepare
from mirqam.core.learning.guard import Trial, trial
from mirqam.core.learning.history import Standing
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.samples.anchors import labelled, spread_out, sure_words
from mirqam.core.learning.samples.edits import learn_agreeing_edits
from mirqam.core.learning.tuning.loop import blended, tuned
from mirqam.core.work import Work, part

LINES_TRIED = 30  # Of each kind, before the PNN uses a lesson. A long lesson's own are all tried.
LEAST_TO_TUNE = 10  # Lines.
MOST_TUNED = 500
LEAST_TO_TUNE_DEEPLY, MOST_TUNED_DEEPLY = 20, 2000  # Confirmed lines.
GROWTH = 0.2  # Tuning is worth repeating when this share of the confirmed lines is new to it.
FEW_SUSPECTS = 0.06  # Of a book's words.
# Lines are set aside by their id, so that no earlier tuning has seen them either.
CONFIRMED_ASIDE_EVERY, BOOK_ASIDE_EVERY = 6, 4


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
    new = profile.history.lines(Standing.NEW)
    yield from part(prepare(profile), 0, 0.5)
    before, after = neural_engine(profile, leaving_out=new), neural_engine(profile)
    confirmed, book = _confirmed(profile)[-4 * LINES_TRIED :], list(profile.book_lines())
    count = max(LINES_TRIED, len(new.intersection(confirmed)))
    tried = [*spread_out(confirmed)[:count], *spread_out(book)[:LINES_TRIED]]
    lines = list(profile.samples(tried)) if new.intersection(_taught(profile)) else []
    outcome = yield from part(trial(before, after, lines), 0.5, 1)
    profile.history.settle(new, Standing.USED if outcome.passed else Standing.HELD)
    return outcome


def wants_tuning(profile: Profile, by_itself: bool = False) -> bool:
    """Whether enough lines are new, or a book that was learnt `by_itself` has lost its network."""
    untuned = profile.history.untuned_lines(shipped_digest())
    lost = by_itself and profile.network(shipped_digest()) is None
    if lost and not untuned.isdisjoint(profile.book_lines()):
        return True
    confirmed = _confirmed(profile)[-MOST_TUNED:]
    fresh = untuned.intersection(confirmed)
    return len(fresh) >= max(LEAST_TO_TUNE, GROWTH * len(confirmed))


def tune(profile: Profile, deep: bool = False) -> Work[Trial | None]:
    """Tune the top layers afresh, and keep them if they pass. None if there are too few lines.

    A `deep` tuning takes more lines and more steps.
    """
    confirmed = _confirmed(profile)[-(MOST_TUNED_DEEPLY if deep else MOST_TUNED) :]
    book = list(profile.book_lines())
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
    shipped, aside, before = LineModel(), _set_aside(profile), neural_engine(profile)
    anchors = yield from part(_anchors(profile, before, book), 0, 0.15)
    lessons = [sample for key, sample in profile.samples(confirmed) if key not in aside]
    held = [line for key, line in anchors.items() if key not in aside and line.confirmed_count]
    model = yield from part(tuned(shipped, lessons, held, deep), 0.15, 0.7)
    words, tuned_on = {key: sure_words(line) for key, line in anchors.items()}, confirmed + book
    if not _is_read_well(words):
        outcome = yield from part(_try_network(profile, model, tuned_on, before, words), 0.7, 0.85)
        if outcome.passed:
            return outcome
    # Half as far keeps much of the gain, and seldom touches a word that was right.
    gentler = blended(shipped, model, 0.5)
    return (yield from part(_try_network(profile, gentler, tuned_on, before, words), 0.85, 1))


def _is_read_well(words: dict[int, str]) -> bool:
    """Whether few words are suspects. A full tuning then breaks about as many as it mends."""
    every = " ".join(words.values()).split()
    return sum("~" in word for word in every) < FEW_SUSPECTS * len(every)


def _set_aside(profile: Profile) -> list[int]:
    """The ids of the lines that are kept for the trial, and never tuned on."""
    confirmed = [key for key in _confirmed(profile) if key % CONFIRMED_ASIDE_EVERY == 0]
    book = [key for key in profile.book_lines() if key % BOOK_ASIDE_EVERY == 0]
    return confirmed[-MOST_TUNED // CONFIRMED_ASIDE_EVERY :] + book


def _try_network(
    profile: Profile,
    model: LineModel,
    tuned_on: list[int],
    before: NeuralEngine,
    words: dict[int, str],
) -> Work[Trial]:
    """Put a tuned network on trial, and store it with the book's sure `words` if it passes."""
    yield from part(prepare(profile, model), 0, 0.4)
    # Test on every line with a suspect: tuning did not see those words, and changes them most.
    with_suspects = [key for key, text in words.items() if "~" in text]
    lines = list(profile.samples(sorted({*_set_aside(profile), *with_suspects})))
    after = neural_engine(profile, model, sure_words=words)
    outcome = yield from part(trial(before, after, lines), 0.4, 1)
    if outcome.passed:
        profile.keep_sure_words(words)
        profile.keep_network(shipped_digest(), model.onnx)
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
