"""Joins and splits detected lines into stretches that can each be read in one go."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from mirqam.core.detection.tracing import SURE, DetectedLine, Detections
from mirqam.core.geometry import Box, BoxIndex, transposed

# In line heights.
CRACK = 0.5  # Lines that are closer, end to end, are one.
CRACK_STEP = 0.3  # But not if one lies so much higher.
MARK_REACH = 0.8  # From the middle of a line to the vowel marks and raised figures that it owns.
RULE_REACH = 0.6  # A rule that parts a line passes so far over and under its middle.
LONG_RULE_REACH = 0.2  # One between columns may end with their last lines.
RULE_ROOM = 0.15
SHORTEST_GUIDE = 6
GUIDE_REACH = 3
TURNED_ROOM = 0.25
SHORTEST = 0.25
SHORTEST_LEADER = 1

# Ratios.
LIKE_HEIGHTS = 1.5  # Within this, two lines can be of one type size.
MARK_HEIGHT = 0.75  # Of a mark, against the line that owns it.
OWNER_LENGTH = 1.5  # Of that line, against the mark.


def mended(detections: Detections) -> Detections:
    """Drop lone marks, join cracked lines, split lines at rules, and clear leaders of text."""
    lines = joined(
        _sloped(_without_marks(detections.lines), detections.across, detections.line_height)
    )
    down, index = detections.down, BoxIndex(transposed(r.box).grown(1) for r in detections.down)
    crossing = ([down[n] for n in index.touching(line.box)] for line in lines)
    lines = [part for pair in zip(lines, crossing, strict=True) for part in _parted(*pair)]
    sure = [
        line for line in lines if line.sureness > SURE
    ]  # A leader's own dots may pass for a line.
    leaders = [part for leader in detections.leaders for part in _clear_of(leader, sure)]
    shortest = SHORTEST_LEADER * detections.line_height
    leaders = [leader for leader in leaders if leader.length > shortest]
    # The ends of turned lines are found less surely.
    room = TURNED_ROOM * detections.line_height
    signs = [transposed(line.box) for line in lines if line.sureness <= SURE]
    whole = (_with_last_letters(line, signs) for line in detections.turned)
    longer = [line.between(line.left - room, line.right + room) for line in whole]
    turned = [part for line in joined(longer) for part in _parted(line, detections.across)]
    return replace(detections, lines=lines, turned=turned, leaders=leaders)


def _with_last_letters(line: DetectedLine, signs: list[Box]) -> DetectedLine:
    """Lengthen a turned line over the doubtful signs at its ends, which are its own letters."""
    left, right, reach = line.left, line.right, CRACK * line.height
    own = (s for s in signs if abs(s.centre[1] - line.level_at(s.centre[0])) < reach)
    for sign in sorted(own, key=lambda sign: abs(sign.centre[0] - line.x.mean())):
        if sign.height < line.height and sign.left < right + reach and sign.right > left - reach:
            left, right = min(left, sign.left), max(right, sign.right)
    return line.between(left, right)


def _without_marks(lines: list[DetectedLine]) -> list[DetectedLine]:
    """Drop what is small and near a line, such as vowel marks, which are read with that line."""
    measures = np.reshape(
        [(t.left, t.right, t.y.min(), t.y.max(), t.height) for t in lines], (-1, 5)
    )
    left, right, top, bottom, height = measures.T

    def is_owned(line: DetectedLine) -> bool:
        x, y = line.x.mean(), line.y.mean()
        near = (left < x) & (x < right) & (right - left > OWNER_LENGTH * line.length)
        near &= (top - height < y) & (y < bottom + height)
        for owner in (lines[index] for index in np.flatnonzero(near)):
            reach = MARK_REACH if line.height < MARK_HEIGHT * owner.height else 0.5
            within = abs(owner.level_at(x) - y) < reach * owner.height
            if within and not line.stands_out_from(owner.height):
                return True
        return False

    return [line for line in lines if not is_owned(line)]


def _sloped(
    lines: list[DetectedLine], rules: list[DetectedLine], size: float
) -> list[DetectedLine]:
    """Give each short line the slope of the nearest long one, since it shows none itself."""
    guides = [t for t in (*lines, *rules) if t.length > SHORTEST_GUIDE * max(t.height, size)]
    left, right, level = np.reshape([(t.left, t.right, t.y.mean()) for t in guides], (-1, 3)).T

    def sloped(line: DetectedLine) -> DetectedLine:
        x, y = line.x.mean(), line.y.mean()
        distances = np.abs(level - y) + np.maximum(0, np.maximum(left - x, x - right))
        short = line.length < SHORTEST_GUIDE * line.height
        if not (short and np.any(distances < GUIDE_REACH * size)):
            return line
        guide = guides[distances.argmin()]
        start = min(max(x - 2 * size, guide.left), guide.right - 4 * size)
        slope = (guide.level_at(start + 4 * size) - guide.level_at(start)) / (4 * size)
        return replace(line, y=y + slope * (line.x - x))

    return list(map(sloped, lines))


def joined(lines: list[DetectedLine], crack: float = CRACK) -> list[DetectedLine]:
    """Join the lines of like height that are less than `crack` line heights apart, end to end."""
    whole: list[DetectedLine] = []
    ends = np.zeros((len(lines), 3))
    for line in sorted(lines, key=lambda line: line.left):
        x, y, height = ends[: len(whole)].T
        size = np.maximum(height, line.height)
        fits = (line.left - x < crack * size) & (x < line.right)
        fits &= np.abs(line.y[0] - y) < CRACK_STEP * size
        fits &= size < LIKE_HEIGHTS * np.minimum(height, line.height)
        index = int(fits.argmax()) if fits.any() else len(whole)
        whole[index : index + 1] = [end_to_end(whole[index], line) if fits.any() else line]
        ends[index] = whole[index].right, whole[index].y[-1], whole[index].height
    return whole


def end_to_end(first: DetectedLine, second: DetectedLine) -> DetectedLine:
    """Join two lines. The shorter one moves more, since its course is less sure."""
    share = second.length / (first.length + second.length)
    step, beyond = second.y[0] - first.y[-1], second.x > first.right
    x = np.concatenate([first.x, second.x[beyond]])
    y = np.concatenate([first.y, second.y[beyond]])
    y[len(first.y) - 1] += share * step
    y[len(first.y)] -= (1 - share) * step * beyond[0]
    height = first.height + share * (second.height - first.height)
    return DetectedLine(x, y, height, first.sureness + share * (second.sureness - first.sureness))


def _parted(line: DetectedLine, rules: list[DetectedLine]) -> list[DetectedLine]:
    """Split a line at each rule that runs down through it."""
    room, level = RULE_ROOM * line.height, line.y.mean()

    def passes(rule: DetectedLine) -> bool:
        reach = LONG_RULE_REACH if rule.length > SHORTEST_GUIDE * line.height else RULE_REACH
        return bool(min(level - rule.left, rule.right - level) > reach * line.height)

    places = (rule.level_at(level) for rule in rules if passes(rule))
    cuts = sorted(x for x in places if line.left < x < line.right)
    if not cuts:
        return [line]
    spans = pairwise([line.left - room, *cuts, line.right + room])
    least = SHORTEST * line.height + 2 * room
    return [
        line.between(left + room, right - room) for left, right in spans if right - left > least
    ]


def _clear_of(leader: DetectedLine, lines: list[DetectedLine]) -> list[DetectedLine]:
    """The parts of a leader that no line runs through."""
    x, y = leader.x.mean(), leader.y.mean()
    beside = (t for t in lines if t.left < leader.right and t.right > leader.left)
    spans = sorted((t.left, t.right) for t in beside if abs(t.level_at(x) - y) < t.height / 2)
    edges = [leader.left, *(edge for span in spans for edge in span), leader.right]
    return [leader.between(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]
