"""Collects cyclic garbage on the main thread alone, for as long as there are worker threads.

Python collects on whichever thread allocates, and no worker may free a Qt object (see `jobs`).
"""

import gc

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 250


class Collector(QTimer):
    """Each worker has one. Python's own collecting resumes when the last is closed."""

    _running = 0

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.timeout.connect(_collect_if_due)
        self.start(_MILLISECONDS)
        Collector._running += 1
        gc.disable()

    def close(self) -> None:
        if self.isActive():
            self.stop()
            Collector._running -= 1
        if not Collector._running:
            gc.enable()


def _collect_if_due() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    if counts[0] > limits[0]:
        gc.collect(max(age for age in range(3) if counts[age] > limits[age]))
