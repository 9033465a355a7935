"""Gathers the glyphs of a text layer into words, on the lines that were read.

The order in which a PDF stores its text cannot be trusted, so only the places of glyphs are used.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from mirqam.core.arabic.alphabet import PAUSES, TATWEEL, normalise
from mirqam.core.geometry import Box, project
from mirqam.core.image import Pixels
from mirqam.core.page import Page
from mirqam.core.sources import PdfGlyph

UNMAPPED = "\ufffd"
LEADER = re.compile(r"[._…·-]{4,}")

_MOST_SLOPE = 0.2
_LEAST_CONTRAST = 24  # In grey levels.
_OVERPRINTED = 0.5  # Of the larger of two glyphs' boxes.
_WORD_GAP, _NO_GAP, _STROKE = 0.12, 0.08, 0.15  # In ems.
# pdfium spells these signs out.
_SIGNS = {unicodedata.normalize("NFKC", sign): sign for sign in "ﷺﷻ"}
_SIGNS |= {words[::-1]: sign for words, sign in _SIGNS.items()}


@dataclass
class LayerGlyph:
    """A glyph on the straightened page, with the vowel marks that stand on it."""

    glyph: PdfGlyph
    text: str  # The letters of a ligature may be in either order.
    x: float  # Of its origin, as is `y`.
    y: float
    em: float
    box: Box
    marks: str = ""


@dataclass
class LayerWord:
    """Glyphs between two gaps. A space that has no room on the page stays among them."""

    pieces: list[LayerGlyph]  # From right to left.
    after_space: bool  # Whether the gap on its right holds a space glyph.

    @property
    def box(self) -> Box:
        return Box.around(piece.box for piece in self.pieces)


def words_by_line(
    glyphs: Sequence[PdfGlyph], page: Page, image: Pixels | None
) -> list[list[LayerWord]]:
    """The layer's words on each of the page's lines, from right to left."""
    boxes = np.array([line.box for line in page.lines], float)
    read = [[word.box for word in line.words] for line in page.lines]
    rows: list[list[LayerGlyph]] = [[] for _ in boxes]
    for piece in _level_pieces(list(_without_secrets(glyphs, image)), page):
        if (number := _line_of(piece, boxes, read)) is not None:
            rows[number].append(piece)
    return [list(_words(_in_scan_order(row))) for row in rows]


def is_mark(char: str) -> bool:
    return unicodedata.category(char) in ("Mn", "Cf") and char != "\u06dd"


def _without_secrets(glyphs: Sequence[PdfGlyph], image: Pixels | None) -> Iterator[PdfGlyph]:
    """Take the meaning from each glyph that is not seen, so that its word is left as read."""
    for glyph in glyphs:
        if glyph.text.isspace():
            yield from () if glyph.hidden else [glyph]
        elif not glyph.hidden and (image is None or _has_ink(glyph, image)):
            yield glyph
        elif min(glyph.shape):
            yield glyph._replace(text=UNMAPPED)


def _has_ink(glyph: PdfGlyph, image: Pixels) -> bool:
    patch = image[glyph.box.grown(2).clipped(Box.of_image(image)).slices]
    return bool(patch.size) and int(np.ptp(patch, axis=(0, 1)).max()) >= _LEAST_CONTRAST


def _level_pieces(glyphs: Sequence[PdfGlyph], page: Page) -> Iterator[LayerGlyph]:
    """The glyphs that are level on the straightened page, in its coordinates."""
    points = [(glyph.origin, glyph.ahead, *glyph.box.corners) for glyph in glyphs]
    moved = project(page.frame.matrix, np.reshape(points, (-1, 2))).reshape(-1, 6, 2)
    edges = np.rint(np.hstack([moved[:, 2:].min(axis=1), moved[:, 2:].max(axis=1)])).astype(int)
    for glyph, (origin, ahead), box in zip(glyphs, moved[:, :2].tolist(), edges, strict=True):
        em, text = ahead[0] - origin[0], _SIGNS.get(glyph.text, glyph.text)
        if abs(ahead[1] - origin[1]) < _MOST_SLOPE * em:
            text = text if text.isspace() else normalise(text).replace(" ", "")
            letters = "".join(char for char in text if not is_mark(char))
            marks = "".join(filter(is_mark, text))
            # A tatweel is no text, but it holds its word together.
            yield LayerGlyph(
                glyph,
                letters or TATWEEL * (not marks),
                origin[0],
                origin[1],
                em,
                Box(*box.tolist()),
                marks,
            )


def _line_of(piece: LayerGlyph, boxes: np.ndarray, read: list[list[Box]]) -> int | None:
    """The index of the line that a glyph is on. Of two that overlap, the nearer word decides."""
    x, y = piece.box.centre
    y = y if not piece.text else piece.y - 0.25 * piece.em
    left, top, right, bottom = boxes.T
    beside = np.maximum(np.maximum(left - x, x - right), 0)
    beyond = np.maximum(top - y, y - bottom)
    near = (beside < 2 * piece.em) & (beyond < piece.em * (0.1 if piece.text else 0.5))

    def distance(number: int) -> float:
        across = min((_distance(x, word)[0] for word in read[number]), default=beside[number])
        return float(4 * across + abs(y - (top[number] + bottom[number]) / 2))

    found: list[int] = np.flatnonzero(near).tolist()
    return min(found, key=distance) if len(found) > 1 else next(iter(found), None)


def _in_scan_order(row: list[LayerGlyph]) -> list[LayerGlyph]:
    """Sort glyphs from the right, put marks on their letters, and drop a false bold's copies."""
    pieces: list[LayerGlyph] = []
    for piece in sorted((piece for piece in row if piece.text), key=lambda piece: -piece.x):
        last = pieces[-1] if pieces else None
        if not (last and last.text == piece.text and last.x - piece.x < _NO_GAP * piece.em):
            pieces.append(piece)
    for piece in [one for pair in pairwise(pieces) if _are_overprinted(*pair) for one in pair]:
        piece.text = UNMAPPED
    letters = [piece for piece in pieces if piece.text.isalpha() and piece.text != TATWEEL]
    # A sign of pause stands between words, and is left to our reading.
    for mark in (p for p in row if letters and not p.text and p.marks not in PAUSES):
        x = mark.box.centre[0]
        letter = min(letters, key=lambda letter: _distance(x, letter.box))
        if mark.box.top < letter.y - _STROKE * letter.em and letter.y < mark.box.bottom + 1:
            letter.text += UNMAPPED  # It stands on the line, so it is a letter wrongly mapped.
        else:
            letter.marks += mark.marks * (mark.marks not in letter.marks)
    return pieces


