"""Puts a profile's new lessons before the guard, says what came of it, and has the rest tuned."""

from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Job, Priority, call
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.training.labels import source_title
from mirqam.app.training.tuner import BackgroundTuner
from mirqam.core.document import OWN_PROFILE, Document
from mirqam.core.learning import Profile, open_profile
from mirqam.core.learning.guard import Trial
from mirqam.core.learning.history import Entry, Standing
from mirqam.core.learning.sample import Kind
from mirqam.core.learning.samples.documents import Removal, ScanNames, gather_anchors
from mirqam.core.learning.updating import LINES_TRIED, admit


class _Verdict(NamedTuple):
    trial: Trial
    lessons: list[Entry]  # Those that were tried, as they stand afterwards.


class Updater(QObject):
    updated = Signal()  # The profile reads otherwise now, or may.
    forgetting = Signal()  # No training that is under way may finish.
    history_wanted = Signal()

    def __init__(
        self, session: Session, names: ScanNames, tuner: BackgroundTuner, notices: Notices
    ) -> None:
        super().__init__(session)
        self._session, self._names, self._tuner, self._notices = session, names, tuner, notices
        self._job: Job | None = None
        session.loaded.connect(self._resume)

    def start(self) -> None:
        """After anything has been added to the profile, or taken out of it."""
        self._start(resuming=False)

    def cancel(self) -> None:
        """Before the profile is exchanged, moved or deleted."""
        self._tuner.cancel()
        if self._job:
            self._job.cancel()

    def switch(self, name: str) -> None:
        self.cancel()
        self._session.set_profile(name)
        self.start()

    def learn_edits(self, profile: Profile, lessons: list[int]) -> None:
        def learn() -> None:
            for lesson in lessons:
                profile.history.learn_edits(lesson)

        self._notices.dismiss("edits")
        self._session.worker.start(call(learn), on_done=lambda _: self.start(), essential=True)

    def take_back(self, profile: Profile, lesson: Entry) -> None:
        self._notices.dismiss("edits")
        self._notices.dismiss("held")
        if lesson.kind is Kind.BOOK:
            self._tuner.leave_the_book()
        self._between_tunings(partial(profile.history.take_back, lesson.id))

    def removed(self, removal: Removal) -> None:
        """A network that has seen the samples, or is seeing them now, goes with them."""
        if removal.samples:
            self._notices.dismiss("edits")
            self._notices.show_notice(
                self.tr("What Mirqam learnt from that is taken back."), key="taught"
            )
            if removal.tuned or self._tuner.busy:
                self.altered(removal.profile)
            else:
                self.start()

    def altered(self, profile: Profile) -> None:
        """Samples have been relabelled or deleted, so the tuning is done afresh."""
        self._between_tunings(profile.history.forget_tuning)

    def _between_tunings(self, change: Callable[[], None]) -> None:
        """On the tuning's thread, so that no last step of it can store a network afterwards."""
        self._tuner.interrupt()
        self.forgetting.emit()
        self._session.training_worker.start(
            call(change), None, lambda _: self.start(), None, Priority.URGENT, essential=True
        )

    def _resume(self) -> None:
        """What the document was closed in the middle of."""
        self._start(resuming=True, tuning=self._session.profile == OWN_PROFILE)

    def _start(self, resuming: bool, tuning: bool = True) -> None:
        if self._job:
            self._job.cancel()
        session, path = self._session, self._session.profile_path

        def finish(verdict: _Verdict | None) -> None:
            if verdict:
                self._report(Profile(path), verdict)
            if verdict or not resuming:
                self.updated.emit()
            if tuning:
                self._tuner.start_if_due()

        if path.exists() or not resuming:
            self._job = session.worker.start(self._admit(session.document, path), on_done=finish)

    def _admit(self, document: Document, path: Path) -> Generator[float, None, _Verdict | None]:
        if not path.exists() or not (profile := open_profile(path)).history.lines(Standing.NEW):
            return None
        source = source_title(document)
        yield from gather_anchors(profile, document, self._names, LINES_TRIED, source)
        new = {entry.id for entry in profile.history.entries() if entry.standing is Standing.NEW}
        trial = yield from admit(profile)
        return _Verdict(trial, [entry for entry in profile.history.entries() if entry.id in new])

    def _report(self, profile: Profile, verdict: _Verdict) -> None:
        history = {self.tr("Lessons…"): self.history_wanted.emit}
        self._notices.dismiss("held")
        if not verdict.trial.passed:
            self._notices.dismiss("taught")
            text = self.tr(
                "That lesson is held back: in a trial it broke more words ({0}) than it "
                "mended ({1}). It is kept for tuning, and your text stays as you typed it."
            ).format(verdict.trial.broken, verdict.trial.mended)
            self._notices.show_notice(text, history, "held", warning=True)
        if edited := [entry for entry in verdict.lessons if entry.edits]:
            text = self.tr(
                "Words typed otherwise than they are plainly printed: {0}. "
                "They stay in your text, but are not learnt."
            ).format(sum(entry.edits for entry in edited))
            learn = partial(self.learn_edits, profile, [entry.id for entry in edited])
            self._notices.show_notice(text, {self.tr("Learn Them"): learn}, "edits")
