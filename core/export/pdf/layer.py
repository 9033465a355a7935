"""Lays the invisible words on a page, and shows the page upright."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from mirqam.core.export.options import Options
from mirqam.core.export.pdf.encoding import level_steps, row_steps
from mirqam.core.export.pdf.font import Alphabet
from mirqam.core.export.pdf.old_text import annotations
from mirqam.core.export.pdf.scans import Matrix, VisibleArea, cm
from mirqam.core.export.pdf.words import TextRow, rows
from mirqam.core.page import SUSPECT_BELOW, Page

_LEAST_TILT = 0.5  # Degrees.
_LEAST_WORDS = 4  # That are read with confidence, to show a page otherwise than it came.


def add_layer(
    pdf: pikepdf.Pdf,
    target: pikepdf.Page,
    pages: Sequence[Page],
    alphabet: Alphabet,
    options: Options,
) -> list[float]:
    """Lay the text of one scan's pages (two for a spread) on `target`, and turn it upright.

    Returns the height at which a view of each line begins.
    """
    view = VisibleArea.of(target)
    from_pixels = view.from_pixels(pages[0].frame.source_size)
    found = [row for page in pages for row in rows(page, from_pixels, options)]
    if not found:
        return []
    across, up = sum((row.course for row in found), np.zeros(2))
    angle = math.degrees(math.atan2(up, across))
    turn = round(angle / 90) * 90
    steep = not all(row.moved(_rotation(-turn)).is_flat for row in found)
    is_sure = any(map(_is_surely_upright, pages))
    to_level = is_sure and steep and options.straighten and abs(turn - angle) > _LEAST_TILT
    tilt = turn - angle if to_level else 0
    before = "q"
    # pdfium breaks the lines of text that only the viewer turns upright, so the content is turned.
    target.obj.Rotate = 0 if is_sure else (view.turn - turn) % 360
    if turn or tilt:
        matrix = _turn_page(target, view, turn, tilt)
        found = [row.moved(matrix) for row in found]
        _widen(target, found)
        left, bottom, right, top = view.box
        before += f" {cm(matrix)} {left:f} {bottom:f} {right - left:f} {top - bottom:f} re W n"
    steps = [step for row in found for step in row_steps(row, alphabet)]
    left, _, right, _ = VisibleArea.of(target).box
    text = "\n".join([*steps, *level_steps(right - left, alphabet)])
    target.contents_add(pdf.make_stream(f"{before}\n".encode()), prepend=True)
    target.contents_add(pdf.make_stream(f"\n{'Q ' * (1 + _unrestored(target))}\n{text}".encode()))
    if marks := [mark for row in found for mark in _highlights(row)]:
        target.obj.Annots = [*annotations(target), *map(pdf.make_indirect, marks)]
    return [float(row.ends[..., 1].max()) + row.size for row in found]


def _is_surely_upright(page: Page) -> bool:
    """Whether enough was read to turn the page: a stray word may be read either way up."""
    words = (word for line in page.lines for word in line.words)
    sure = sum(
        word.confidence >= SUSPECT_BELOW and sum(map(str.isalpha, word.text)) > 1 for word in words
    )
    by_user = page.settings.quarter_turns or any(line.touched for line in page.lines)
    return bool(by_user) or sure >= _LEAST_WORDS


def _turn_page(target: pikepdf.Page, view: VisibleArea, turn: int, tilt: float) -> Matrix:
    """Give the page its turned shape, and return the matrix that moves its content."""
    left, bottom, right, top = view.box
    width, height = right - left, top - bottom
    if turn % 180:
        width, height = height, width
    matrix = _rotation(tilt - turn)
    matrix[:2, 2] = (width / 2, height / 2) - matrix[:2, :2] @ (
        (left + right) / 2,
        (bottom + top) / 2,
    )
    target.obj.MediaBox = target.obj.CropBox = [0, 0, width, height]
    for box in (Name.TrimBox, Name.BleedBox, Name.ArtBox):
        if box in target.obj:
            del target.obj[box]
    for annotation in annotations(target):
        with suppress(AttributeError, TypeError, ValueError):  # A broken one stays as it is.
            _move_annotation(annotation, matrix)
    return matrix


def _move_annotation(annotation: Any, matrix: Matrix) -> None:
    move = pikepdf.Matrix(*matrix[:2].T.ravel().tolist())
    annotation.Rect = move.transform(pikepdf.Rectangle(annotation.Rect)).as_array()
    if Name.QuadPoints in annotation:
        points = np.array([*map(float, annotation.QuadPoints)]).reshape(-1, 2)
        annotation.QuadPoints = (points @ matrix[:2, :2].T + matrix[:2, 2]).ravel().tolist()
    look = annotation.AP.N
    if isinstance(look, pikepdf.Stream):
        own = pikepdf.Matrix(look.Matrix) if Name.Matrix in look else pikepdf.Matrix()
        look.Matrix = (own @ move).as_array()


def _highlights(row: TextRow) -> Iterator[Dictionary]:
    for piece, (left, right, middle) in zip(row.pieces, row.places(), strict=True):
        if piece.suspect:
            top, bottom = middle + row.size / 2, middle - row.size / 2
            yield Dictionary(
                Type=Name.Annot,
                Subtype=Name.Highlight,
                Rect=[left, bottom, right, top],
                QuadPoints=[left, top, right, top, left, bottom, right, bottom],
                C=[1, 1, 0],
                F=int(pikepdf.AnnotationFlag.print),
            )


def _widen(target: pikepdf.Page, found: list[TextRow]) -> None:
    """Enlarge the page so that turning takes no text over its edge."""
    box, margin = VisibleArea.of(target).box, max(row.size for row in found) / 2
    points = np.concatenate([row.ends.reshape(-1, 2) for row in found])
    low = np.minimum(points.min(axis=0) - margin, box[:2])
    high = np.maximum(points.max(axis=0) + margin, box[2:])
    target.obj.MediaBox = target.obj.CropBox = [*low.tolist(), *high.tolist()]


def _unrestored(target: pikepdf.Page) -> int:
    """How many saved states the page's own content leaves open, beyond the one put before it."""
    try:
        steps: Any = pikepdf.parse_content_stream(target, "q Q")
    except (pikepdf.PdfError, TypeError):
        return 0
    return max(sum(1 if str(step.operator) == "q" else -1 for step in steps) - 1, 0)


def _rotation(degrees: float) -> Matrix:
    """The matrix that turns anticlockwise."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
