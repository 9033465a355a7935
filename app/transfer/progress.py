"""Slow work behind a progress dialog, and the telling of what went wrong."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, Qt, QTimer
from PySide6.QtWidgets import QMessageBox, QProgressDialog, QWidget

from mirqam.app.log import log_error
from mirqam.app.look.language import translated
from mirqam.core.errors import MirqamError

Item = TypeVar("Item")
_UNNOTICED = 0.15  # Seconds. Work as short as this needs no dialog.


class _Cancelled(Exception):
    pass


class ItemCounter:
    def __init__(self) -> None:
        self.done = 0
        self.cancelled = threading.Event()

    def counting(self, items: Iterable[Item]) -> Iterator[Item]:
        """Yield and count the items. Raises on Cancel, so the work is undone as after an error."""
        for item in items:
            yield item
            self.done += 1
            if self.cancelled.is_set():
                raise _Cancelled


def wait_for(
    parent: QWidget, title: str, total: int, work: Callable[[ItemCounter], Item]
) -> Item | None:
    """Run work behind a progress dialog. None if it was cancelled, or failed and was reported."""
    progress = ItemCounter()
    with ThreadPoolExecutor(1, "mirqam-export") as thread:
        future = thread.submit(work, progress)
        if not wait([future], _UNNOTICED).done:
            _show(parent, title, total, progress, future.done)
    try:
        return future.result()
    except _Cancelled:
        return None
    except Exception as error:
        warn(parent, explained(error))
        return None


def explained(error: Exception) -> str:
    if isinstance(error, MirqamError):
        return translated(error)
    log_error(error)
    return QCoreApplication.translate(
        "Transfer", "Something went wrong. Your work is kept, and the log has the details."
    )


def warn(parent: QWidget, text: str) -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, "Mirqam", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
    box.deleteLater()


def _show(
    parent: QWidget, title: str, total: int, progress: ItemCounter, finished: Callable[[], bool]
) -> None:
    cancel = QCoreApplication.translate("Transfer", "Cancel")
    dialog = QProgressDialog(title, cancel, 0, total + 1 if total > 1 else 0, parent)
    dialog.setWindowTitle("Mirqam")
    dialog.canceled.connect(progress.cancelled.set)
    timer = QTimer(dialog, interval=40)
    timer.timeout.connect(lambda: dialog.accept() if finished() else dialog.setValue(progress.done))
    timer.start()
    dialog.exec()
    timer.stop()
    if not finished():
        progress.cancelled.set()
    dialog.deleteLater()
