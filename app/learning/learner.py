"""The controller of learning in the window.

Learning has four stages, each a background job. A save *teaches* the profile what was proofread.
The new lessons are *tried* on other lines. The network is *tuned* once there are enough. And the
pages ahead are *read again*, which renews their highlights and proposes changes to their text.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Advance, Job, Priority, call, in_percent
from mirqam.app.notices import Notices
from mirqam.app.review.proposals import Proposals
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.app.session.undo import UndoStep
from mirqam.core.document import OWN_PROFILE, Stage, StoredPage
from mirqam.core.editing.suspects import count_suspects
from mirqam.core.editing.words import trust
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.errors import DocumentError, ProfileError, SourceError
from mirqam.core.learning import Profile, anchors, open_profile, updating
from mirqam.core.learning.corrections import Lesson
from mirqam.core.learning.documents import MOST_PAGES, DocumentSamples, Removal
from mirqam.core.learning.history import LessonState, LessonSummary
from mirqam.core.learning.profiles import is_copy, note_file, separate_copy
from mirqam.core.learning.rereading import Readings, new_readings, refreshable, with_highlights
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.updating import Trial
from mirqam.core.page import SUSPECT_BELOW
from mirqam.core.work import Result, Work, part

Writer = Callable[[Profile], Generator[None, None, Result]]

# A document is worth learning by itself from so many lines, and this share of suspect words.
LINES_TO_OFFER, SUSPECTS_TO_OFFER = 150, 0.05
PAGES_AHEAD = 10  # Read again at once, from the visible one on. Others wait until they are near.
FIRST_PAGES = 2  # These go before the reading of new pages.
# Settings of the document:
_SWITCH = "learning"  # "off" stops saves from teaching.
_BY_ITSELF = "learns by itself"  # "offered", or "yes" once it has.
_TAUGHT = "taught"  # "yes" if some of its text was read before a lesson.


class _Request(Enum):
    """A tuning that the user asked for."""

    BOOK = auto()
    DEEP = auto()


class _Verdict(NamedTuple):
    trial: Trial
    lessons: list[LessonSummary]  # Those that were tried, as they stand afterwards.


@dataclass
class _RemovedSamples:
    """Kept with the undo step that removed pages. Only the worker's thread uses `by_profile`."""

    by_profile: dict[str, list[LineSample]] = field(default_factory=dict)


