"""The numbers of a form that gives each digit a box of its own."""

from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from mirqam.core.arabic.order import DIRECTION_MARKS, NO_BREAK_SPACE
from mirqam.core.engines.numbers import Placed, doubted, is_scale, with_marks
from mirqam.core.geometry import Box
from mirqam.core.layout.boxes import BoxIndex, transposed
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.lines.tracing import Trace
from mirqam.core.layout.regions.rows import Piece, Row, find_rows, place_of
from mirqam.core.page import Char

WIDEST_BOX = 2.5  # In line heights.
MOST_EMPTY = 3  # Boxes in a row, inside one number.
EMPTY_BOX = 1.5  # The step from a digit to the next, against the usual one.
SHORTEST_SCALE = 4  # Boxes that count up or down, and so are no number.
DIGIT_SHARE = 0.75  # Of the boxes. The others hold a date's strokes, or were misread.


def with_boxes_noted(pieces: list[Piece], rules: list[Trace]) -> list[Piece]:
    """Mark as boxed each single sign that stands alone between two close vertical `rules`."""
    rule_index = BoxIndex(transposed(rule.box) for rule in rules)
    piece_index = BoxIndex(piece.box for piece in pieces)

    def is_boxed(piece: Piece) -> bool:
        x, y = piece.box.centre
        reach = piece.box.grown(round(WIDEST_BOX * piece.height) + 1)
        near = (rules[index] for index in rule_index.touching(reach))
        walls = [rule.level_at(y) for rule in near if rule.left < y < rule.right]
        left = max((wall for wall in walls if wall < x), default=None)
        right = min((wall for wall in walls if wall > x), default=None)
        if left is None or right is None or right - left > WIDEST_BOX * piece.height:
            return False
        box = piece.box._replace(left=round(left), right=round(right))
        others = (pieces[index] for index in piece_index.touching(box))
        return not any(box.contains(*p.box.centre) for p in others if p.chars and p is not piece)

    return [replace(p, boxed=True) if len(p.chars) < 2 and is_boxed(p) else p for p in pieces]


def are_neighbours(first: Piece, second: Piece) -> bool:
    (x, y), (other_x, other_y) = first.box.centre, second.box.centre
    size = max(first.height, second.height)
    near = abs(x - other_x) < WIDEST_BOX * size and abs(y - other_y) < size / 2
    return first.boxed and second.boxed and near


def with_fields_joined(pieces: list[Piece], found: Detections) -> tuple[list[Piece], Detections]:
    """Join each field's digits and drop the rules between them, which would make a table."""
    if not any(piece.boxed for piece in pieces):
        return pieces, found
    runs = (run for row in find_rows(pieces) for run in _runs(row))
    fields = [run for run in runs if _is_field(run) and not _is_scale(run)]
    digits = {piece for run in fields for piece in run}
    others = [p for p in pieces if p not in digits and any(map(str.isalnum, p.text))]
    joined: dict[Piece, list[Piece]] = {}
    dropped: set[Trace] = set()
    for run in fields:
        walls, columns = _walls_in(run, found.down)
        # Rules that also run past a heading or other text belong to a real table.
        if not any(columns.contains(*other.box.centre) for other in others):
            joined |= {piece: [] for piece in run} | {run[0]: _as_number(run)}
            dropped.update(walls)
    pieces = [part for piece in pieces for part in joined.get(piece, [piece])]
    return pieces, replace(found, down=[rule for rule in found.down if rule not in dropped])


def with_numbers_joined(row: Row) -> Row:
    """Make each run of boxes one piece, which reads from the left and is highlighted."""
    if row.cell is not None or row.caesura or not any(piece.boxed for piece in row.pieces):
        return row
    parts = (_as_number(run) if _is_field(run) else run for run in _runs(row))
    return Row(tuple(piece for part in parts for piece in part))


def _walls_in(run: list[Piece], rules: list[Trace]) -> tuple[list[Trace], Box]:
    """The rules between a field's digits, and the part of the page that they run through."""
    box = Box.around(piece.box for piece in run)
    y = box.centre[1]
    walls = [r for r in rules if r.left < y < r.right and box.left < r.level_at(y) < box.right]
    ends = [y, *(end for wall in walls for end in (wall.left, wall.right))]
    return walls, box._replace(top=round(min(ends)), bottom=round(max(ends)))


def _runs(row: Row) -> list[list[Piece]]:
    runs = [[row.pieces[0]]]
    for right, left in pairwise(row.pieces):
        if not _in_one_field(right, left):
            runs.append([])
        runs[-1].append(left)
    return runs


def _in_one_field(right: Piece, left: Piece) -> bool:
    """Whether two pieces belong to one number, allowing for empty boxes and a missed side."""
    if not all(piece.track and (piece.boxed or piece.is_figure) for piece in (right, left)):
        return False
    reach = WIDEST_BOX * (1 + MOST_EMPTY * (right.boxed and left.boxed))
    return right.box.left - left.box.right < reach * max(right.height, left.height)


def _is_field(run: list[Piece]) -> bool:
    figures = sum(piece.is_figure for piece in run)
    return figures >= max(2, DIGIT_SHARE * len(run)) and any(piece.boxed for piece in run)


def _is_scale(run: list[Piece]) -> bool:
    digits = [int(piece.text) for piece in run if piece.text.isdecimal()]
    return len(digits) >= SHORTEST_SCALE and is_scale(digits)


def _as_number(run: list[Piece]) -> list[Piece]:
    """Join a run unless it is a scale. Highlight it, since a box may have been passed over."""
    run = [replace(piece, chars=tuple(map(doubted, piece.chars))) for piece in run]
    return run if _is_scale(run) else [_joined(run)]


def _joined(run: list[Piece]) -> Piece:
    """Make one piece that reads from the left, with a no-break space where boxes are empty."""
    signs = [char for piece in run for char in piece.chars if not char.text.isspace()]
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
    box = Box.around(piece.box for piece in run)
    return replace(run[0], chars=tuple(whole), box=box, place=place_of(run), boxed=False)
