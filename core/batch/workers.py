"""A pool of worker processes, in which one that dies is replaced and its task is tried again.

No library serves. The standard pool and loky's both fail every waiting task when one worker dies.
And except on Windows, loky starts a worker with `python -m`, which a frozen program cannot run.
"""

import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any, TypeVar

import cv2

Result = TypeVar("Result")
_Task = tuple[Future[Any], Callable[..., Any], tuple[Any, ...], dict[str, Any]]
_THREAD_SETTINGS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4
_TRIES = 2  # A worker may have been killed for no fault of its task.


class WorkerCrashed(Exception):
    pass


def core_count() -> int:
    """The cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class Workers(Executor):
    """Runs tasks in `count` processes.

    `prepare` runs first, in this process. Where forking is safe, the workers inherit what it loads.
    """

    def __init__(self, count: int, prepare: Callable[[], object] = lambda: None) -> None:
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()
        self._stopping = False
        self._lock = threading.Lock()
        with _one_thread():
            prepare()
            method = "fork" if _is_alone() else "spawn"
            self._workers = [_Worker(method) for _ in range(count)]
        self._threads = [
            threading.Thread(target=self._feed, args=(slot,), daemon=True) for slot in range(count)
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, fn: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Future[Result]:
        future: Future[Result] = Future()
        self._tasks.put((future, fn, args, kwargs))
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop the workers, and always wait for them. `cancel_futures` kills running tasks too."""
        if cancel_futures:
            with self._lock:
                self._stopping = True
                for worker in self._workers:
                    worker.process.kill()
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join()

    def _feed(self, slot: int) -> None:
        while task := self._tasks.get():
            future, *call = task
            if self._stopping:
                future.cancel()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(self._run(slot, call))
                except Exception as error:
                    future.set_exception(error)
        with self._lock:
            self._workers[slot].stop()

    def _run(self, slot: int, call: list[Any]) -> Any:
        for _ in range(_TRIES):
            with suppress(WorkerCrashed):
                return self._workers[slot].run(call)
            with self._lock:
                if self._stopping:
                    break
                self._workers[slot].stop()
                with _one_thread():
                    self._workers[slot] = _Worker("spawn")
        raise WorkerCrashed("its worker crashed, perhaps for lack of memory")


class _Worker:
    def __init__(self, method: str) -> None:
        context: Any = multiprocessing.get_context(method)
        self._pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with _deaf_to_interrupts():
            self.process.start()
        theirs.close()

    def run(self, call: list[Any]) -> Any:
        try:
            self._pipe.send(call)
            result, error = self._pipe.recv()
        except (EOFError, OSError) as lost:
            raise WorkerCrashed from lost
        if error:
            raise error
        return result

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self._pipe.close()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    cv2.setNumThreads(1)
    _keep_freed_memory()
    gc.freeze()  # Pages make many small objects and few cycles, so collecting is mostly waste.
    gc.set_threshold(20_000, 20, 50)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            function, args, kwargs = pipe.recv()
            answer: tuple[object, Exception | None]
            try:
                answer = function(*args, **kwargs), None
            except Exception as error:
                answer = None, error
            pipe.send(answer)


def _keep_freed_memory() -> None:
    """Stop glibc from giving large arrays back to the system, as the next page needs them again."""
    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(_M_MMAP_MAX, 0)
        set_option(_M_TRIM_THRESHOLD, 256 * 2**20)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _is_alone() -> bool:
    """Whether forking is safe: on Linux, with no other thread running, not even a library's."""
    tasks = Path("/proc/self/task")
    return sys.platform == "linux" and tasks.is_dir() and len(list(tasks.iterdir())) == 1


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    """Block Ctrl-C, so that a worker started meanwhile prints no traceback while it imports."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _one_thread() -> Iterator[None]:
    """Hold the numeric libraries of workers that are started meanwhile to one thread each."""
    threads = cv2.getNumThreads()
    unset = [name for name in _THREAD_SETTINGS if name not in os.environ]
    cv2.setNumThreads(1)
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        cv2.setNumThreads(threads)
        for name in unset:
            os.environ.pop(name, None)