class Learner(QObject):
    updated = Signal()  # The profile has changed, or may have.
    proposed = Signal()  # Reading again has results that the user is waiting for.
    history_wanted = Signal()

    def __init__(
        self, session: Session, reader: BackgroundReader, proposals: Proposals, notices: Notices
    ) -> None:
        super().__init__(session)
        self._session, self._reader = session, reader
        self._proposals, self._notices = proposals, notices
        self._samples = DocumentSamples(session.document)
        self._trying: Job | None = None
        self._tuning: Job | None = None
        self._rereading: Job | None = None
        self._request: _Request | None = None  # It stands until that tuning has ended.
        self._stale: set[int] = set()  # The pages that were read before the latest lesson.
        self._fresh_lesson = False  # Whether the pages near at that lesson are still being read.
        self._read_with: object = None  # The engine and language of the proposals.
        session.loaded.connect(self._resume)
        session.saved.connect(self._teach)
        session.undone.connect(self._withdraw_corrections)
        session.engine_changed.connect(self._follow_engine)
        for signal in (session.undone, session.redone):
            signal.connect(self._follow_pages)
        for signal in (session.turned, session.changed):
            signal.connect(self._reread_next)
        reader.progressed.connect(self._offer_the_book)
        proposals.rest_wanted.connect(self._reread_the_rest)

    @property
    def samples(self) -> DocumentSamples:
        """The open document's. Pass it to a job as an argument."""
        if self._samples.document is not self._session.document:
            self._samples = DocumentSamples(self._session.document)
        return self._samples

    def _resume(self) -> None:
        """Carry on with what the document was closed in the middle of."""
        if self.is_tuning and self._request is _Request.DEEP:
            text = self.tr("Deep training has stopped, since its document was closed.")
            self._notices.show_notice(text, key="tuning", warning=True)
        self.cancel()
        self._stop_rereading()
        # Proposals are not stored, but found again.
        self._stale = self._read_ids() if self._session.document.setting(_TAUGHT) else set()
        self._read_with = self._session.engine_name, self._session.language
        if self._session.profile_path.exists():
            self._try_lessons(resuming=True)

    # The profile.

    def separate_copy(self) -> None:
        """If the document has turned out to be a copy, give it a profile of its own."""
        session, document = self._session, self._session.document
        if is_copy(document):
            session.worker.wait_for_essential()  # They are writing what the copy is to inherit.
            under_way = self.is_tuning or self._trying in session.worker.jobs
            self._interrupt_tuning()
            try:
                separate_copy(document)
            except ProfileError as error:
                self._notices.show_error(error)
                return
            if self._request:
                self._tune()
            if under_way:
                self.update()
        note_file(document)

    def switch_profile(self, name: str) -> None:
        self.cancel()
        self._session.set_profile(name)
        self.update()

    def cancel(self) -> None:
        """Stop trying and tuning, before the profile is switched, moved or deleted."""
        self._interrupt_tuning()
        self._request = None
        if self._trying:
            self._trying.cancel()

    def export(self, write: Writer[Result], then: Callable[[Result], None], title: str) -> None:
        """Run a job that exports the profile, once that holds nothing that the user removed."""

        def finish(outcome: tuple[Lesson, Removal, Result]) -> None:
            self._report_lesson(outcome[:2])
            then(outcome[2])

        session = self._session
        session.finish_edits()
        stored_pages, path = session.document.stored_pages, session.profile_path
        work = _export(self.samples, stored_pages, path, self.is_on, write)
        session.worker.start(work, on_done=finish, title=title, essential=True)

    # Teaching, and taking back.

    @property
    def is_on(self) -> bool:
        """Whether saving teaches."""
        return self._session.document.setting(_SWITCH) != "off"

    def set_on(self, on: bool) -> None:
        self._session.set_setting(_SWITCH, "on" if on else "off")

    def learn_edits(self, profile: Profile, lessons: list[int]) -> None:
        def learn() -> None:
            for lesson in lessons:
                profile.history.learn_edits(lesson)

        self._notices.dismiss("edits")
        self._session.worker.start(call(learn), on_done=lambda _: self.update(), essential=True)

    def take_back(self, profile: Profile, lesson: LessonSummary) -> None:
        self._notices.dismiss("edits")
        self._notices.dismiss("held")
        if lesson.kind is Kind.BOOK:
            self._request = None
            if self._session.document.setting(_BY_ITSELF) == "yes":
                self._session.set_setting(_BY_ITSELF, "offered")
        self._between_tunings(partial(profile.history.take_back, lesson.id))

    def report_removal(self, removal: Removal) -> None:
        """Say that samples have gone, and learn afresh without them."""
        if removal.samples:
            self._notices.dismiss("edits")
            text = self.tr("What Mirqam learnt from that is taken back.")
            self._notices.show_notice(text, key="taught")
            self._relearn(removal)

    def forget_tuning(self, profile: Profile) -> None:
        """Drop the tuned network, after samples have been relabelled or deleted."""
        self._between_tunings(profile.history.forget_tuning)

    def _teach(self) -> None:
        session = self._session
        if self.is_on:
            work = _teach(self.samples, session.document.stored_pages, session.profile_path)
            session.worker.start(work, on_done=self._report_lesson, essential=True)

    def _report_lesson(self, outcome: tuple[Lesson, Removal | None]) -> None:
        lesson, removal = outcome
        if lesson.glyphs:
            text = self.tr("Mirqam is learning from your corrections.")
            self._notices.show_notice(text, key="taught")
        if removal and removal.samples:
            self._relearn(removal)
        elif lesson != Lesson():
            self.update()

    def _relearn(self, removal: Removal) -> None:
        if removal.tuned or self.is_tuning:
            self.forget_tuning(removal.profile)
        else:
            self.update()

    def _withdraw_corrections(self, step: UndoStep) -> None:
        """Remove an undone correction's samples now: the user may never save again."""
        document, path = self._session.document, self._session.profile_path
        after = {key: group for key in step.other if (group := document.group(key))}
        before = {key: step.other[key] for key in after if any(n.touched for n in step.other[key])}
        if before and path.exists():
            work = call(self.samples.remove_undone, Profile(path), before, after)
            self._session.worker.start(work, on_done=self.report_removal, essential=True)

    def _follow_pages(self, step: UndoStep) -> None:
        """Remove the samples of pages that a step took out, and restore them when it is undone."""
        session, samples, kept = self._session, self.samples, self._session.document.stored_pages
        if isinstance(step.attachment, _RemovedSamples):
            work, step.attachment = call(_restore, samples, step.attachment), None
            session.worker.start(work, on_done=self._restored, essential=True)
        old = chain.from_iterable(step.other.values())
        if removed := [stored for stored in old if not session.document.stored_page(stored.id)]:
            step.attachment = holder = _RemovedSamples()
            removing = call(_remove_pages, samples, removed, kept, session.profile, holder)
            session.worker.start(removing, on_done=self.report_removal, essential=True)

    def _restored(self, any_samples: bool) -> None:
        if any_samples:
            self._notices.dismiss("taught")
            self.update()

    def _between_tunings(self, change: Callable[[], None]) -> None:
        """Change the profile on the tuning's thread, where no tuning can store a network later."""
        self._interrupt_tuning()
        self._session.learning_worker.start(
            call(change), None, lambda _: self.update(), None, Priority.URGENT, essential=True
        )

    # Trying new lessons.

    def update(self) -> None:
        """Put the profile to use, after anything has been added to it or taken out."""
        self._try_lessons(resuming=False)

    def _try_lessons(self, resuming: bool) -> None:
        if self._trying:
            self._trying.cancel()
        session, path = self._session, self._session.profile_path
        # Merely opening a document tunes a profile that it shares only after an upgrade.
        only_outdated = resuming and session.profile != OWN_PROFILE

        def finish(verdict: _Verdict | None) -> None:
            if verdict:
                self._report_verdict(Profile(path), verdict)
            if verdict or not resuming:
                self.reread()
                self.updated.emit()
            self._tune_if_due(only_outdated)

        self._trying = session.worker.start(_try_lessons(self.samples, path), on_done=finish)

    def _report_verdict(self, profile: Profile, verdict: _Verdict) -> None:
        self._notices.dismiss("held")
        if not verdict.trial.harmless:
            self._notices.dismiss("taught")
            text = self.tr(
                "Your text stays as you typed it, but Mirqam does not read by those corrections "
                "yet. In a trial, words mended: {0}, broken: {1}."
            ).format(verdict.trial.mended, verdict.trial.broken)
            history = {self.tr("Lessons…"): self.history_wanted.emit}
            self._notices.show_notice(text, history, "held", warning=True)
        if edited := [entry for entry in verdict.lessons if entry.edits]:
            text = self.tr(
                "Words typed otherwise than they are plainly printed: {0}. "
                "They stay in your text, but are not learnt."
            ).format(sum(entry.edits for entry in edited))
            learn = partial(self.learn_edits, profile, [entry.id for entry in edited])
            self._notices.show_notice(text, {self.tr("Learn Them"): learn}, "edits")

    # Tuning.

    @property
    def is_tuning(self) -> bool:
        job = self._tuning
        return job is not None and job in self._session.learning_worker.jobs and not job.cancelled

    @property
    def is_busy(self) -> bool:
        """Whether work is under way that `cancel` would lose. Plain tuning restarts by itself."""
        jobs = [job for job in self._session.learning_worker.jobs if not job.cancelled]
        return len(jobs) > (self.is_tuning and self._request is not _Request.DEEP)

    def learn_the_book(self) -> None:
        if self._session.engine_name == DEFAULT_ENGINE:
            self._ask_tuning(_Request.BOOK)
        else:
            text = self.tr("Only the neural engine can learn a book by itself. Choose that one.")
            self._notices.show_notice(text, key="tuning")

    def tune_deeply(self) -> None:
        self._ask_tuning(_Request.DEEP)

    def _ask_tuning(self, request: _Request) -> None:
        self._notices.dismiss("tuning")
        if self.is_tuning and self._request is _Request.DEEP:
            self._notices.show_notice(self.tr("Deep training is already under way."))
        else:
            self._interrupt_tuning()
            self._request = request
            self._tune()

    def _offer_the_book(self) -> None:
        """Offer, once for each document, to learn it without corrections, if it reads badly."""
        session, document = self._session, self._session.document
        if not self.is_on or document.setting(_BY_ITSELF) or document.read_only or self._request:
            return
        read = (
            stored
            for stored in document.stored_pages
            if stored.stage is Stage.READ and not stored.checked
        )
        first = list(islice(read, MOST_PAGES))
        doubts = b"".join(stored.doubts for stored in first)
        is_long = sum(stored.text.count("\n") for stored in first) >= LINES_TO_OFFER
        is_hard = count_suspects(doubts, SUSPECT_BELOW) >= SUSPECTS_TO_OFFER * len(doubts)
        if session.engine_name == DEFAULT_ENGINE and is_long and is_hard:
            document.set_setting(_BY_ITSELF, "offered")
            text = self.tr(
                "Mirqam may read these pages better if it learns their typeface. You can work "
                "meanwhile, and no word changes until you accept it."
            )
            buttons = {self.tr("Learn the Typeface"): self.learn_the_book}
            self._notices.show_notice(text, buttons, "tuning")

    def _tune_if_due(self, only_outdated: bool = False) -> None:
        session, path = self._session, self._session.profile_path
        if self._tuning and self._tuning.cancelled:  # By the user, in the status bar.
            self._request = None
        wanted = self._request or session.engine_name == DEFAULT_ENGINE
        if wanted and path.exists() and not self.is_tuning:
            by_itself = session.document.setting(_BY_ITSELF) == "yes"
            is_due = partial(updating.wants_tuning, by_itself=by_itself)
            self._tuning = session.learning_worker.start(
                call(updating.is_outdated if only_outdated else is_due, Profile(path)),
                on_done=lambda due: self._tune() if due or self._request else None,
            )

    def _interrupt_tuning(self) -> None:
        """Stop tuning until the next `update`."""
        if self._tuning:
            if not self.is_tuning:
                self._request = None
            self._tuning.cancel()
        self._tuning = None

    def _tune(self) -> None:
        session, deep = self._session, self._request is _Request.DEEP
        title = self.tr("Deep training") if deep else self.tr("Learning the typeface")
        work = in_percent(_tune(self.samples, session.profile_path, deep))
        self._tuning = session.learning_worker.start(
            work, None, self._report_tuning, self._fail_tuning, title=title
        )

    def _fail_tuning(self, error: Exception) -> None:
        self._request = None
        self._notices.show_error(error)

    def _report_tuning(self, trial: Trial | None) -> None:
        request, self._request = self._request, None
        passed = bool(trial and trial.passed)
        if trial is None:
            text = self.tr("There are too few lines to learn from. Let more pages be read first.")
        elif passed:
            text = self.tr(
                "The typeface is learnt. In a trial, words mended: {0}, broken: {1}."
            ).format(trial.mended, trial.broken)
        else:
            text = self.tr(
                "Learning brought no clear gain, so Mirqam reads as before. "
                "In a trial, words mended: {0}, broken: {1}."
            ).format(trial.mended, trial.broken)
        if passed or request:  # Otherwise nothing was asked for, and nothing has changed.
            # A warning stays until it is closed: the user may have left a long tuning to itself.
            self._notices.show_notice(text, key="tuning", warning=request is _Request.DEEP)
        if passed:
            self._notices.dismiss("held")  # The tuning has made use of that lesson.
            if request is _Request.BOOK and not self._session.document.read_only:
                self._session.set_setting(_BY_ITSELF, "yes")
            self.reread()
        self.updated.emit()
        if trial:
            self._tune_if_due()  # More may have been taught meanwhile.

    # Reading again. It renews highlights, but changes no text: new readings become proposals.

    def reread(self) -> None:
        """Start over with the profile as it is now. Unread pages simply get the new engine."""
        self._session.reload_engine()
        self._start_rereading()
        self._fresh_lesson = self._rereading is not None
        if self._stale and not self._session.document.read_only:
            self._session.document.set_setting(_TAUGHT, "yes")

    def _follow_engine(self) -> None:
        if (now := (self._session.engine_name, self._session.language)) != self._read_with:
            self._read_with = now
            if self._session.document.setting(_TAUGHT):
                self._start_rereading()

    def _start_rereading(self) -> None:
        self._stop_rereading()
        self._proposals.clear()
        self._stale = self._read_ids()
        self._reread_next()

    def _stop_rereading(self) -> None:
        if self._rereading:
            self._rereading.cancel()
        self._rereading, self._fresh_lesson = None, False

    def _read_ids(self) -> set[int]:
        """The pages that have been read, and the one being read, which may have the old engine."""
        stored_pages, under_way = self._session.document.stored_pages, self._reader.page_id
        return {stored.id for stored in stored_pages if stored.text or stored.id == under_way}

    def _onwards(self) -> Iterator[StoredPage]:
        """The pages with text to check, from the visible one round to the one before it."""
        stored_pages, row = self._session.document.stored_pages, self._session.row
        ordered = chain(stored_pages[row:], stored_pages[:row])
        return (n for n in ordered if n.stage is Stage.READ and n.text and not n.checked)

    def _reread_next(self) -> None:
        if not self._stale or (self._rereading and not self._rereading.cancelled):
            return
        near = enumerate(islice(self._onwards(), PAGES_AHEAD))
        distance, stored = next(
            ((n, stored) for n, stored in near if stored.id in self._stale), (0, None)
        )
        self._rereading = None
        if stored:
            priority = Priority.NORMAL if distance < FIRST_PAGES else Priority.IDLE
            finish, steps = partial(self._page_reread, stored), _reread(self._session, stored)
            self._rereading = self._session.worker.start(steps, None, finish, None, priority)
        else:
            self._fresh_lesson = False
            self._count_pages_left()

    def _page_reread(self, stored: StoredPage, readings: Readings) -> None:
        self._propose(stored, readings)
        self._rereading = None
        self._reread_next()

    def _reread_the_rest(self) -> None:
        def read(session: Session, stored_pages: list[StoredPage]) -> Generator[object, None, None]:
            for done, stored in enumerate(stored_pages):
                yield Advance(done, len(stored_pages))
                yield stored, (yield from _reread(session, stored))

        def take(step: Advance | tuple[StoredPage, Readings]) -> None:
            if not isinstance(step, Advance):
                self._propose(*step)

        def finish(_: None) -> None:
            self._rereading = None
            self.proposed.emit()

        self._stop_rereading()
        steps = read(
            self._session, [stored for stored in self._onwards() if stored.id in self._stale]
        )
        title = self.tr("Reading again with what was learnt")
        self._rereading = self._session.worker.start(steps, take, finish, title=title)

    def _propose(self, old: StoredPage, readings: Readings) -> None:
        stored, count = self._session.document.stored_page(old.id), len(self._proposals)
        self._stale.discard(old.id)
        if readings and stored and stored.look == old.look and stored.stage is Stage.READ:
            self._renew_highlights(stored, readings)
            texts = {line.box: line.text for line in stored.page.lines}
            other = {box: new for box, new in readings.items() if new.text != texts.get(box)}
            self._proposals.add(stored, other)
        self._count_pages_left()
        if self._fresh_lesson and len(self._proposals) > count:
            self.proposed.emit()

    def _count_pages_left(self) -> None:
        stored_pages = map(self._session.document.stored_page, self._stale)
        left = (stored for stored in stored_pages if stored and stored.text and not stored.checked)
        self._proposals.set_pages_left(sum(1 for _ in left))

    def _renew_highlights(self, stored: StoredPage, readings: Readings) -> None:
        """Give a page its new confidences, but for the lines that hold the caret or selection."""
        session, spared = self._session, range(0)
        if stored is session.stored_page:
            first, last = sorted((session.anchor.line, session.caret.line))
            spared = range(first, last + 1)
        page = with_highlights(old := stored.page, readings, spared)
        if page is not old and not session.document.read_only:
            session.replace_quietly([stored.with_page(trust(page, session.words))])


