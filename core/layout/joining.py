"""Joins the segments of a row, and the digits in a form's boxes, into one line of text."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from mirqam.core.arabic.order import DIRECTION_MARKS, NO_BREAK_SPACE, is_left_to_right
from mirqam.core.detection.tracing import DetectedLine, Detections
from mirqam.core.engines.numbers import (
    Placed,
    doubted,
    in_logical_order,
    is_scale,
    laid_out,
    with_marks,
)
from mirqam.core.geometry import Box
from mirqam.core.layout.rows import Row, find_rows, place_of
from mirqam.core.page import Char, Line
from mirqam.core.recognition.forms import WIDEST_BOX
from mirqam.core.recognition.segments import WIDE_GAP, Segment

MOST_EMPTY = 3  # Boxes in a row, inside one number.
EMPTY_BOX = 1.5  # The step from a digit to the next, against the usual one.
SHORTEST_SCALE = 4  # Boxes that count up or down, and so are no number.
DIGIT_SHARE = 0.75  # Of the boxes. The others hold a date's strokes, or were misread.

# Read alone, the number of a list's item looks like a negative one.
_LIST_ITEM = re.compile(r"(?:-[0-9]{1,2}|[0-9]{1,2}-) [ء-ي]")


def with_fields_joined(
    segments: list[Segment], found: Detections
) -> tuple[list[Segment], Detections]:
    """Join each field's digits and drop the rules between them, which would make a table."""
    if not any(segment.boxed for segment in segments):
        return segments, found
    runs = (run for row in find_rows(segments) for run in _runs(row))
    fields = [run for run in runs if _is_field(run) and not _is_scale(run)]
    digits = {segment for run in fields for segment in run}
    others = [p for p in segments if p not in digits and any(map(str.isalnum, p.text))]
    joined: dict[Segment, list[Segment]] = {}
    dropped: set[DetectedLine] = set()
    for run in fields:
        walls, columns = _walls_in(run, found.down)
        # Rules that also run past a heading or other text belong to a real table.
        if not any(columns.contains(*other.box.centre) for other in others):
            joined |= {segment: [] for segment in run} | {run[0]: _as_number(run)}
            dropped.update(walls)
    segments = [part for segment in segments for part in joined.get(segment, [segment])]
    return segments, replace(found, down=[rule for rule in found.down if rule not in dropped])


def with_numbers_joined(row: Row) -> Row:
    """Make each run of boxes one segment, which reads from the left and is highlighted."""
    if row.cell is not None or row.caesura or not any(segment.boxed for segment in row.segments):
        return row
    parts = (_as_number(run) if _is_field(run) else run for run in _runs(row))
    return Row(tuple(segment for part in parts for segment in part))


def _walls_in(run: list[Segment], rules: list[DetectedLine]) -> tuple[list[DetectedLine], Box]:
    """The rules between a field's digits, and the part of the page that they run through."""
    box = Box.around(segment.box for segment in run)
    y = box.centre[1]
    walls = [r for r in rules if r.left < y < r.right and box.left < r.level_at(y) < box.right]
    ends = [y, *(end for wall in walls for end in (wall.left, wall.right))]
    return walls, box._replace(top=round(min(ends)), bottom=round(max(ends)))


def _runs(row: Row) -> list[list[Segment]]:
    runs = [[row.segments[0]]]
    for right, left in pairwise(row.segments):
        if not _in_one_field(right, left):
            runs.append([])
        runs[-1].append(left)
    return runs


def _in_one_field(right: Segment, left: Segment) -> bool:
    """Whether two segments belong to one number, allowing for empty boxes and a missed side."""
    if not all(segment.track and (segment.boxed or segment.is_figure) for segment in (right, left)):
        return False
    reach = WIDEST_BOX * (1 + MOST_EMPTY * (right.boxed and left.boxed))
    return right.box.left - left.box.right < reach * max(right.height, left.height)


def _is_field(run: list[Segment]) -> bool:
    figures = sum(segment.is_figure for segment in run)
    return figures >= max(2, DIGIT_SHARE * len(run)) and any(segment.boxed for segment in run)


def _is_scale(run: list[Segment]) -> bool:
    digits = [int(segment.text) for segment in run if segment.text.isdecimal()]
    return len(digits) >= SHORTEST_SCALE and is_scale(digits)


