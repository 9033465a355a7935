"""Writes every change to the document's file, a moment after it is made."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from mirqam.app.jobs import Job, Worker, call
from mirqam.app.session.session import Session

_DELAY_MS = 400
_RETRY_MS = 2000


class Autosave(QObject):
    failed = Signal(object)  # Once for each spell of trouble.
    state_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.worker = Worker(self)
        self.problem: Exception | None = None
        self._session = session
        self._flushing: Job | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._flush)
        session.changed.connect(self._plan)
        session.turned.connect(self._plan)
        session.loaded.connect(self._forget)

    def save(self, path: Path | None, then: Callable[[Exception | None], object]) -> None:
        """Write now; with a `path`, carry on in that file. `then` is given the error, if any."""

        def done(_: None) -> None:
            self._succeed()
            then(None)

        document = self._session.document
        steps = call(document.save_as, path) if path else call(document.flush)
        self.worker.start(steps, on_done=done, on_error=then, essential=True)

    def stop(self) -> None:
        self._timer.stop()
        self.worker.stop()

    def _forget(self) -> None:
        if self._flushing:
            self._flushing.cancel()
        self._flushing = None
        self._succeed()

    def _plan(self) -> None:
        # The timer is never put off, or steady typing would never be written.
        if not self._timer.isActive():
            self._timer.start(_RETRY_MS if self.problem else _DELAY_MS)

    def _flush(self) -> None:
        document = self._session.document
        if self._flushing:
            self._plan()
        elif not document.flushed:
            steps = call(document.flush)
            self._flushing = self.worker.start(steps, on_done=self._flushed, on_error=self._fail)

    def _flushed(self, _: None) -> None:
        self._flushing = None
        self._succeed()

    def _succeed(self) -> None:
        self.problem = None
        self.state_changed.emit()

    def _fail(self, error: Exception) -> None:
        known, self.problem, self._flushing = str(self.problem) == str(error), error, None
        if not known:
            self.failed.emit(error)
        self.state_changed.emit()
        self._plan()
