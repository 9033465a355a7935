"""Small sums on boxes and stretches that the steps share."""

from collections.abc import Iterable, Sequence

import numpy as np

from mirqam.core.geometry import Box

Span = tuple[int, int]


class BoxIndex:
    """Finds quickly which of many boxes touch another."""

    def __init__(self, boxes: Iterable[Box]) -> None:
        self._edges = np.reshape(list(boxes), (-1, 4)).T.copy()

    def touching(self, box: Box) -> list[int]:
        """The indices of those that overlap the box or share an edge with it."""
        left, top, right, bottom = self._edges
        near = (top <= box.bottom) & (bottom >= box.top) & (left <= box.right) & (right >= box.left)
        return list(np.flatnonzero(near).tolist())


def share_inside(box: Box, other: Box) -> float:
    height = min(box.bottom, other.bottom) - max(box.top, other.top)
    return height * max(shared_width(box, other), 0) / max(box.area, 1) if height > 0 else 0


def shared_width(first: Box, second: Box) -> int:
    """Negative for boxes that stand apart."""
    return min(first.right, second.right) - max(first.left, second.left)


def transposed(box: Box) -> Box:
    return Box(box.top, box.left, box.bottom, box.right)


def gaps_between(spans: Iterable[Span]) -> list[Span]:
    """What lies between the spans and is covered by none, in rising order."""
    gaps, reached = [], None
    for start, end in sorted(spans):
        if reached is not None and start > reached:
            gaps.append((reached, start))
        reached = end if reached is None else max(reached, end)
    return gaps


def touching_groups(boxes: Sequence[Box]) -> list[list[int]]:
    """The indices of each set of boxes that are linked by their overlaps."""
    left, top, right, bottom = np.reshape(boxes, (-1, 4)).T
    free, groups = np.ones(len(boxes), bool), []
    while free.any():
        group = [int(free.argmax())]
        free[group] = False
        for box in (boxes[index] for index in group):
            near = (left <= box.right) & (right >= box.left)
            near &= free & (top <= box.bottom) & (bottom >= box.top)
            free &= ~near
            group += np.flatnonzero(near).tolist()
        groups.append(group)
    return groups
