"""Finds rules, frames and underlines, and lifts them off the letters that touch them."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Grey
from mirqam.core.layout.blobs import Blobs


@dataclass(frozen=True)
class Rules:
    across: tuple[Box, ...] = ()
    down: tuple[Box, ...] = ()
    shades: tuple[Box, ...] = ()

    def with_edges(self, shades: Sequence[Box], broken: Sequence[Box]) -> "Rules":
        """The edges of a tinted band part things just as rules do, and so do broken uprights."""
        across = (Box(box.left, y - 1, box.right, y + 1) for box in shades for y in box[1::2])
        down = (Box(x - 1, box.top, x + 1, box.bottom) for box in shades for x in box[::2])
        return Rules((*self.across, *across), (*self.down, *down, *broken), tuple(shades))


def lift_rules(blobs: Blobs, among: Flags, size: float) -> tuple[Blobs, Rules]:
    """The blobs without their rules, and the rules. `blobs.labels` is changed in place."""
    across: list[Box] = []
    down: list[Box] = []
    boxes, areas = [blobs.boxes], [blobs.area.copy()]
    count = len(blobs)
    long = (blobs.width > 2.5 * size) | (blobs.height > 3 * size)
    solid = (np.minimum(blobs.width, blobs.height) > 4 * size) & (blobs.fill > 0.3)
    for index in np.flatnonzero(long & among & ~solid).tolist():
        box, mask = blobs.box(index), blobs.mask(index)
        level, upright, ruled = _rules_in(blobs, box, mask, size)
        if not level and not upright:
            continue
        rest = mask & ~ruled
        left, top, width, height = cv2.boundingRect(rest)
        parts = Blobs.of(rest[top : top + height, left : left + width]) if width else None
        if parts and _is_drawing(blobs, index, parts, size):
            continue
        across += [rule.moved(box.left, box.top) for rule in level]
        down += [rule.moved(box.left, box.top) for rule in upright]
        areas[0][index] = 0
        if parts:
            place = Box(left, top, left + width, top + height).moved(box.left, box.top)
            kept = parts.labels > 0
            blobs.labels[place.slices][kept] = parts.labels[kept] + count - 1
            crumbs = np.minimum(parts.width, parts.height) < max(2.5, 0.1 * size)
            boxes.append(parts.boxes[1:] + np.tile(place[:2], 2))
            areas.append(np.where(crumbs, 0, parts.area)[1:])
            count += len(parts) - 1
    lifted = Blobs(blobs.labels, np.concatenate(boxes), np.concatenate(areas))
    return lifted, Rules(tuple(across), tuple(down))


def _is_drawing(blobs: Blobs, index: int, rest: Blobs, size: float) -> bool:
    """Without its rules a table is only letters. A drawing keeps its slants and curves."""
    box = blobs.box(index)
    if box.height < 4 * size:
        return False
    large = np.maximum(rest.height, rest.width / 2) > 2 * size
    letters = blobs.within(box) & (blobs.height > 0.5 * size) & (blobs.height < 2 * size)
    framing = np.count_nonzero(letters) > box.area / size**2 / 20
    return bool(rest.area[large].sum() > (0.6 if framing else 0.2) * blobs.area[index])


def _rules_in(blobs: Blobs, box: Box, mask: Grey, size: float) -> tuple[list[Box], list[Box], Grey]:
    """The level and upright rules in one blob, and a mask of their ink."""
    whole = Box(0, 0, box.width, box.height)
    if _is_bar(mask, size) and (box.width > 4 * size or box.height < 0.25 * size):
        return [whole], [], mask
    breadth = cv2.countNonZero(mask) / box.height  # An alef of large type is no rule.
    if _is_bar(mask.T, size) and breadth < max(0.2 * size, box.height / 25):
        return [], [whole], mask
    ruled = np.zeros_like(mask)
    level, upright = [], []
    large = box.height > 2.5 * size and box.width > 6 * size
    for rule, ink in _strokes(mask, size, upright=False) if box.width > 4.5 * size else ():
        long = rule.width > 14 * size or (large and rule.width > 5 * size)
        if long or _is_underline(blobs, rule.moved(box.left, box.top), ink, size):
            level.append(rule)
            ruled[rule.slices] |= ink
    if level and box.height < 3 * size and not _has_walls(mask):
        return level, [], _spare_letters(mask, ruled, level)
    if box.height > 5 * size or (level and box.height > 1.5 * size):
        for rule, ink in _strokes(mask, size, upright=True):
            tall = rule.height > max(5 * size, 25 * ink.sum() / rule.height)
            if tall or _joins_rules(rule, level, size):
                upright.append(rule)
                ruled[rule.slices] |= ink
    return level, upright, np.asarray(cv2.dilate(ruled, np.ones((3, 3), np.uint8)), np.uint8)


def _has_walls(mask: Grey) -> bool:
    """Whether a low shape is a box, which is closed at both ends."""
    edge = max(3, mask.shape[1] // 50)
    return all(side.any(axis=1).mean() > 0.85 for side in (mask[:, :edge], mask[:, -edge:]))


def _spare_letters(mask: Grey, ruled: Grey, rules: list[Box]) -> Grey:
    """An underline without the places where a letter passes through it."""
    thickness = cv2.countNonZero(ruled) / sum(rule.width for rule in rules)
    upright = np.ones((2 * round(thickness / 2) + 5, 1), np.uint8)
    letters = cv2.morphologyEx(mask, cv2.MORPH_OPEN, upright, borderValue=0)
    return np.asarray(cv2.dilate(ruled, np.ones((3, 3), np.uint8)) > letters, np.uint8)


def _is_bar(mask: Grey, size: float) -> bool:
    """Whether the shape is one thin level stroke, however it slopes."""
    height, width = mask.shape
    if height > 0.4 * size + 0.03 * width or width < 2.5 * size:
        return False
    extent = height - mask[::-1].argmax(axis=0) - mask.argmax(axis=0)
    return bool(extent.max() <= 0.4 * size or extent.max() <= 1.5 * ranked(extent, 0.5) < size)


def _strokes(mask: Grey, size: float, upright: bool) -> list[tuple[Box, Grey]]:
    """Long, thin, straight stretches of ink."""
    length, slack = int(size * (0.75 if upright else 1)) * 2 + 1, 3
    along, sideways = ((length, 1), (1, slack)) if upright else ((1, length), (slack, 1))
    # Thickening first lets a hairline wander by a pixel.
    thick = cv2.dilate(mask, np.ones(sideways, np.uint8))
    straight = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones(along, np.uint8), borderValue=0)
    strokes = []
    for outline in cv2.findContours(straight, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(outline)
        box, long = Box(x, y, x + width, y + height), height if upright else width
        breadth = cv2.contourArea(outline) / long
        if breadth < min(0.6 * size, 0.12 * long) + 2 and (upright or long > 2.5 * size):
            strokes.append((box, np.asarray(straight[box.slices] * mask[box.slices], np.uint8)))
    return strokes


def _is_underline(blobs: Blobs, rule: Box, ink: Grey, size: float) -> bool:
    """Letters float over an underline. Over a stretched join there is nothing, or joined teeth."""
    reach = round(0.8 * size)
    if rule.top < reach or rule.width < 4.5 * size:
        return False
    above = blobs.labels[rule.top - reach : rule.top, rule.left : rule.right] > 0
    floating = above.any(axis=0) & ~above[-2:].any(axis=0)
    thin = ranked(ink.sum(axis=0), 0.5) < 0.2 * size
    return bool(thin and floating.mean() > 0.5)


def _joins_rules(stroke: Box, level: list[Box], size: float) -> bool:
    """Whether both ends of an upright stroke lie on level rules, as a cell's wall does."""
    near = [rule.grown(round(0.2 * size)) for rule in level]
    x = stroke.centre[0]
    tops, bottoms = ({r for r in near if r.contains(x, y)} for y in (stroke.top, stroke.bottom))
    return bool(tops and bottoms and len(tops | bottoms) > 1)