# The jobs. They run on worker threads, and are given all that they use as arguments.


def _teach(
    samples: DocumentSamples, stored_pages: Sequence[StoredPage], path: Path
) -> Generator[None, None, tuple[Lesson, Removal | None]]:
    lesson = yield from samples.teach(stored_pages, path)
    if not path.exists():
        return lesson, None
    return lesson, samples.remove_outdated(open_profile(path), stored_pages, taught=True)


def _export(
    samples: DocumentSamples,
    stored_pages: Sequence[StoredPage],
    path: Path,
    teach: bool,
    write: Writer[Result],
) -> Generator[None, None, tuple[Lesson, Removal, Result]]:
    profile = open_profile(path, create=True)
    lesson = (yield from samples.teach(stored_pages, path)) if teach else Lesson()
    removal = samples.remove_outdated(profile, stored_pages, taught=False)
    return lesson, removal, (yield from write(profile))


def _remove_pages(
    samples: DocumentSamples,
    removed: Sequence[StoredPage],
    kept: Sequence[StoredPage],
    profile: str,
    holder: _RemovedSamples,
) -> Removal:
    removal, holder.by_profile = samples.remove_pages(removed, kept, profile)
    return removal


def _restore(samples: DocumentSamples, holder: _RemovedSamples) -> bool:
    samples.restore(holder.by_profile)
    return any(holder.by_profile.values())


