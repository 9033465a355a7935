"""Worker threads. A job is a generator; its steps and its result return on the main thread."""

import threading
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple, ParamSpec, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, Signal

from mirqam.app.garbage import Collector
from mirqam.core.work import Work

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Steps = Generator[Any, None, Any]
Callback = Callable[[Any], object]
_GIVE_WAY_SECONDS = 0.08


class Priority(IntEnum):
    URGENT = 0
    NORMAL = 1
    IDLE = 2


class Advance(NamedTuple):
    """Yielded by a job to move its progress bar."""

    done: int
    total: int


@dataclass(eq=False)
class Job:
    steps: Steps
    on_step: Callback | None
    on_done: Callback | None
    on_error: Callback | None
    priority: Priority
    title: str
    essential: bool
    advance: Advance | None = None
    cancelled: bool = False

    def cancel(self) -> None:
        """The generator is closed at its next yield, and no callback comes after this."""
        self.cancelled = True


def call(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Generator[None, None, Result]:
    """A job of one step."""
    yield
    return function(*args, **kwargs)


def in_percent(work: Work[Result]) -> Generator[Advance, None, Result]:
    with closing(work):
        try:
            while True:
                yield Advance(round(100 * next(work)), 100)
        except StopIteration as finished:
            result: Result = finished.value
            return result


def _turn(job: Job) -> tuple[bool, Priority, bool]:
    return not job.cancelled, job.priority, not job.essential


class Worker(QObject):
    """One thread, which always takes the next step of its most urgent job."""

    changed = Signal()  # A job began, advanced or ended.
    failed = Signal(object)  # The error of a job that has no `on_error`.
    _reported = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs: list[Job] = []  # Those whose end has not reached the main thread.
        self._queue: list[Job] = []
        self._wake = threading.Condition()
        self._stopping = False
        self._quiet_until = 0.0
        self._reported.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._collector = Collector(self)
        self._thread = threading.Thread(target=self._run, name="mirqam-worker", daemon=True)
        self._thread.start()

    def start(
        self,
        steps: Steps,
        on_step: Callback | None = None,
        on_done: Callback | None = None,
        on_error: Callback | None = None,
        priority: Priority = Priority.NORMAL,
        title: str = "",
        essential: bool = False,
    ) -> Job:
        """A job with a `title` shows in the status bar. An `essential` one outlives `stop`.

        Among jobs of one priority the essential ones go first, and then the oldest.
        """
        job = Job(steps, on_step, on_done, on_error, priority, title, essential)
        if not self._stopping:
            self.jobs.append(job)
            with self._wake:
                self._queue.append(job)
                self._wake.notify()
            self.changed.emit()
        return job

    def give_way(self) -> None:
        """Hold all but urgent jobs for a moment, to leave the interpreter to the window."""
        self._quiet_until = time.monotonic() + _GIVE_WAY_SECONDS

    def wait_for_essential(self) -> None:
        """Until their callbacks have run. The window goes on painting, but takes no input."""
        loop = QEventLoop()
        self.changed.connect(loop.quit)
        while any(job.essential and not job.cancelled for job in self.jobs):
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self.changed.disconnect(loop.quit)

    def stop(self) -> None:
        """Cancel all but the essential jobs, and wait for the thread to end."""
        for job in self.jobs:
            if not job.essential:
                job.cancel()
        with self._wake:
            self._stopping = True
            self._wake.notify()
        self._thread.join()
        self.jobs.clear()
        self._collector.close()

    def _run(self) -> None:
        while True:
            with self._wake:
                self._wake.wait_for(lambda: self._queue or self._stopping)
                if not self._queue:
                    return
                job = min(self._queue, key=_turn)
                quiet = self._quiet_until - time.monotonic()
                if quiet > 0 and job.priority is not Priority.URGENT and not job.cancelled:
                    self._wake.wait(quiet)
                    continue
            self._step(job)

    def _step(self, job: Job) -> None:
        try:
            if job.cancelled:
                job.steps.close()
            if (value := next(job.steps)) is not None:
                self._reported.emit((job, "step", value))
            return
        except StopIteration as end:
            report = job, "done", end.value
        except Exception as error:
            report = job, "error", error
        with self._wake:
            self._queue.remove(job)
        self._reported.emit(report)

    def _deliver(self, report: tuple[Job, str, object]) -> None:
        job, kind, value = report
        if self._stopping:
            return
        callbacks = {"step": job.on_step, "done": job.on_done, "error": job.on_error}
        if kind != "step":
            self.jobs.remove(job)
            # The thread may be the last to hold the job, and must not destroy Qt objects with it.
            job.on_step = job.on_done = job.on_error = None
        elif isinstance(value, Advance):
            job.advance = value
        callback = callbacks[kind] or (self.failed.emit if kind == "error" else None)
        if callback and not job.cancelled:
            callback(value)
        self.changed.emit()
