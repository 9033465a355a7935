"""Worker threads. A job is a generator; its steps and its result return on the main thread.

No worker may free a Qt object, or the owner of a connected method. That takes Qt's lock on signals
and then waits for the interpreter, while the window may do the reverse, and both freeze. So jobs
and their arguments are let go on the main thread, and garbage is collected only there.
"""

import gc
import inspect
import threading
import time
from collections import deque
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal

from mirqam.core.work import Work

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Steps = Generator[Any, None, Any]
Callback = Callable[[Any], object]
_GIVE_WAY_SECONDS = 0.08
_COLLECT_MS = 250


class Collector(QTimer):
    """Collects garbage on the main thread. Python's own collector is off while workers run."""

    _running = 0

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.timeout.connect(_collect_if_due)
        self.start(_COLLECT_MS)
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
    arguments: list[object]  # Never read: it keeps what `steps` was given alive till delivery.
    advance: Advance | None = None
    cancelled: bool = False

    def cancel(self) -> None:
        """Stop the job at its next yield. No callback comes after this."""
        self.cancelled = True


class _Report(NamedTuple):
    job: Job
    kind: Literal["step", "done", "error"]
    value: object


def call(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Generator[None, None, Result]:
    """Make a job of one step from a function."""
    yield
    return function(*args, **kwargs)


def in_percent(work: Work[Result]) -> Generator[Advance, None, Result]:
    """Make a job, with a progress bar, from the library's long work."""
    with closing(work):
        try:
            while True:
                yield Advance(round(100 * next(work)), 100)
        except StopIteration as finished:
            result: Result = finished.value
            return result


def _turn(job: Job) -> tuple[bool, Priority, bool]:
    return not job.cancelled, job.priority, not job.essential


def _arguments(steps: Generator[Any, Any, Any]) -> list[object]:
    own = list(inspect.getgeneratorlocals(steps).values())
    return own + [_arguments(inner) for inner in own if inspect.isgenerator(inner)]


def _step(job: Job) -> _Report:
    try:
        if job.cancelled:
            job.steps.close()
        return _Report(job, "step", next(job.steps))
    except StopIteration as end:
        return _Report(job, "done", end.value)
    except Exception as error:
        return _Report(job, "error", error)


class Worker(QObject):
    """One thread, which always takes the next step of its most urgent job."""

    changed = Signal()  # A job began, advanced or ended.
    failed = Signal(object)  # The error of a job that has no `on_error`.
    _reported = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs: list[Job] = []  # Those whose end has not reached the main thread.
        self._queue: list[Job] = []
        self._reports: deque[_Report] = deque()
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
        """Queue a job. One with a `title` shows in the status bar.

        An `essential` job is finished even after `stop`.
        Among jobs of one priority the essential ones go first, and then the oldest.
        """
        job = Job(steps, on_step, on_done, on_error, priority, title, essential, _arguments(steps))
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
        """Wait until essential jobs have called back. The window paints, but takes no input."""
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
        self._reports.clear()
        self._collector.close()

    def _run(self) -> None:
        while job := self._next_job():
            report = _step(job)
            if report.kind == "step" and report.value is None:
                continue
            with self._wake:
                if report.kind != "step":
                    self._queue.remove(job)
                self._reports.append(report)
                del job, report  # Before the main thread can take them.
            self._reported.emit()

    def _next_job(self) -> Job | None:
        """Wait for the most urgent job. Returns None when it is time to stop."""
        with self._wake:
            while self._wake.wait_for(lambda: self._queue or self._stopping) and self._queue:
                job = min(self._queue, key=_turn)
                quiet = self._quiet_until - time.monotonic()
                if quiet <= 0 or job.priority is Priority.URGENT or job.cancelled:
                    return job
                self._wake.wait(quiet)
        return None

    def _deliver(self) -> None:
        with self._wake:
            if self._stopping:
                return
            job, kind, value = self._reports.popleft()
        callbacks = {"step": job.on_step, "done": job.on_done, "error": job.on_error}
        if kind != "step":
            self.jobs.remove(job)
            job.arguments.clear()  # Its owner may keep the job for long.
        elif isinstance(value, Advance):
            job.advance = value
        callback = callbacks[kind] or (self.failed.emit if kind == "error" else None)
        try:
            if callback and not job.cancelled:
                callback(value)
        finally:  # Or `wait_for_essential` would wait for ever.
            self.changed.emit()


class LatestJob:
    """Runs one job at a time: starting another cancels the last."""

    def __init__(self, worker: Worker, priority: Priority = Priority.NORMAL) -> None:
        self._worker, self._priority = worker, priority
        self._job: Job | None = None

    @property
    def running(self) -> bool:
        return self._job in self._worker.jobs

    def start(
        self,
        steps: Steps,
        on_step: Callback | None = None,
        on_done: Callback | None = None,
        on_error: Callback | None = None,
    ) -> None:
        self.cancel()
        self._job = self._worker.start(steps, on_step, on_done, on_error, self._priority)

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None
