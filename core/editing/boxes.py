"""Boxes for characters that the user typed, so that corrected text stays tied to the image."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from mirqam.core.arabic.order import scan_order
from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line, Origin

_USUAL_WIDTH = 0.3  # Of a letter, as a share of the line's height.


def row_box(line: Line, index: int) -> Box:
    """The printed line on which a character lies: the line's box, unless lines were joined."""
    rows: list[tuple[int, Box]] = []
    for place, char in enumerate(line.chars):
        if rows and not _starts_row(rows[-1][1], char.box):
            rows[-1] = rows[-1][0], Box.around((rows[-1][1], char.box))
        else:
            rows.append((place, char.box))
    if len(rows) < 2:
        return line.box
    return [box for start, box in rows if start <= max(index, 0)][-1]


def _starts_row(row: Box, box: Box) -> bool:
    return box.centre[1] > row.bottom and box.left > row.left + row.height


def fit_typed(chars: Sequence[Char], fresh: set[int], row: Box) -> tuple[Char, ...]:
    """Spread each typed run that has a `fresh` character over the gap between its neighbours."""
    fitted = list(chars)
    order = [index for index, _ in scan_order("".join(char.text for char in chars))]
    on_row = (index for index in order if row.top <= chars[index].box.centre[1] <= row.bottom)
    letters = [index for index in on_row if not _is_mark(chars[index])]
    place = 0
    for typed, group in groupby(letters, lambda index: chars[index].origin is Origin.TYPED):
        run = list(group)
        start, place = place, place + len(run)
        if typed and fresh.intersection(run):
            right = chars[letters[start - 1]].box.left if start else row.right
            left = chars[letters[place]].box.right if place < len(letters) else row.left
            for index, box in zip(run, _shares(left, right, len(run), row), strict=True):
                fitted[index] = replace(chars[index], box=box)
    for index, char in enumerate(fitted):
        if index and _is_mark(char) and char.origin is Origin.TYPED:
            fitted[index] = replace(char, box=fitted[index - 1].box)
    return tuple(fitted)


def _shares(left: int, right: int, count: int, row: Box) -> list[Box]:
    """Divide a gap into equal boxes, from the right. If it is too narrow, they overlap others."""
    missing = max(0, round(row.height * _USUAL_WIDTH / 2) + 2 - (right - left))
    left, right = left - missing // 2, right + missing // 2
    edges = [round(right - (right - left) * part / count) for part in range(count + 1)]
    boxes = (Box(edges[i + 1], row.top, edges[i], row.bottom) for i in range(count))
    return [box._replace(right=max(box.right, box.left + 1)).clipped(row) for box in boxes]


def _is_mark(char: Char) -> bool:
    return unicodedata.combining(char.text) > 0