def _are_overprinted(one: LayerGlyph, other: LayerGlyph) -> bool:
    """Whether one glyph is typed over the other, as XXX is to strike a word out."""
    shared = one.box.clipped(other.box).area
    are_drawn = not (one.text.isspace() or other.text.isspace())
    return are_drawn and shared > _OVERPRINTED * max(one.box.area, other.box.area)


def _distance(x: float, box: Box) -> tuple[float, float]:
    """From `x` to the box, and to its middle."""
    return max(box.left - x, x - box.right, 0), abs(x - box.centre[0])


def _words(pieces: list[LayerGlyph]) -> Iterator[LayerWord]:
    """Part a line's glyphs at its gaps. Word puts a line's last space on top of its last letter."""
    word, spaces = LayerWord([], after_space=True), list[LayerGlyph]()
    for piece in _without_leaders(pieces):
        if piece.text.isspace():
            spaces = [piece]
            continue
        if word.pieces:
            gap = (word.pieces[-1].x - piece.x) / piece.em - piece.glyph.advance
            if gap > (_NO_GAP if spaces else _WORD_GAP):
                yield word
                word = LayerWord([], bool(spaces))
            else:
                word.pieces += spaces
        word.pieces.append(piece)
        spaces = []
    if word.pieces:
        yield word


def _without_leaders(pieces: list[LayerGlyph]) -> Iterator[LayerGlyph]:
    """Put a space for each row of dots."""
    for _, group in groupby(pieces, lambda piece: piece.text):
        run = list(group)
        is_leader = LEADER.fullmatch("".join(piece.text for piece in run))
        yield from [replace(run[0], text=" ")] if is_leader else run
