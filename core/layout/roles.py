"""Finds running heads, headings, captions, margins and footnotes."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from mirqam.core.geometry import Box, gaps_between, shared_width
from mirqam.core.image import ranked, weighted_median
from mirqam.core.layout.flattening import Flattening
from mirqam.core.layout.rows import (
    Block,
    Item,
    Row,
    find_rows,
    place_of,
    segments_in,
    text_block,
    type_size,
)
from mirqam.core.page import Role, ZoneKind
from mirqam.core.recognition.segments import WIDE_GAP, Segment

# In line heights.
WIDEST_NUMBER = 2.4
APART = 1.6  # Between the parts of a running head.
EXTRA_SPACE = 0.3  # More than the usual, between it and the body.
HEAD_FLUSH = 0.35
# Against the body's type.
HEAD_SMALL, HEAD_LARGER, HEAD_LARGE, HUGE = 0.87, 1.1, 1.25, 1.7

OUTER_SHARE = 0.2  # Of the page's height.
SHORT = 0.75  # Of the body's width.
FEWEST_BODY_ROWS = 3

# In line heights.
HEADING_PITCH = 1.9  # Lines that are further apart are two headings.
ZONE_PITCH = 4.5
FLUSH = 0.15  # A line that starts where its neighbour does is centred only by chance.
NARROWEST_COLUMN = 10  # In a narrower block, such as a signature, every line may be centred.
CAPTION_GAP = 1.2
CAPTION_INSET = 1.6
# Against the page's usual type.
SMALL, LARGER, LARGE = 0.87, 1.2, 1.5
HEAVIER, BOLD = 1.12, 1.23
# As shares of the column's width.
FULL, INSET, OFF_CENTRE = 0.9, 0.13, 0.04

MOST_LINES = 4  # Of a heading that is not in large type.

# In line heights.
SHORTEST_RULE = 2
RULE_INSET = 2.5  # From the right margin.
SHORTEST_FULL_LINE = 8
WIDEST_LINE_NUMBER = 3
NOTE_FLUSH = 0.6
LINE_PITCH = 2.2  # Lines that are further apart are not of one paragraph.
# The largest type of footnotes against the body's, by what stands over them.
UNDER_SHORT_RULE, UNDER_RULE, UNDER_SPACE = 1.08, 0.92, 0.82

FEWEST_FULL_LINES = 5
TABULAR = 0.3  # The share of rows with three parts or more.
_NUMBERED = re.compile(r"\((\d{1,2}|\*)\)")


def split_furniture(
    items: list[Item], plane: Flattening
) -> tuple[list[Block], list[Item], list[Block]]:
    """The blocks at the head of the page, the rest of it, and the blocks at its foot."""
    head: list[Block] = []
    foot: list[Block] = []
    for blocks, at_head in (head, True), (foot, False):
        # A page number may lie beyond the running head.
        while len(blocks) < 3 and all(block.role is Role.PAGE_NUMBER for block in blocks):
            found, items = _peel(items, plane, at_head)
            if not found:
                break
            blocks += found
    return head, items, sorted(foot, key=lambda block: block.place.top // (2 * plane.size))


def _peel(items: list[Item], plane: Flattening, at_head: bool) -> tuple[list[Block], list[Item]]:
    """The outermost row as blocks, if it is furniture, and what is left."""
    rows = find_rows(items)
    if len(rows) <= FEWEST_BODY_ROWS:
        return [], items
    row, body = (rows[0], rows[1:]) if at_head else (rows[-1], rows[:-1])
    rest = [item for item in items if not (isinstance(item, Segment) and item in row.segments)]
    inner = place_of(rest)
    top, bottom = (row.level, inner.top) if at_head else (inner.bottom, row.level)
    if top > bottom:
        return [], items
    gaps = [end - start for start, end in gaps_between(row.place[1::2] for row in body)]
    usual = min(ranked(gaps or [0], 0.5), plane.size)
    spaced = bottom - top - row.height / 2 > usual + EXTRA_SPACE * plane.size
    rules = (rule for rule in plane.across if top < rule.centre[1] < bottom)
    ruled = any(shared_width(rule, inner) > 0.7 * inner.width for rule in rules)
    if not _is_furniture(row, body, plane, spaced, ruled):
        return [], items
    parts = row.phrases(APART * plane.size)
    roles = (Role.PAGE_NUMBER if _is_number(p, plane) else Role.RUNNING_HEAD for p in parts)
    return [text_block([part], role) for part, role in zip(parts, roles, strict=True)], rest


def _is_furniture(row: Row, body: list[Row], plane: Flattening, spaced: bool, ruled: bool) -> bool:
    """`spaced` and `ruled` tell what parts the row from the body."""
    parts, scale = row.phrases(APART * plane.size), row.height / type_size(body)
    at_head, column = row.level < body[0].level, place_of(body)
    if len(parts) <= 3 and all(_is_number(part, plane) for part in parts):
        flush = any(
            abs(other.place.right - row.place.right) < HEAD_FLUSH * plane.size for other in body
        )
        return scale < HUGE and (spaced or at_head or not flush)
    depth = (row.level if at_head else plane.page.bottom - row.level) / plane.page.height
    if depth > OUTER_SHARE or (row.dotted and not ruled) or scale > HEAD_LARGE:
        return False
    small = spaced and scale < HEAD_SMALL
    if len(parts) > 1:
        gapped = len(body[0 if at_head else -1].phrases(APART * plane.size)) > 1
        marked = any(_is_number(part, plane) for part in parts)
        marked |= spaced and at_head and scale < 1
        return ruled or small or (marked and not gapped)
    if at_head:
        return small or (ruled and row.place.width < SHORT * column.width and scale < HEAD_LARGER)
    centred = abs(row.place.centre[0] - column.centre[0]) < plane.size
    return ruled and centred and column.right - row.place.right > APART * plane.size


def _is_number(part: Row, plane: Flattening) -> bool:
    """A short word where a page number might stand is a heading, or the end of the text."""
    text = "".join(segment.text for segment in part.segments)
    wordy = sum(map(str.isalpha, text)) >= 3 and not any(map(str.isdigit, text))
    return part.place.width < WIDEST_NUMBER * plane.size and not wordy


class Type(NamedTuple):
    size: float
    pen: float


def by_role(blocks: Sequence[Block]) -> list[Block]:
    everything, found = [row for block in blocks for row in block.rows], list[Block]()
    for block in blocks:
        pictures = [other.place for other in found if other.kind is ZoneKind.PICTURE]
        # Latin beside Arabic has a size and a weight of its own.
        latin = [row for row in block.rows if not row.main.is_arabic]
        usual = _type_of(latin if len(latin) > max(MOST_LINES, len(block.rows) / 2) else everything)
        found += _parts(block, usual, pictures) if block.kind is ZoneKind.TEXT else [block]
    return found


def _type_of(rows: list[Row]) -> Type:
    segments = [segment for segment in segments_in(rows) if segment.track]
    pen = weighted_median(
        [segment.pen for segment in segments], [len(segment.chars) for segment in segments]
    )
    return Type(type_size(rows), pen)


def _parts(block: Block, usual: Type, pictures: list[Box]) -> list[Block]:
    roles = dict.fromkeys(block.rows, Role.BODY)
    roles |= dict.fromkeys(_headings(block.rows, block.place, usual), Role.HEADING)
    for picture in pictures:
        roles |= dict.fromkeys(_captions(block.rows, picture, usual), Role.CAPTION)
    roles |= {row: Role.VERSE for row in block.rows if row.caesura}
    runs = groupby(block.rows, roles.__getitem__)
    return [
        text_block(part, role) for role, rows in runs for part in _apart(list(rows), role, usual)
    ]


def _apart(rows: list[Row], role: Role, usual: Type) -> list[list[Row]]:
    """Rows far from each other, and headings of different sizes, get zones of their own."""
    parts, heading = [[rows[0]]], role is Role.HEADING
    for upper, lower in pairwise(rows):
        small, large = sorted((upper.height, lower.height))
        reach = (HEADING_PITCH if heading else ZONE_PITCH) * max(large, usual.size)
        if lower.level - upper.level > reach or (heading and large > LARGER * small):
            parts.append([])
        parts[-1].append(lower)
    return parts


def _headings(rows: Sequence[Row], column: Box, usual: Type) -> list[Row]:
    """Rows in large type, and short ones that are bold or centred."""
    widths = [row.place.width for row in rows]
    measure = max(ranked(widths, 0.8), 0.85 * column.width)
    full = [width > FULL * measure for width in widths]
    mostly_centred = np.mean([_is_centred(row, column) for row in rows]) > 0.6 and len(rows) > 5
    steps = [np.inf, *np.diff([row.level for row in rows])]
    prose, found = np.mean(full) > 0.5 or len(rows) < 5, []
    for index, row in enumerate(rows):
        scale, weight = row.height / usual.size, row.main.pen / max(usual.pen, 1e-6)
        worded = sum(map(str.isalpha, row.main.text)) >= 2 and scale > 0.7
        broken = row.dotted or any(b - a > WIDE_GAP * row.height for a, b in row.gaps)
        if broken or not worded or (full[index] and scale < LARGER):
            continue
        spaced = steps[index] > LARGER * ranked(steps, 0.4)
        centred = _is_centred(row, column) and not mostly_centred and (prose or spaced)
        centred = centred and column.width > NARROWEST_COLUMN * usual.size
        ends = np.abs(
            [np.subtract(row.place, o.place)[::2] for o in rows[max(index - 1, 0) : index + 2]]
        )
        centred = centred and not (np.sum(ends < FLUSH * usual.size, axis=1) == 1).any()
        large = scale > LARGE or (scale > LARGER and weight > HEAVIER)
        bold = weight > BOLD and (spaced or not index or not full[index - 1])
        if large or bold or (centred and index < len(rows) - 1):
            found.append(row)
    runs = (list(run) for is_heading, run in groupby(rows, found.__contains__) if is_heading)
    short = {row for run in runs if len(run) <= MOST_LINES for row in run}
    return [row for row in found if row in short or row.height > LARGE * usual.size]


def _is_centred(row: Row, column: Box) -> bool:
    left, right = row.place.left - column.left, column.right - row.place.right
    return min(left, right) > INSET * column.width and abs(left - right) < OFF_CENTRE * column.width


def _captions(rows: Sequence[Row], picture: Box, usual: Type) -> list[Row]:
    """One or two short or small rows that cling to the foot of a picture."""
    found, edge = [], picture.bottom
    for row in rows[:2]:
        place, scale = row.place, row.height / usual.size
        under = picture.left < place.centre[0] < picture.right and place.bottom > picture.centre[1]
        inset = picture.right - place.right > CAPTION_INSET * usual.size
        inset = inset and place.left > picture.left - usual.size
        close = place.top - edge < CAPTION_GAP * usual.size
        if not (under and close and scale < LARGER and (scale < SMALL or inset)):
            break
        found.append(row)
        edge = place.bottom
    return found


def split_footnotes(items: list[Item], plane: Flattening) -> tuple[list[Item], list[Item]]:
    """Footnotes follow a short rule at the margin, or are small and follow a rule or a space."""
    rows = find_rows(items)
    if len(rows) <= FEWEST_BODY_ROWS or rows[-1].level < 0.6 * plane.page.height:
        return items, []
    column, steps = place_of(rows), np.diff([row.level for row in rows])
    spaced = steps > ranked(steps, 0.5) + EXTRA_SPACE * plane.size
    figures = max((item.place.bottom for item in items if not isinstance(item, Segment)), default=0)
    for index in range(FEWEST_BODY_ROWS, len(rows)):
        top, bottom = rows[index - 1].level, rows[index].level
        rules = [
            rule
            for rule in plane.across
            if top < rule.centre[1] < bottom
            and shared_width(rule, column) > SHORTEST_RULE * plane.size
        ]
        low = top > max(figures, 0.25 * plane.page.height)
        if (
            low
            and (rules or spaced[index - 1])
            and _are_notes(rows[:index], rows[index:], rules, plane)
        ):
            notes = set(segments_in(rows[index:]))
            return [item for item in items if item not in notes], [i for i in items if i in notes]
    return items, []


def _are_notes(body: list[Row], notes: list[Row], rules: list[Box], plane: Flattening) -> bool:
    usual, column, share = type_size(body), place_of(body), len(notes) / len(body)
    scale, inset = type_size(notes) / usual, RULE_INSET * plane.size
    if column.right - place_of(notes).right > inset or share > 2:
        return False
    if np.mean([len(row.phrases(WIDE_GAP * usual)) > 2 for row in notes]) > TABULAR:
        return False
    if rules:
        drawn = Box.around(rules)
        beside = [
            Row((segment,)) for segment in segments_in(notes) if segment.place.right < drawn.left
        ]
        next_column = [row for row in beside if row.place.width > SHORTEST_FULL_LINE * usual]
        if column.right - drawn.right > inset or type_size(next_column) > UNDER_RULE * usual:
            return False
        short = len(rules) == 1 and rules[0].width < 0.6 * column.width
        marked = short or _NUMBERED.match(notes[0].segments[0].text)
        return scale < (UNDER_SHORT_RULE if marked and share < 0.5 else UNDER_RULE)
    long = [row.height for row in notes if row.place.width > SHORTEST_FULL_LINE * row.height]
    small = scale < UNDER_SPACE and max(long, default=usual) < UNDER_RULE * usual
    return small and share < 0.7


def split_margins(items: list[Item], plane: Flattening) -> tuple[list[Item], list[list[Row]]]:
    """The body, and the rows in the right and the left margin."""
    segments = [item for item in items if isinstance(item, Segment)]
    full = [
        segment for segment in segments if segment.place.width > SHORTEST_FULL_LINE * plane.size
    ]
    if len(full) < FEWEST_FULL_LINES or any(segment.track is None for segment in full):
        return items, []
    margins, slack = [], NOTE_FLUSH * plane.size
    for side, outwards in (2, 1), (0, -1):
        ends = np.array([outwards * segment.place[side] for segment in full])
        edge = ranked(ends, 0.85)
        outer = [segment for segment in segments if outwards * segment.place[2 - side] > edge]
        inner = [segment for segment in segments if segment not in outer]
        justified = np.mean(np.abs(ends - edge) < slack) > 0.5
        narrow = outer and place_of(outer).width < 0.3 * place_of(full).width
        clear = np.mean([outwards * segment.place[side] > edge + slack for segment in inner]) < 0.1
        if justified and narrow and clear and _are_notes_beside(find_rows(outer), find_rows(inner)):
            margins.append(find_rows(outer))
            items = [item for item in items if item not in outer]
    return items, [rows for rows in margins if rows]


def _are_notes_beside(notes: list[Row], body: list[Row]) -> bool:
    """Unlike the numbers of a list, notes take no heed of where paragraphs start."""
    width = ranked([row.place.width for row in body], 0.85)
    full = [row.place.width > 0.85 * width for row in body]
    sidebar = type_size(notes) > UNDER_RULE * type_size(body)
    sidebar &= place_of(notes).width > WIDEST_LINE_NUMBER * type_size(body)
    if sidebar or np.mean(full) < 0.55 or len(notes) > 0.6 * len(body) or _count_up(notes):
        return False
    starts = [body[0]] + [
        lower
        for (upper, lower), runs_on in zip(pairwise(body), full, strict=False)
        if not runs_on or lower.level - upper.level > LINE_PITCH * lower.height
    ]
    at_starts = [any(abs(n.level - s.level) < s.height / 2 for s in starts) for n in notes]
    return bool(np.mean(at_starts or [False]) < 0.7)


def _count_up(rows: list[Row]) -> bool:
    """As the numbers of a list do. Line numbers go by fives or tens."""
    numbers = [int(row.main.text) for row in rows if row.main.text.isdecimal()]
    by_one = sum(after == before + 1 for before, after in pairwise(numbers))
    return by_one > max(2, len(rows) / 2)
