"""Orders boxes column by column, by their places alone.

It is one piece of evidence for the structure network, and settles what that leaves open.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

# In line heights.
SLACK = 0.2  # Boxes that overlap by twice this may still be apart.
NARROWEST_COLUMN = 4  # So that bullets and numbers stay with their text.


class _Run(NamedTuple):
    """Boxes whose spans along one axis overlap."""

    start: float
    end: float
    members: list[int]


def column_order(places: Sequence[Sequence[float]], size: float = 1) -> list[int]:
    """The indices of boxes, from the right at each gutter, and otherwise from the top.

    `size` is the height of a line. At 0, the least gap is a gutter.
    """
    across, down = list[_Run](), list[_Run]()
    for index, (left, top, right, bottom) in enumerate(places):
        left, trim = (
            min(left, right - NARROWEST_COLUMN * size),
            min(SLACK * size, (bottom - top) / 2),
        )
        across.append(_Run(SLACK * size - right, -left - SLACK * size, [index]))
        down.append(_Run(top + trim, bottom - trim, [index]))
    order, waiting = list[int](), [list(range(len(places)))]
    while waiting:
        own = waiting.pop()
        parts = [run.members for run in _runs(across[index] for index in own)]
        if len(parts) == 1:
            parts = _bands(_runs(down[index] for index in own), across)
        if len(parts) > 1:
            waiting += reversed(parts)
        else:
            order += sorted(own, key=lambda index: (down[index].start, across[index].start))
    return order


def _runs(spans: Iterable[_Run]) -> list[_Run]:
    runs: list[_Run] = []
    for span in sorted(spans):
        if runs and span.start < runs[-1].end:
            start, end, members = runs[-1]
            runs[-1] = _Run(start, max(end, span.end), members + span.members)
        else:
            runs.append(span)
    return runs


def _bands(rows: list[_Run], across: list[_Run]) -> list[list[int]]:
    """Gather the rows through which one gutter runs."""
    bands: list[list[_Run]] = []
    for row in rows:
        own = _runs(across[index] for index in row.members)
        if bands and len(own) + len(bands[-1]) > 2 and len(both := _runs(bands[-1] + own)) > 1:
            bands[-1] = both
        else:
            bands.append(own)
    return [[index for run in band for index in run.members] for band in bands]
