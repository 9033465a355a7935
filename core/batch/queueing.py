"""Keeps an executor busy, and hands its results back in order."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from functools import partial

from mirqam.core.batch.reading import Reading, read_scan
from mirqam.core.sources import Scan

Result = Callable[[], list[bytes]]  # Waits for the packed pages of one image, or raises.
_AHEAD = 8  # Images queued for each worker, so that one slow page holds up no other.


def results_of(
    scans: Sequence[Scan], reading: Reading, executor: Executor | None, jobs: int
) -> Generator[Result, None, None]:
    """In the order of the scans. With no executor, each is read here when it is asked for."""
    if executor is None:
        yield from (partial(read_scan, scan, reading) for scan in scans)
        return
    queued: deque[Future[list[bytes]]] = deque()
    try:
        for scan in scans:
            queued.append(_submit(executor, scan, reading))
            if len(queued) > jobs * _AHEAD:
                yield queued.popleft().result
        while queued:
            yield queued.popleft().result
    finally:
        for future in queued:
            future.cancel()


def _submit(executor: Executor, scan: Scan, reading: Reading) -> Future[list[bytes]]:
    try:
        return executor.submit(read_scan, scan, reading)
    except Exception as error:  # The caller's executor has broken down.
        future: Future[list[bytes]] = Future()
        future.set_exception(error)
        return future