def _as_number(run: list[Segment]) -> list[Segment]:
    """Join a run unless it is a scale. Highlight it, since a box may have been passed over."""
    run = [replace(segment, chars=tuple(map(doubted, segment.chars))) for segment in run]
    return run if _is_scale(run) else [_joined(run)]


def _joined(run: list[Segment]) -> Segment:
    """Make one segment that reads from the left, with a no-break space where boxes are empty."""
    signs = [char for segment in run for char in segment.chars if not char.text.isspace()]
    signs = sorted(
        (char for char in signs if char.text not in DIRECTION_MARKS), key=lambda c: c.box.centre[0]
    )
    steps = [right.box.centre[0] - left.box.centre[0] for left, right in pairwise(signs)]
    chars, usual = signs[:1], min(median_low(steps), WIDEST_BOX * run[0].height)
    for (left, right), step in zip(pairwise(signs), steps, strict=True):
        if step > EMPTY_BOX * usual:
            gap = left.box._replace(left=left.box.right, right=right.box.left)
            chars.append(doubted(Char(NO_BREAK_SPACE, gap)))
        chars.append(right)
    whole = with_marks([Placed(char, 2) for char in chars], left_to_right=False)
    box = Box.around(segment.box for segment in run)
    return replace(run[0], chars=tuple(whole), box=box, place=place_of(run), boxed=False)


def line_of(row: Row, engine: str, starts_paragraph: bool = False) -> Line:
    parts = _with_gaps(with_numbers_joined(row))
    chars = joined(parts, is_left_to_right(" ".join(map(_text, parts))))
    return Line(
        Box.around(segment.box for segment in row.segments),
        tuple(chars),
        _text(chars),
        starts_paragraph,
        cell=row.cell,
        engine=engine,
        tracks=tuple(segment.track for segment in row.segments if segment.track),
    )


def joined(parts: Sequence[Sequence[Char]], left_to_right: bool) -> list[Char]:
    """Join the parts of a line, given from the right, into text that is shown as they stand."""
    if len(parts) == 1 and not re.search(r"\d|^\s|\s$", _text(parts[0])):
        return list(parts[0])
    shown = [laid_out(part, left_to_right) for part in reversed(parts)]
    if not left_to_right and _LIST_ITEM.match("".join(map(_text, parts))) and len(parts[0]) < 4:
        signs = sorted(shown[-1], key=lambda placed: placed.char.text != "-")
        shown[-1] = [Placed(char, 1 if char.text == "-" else 2) for char, _ in signs]
    printed: list[Placed] = []
    for index, part in enumerate(shown):
        if len(part) == 1 and part[0].char.text.isspace():
            level = 0 if left_to_right else 1
            if part[0].char.text == " " and 0 < index < len(shown) - 1:
                level = _phrase_level(shown[index - 1], shown[index + 1]) or level
            part = [part[0]._replace(level=level)]
        for placed in part:
            if not placed.char.text.isspace() or (printed and not printed[-1].char.text.isspace()):
                printed.append(placed)
    printed = printed[:-1] if printed and printed[-1].char.text.isspace() else printed
    return in_logical_order(printed, left_to_right)


def _phrase_level(left: list[Placed], right: list[Placed]) -> int | None:
    """The level of a phrase in one script that runs on from one part into the next."""
    before = [placed.level for placed in left if placed.char.text.isalpha()][-1:]
    after = [placed.level for placed in right if placed.char.text.isalpha()][:1]
    return before[0] if before and before == after else None


def _with_gaps(row: Row) -> list[Sequence[Char]]:
    """List a row's segments from the right, with a space or a tab between each two."""
    parts: list[Sequence[Char]] = [row.segments[0].chars]
    for right, left, gap in zip(row.segments, row.segments[1:], row.gaps, strict=False):
        if right.track and left.track:
            wide = gap[1] - gap[0] > WIDE_GAP * row.height and row.cell is None
            tab = gap == row.caesura if row.caesura else wide
            parts.append([Char("\t" if tab else " ", _between(right, left))])
        if right.track or left.track:  # Two leaders in a row are one.
            parts.append(left.chars)
    return parts


def _between(right: Segment, left: Segment) -> Box:
    both = Box.around([right.box, left.box])
    start = min(left.box.right, both.right - 1)
    return both._replace(left=start, right=max(right.box.left, start + 1))


def _text(chars: Sequence[Char]) -> str:
    return "".join(char.text for char in chars)
