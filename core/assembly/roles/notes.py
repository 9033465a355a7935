"""Sets footnotes and marginal notes apart from the body."""

import re
from itertools import pairwise

import numpy as np

from mirqam.core.cleanup.raster import ranked
from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import shared_width
from mirqam.core.layout.regions.plane import Plane
from mirqam.core.layout.regions.rows import (
    WIDE_GAP,
    Item,
    Piece,
    Row,
    find_rows,
    pieces_in,
    place_of,
    type_size,
)

# In line heights.
SHORTEST_RULE = 2
RULE_INSET = 2.5  # From the right margin.
EXTRA_SPACE = 0.3
SHORTEST_FULL_LINE = 8
WIDEST_NUMBER = 3
FLUSH = 0.6
LINE_PITCH = 2.2  # Lines that are further apart are not of one paragraph.
# The largest type of footnotes against the body's, by what stands over them.
UNDER_SHORT_RULE, UNDER_RULE, UNDER_SPACE = 1.08, 0.92, 0.82

FEWEST_BODY_ROWS = 3
FEWEST_FULL_LINES = 5
TABULAR = 0.3  # The share of rows with three parts or more.
_NUMBERED = re.compile(r"\((\d{1,2}|\*)\)")


def split_footnotes(items: list[Item], plane: Plane) -> tuple[list[Item], list[Item]]:
    """Footnotes follow a short rule at the margin, or are small and follow a rule or a space."""
    rows = find_rows(items)
    if len(rows) <= FEWEST_BODY_ROWS or rows[-1].level < 0.6 * plane.page.height:
        return items, []
    column, steps = place_of(rows), np.diff([row.level for row in rows])
    spaced = steps > ranked(steps, 0.5) + EXTRA_SPACE * plane.size
    figures = max((item.place.bottom for item in items if not isinstance(item, Piece)), default=0)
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
            notes = set(pieces_in(rows[index:]))
            return [item for item in items if item not in notes], [i for i in items if i in notes]
    return items, []


def _are_notes(body: list[Row], notes: list[Row], rules: list[Box], plane: Plane) -> bool:
    usual, column, share = type_size(body), place_of(body), len(notes) / len(body)
    scale, inset = type_size(notes) / usual, RULE_INSET * plane.size
    if column.right - place_of(notes).right > inset or share > 2:
        return False
    if np.mean([len(row.phrases(WIDE_GAP * usual)) > 2 for row in notes]) > TABULAR:
        return False
    if rules:
        drawn = Box.around(rules)
        beside = [Row((piece,)) for piece in pieces_in(notes) if piece.place.right < drawn.left]
        next_column = [row for row in beside if row.place.width > SHORTEST_FULL_LINE * usual]
        if column.right - drawn.right > inset or type_size(next_column) > UNDER_RULE * usual:
            return False
        short = len(rules) == 1 and rules[0].width < 0.6 * column.width
        marked = short or _NUMBERED.match(notes[0].pieces[0].text)
        return scale < (UNDER_SHORT_RULE if marked and share < 0.5 else UNDER_RULE)
    long = [row.height for row in notes if row.place.width > SHORTEST_FULL_LINE * row.height]
    small = scale < UNDER_SPACE and max(long, default=usual) < UNDER_RULE * usual
    return small and share < 0.7


def split_margins(items: list[Item], plane: Plane) -> tuple[list[Item], list[list[Row]]]:
    """The body, and the rows in the right and the left margin."""
    pieces = [item for item in items if isinstance(item, Piece)]
    full = [piece for piece in pieces if piece.place.width > SHORTEST_FULL_LINE * plane.size]
    if len(full) < FEWEST_FULL_LINES or any(piece.track is None for piece in full):
        return items, []
    margins, slack = [], FLUSH * plane.size
    for side, outwards in (2, 1), (0, -1):
        ends = np.array([outwards * piece.place[side] for piece in full])
        edge = ranked(ends, 0.85)
        outer = [piece for piece in pieces if outwards * piece.place[2 - side] > edge]
        inner = [piece for piece in pieces if piece not in outer]
        justified = np.mean(np.abs(ends - edge) < slack) > 0.5
        narrow = outer and place_of(outer).width < 0.3 * place_of(full).width
        clear = np.mean([outwards * piece.place[side] > edge + slack for piece in inner]) < 0.1
        if justified and narrow and clear and _are_notes_beside(find_rows(outer), find_rows(inner)):
            margins.append(find_rows(outer))
            items = [item for item in items if item not in outer]
    return items, [rows for rows in margins if rows]


def _are_notes_beside(notes: list[Row], body: list[Row]) -> bool:
    """Unlike the numbers of a list, notes take no heed of where paragraphs start."""
    width = ranked([row.place.width for row in body], 0.85)
    full = [row.place.width > 0.85 * width for row in body]
    sidebar = type_size(notes) > UNDER_RULE * type_size(body)
    sidebar &= place_of(notes).width > WIDEST_NUMBER * type_size(body)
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
