"""Starts the window, reports errors that nothing caught, and replaces it for another language."""

import gc
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from mirqam.app.jobs import Priority, call
from mirqam.app.log import log_crashes, log_error
from mirqam.app.look.language import apply_language, retranslated
from mirqam.app.look.theme import apply_theme
from mirqam.app.window.main_window import MainWindow
from mirqam.core.errors import DocumentError

_INTERRUPTED = 130
_POSTPONED_MS = 500


def keep_responsive() -> None:
    """Make worker threads give way to the window quickly, as they share the interpreter."""
    sys.setswitchinterval(0.0002)
    # The collector stops every thread, and pages are many small objects with no cycles.
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)


class Launcher(QObject):
    """Holds the window. Menus are not translated in place, so a new language means a new one."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        apply_theme()
        self.window = self._open_window()
        self._postponed = QTimer(self, singleShot=True, interval=_POSTPONED_MS)
        self._postponed.timeout.connect(self._change_language_when_free)

    def report(
        self, kind: type[BaseException], error: BaseException, _: TracebackType | None
    ) -> None:
        """Show or log an error that nothing caught. This is `sys.excepthook`."""
        if threading.current_thread() is threading.main_thread():
            self.window.notices.show_error(error)
        else:
            log_error(error)

    def leave(self) -> None:
        """Quit without asking, as at Ctrl-C. Unsaved work is offered at the next start."""
        failed = isinstance(self.window.autosave.save(None), Exception)
        self.window.retire()
        with suppress(DocumentError):
            if failed:
                self.window.session.document.save_as(None)
        QApplication.exit(_INTERRUPTED)

    def _open_window(self) -> MainWindow:
        apply_language()
        window = MainWindow()
        window.language_changed.connect(self._change_language, Qt.ConnectionType.QueuedConnection)
        window.show()
        return window

    def _change_language(self) -> None:
        if self.window.session.learning_worker.jobs:
            text = self.tr("The language will change when training has finished.")
            self.window.notices.show_notice(text, key="language")
        elif self.window.converting.busy:
            text = self.tr("The language will change when the folder has been converted.")
            self.window.notices.show_notice(text, key="language")
        self._change_language_when_free()

    def _change_language_when_free(self) -> None:
        """Replace the window, but not while it has jobs or dialogs, or is being closed."""
        old = self.window
        jobs = (job for worker in old.session.workers for job in worker.jobs)
        busy = old.converting.busy or any(job.title or job.essential for job in jobs)
        if busy or old.closing or QApplication.activeModalWidget():
            self._postponed.start()
            return
        self._postponed.stop()
        old.retire()
        self.window = self._open_window()
        self.window.session.take_over(old.session, retranslated)
        self.window.opening.inputs += old.opening.inputs
        old.close()
        old.deleteLater()


class _FileOpener(QObject):
    """Opens the files that macOS hands over as events, and not as arguments."""

    def __init__(self, launcher: Launcher) -> None:
        super().__init__(launcher)
        self._launcher = launcher

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._launcher.window.opening.open([Path(event.file())], adding=True)
        return False


def run_window(application: QApplication, paths: Sequence[Path]) -> int:
    application.setApplicationName("Mirqam")
    application.setDesktopFileName("mirqam")
    launcher = Launcher(application)
    application.styleHints().colorSchemeChanged.connect(lambda _: apply_theme())
    if sys.platform == "darwin":
        application.installEventFilter(_FileOpener(launcher))
    sys.excepthook = launcher.report
    log_crashes()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, launcher.leave))
    heartbeat = QTimer(launcher)  # Python sees signals only while it is running.
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start(300)
    keep_responsive()
    QTimer.singleShot(0, launcher.window.documents.offer_recovery)
    QTimer.singleShot(0, lambda: launcher.window.opening.open(paths))
    session = launcher.window.session  # The engine gets ready while the user chooses a file.
    session.worker.start(call(session.engine), on_error=log_error, priority=Priority.IDLE)
    return application.exec()
