"""Joins the pieces of a row into one line of text."""

import re
from collections.abc import Sequence

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.lines.boxed import with_numbers_joined
from mirqam.core.engines.numbers import Placed, in_logical_order, laid_out
from mirqam.core.geometry import Box
from mirqam.core.layout.regions.rows import WIDE_GAP, Piece, Row
from mirqam.core.page import Char, Line

# Read alone, the number of a list's item looks like a negative one.
_LIST_ITEM = re.compile(r"(?:-[0-9]{1,2}|[0-9]{1,2}-) [ء-ي]")


def line_of(row: Row, engine: str, starts_paragraph: bool = False) -> Line:
    parts = _with_gaps(with_numbers_joined(row))
    chars = joined(parts, is_left_to_right(" ".join(map(_text, parts))))
    return Line(
        Box.around(piece.box for piece in row.pieces),
        tuple(chars),
        _text(chars),
        starts_paragraph,
        cell=row.cell,
        engine=engine,
        tracks=tuple(piece.track for piece in row.pieces if piece.track),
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
    """List a row's pieces from the right, with a space or a tab between each two."""
    parts: list[Sequence[Char]] = [row.pieces[0].chars]
    for right, left, gap in zip(row.pieces, row.pieces[1:], row.gaps, strict=False):
        if right.track and left.track:
            wide = gap[1] - gap[0] > WIDE_GAP * row.height and row.cell is None
            tab = gap == row.caesura if row.caesura else wide
            parts.append([Char("\t" if tab else " ", _between(right, left))])
        if right.track or left.track:  # Two leaders in a row are one.
            parts.append(left.chars)
    return parts


def _between(right: Piece, left: Piece) -> Box:
    both = Box.around([right.box, left.box])
    start = min(left.box.right, both.right - 1)
    return both._replace(left=start, right=max(right.box.left, start + 1))


def _text(chars: Sequence[Char]) -> str:
    return "".join(char.text for char in chars)
