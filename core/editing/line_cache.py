"""A key changes one line of a page, so what was worked out for the others is kept."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from mirqam.core.page import Line

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_MOST_LINES = 600


def per_line(
    function: Callable[Concatenate[Line, Arguments], Result],
) -> Callable[Concatenate[Line, Arguments], Result]:
    """A cache by the line's identity. Hashing a line would cost as much as the work saved."""
    known: dict[object, tuple[Line, Result]] = {}

    @wraps(function)
    def remembered(line: Line, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        key = id(line), args, *kwargs.items()
        if (found := known.get(key)) is None:
            if len(known) >= _MOST_LINES:
                known.clear()
            found = known[key] = line, function(line, *args, **kwargs)  # Held, so its id is too.
        return found[1]

    return remembered


@per_line
def text_of(line: Line) -> str:
    return line.text
