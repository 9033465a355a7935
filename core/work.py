"""Long work is a generator that yields the share done, so that its caller can show and stop it."""

from collections.abc import Callable, Generator
from typing import TypeVar

Result = TypeVar("Result")
Work = Generator[float, None, Result]


def finish(work: Work[Result], show: Callable[[float], object] = float) -> Result:
    """Run it to its end."""
    try:
        while True:
            show(next(work))
    except StopIteration as finished:
        result: Result = finished.value
        return result
