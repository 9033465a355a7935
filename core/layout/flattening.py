"""The page with its bends and its slant taken out, on which rows are level and columns upright."""

from dataclasses import dataclass, replace

import numpy as np

from mirqam.core.detection.cutting import line_of_track
from mirqam.core.detection.mending import joined
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.geometry import Box, transposed
from mirqam.core.image import Ints, Reals
from mirqam.core.recognition.segments import Segment

# In line heights.
SHORTEST_GUIDE = 4
UNDERLINE_DEPTHS = 0.6, 0.85  # Below the middle of its line: under a few words, and under most.
UNDERLINE_OVERHANG = 0.7
TALL_RULE = 10  # Such a rule shows the slant better than margins do.
RULE_CRACK = 2  # Thin rules are found in parts, and show the bend better when whole.
MARGIN_STEP = 0.1
PATIENCE = 100, 0.15, 0.05  # How far a curve may stray from each fit in turn.

STIFFNESS = 0.02  # Against a bend that few lines vouch for.
SLANTS = np.linspace(-0.05, 0.05, 21)
FEWEST_FOR_SLANT = 8
POINTS = 5  # Along a line, from which its level is taken.
_POWERS = np.array([(along, across) for along in (1, 2, 3) for across in (0, 1, 2)]).T


@dataclass(frozen=True, eq=False)
class Bend:
    """How far curves that ought to be straight have strayed, as a polynomial over the page."""

    middle: Reals
    factors: Reals

    @classmethod
    def of(cls, curves: list[DetectedLine], middle: Reals, size: float) -> "Bend":
        factors = np.zeros(_POWERS.shape[1])
        curves = [c for c in curves if c.length > SHORTEST_GUIDE * max(size, c.height)]
        if not curves:
            return cls(middle, factors)
        counts = np.array([2 + int(curve.length / size / 2) for curve in curves])
        x, y = _points_along(curves, counts)

        def mean_of_curve(values: Reals) -> Reals:
            sums = np.add.reduceat(values, counts.cumsum() - counts)
            return np.repeat((sums.T / counts).T, counts, axis=0)

        terms, strays = (values - mean_of_curve(values) for values in (_terms(x, y, middle), y))
        # The edge of the sheet, or of the desk, goes its own way and loses its say.
        for patience in PATIENCE:
            misfits = mean_of_curve((terms @ factors - strays) ** 2)
            weighted = terms.T / (1 + misfits / (patience * size) ** 2)
            normal = weighted @ terms + STIFFNESS * np.eye(len(factors))
            factors = np.asarray(np.linalg.solve(normal, weighted @ strays), float)
        return cls(middle, factors)

    def at(self, along: Reals, across: Reals) -> Reals:
        return _terms(along, across, self.middle) @ self.factors