def _try_lessons(samples: DocumentSamples, path: Path) -> Work[_Verdict | None]:
    if not path.exists() or not (profile := open_profile(path)).history.lines(LessonState.NEW):
        return None
    yield from samples.gather_anchors(profile, updating.LINES_TRIED)
    new = {entry.id for entry in profile.history.entries() if entry.standing is LessonState.NEW}
    trial = yield from updating.admit(profile)
    return _Verdict(trial, [entry for entry in profile.history.entries() if entry.id in new])


def _tune(samples: DocumentSamples, path: Path, deep: bool) -> Work[Trial | None]:
    profile, gathered = open_profile(path, create=True), 0.05 if deep else 0.2
    yield from part(samples.gather_anchors(profile, anchors.MOST_LINES), 0, gathered)
    return (yield from part(updating.tune(profile, deep), gathered, 1))


def _reread(session: Session, stored: StoredPage) -> Generator[None, None, Readings]:
    yield
    # Old documents' lines name no engine, which is known only if none was ever chosen.
    assumed = "" if session.document.setting("engine") else DEFAULT_ENGINE
    if not (lines := refreshable(stored.page, engine := session.engine(), assumed)):
        return {}
    try:
        cleaned = session.cleaned(stored)
    except (SourceError, DocumentError):  # The window reports it when the page is shown.
        return {}
    return (yield from new_readings(cleaned, lines, engine))
