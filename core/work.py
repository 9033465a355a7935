"""Long work is a generator that yields the share done, so that its caller can show and stop it."""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeVar

Result = TypeVar("Result")
Work = Generator[float, None, Result]


def finish(work: Work[Result], show: Callable[[float], object] = float) -> Result:
    """Run work to its end, passing each share done to `show`, and return its result."""
    try:
        while True:
            show(next(work))
    except StopIteration as finished:
        result: Result = finished.value
        return result


def part(work: Work[Result], start: float, end: float) -> Work[Result]:
    """Run work as the stretch from `start` to `end` of some larger work."""
    with closing(work):
        try:
            while True:
                yield start + (end - start) * next(work)
        except StopIteration as finished:
            result: Result = finished.value
            return result
