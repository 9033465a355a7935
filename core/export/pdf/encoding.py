"""A row of words as PDF operators, written so that readers with different habits agree on it."""

import unicodedata
from itertools import chain

from mirqam.core.arabic.order import MIRRORED
from mirqam.core.export.pdf.font import ASCENT, DESCENT, FONT, Alphabet, ems
from mirqam.core.export.pdf.words import Piece, Row

_MIDDLE = (ASCENT + DESCENT) / 2000  # Above the baseline, in font sizes.
_RIGHT_TO_LEFT_MARK = "\u200f"
_NO_WIDTH = 0.001  # In points. pdfium passes over text so narrow, and pdf.js over the mark.
_NUMBER_SIGNS = ("EN", "AN", "ES", "ET", "CS")  # Bidirectional classes.


def row_steps(row: Row, alphabet: Alphabet) -> list[str]:
    def show(text: str, left: float, width: float, middle: float) -> str:
        stretch, baseline = 100 * width / row.size, middle - _MIDDLE * row.size
        return f"{stretch:.5f} Tz 1 0 0 1 {left:.3f} {baseline:.3f} Tm {alphabet.encode(text)} Tj"

    stretches: list[list[str]] = [[]]  # Parted by brackets.
    end, before = None, None
    for piece, (left, right, middle) in zip(row.pieces, row.places(), strict=True):
        if end is not None:
            stretches[-1].append(show(" ", end, left - end, middle))
        width, end = (right - left) / max(ems(piece.text), 1), right
        for text, shape, fenced in _parts(piece, before):
            if fenced:
                stretches[-1].append(show(_RIGHT_TO_LEFT_MARK, left - 0.01, _NO_WIDTH, middle))
            step = show(shape, left, width, middle)
            if shape == text:
                stretches[-1].append(step)
            else:
                stretches += [[_meaning(text, step)], []]
            left += width * ems(text)
        before = piece.right_to_left[-1]
    if row.is_flat:  # pdf.js takes the stretches as they come; the others sort a flat row.
        stretches.reverse()
    return [f"BT 3 Tr {FONT} {row.size:.3f} Tf", *chain(*stretches), "ET"]


def _parts(piece: Piece, rtl_before: bool | None) -> list[tuple[str, str, bool]]:
    """Stretches of text, each with its shapes and whether a mark must stand at its left.

    Poppler reads everything from a number, a comma or a Latin word up to the next Arabic letter
    from left to right, and so moves spaces and brackets to the wrong side. The mark stops it.
    """
    parts: list[tuple[str, str, bool]] = []
    before = " "
    for char, rtl in zip(piece.text, piece.right_to_left, strict=True):
        shape = char.translate(MIRRORED) if rtl else char
        if rtl:
            opens = unicodedata.bidirectional(char) in _NUMBER_SIGNS and rtl_before is not None
        else:
            opens = bool(rtl_before)
        fenced = opens and unicodedata.bidirectional(before) != "AL"
        if parts and not fenced and shape == char and parts[-1][0] == parts[-1][1]:
            parts[-1] = parts[-1][0] + char, parts[-1][1] + char, parts[-1][2]
        else:
            parts.append((char, shape, fenced))
        before, rtl_before = char, rtl
    return parts


def _meaning(text: str, step: str) -> str:
    """A bracket is stored as it looks, and pdfium mirrors it back. Poppler must be told.

    pdfium would mirror what it is told too, but it heeds only the innermost ActualText, and
    Poppler only that of a Span.
    """
    told = f"/Span <</ActualText <feff{text.encode('utf-16-be').hex()}>>> BDC"
    return f"{told} /Shape <</ActualText ()>> BDC {step} EMC EMC"
