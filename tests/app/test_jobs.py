import threading
import weakref

import pytest

from mirqam.app.jobs import Priority, Worker, call, in_percent
from tests.app.driving import wait_until


@pytest.fixture
def worker(qapp):
    worker = Worker()
    yield worker
    worker.stop()


def endless(closed):
    try:
        while True:
            yield "step"
            closed.wait(0.002)
    finally:
        closed.set()


def test_work_is_done_off_the_main_thread_and_reported_on_it(worker):
    seen = []
    worker.start(
        call(threading.get_ident), on_done=lambda key: seen.append((key, threading.get_ident()))
    )
    wait_until(lambda: seen)
    assert seen[0][0] != seen[0][1] == threading.get_ident()


def test_an_urgent_job_overtakes_and_a_cancelled_one_falls_silent(worker):
    closed, steps, done = threading.Event(), [], []
    slow = worker.start(endless(closed), on_step=steps.append)
    worker.start(call(int, "7"), on_done=done.append, priority=Priority.URGENT)
    wait_until(lambda: done and steps)
    slow.cancel()
    count = len(steps)
    wait_until(lambda: not worker.jobs)
    assert (done, len(steps), closed.is_set()) == ([7], count, True)


def test_only_urgent_jobs_run_while_the_worker_gives_way(worker, monkeypatch):
    monkeypatch.setattr("mirqam.app.jobs._GIVE_WAY_SECONDS", 600)
    done = []
    worker.give_way()
    worker.start(call(done.append, "later"))
    worker.start(call(int, "7"), on_done=done.append, priority=Priority.URGENT)
    wait_until(lambda: done)
    assert done == [7]


def test_an_error_is_reported_and_the_worker_lives_on(worker):
    seen = []
    worker.failed.connect(seen.append)
    worker.start(call(int, "x"))
    worker.start(call(int, "7"), on_done=seen.append)
    wait_until(lambda: len(seen) == 2)
    assert isinstance(seen[0], ValueError)


def test_stopping_cancels_all_but_essential_jobs(worker):
    done = []
    worker.start(endless(threading.Event()))
    worker.start(call(done.append, "essential"), essential=True)
    worker.start(call(done.append, "other"))
    worker.stop()
    assert done == ["essential"]


class Receiver:
    def __init__(self, freed_on):
        weakref.finalize(self, lambda: freed_on.append(threading.current_thread()))

    def take(self, value):
        pass


def failing(receiver):
    yield
    raise ValueError


def using(receiver):
    yield 0.5


JOBS = {
    "callback": lambda worker, held: worker.start(call(int, "7"), on_done=held.take),
    "method": lambda worker, held: worker.start(call(held.take, 7)),
    "closure": lambda worker, held: worker.start(call(lambda: held.take(7))),
    "inner": lambda worker, held: worker.start(in_percent(using(held))),
    "result": lambda worker, held: worker.start(call([held].pop)),
    "error": lambda worker, held: worker.start(failing(held), on_error=bool),
    "cancelled": lambda worker, held: worker.start(using(held)).cancel(),
    "job": lambda worker, held: setattr(worker.start(call(int, "7")), "held", held),
}


@pytest.mark.parametrize("start", JOBS.values(), ids=JOBS)
def test_all_that_a_job_holds_is_freed_on_the_main_thread(worker, start):
    """PySide disconnects a slot on whichever thread frees its owner, which can freeze both."""
    freed_on, gate = [], threading.Event()
    worker.start(call(gate.wait))
    start(worker, Receiver(freed_on))
    gate.set()
    wait_until(lambda: not worker.jobs)
    worker.start(call(int, "8"))
    wait_until(lambda: freed_on)
    assert freed_on == [threading.main_thread()]


def test_garbage_is_collected_on_the_main_thread(worker):
    freed_on, done = [], []

    def litter():
        receiver = Receiver(freed_on)
        receiver.cycle = receiver
        del receiver
        return [[] for _ in range(20_000)]

    worker.start(call(litter), on_done=done.append)
    wait_until(lambda: freed_on)
    assert freed_on == [threading.main_thread()]


def test_a_callback_that_fails_does_not_leave_the_window_waiting(worker, qtbot):
    worker.start(call(str, "seven"), on_done=int, essential=True)
    with qtbot.capture_exceptions() as errors:
        qtbot.wait_signal(worker.changed).wait()
    assert not worker.jobs
    assert [kind for kind, *_ in errors] == [ValueError]
