"""Tunes the network in the background: on enough new lessons, or on the book alone if asked."""

from itertools import accumulate
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from mirqam.app.jobs import Job, call, in_percent
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.training.labels import source_title
from mirqam.core.document import Document, Stage
from mirqam.core.engines.neural.model import shipped_digest
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.learning import open_profile
from mirqam.core.learning.guard import Trial
from mirqam.core.learning.samples import anchors
from mirqam.core.learning.samples.documents import ScanNames, gather_anchors
from mirqam.core.learning.updating import tune, wants_tuning
from mirqam.core.work import Work, part

LINES_TO_OFFER = 150  # Once so many are read, a book is worth learning by itself.
_BY_ITSELF = "learns by itself"  # A setting of the document: "offered", or "yes" once it has.


class BackgroundTuner(QObject):
    tuned = Signal()  # There is a new network.
    ended = Signal()

    def __init__(self, session: Session, names: ScanNames, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._names, self._notices = session, names, notices
        self._job: Job | None = None
        self._asked = False  # To learn the book by itself, which has not been done yet.
        session.loaded.connect(self.cancel)

    @property
    def busy(self) -> bool:
        jobs = self._session.training_worker.jobs
        return self._job is not None and self._job in jobs and not self._job.cancelled

    def learn_the_book(self) -> None:
        if self._session.engine_name != DEFAULT_ENGINE:
            text = self.tr("Only the neural engine can learn a book by itself. Choose that one.")
            self._notices.show_notice(text, key="tuning")
            return
        self._notices.dismiss("tuning")
        self.cancel()
        self._asked = True
        self._tune()

    def offer(self) -> None:
        """Once for each document."""
        session, document = self._session, self._session.document
        if document.setting(_BY_ITSELF) or document.read_only or self._asked:
            return
        read = (leaf for leaf in document.leaves if leaf.stage is Stage.READ and not leaf.checked)
        enough = any(
            n >= LINES_TO_OFFER for n in accumulate(leaf.text.count("\n") for leaf in read)
        )
        if enough and session.engine_name == DEFAULT_ENGINE:
            document.set_setting(_BY_ITSELF, "offered")
            text = self.tr(
                "Mirqam can learn this book's typeface by itself, from the words that it is sure "
                "of. You can work meanwhile, and no word changes until you accept it."
            )
            buttons = {self.tr("Learn This Book"): self.learn_the_book}
            self._notices.show_notice(text, buttons, "tuning")

    def leave_the_book(self) -> None:
        self.cancel()
        if self._session.document.setting(_BY_ITSELF) == "yes":
            self._session.set_setting(_BY_ITSELF, "offered")

    def start_if_due(self) -> None:
        session, path = self._session, self._session.profile_path
        if self.busy or not path.exists() or session.engine_name != DEFAULT_ENGINE:
            return
        if self._job and self._job.cancelled:  # By the user, in the status bar.
            self._asked = False
        work = call(_is_due, path, session.document.setting(_BY_ITSELF) == "yes")
        self._job = session.training_worker.start(
            work, on_done=lambda due: self._tune() if due or self._asked else None
        )

    def interrupt(self) -> None:
        """`start_if_due` takes it up again."""
        self._asked = self._asked and self.busy
        if self._job:
            self._job.cancel()
        self._job = None

    def cancel(self) -> None:
        self.interrupt()
        self._asked = False

    def _tune(self) -> None:
        session, title = self._session, self.tr("Learning the typeface")
        work = in_percent(self._work(session.document, session.profile_path))
        self._job = session.training_worker.start(work, None, self._report, self._fail, title=title)

    def _work(self, document: Document, path: Path) -> Work[Trial | None]:
        profile, source = open_profile(path, create=True), source_title(document)
        gathering = gather_anchors(profile, document, self._names, anchors.MOST_LINES, source)
        yield from part(gathering, 0, 0.2)
        return (yield from part(tune(profile), 0.2, 1))

    def _fail(self, error: Exception) -> None:
        self._asked = False
        self._notices.show_error(error)

    def _report(self, trial: Trial | None) -> None:
        asked, self._asked = self._asked, False
        self.ended.emit()
        if trial is None:
            text = self.tr("There are too few lines to learn from. Let more pages be read first.")
        elif trial.passed:
            text = self.tr(
                "The typeface is learnt. In a trial, words mended: {0}, broken: {1}."
            ).format(trial.mended, trial.broken)
        else:
            text = self.tr(
                "What was just learnt is dropped: in a trial it broke more words ({0}) than it "
                "mended ({1}). Mirqam reads as before."
            ).format(trial.broken, trial.mended)
        self._notices.show_notice(text, key="tuning", warning=not (trial and trial.passed))
        if trial and trial.passed:
            self._notices.dismiss("held")  # The tuning has made use of that lesson.
            if asked and not self._session.document.read_only:
                self._session.set_setting(_BY_ITSELF, "yes")
            self.tuned.emit()
        if trial:
            self.start_if_due()  # More may have been taught meanwhile.


def _is_due(path: Path, by_itself: bool) -> bool:
    """A book that was learnt by itself is learnt again when its network has been lost."""
    profile, model = open_profile(path), shipped_digest()
    if by_itself and profile.network(model) is None:
        untuned = profile.history.untuned_lines(model)
        if not untuned.isdisjoint(profile.book_lines()):
            return True
    return wants_tuning(profile)
