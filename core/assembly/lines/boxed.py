"""The numbers of a form that gives each digit a box of its own."""

from dataclasses import replace
from itertools import pairwise

from mirqam.core.geometry import Box
from mirqam.core.layout.lines.tracing import Trace
from mirqam.core.layout.regions.rows import Piece, Row, place_of

WIDEST_BOX = 2.5  # In line heights.
FEWEST_BOXES = 4
DIGIT_SHARE = 0.75  # Of the boxes. The others hold a date's strokes, or were misread.
JOINED = 0.8  # The most confidence in such a number: one of its boxes may have been passed over.


def with_boxes_noted(pieces: list[Piece], rules: list[Trace]) -> list[Piece]:
    """A piece is boxed if it stands alone between two close `rules` that run down."""

    def is_boxed(piece: Piece) -> bool:
        x, y = piece.box.centre
        walls = [rule.level_at(y) for rule in rules if rule.left < y < rule.right]
        left = max((wall for wall in walls if wall < x), default=None)
        right = min((wall for wall in walls if wall > x), default=None)
        if left is None or right is None or right - left > WIDEST_BOX * piece.height:
            return False
        box = piece.box._replace(left=round(left), right=round(right))
        return not any(box.contains(*p.box.centre) for p in pieces if p.chars and p is not piece)

    return [replace(p, boxed=True) if len(p.chars) < 2 and is_boxed(p) else p for p in pieces]


def are_neighbours(first: Piece, second: Piece) -> bool:
    (x, y), (other_x, other_y) = first.box.centre, second.box.centre
    size = max(first.height, second.height)
    near = abs(x - other_x) < WIDEST_BOX * size and abs(y - other_y) < size / 2
    return first.boxed and second.boxed and near


def with_numbers_joined(row: Row) -> Row:
    """Each run of boxes becomes one piece, which reads from the left."""
    if row.cell is not None or row.caesura:
        return row
    runs = [[row.pieces[0]]]
    for right, left in pairwise(row.pieces):
        if not are_neighbours(right, left):
            runs.append([])
        runs[-1].append(left)
    parts = ([_joined(run)] if _is_number(run) else run for run in runs)
    return Row(tuple(piece for part in parts for piece in part))


def _is_number(run: list[Piece]) -> bool:
    """Digits that go up or down in equal steps are a scale, or the numbers of pages."""
    digits = [int(piece.text) for piece in run if piece.text.isdecimal()]
    steps = {right - left for right, left in pairwise(digits)}
    scale = len(steps) == 1 and steps != {0}
    return len(digits) >= max(FEWEST_BOXES, DIGIT_SHARE * len(run)) and not scale


def _joined(run: list[Piece]) -> Piece:
    chars = (char for piece in reversed(run) for char in piece.chars)
    doubted = tuple(replace(char, confidence=min(char.confidence, JOINED)) for char in chars)
    return replace(run[0], chars=doubted, box=Box.around(p.box for p in run), place=place_of(run))
