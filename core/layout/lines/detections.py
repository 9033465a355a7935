"""All that the detector finds on a page: lines, rules, leaders and pictures."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mirqam.core.cleanup.frame.warp import Matrix
from mirqam.core.cleanup.raster import above, blurred, closed, components, mask_of, weighted_median
from mirqam.core.geometry import Box, project
from mirqam.core.image import Floats
from mirqam.core.layout.lines.detector import BEST_HEIGHT, CELL, Map
from mirqam.core.layout.lines.tracing import Trace, trace_lines, trace_rules, trace_turned_lines

# In line heights.
SHORTEST_RULE = 0.8
SHORTEST_LEADER = 1
PICTURE_GAP = 1  # Patches this close are one picture.
SMALLEST_PICTURE = 1.5


@dataclass(frozen=True, eq=False)
class Detections:
    lines: list[Trace]
    turned: list[Trace]  # Lines that run up or down.
    across: list[Trace]  # Rules.
    down: list[Trace]
    leaders: list[Trace]
    pictures: list[Box]

    @classmethod
    def of(cls, maps: Floats) -> "Detections":
        lines, turned = trace_lines(maps), trace_turned_lines(maps)
        size = usual_height(lines + turned) or BEST_HEIGHT
        return cls(
            lines,
            turned,
            trace_rules(maps[Map.RULE_ACROSS], size, SHORTEST_RULE),
            trace_rules(maps[Map.RULE_DOWN].T, size, SHORTEST_RULE),
            trace_rules(maps[Map.LEADER], size, SHORTEST_LEADER),
            _pictures(maps[Map.PICTURE], size / CELL),
        )

    @cached_property
    def line_height(self) -> float:
        """The usual one, or 0 on a page with no text."""
        return usual_height(self.lines + self.turned)

    def moved(self, matrix: Matrix, page: Box) -> "Detections":
        """What falls on a page after a scaling, a shift and a slight turn."""
        swap = np.eye(3)[[1, 0, 2]]
        level = matrix, page
        upright = swap @ matrix @ swap, Box(page.top, page.left, page.bottom, page.right)
        corners = (project(matrix, box.corners).round().astype(int) for box in self.pictures)
        boxes = (Box(*c.min(axis=0).tolist(), *c.max(axis=0).tolist()) for c in corners)
        return Detections(
            _moved(self.lines, *level),
            _moved(self.turned, *upright),
            _moved(self.across, *level),
            _moved(self.down, *upright),
            _moved(self.leaders, *level),
            [box.clipped(page) for box in boxes if box.clipped(page).area],
        )


def usual_height(traces: list[Trace], share: float = 0.5) -> float:
    """The height that `share` of the letters do not exceed."""
    letters = [trace.length / trace.height for trace in traces]
    return weighted_median([trace.height for trace in traces], letters, share)


def _moved(traces: list[Trace], matrix: Matrix, page: Box) -> list[Trace]:
    scale, moved = float(np.hypot(*matrix[0, :2])), []
    for trace in traces:
        x, y = project(matrix, np.stack([trace.x, trace.y], axis=1)).T
        trace = replace(trace, x=x, y=y, height=trace.height * scale)
        left, right = max(trace.left, page.left), min(trace.right, page.right)
        if left < right and page.top <= y.mean() <= page.bottom:
            moved.append(trace.between(left, right))
    return moved


def _pictures(odds: Floats, size: float) -> list[Box]:
    mask = above(blurred(mask_of(odds > 0), 3), 200)
    if not mask.any():
        return []
    _, stats = components(closed(mask, PICTURE_GAP * size))
    return [
        Box(left, top, left + width, top + height).scaled(CELL)
        for left, top, width, height, area in stats[1:].tolist()
        if min(width, height, area**0.5) > SMALLEST_PICTURE * size
    ]
