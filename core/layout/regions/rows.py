"""Pieces of lines, the rows that they make side by side, and blocks of rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mirqam.core.arabic.alphabet import is_arabic_letter
from mirqam.core.cleanup.raster import weighted_median
from mirqam.core.geometry import Box, Track
from mirqam.core.layout.boxes import Span, shared_width
from mirqam.core.page import Cell, Char, Role, ZoneKind

# In line heights.
SAME_LEVEL = 0.45
PAIRED = 0.3  # Rows so nearly level were set together.
WIDE_GAP = 2.4  # Such a blank in a row is written as a tab.


@dataclass(frozen=True, eq=False)
class Piece:
    """A stretch of a line that was read in one go, or a leader."""

    chars: tuple[Char, ...]
    box: Box
    place: Box  # On the plane, once the page's bends are known.
    height: float
    track: Track | None = None  # A leader has none.
    sureness: float = 1.0  # The detector's.
    contrast: float = 255.0
    pen: float = 0.0  # The thickness of its strokes.
    shed: tuple[Box, ...] = ()  # Ink in or beside it that may be text, and is not in `chars`.
    boxed: bool = False  # Alone between two close rules, like a digit in a form.

    @cached_property
    def text(self) -> str:
        return "".join(char.text for char in self.chars)

    @property
    def is_arabic(self) -> bool:
        return any(map(is_arabic_letter, self.text))

    @cached_property
    def is_figure(self) -> bool:
        return any(map(str.isdigit, self.text)) and not any(map(str.isalpha, self.text))


@dataclass(frozen=True, eq=False)
class Row:
    pieces: tuple[Piece, ...]  # From the right.
    cell: int | None = None
    caesura: Span | None = None  # In verse, the gap between the halves.

    @cached_property
    def place(self) -> Box:
        return place_of(self.pieces)

    @cached_property
    def main(self) -> Piece:
        return max(self.pieces, key=lambda piece: (piece.track is not None, piece.place.width))

    @property
    def level(self) -> float:
        return self.main.place.centre[1]

    @property
    def height(self) -> float:
        return self.main.height

    @property
    def gaps(self) -> list[Span]:
        return [(left.place.right, right.place.left) for right, left in pairwise(self.pieces)]

    @property
    def dotted(self) -> bool:
        return any(piece.track is None for piece in self.pieces)

    def phrases(self, least_gap: float) -> list["Row"]:
        """The row parted at its wide gaps and its leaders."""
        parts: list[list[Piece]] = []
        for piece in (piece for piece in self.pieces if piece.track):
            if not parts or parts[-1][-1].place.left - piece.place.right > least_gap:
                parts.append([])
            parts[-1].append(piece)
        return [Row(tuple(part)) for part in parts]


@dataclass(frozen=True, eq=False)
class Block:
    """What becomes a zone, or several if it is a column of text."""

    kind: ZoneKind
    place: Box
    rows: tuple[Row, ...] = ()
    role: Role = Role.BODY
    box: Box | None = None  # Of a picture or a table, on the page.
    cells: tuple[Cell, ...] = ()


Item = Piece | Block


def text_block(rows: Sequence[Row], role: Role = Role.BODY) -> Block:
    return Block(ZoneKind.TEXT, place_of(rows), tuple(rows), role)


def place_of(things: Iterable[Item | Row]) -> Box:
    return Box.around(thing.place for thing in things)


def pieces_in(rows: Iterable[Row]) -> list[Piece]:
    return [piece for row in rows for piece in row.pieces]


def find_rows(items: Iterable[Item]) -> list[Row]:
    """The pieces among the items, in rows from the top. Long ones set the levels."""
    pieces = [item for item in items if isinstance(item, Piece)]
    rows: list[list[Piece]] = []
    levels, heights = np.zeros((2, len(pieces)))
    for piece in sorted(pieces, key=lambda piece: (piece.track is None, -piece.place.width)):
        level, count = piece.place.centre[1], len(rows)
        steps = np.abs(levels[:count] - level) / np.maximum(heights[:count], piece.height)
        near = sorted(np.flatnonzero(steps < SAME_LEVEL).tolist(), key=steps.__getitem__)
        if row := next((rows[index] for index in near if _has_room(rows[index], piece)), None):
            row.append(piece)
        elif piece.track:
            levels[count], heights[count] = level, piece.height
            rows.append([piece])
    found = (Row(tuple(sorted(row, key=lambda piece: -piece.place.centre[0]))) for row in rows)
    return sorted(found, key=lambda row: row.level)


def _has_room(row: list[Piece], piece: Piece) -> bool:
    return all(shared_width(other.place, piece.place) < piece.height for other in row)


def type_size(rows: Iterable[Row]) -> float:
    pieces = [piece for piece in pieces_in(rows) if piece.track]
    return weighted_median([p.height for p in pieces], [p.box.width / p.height for p in pieces])


def paired_share(first: Sequence[Row], second: Sequence[Row]) -> float:
    """How many rows of the side with fewer are level with one of the other."""
    fewer, more = sorted((first, second), key=len)
    steps = np.abs(np.subtract.outer([row.level for row in fewer], [row.level for row in more]))
    return float(np.mean(steps.min(axis=1) < [PAIRED * row.height for row in fewer]))
