"""Joins the pieces of a row into one line of text."""

from collections.abc import Sequence
from itertools import groupby

from mirqam.core.arabic.alphabet import is_arabic_letter
from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.lines.boxed import with_numbers_joined
from mirqam.core.geometry import Box
from mirqam.core.layout.regions.rows import WIDE_GAP, Piece, Row
from mirqam.core.page import Char, Line


def line_of(row: Row, engine: str, starts_paragraph: bool = False) -> Line:
    chars: list[Char] = []
    parts = _in_logical_order(_with_gaps(with_numbers_joined(row)))
    for char in (char for part in parts for char in part):
        if not char.text.isspace() or (chars and not chars[-1].text.isspace()):
            chars.append(char)
    chars = chars[:-1] if chars and chars[-1].text.isspace() else chars
    return Line(
        Box.around(piece.box for piece in row.pieces),
        tuple(chars),
        _text(chars),
        starts_paragraph,
        cell=row.cell,
        engine=engine,
        tracks=tuple(piece.track for piece in row.pieces if piece.track),
    )


def _with_gaps(row: Row) -> list[Sequence[Char]]:
    """From the right, with a space or a tab between each two pieces."""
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


def _in_logical_order(parts: list[Sequence[Char]]) -> list[Sequence[Char]]:
    if len(parts) == 1 or is_left_to_right(" ".join(map(_text, parts))):
        return parts[::-1]
    ordered: list[Sequence[Char]] = []
    for latin, group in groupby(parts, _may_be_in_latin_phrase):
        run = list(group)
        words = [index for index, part in enumerate(run) if _text(part) != " "] or [0]
        phrase = slice(words[0], words[-1] + 1)
        if latin:
            run[phrase] = run[phrase][::-1]
        ordered += run
    return ordered


def _may_be_in_latin_phrase(part: Sequence[Char]) -> bool:
    text = _text(part)
    return text == " " or (any(map(str.isalpha, text)) and not any(map(is_arabic_letter, text)))


def _text(chars: Sequence[Char]) -> str:
    return "".join(char.text for char in chars)
