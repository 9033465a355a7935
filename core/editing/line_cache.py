"""Caches what is worked out from a line or a table's cells, since a key changes only one line."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar, TypeVarTuple

from mirqam.core.page import Cell, Line

Item = TypeVar("Item")
Result = TypeVar("Result")
Rest = TypeVarTuple("Rest")
# A cache must hold a whole page, even the largest table, or it saves nothing.
_MOST_CHARACTERS = 150_000
_MOST_CELLS = 30_000


def per_line(function: Callable[[Line, *Rest], Result]) -> Callable[[Line, *Rest], Result]:
    """Cache a function of a line."""
    return _by_identity(function, lambda line: len(line.chars) + 1, _MOST_CHARACTERS)


def per_grid(
    function: Callable[[tuple[Cell, ...]], Result],
) -> Callable[[tuple[Cell, ...]], Result]:
    """Cache a function of a table's cells."""
    return _by_identity(function, len, _MOST_CELLS)


def _by_identity(
    function: Callable[[Item, *Rest], Result], size: Callable[[Item], int], most: int
) -> Callable[[Item, *Rest], Result]:
    """A cache by its first argument's identity. Hashing that would cost as much as it saves."""
    known: dict[object, tuple[Item, Result]] = {}
    held = 0

    @wraps(function)
    def remembered(item: Item, *rest: *Rest) -> Result:
        nonlocal held
        key = (id(item), rest) if rest else id(item)
        if (found := known.get(key)) is None:
            if (held := held + size(item)) > most:
                known.clear()
                held = size(item)
            found = known[key] = item, function(item, *rest)  # Held, so that its id is not reused.
        return found[1]

    return remembered
