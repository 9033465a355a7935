"""Lays the invisible words on a page, and shows the page upright."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from mirqam.core.export.options import Options
from mirqam.core.export.pdf.encoding import row_steps
from mirqam.core.export.pdf.font import Alphabet
from mirqam.core.export.pdf.scans import Matrix, View
from mirqam.core.export.pdf.words import Row, rows
from mirqam.core.page import Page

_LEAST_TILT = 0.5  # Degrees.


def add_layer(
    pdf: pikepdf.Pdf,
    target: pikepdf.Page,
    pages: Sequence[Page],
    alphabet: Alphabet,
    options: Options,
) -> None:
    """`pages` are those of one scan: two for a spread."""
    view = View.of(target)
    from_pixels = view.from_pixels(pages[0].frame.source_size)
    found = [row for page in pages for row in rows(page, from_pixels, options)]
    if not found:
        return
    across, up = sum((row.course for row in found), np.zeros(2))
    angle = math.degrees(math.atan2(up, across))
    turn = round(angle / 90) * 90
    target.obj.Rotate = turn % 360
    level = [row.moved(_rotation(-turn)) for row in found]
    before = "q"
    steep = abs(angle - turn) > _LEAST_TILT and not all(row.is_flat for row in level)
    if steep and options.straighten and not target.obj.get(Name.Annots):
        left, bottom, right, top = view.box
        tilt = _rotation(turn - angle, (left + right) / 2, (bottom + top) / 2)
        level = [row.moved(_rotation(-turn) @ tilt) for row in found]
        before += f" {_cm(tilt)} {left:f} {bottom:f} {right - left:f} {top - bottom:f} re W n"
        _widen(target, view, [row.moved(tilt) for row in found])
    text = "\n".join(step for row in level for step in row_steps(row, alphabet))
    target.contents_add(pdf.make_stream(f"{before}\n".encode()), prepend=True)
    after = f"\n{'Q ' * (1 + _unrestored(target))}q {_cm(_rotation(turn))}\n{text}\nQ"
    target.contents_add(pdf.make_stream(after.encode()))
    if marks := [mark for row in level for mark in _highlights(row, _rotation(turn))]:
        target.obj.Annots = [*target.obj.get(Name.Annots, []), *map(pdf.make_indirect, marks)]


def _highlights(row: Row, matrix: Matrix) -> Iterator[Dictionary]:
    for piece, (left, right, middle) in zip(row.pieces, row.places(), strict=True):
        if piece.suspect:
            top, bottom = middle + row.size / 2, middle - row.size / 2
            corners = [(left, top), (right, top), (left, bottom), (right, bottom)]
            points = (np.array(corners) @ matrix[:2, :2].T).round(2)
            yield Dictionary(
                Type=Name.Annot,
                Subtype=Name.Highlight,
                Rect=[*points.min(axis=0).tolist(), *points.max(axis=0).tolist()],
                QuadPoints=points.ravel().tolist(),
                C=[1, 1, 0],
            )


def _widen(target: pikepdf.Page, view: View, found: list[Row]) -> None:
    """Turning must not take any text over the edge."""
    points = np.concatenate([row.ends.reshape(-1, 2) for row in found])
    margin = max(row.size for row in found)
    low = np.minimum(points.min(axis=0) - margin, view.box[:2])
    high = np.maximum(points.max(axis=0) + margin, view.box[2:])
    if (box := (*low.tolist(), *high.tolist())) != view.box:
        target.obj.MediaBox = target.obj.CropBox = list(box)


def _unrestored(target: pikepdf.Page) -> int:
    """How many saved states the page's own content leaves open, beyond the one put before it."""
    try:
        steps: Any = pikepdf.parse_content_stream(target, "q Q")
    except (pikepdf.PdfError, TypeError):
        return 0
    return max(sum(1 if str(step.operator) == "q" else -1 for step in steps) - 1, 0)


def _rotation(degrees: float, x: float = 0, y: float = 0) -> Matrix:
    """Anticlockwise about a point."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array(
        [[cos, -sin, x - cos * x + sin * y], [sin, cos, y - sin * x - cos * y], [0, 0, 1]]
    )


def _cm(matrix: Matrix) -> str:
    return " ".join(f"{value:.6f}" for value in matrix[:2].T.ravel()) + " cm"