class Flattening:
    """Takes a page's bends and slant out of boxes. A box that has been flattened is a `place`.

    `size` is the height of the usual line.
    """

    def __init__(self, detections: Detections, page: Box) -> None:
        self.page, self.size = page, detections.line_height or 1.0
        middle = np.array(page.centre)
        across, down = (
            joined([replace(rule, height=self.size) for rule in rules], RULE_CRACK)
            for rules in (detections.across + detections.leaders, detections.down)
        )
        self._sag = Bend.of(detections.lines + across, middle, self.size)
        self._lean = Bend.of(down, middle[::-1], self.size)
        ruled = any(rule.length > TALL_RULE * self.size for rule in detections.down)
        self._slant = 0.0 if ruled else _slant(detections.lines, self.size)
        self.across, self.underlines = list[Box](), list[Box]()
        for rule, place in zip(detections.across, self.places_of(detections.across), strict=True):
            (self.underlines if _is_underline(rule, detections.lines) else self.across).append(
                place
            )
        self.down = self.places_of(detections.down, turned=True)

    def places_of(self, traces: list[DetectedLine], turned: bool = False) -> list[Box]:
        if not traces:
            return []
        points = _points_along(traces, np.full(len(traces), POINTS))
        flat = self._flat(*points[::-1])[::-1] if turned else self._flat(*points)
        along, across = (axis.reshape(-1, POINTS) for axis in flat)
        level, half = across.mean(axis=1), np.array([max(t.height / 2, 1) for t in traces])
        edges = np.stack([along[:, 0], level - half, along[:, -1], level + half], axis=1)
        places = map(Box._make, edges.round().astype(int).tolist())
        return list(map(transposed, places) if turned else places)

    def shifts_at(self, boxes: list[Box]) -> list[list[int]]:
        """How far flattening moves the middle of each box, across and down."""
        middles = np.reshape([box.centre for box in boxes], (-1, 2))
        return list((np.transpose(self._flat(*middles.T)) - middles).round().astype(int).tolist())

    def shift_at(self, box: Box) -> list[int]:
        return self.shifts_at([box])[0]

    def _flat(self, x: Reals, y: Reals) -> tuple[Reals, Reals]:
        lean = self._lean.at(y, x) + self._slant * (y - self.page.centre[1])
        return x - lean, y - self._sag.at(x, y)


def flattened(
    segments: list[Segment], detections: Detections, page: Box
) -> tuple[Flattening, list[Segment]]:
    """Give the segments their places. Only what proved to be text shows how the page lies."""
    traces = {p: line_of_track(p.track) for p in segments if p.track and not p.track.quarter_turns}
    plane, placed = Flattening(replace(detections, lines=list(traces.values())), page), []
    levels = dict(zip(traces, plane.places_of(list(traces.values())), strict=True))
    for segment, shift in zip(segments, plane.shifts_at([p.box for p in segments]), strict=True):
        place = segment.box.moved(*shift)
        _, top, _, bottom = levels.get(segment, place)
        placed.append(replace(segment, place=place._replace(top=top, bottom=bottom)))
    return plane, placed


def _points_along(curves: list[DetectedLine], counts: Ints) -> tuple[Reals, Reals]:
    """So many evenly spaced points of each curve, one curve after another."""
    pairs = zip(curves, counts.tolist(), strict=True)
    xs = [curve.left + np.arange(count) * (curve.length / (count - 1)) for curve, count in pairs]
    return np.concatenate(xs), np.concatenate(list(map(DetectedLine.middle_at, curves, xs)))


def _terms(along: Reals, across: Reals, middle: Reals) -> Reals:
    x, y = (
        np.vander((axis - at) / max(at, 1), 4, increasing=True)
        for axis, at in zip((along, across), middle, strict=True)
    )
    return np.asarray(x[:, _POWERS[0]] * y[:, _POWERS[1]])


def _slant(lines: list[DetectedLine], size: float) -> float:
    """How far the margins move to the right for each pixel down."""
    long = [line for line in lines if line.length > SHORTEST_GUIDE * size]
    if len(long) < FEWEST_FOR_SLANT:
        return 0.0
    sharpness = np.zeros(len(SLANTS))
    for end in 0, -1:
        x, y = np.array([(line.x[end], line.y[end]) for line in long]).T
        steps = (x - np.outer(SLANTS, y)) / (MARGIN_STEP * size)
        for index, row in enumerate((steps - steps.min()).astype(int)):
            sharpness[index] += np.square(np.convolve(np.bincount(row), [1, 2, 1])).sum()
    return float(SLANTS[np.argmax(sharpness * (1 - 3 * np.abs(SLANTS)))])


def _is_underline(rule: DetectedLine, lines: list[DetectedLine]) -> bool:
    x, y = (rule.left + rule.right) / 2, rule.y.mean()
    return any(
        0 < y - line.level_at(x) < UNDERLINE_DEPTHS[rule.length > line.length / 2] * line.height
        for line in lines
        if max(line.left - rule.left, rule.right - line.right) < UNDERLINE_OVERHANG * line.height
    )
