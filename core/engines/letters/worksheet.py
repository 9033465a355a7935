"""Finds separate letters on a sheet, and lifts them out of the boxes printed round them."""

from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.engines.glyph.segmentation.segmenter import join_spans
from mirqam.core.engines.glyph.segmentation.strip import remove_specks
from mirqam.core.geometry import Box
from mirqam.core.image import Grey, binarise, runs

_SMALLEST_BOX = 24  # Pixels.


class Worksheet(NamedTuple):
    """Masks of what was written, and of the printed rules that run each way."""

    writing: Grey
    level: Grey
    upright: Grey


def find_rows(image: Grey) -> list[Box]:
    """The rows of letters from the top down, each with its printed boxes if it has any."""
    worksheet = lift_writing(image)
    size = _letter_size(worksheet.writing)
    rules = np.flatnonzero(worksheet.level.any(axis=1))
    walls = runs(worksheet.upright.any(axis=1))
    rows = []
    for top, bottom in join_spans(
        runs(worksheet.writing.any(axis=1)), 0.7 * size, 0.6 * size, rules
    ):
        if bottom - top < 0.4 * size:
            continue
        for start, end in walls:
            if start < bottom and end > top:
                top, bottom = _between_rules(rules, (top, bottom), (start, end))
        columns = np.flatnonzero((worksheet.writing | worksheet.upright)[top:bottom].any(axis=0))
        row = Box(int(columns[0]), top, int(columns[-1]) + 1, bottom).grown(3)
        rows.append(row.clipped(Box(0, 0, *image.shape[::-1])))
    return rows


def find_letters(worksheet: Worksheet) -> list[Box]:
    """The letters of one row, from the right, each with its dots."""
    size = _letter_size(worksheet.writing)
    walls = np.flatnonzero(worksheet.upright.any(axis=0))
    spans = runs(worksheet.writing.any(axis=0))
    if len(walls) and np.count_nonzero(np.diff(walls) > 1) >= len(spans) / 2:
        spans = join_spans(spans, 2 * size, np.inf, walls)  # A box holds one letter.
    else:
        spans = join_spans(
            join_spans(spans, 0.1 * size, np.inf, walls), 0.3 * size, 0.35 * size, walls
        )
    boxes = []
    for left, right in reversed(spans):
        rows = np.flatnonzero(worksheet.writing[:, left:right].any(axis=1))
        boxes.append(Box(left, int(rows[0]), right, int(rows[-1]) + 1))
    return [box for box in boxes if max(box.width, box.height) > 0.3 * size]


def lift_writing(image: Grey) -> Worksheet:
    """Separate the handwriting from the printed rules."""
    ink = binarise(image)
    level, upright = np.zeros_like(ink), np.zeros_like(ink)
    _, parts, stats, _ = cv2.connectedComponentsWithStats(ink)
    for number, (left, top, width, height, _) in enumerate(np.asarray(stats).tolist()):
        if number and width >= _SMALLEST_BOX:
            place = Box(left, top, left + width, top + height).slices
            across, down = _rules((parts[place] == number).view(np.uint8) * np.uint8(255))
            level[place] |= across
            upright[place] |= down
    rules = np.asarray(cv2.dilate(level | upright, np.ones((3, 3), np.uint8)), np.uint8)
    writing = ink & ~rules
    # Where a stroke crosses a rule, it is drawn again.
    reach = np.ones((max(3, round(_letter_size(writing) / 5)) | 1,) * 2, np.uint8)
    writing |= np.asarray(cv2.morphologyEx(writing, cv2.MORPH_CLOSE, reach), np.uint8) & ink
    return Worksheet(remove_specks(writing, _letter_size(writing) / 14), level, upright)


def _rules(part: Grey) -> tuple[Grey, Grey]:
    """The level and upright rules of a box, a grid, a comb or a line. A letter has none."""
    height, width = part.shape
    outlines, _ = cv2.findContours(part, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    sides = [
        min(cv2.boundingRect(outline)[2:])
        for outline in outlines
        if _is_box(outline, smallest=min(height, width) // 3 if len(outlines) < 6 else 0)
    ]
    if sides:  # A letter that crosses a box may spoil its inside or its outside, but seldom both.
        side = int(np.median(sides))
        return _runs(part, round(0.9 * side), 1), _runs(part, 1, round(0.9 * side))
    if width > 5 * height and width > 6 * _SMALLEST_BOX:
        level = _runs(part, max(2 * height, 2 * _SMALLEST_BOX), 1)
        teeth = _runs(part, 1, max(round(0.3 * height), _SMALLEST_BOX // 3))
        return level, teeth * _are_evenly_spaced(teeth)
    return np.zeros_like(part), np.zeros_like(part)


def _is_box(outline: cv2.typing.MatLike, smallest: int) -> bool:
    _, (width, height), _ = cv2.minAreaRect(outline)
    is_large = min(width, height) >= max(smallest, _SMALLEST_BOX)
    return is_large and cv2.contourArea(outline) > 0.9 * width * height


def _are_evenly_spaced(teeth: Grey) -> bool:
    steps = np.diff([left for left, _ in runs(teeth.any(axis=0))])
    return len(steps) > 2 and bool(np.mean(abs(steps / np.median(steps) - 1) < 0.08) > 0.6)


def _runs(part: Grey, width: int, height: int) -> Grey:
    """The ink in straight runs of that size, which may wander by a pixel or two."""
    slack = np.ones((3, 1) if width > height else (1, 3), np.uint8)
    run = np.ones(((height - 1) | 1, (width - 1) | 1), np.uint8)
    opened = cv2.morphologyEx(cv2.dilate(part, slack), cv2.MORPH_OPEN, run, borderValue=(0,))
    return np.asarray(opened, np.uint8) & part


def _letter_size(writing: Grey) -> float:
    """The longer side of the shape that a typical pixel belongs to."""
    stats = np.asarray(cv2.connectedComponentsWithStats(writing)[2])[1:]
    if not len(stats):
        return 0.0
    sides, areas = stats[:, 2:4].max(axis=1), stats[:, 4]
    return float(np.quantile(sides, 0.5, weights=areas, method="inverted_cdf"))


def _between_rules(
    rules: np.ndarray, row: tuple[int, int], walls: tuple[int, int]
) -> tuple[int, int]:
    """The row's top and bottom, moved out along its walls to take in the nearest rules."""
    bands = runs(np.isin(np.arange(walls[1] + 1), rules))
    middle = sum(row) / 2
    top = max([walls[0], *(start for start, end in bands if end <= middle)])
    bottom = min([walls[1], *(end for start, end in bands if start >= middle)])
    return min(top, row[0]), max(bottom, row[1])
