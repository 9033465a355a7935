"""Writes every change to the document's file, a moment after it is made."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from mirqam.app.jobs import Job, Worker, call
from mirqam.app.session.session import Session
from mirqam.core.document import SaveReport

_DELAY_MS = 400
_CHECK_MS = 2000  # Between tries after a failure, and between looks at whether the file is ours.


class Autosave(QObject):
    failed = Signal(object)  # Not repeated while the same error lasts.
    caveat = Signal(object)  # A `SaveReport` with something new to tell.
    state_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worker = Worker(self)
        self.problem: Exception | None = None
        self._session = session
        self._flushing: Job | None = None
        self._last = SaveReport()
        self._delay, self._check = QTimer(self, singleShot=True), QTimer(self)
        self._delay.timeout.connect(self._flush)
        self._check.timeout.connect(self._flush)
        self._check.start(_CHECK_MS)
        session.changed.connect(self._plan)
        session.turned.connect(self._plan)
        session.loaded.connect(self._forget)

    def save(self, path: Path | None) -> SaveReport | Exception:
        """Save now, or with a `path` Save As. The window takes no input meanwhile."""
        self._session.finish_edits()
        document = self._session.document
        outcomes: list[SaveReport | Exception] = []
        steps = call(document.save_as, path) if path else call(document.flush)
        self.worker.start(steps, None, outcomes.append, outcomes.append, essential=True)
        self.worker.wait_for_essential()
        if not outcomes:  # The window is on its way out, and saved before it stopped the worker.
            return SaveReport()
        if isinstance(outcomes[0], SaveReport):
            self._last = SaveReport()  # Whoever asks to save is told again.
            self._succeed(outcomes[0])
        return outcomes[0]

    def stop(self) -> None:
        self._delay.stop()
        self._check.stop()
        self.worker.stop()

    def _forget(self) -> None:
        if self._flushing:
            self._flushing.cancel()
        self._flushed(SaveReport())

    def _plan(self) -> None:
        # A running timer is not restarted, or steady typing would never be written.
        if not self._delay.isActive() and not self.problem:
            self._delay.start(_DELAY_MS)

    def _flush(self) -> None:
        if self._flushing:
            self._plan()
        else:
            steps = call(self._session.document.flush)
            self._flushing = self.worker.start(steps, on_done=self._flushed, on_error=self._fail)

    def _flushed(self, saved: SaveReport) -> None:
        self._flushing = None
        self._succeed(saved)

    def _succeed(self, saved: SaveReport) -> None:
        known, self._last, self.problem = saved in (self._last, SaveReport()), saved, None
        if not known:
            self.caveat.emit(saved)
        self.state_changed.emit()

    def _fail(self, error: Exception) -> None:
        known, self.problem, self._flushing = str(self.problem) == str(error), error, None
        if not known:
            self.failed.emit(error)
        self.state_changed.emit()
