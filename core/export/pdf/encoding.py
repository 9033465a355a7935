"""Writes a row of words as PDF operators that Poppler, pdfium and pdf.js all read in order.

pdfium does not apply the Unicode bidi algorithm. It cuts a line into stretches of one kind of
character, and in an Arabic line reverses their order: `Visual Studio` becomes `Studio Visual`.
A line is Arabic to it if more of its stretches are Arabic than Latin.
"""

import re
import unicodedata
from itertools import chain, groupby
from typing import NamedTuple

from mirqam.core.arabic.order import MIRRORED, is_left_to_right
from mirqam.core.export.pdf.font import ASCENT, DESCENT, FONT, Alphabet, ems
from mirqam.core.export.pdf.words import TextRow, TextRun

_LEFT, _RIGHT, _WEAK, _NEUTRAL = range(4)
_INVISIBLE_STRETCH = "\u200f\x93"  # A direction mark, and a control that pdfium does not copy.
_UNTURNED = str.maketrans(")]}»>", "([{«<")
_KINDS = {"L": _LEFT, "R": _RIGHT, "AL": _RIGHT}
_KINDS |= dict.fromkeys(("AN", "EN", "NSM", "CS", "ES", "ET", "BN"), _WEAK)

_MIDDLE = (ASCENT + DESCENT) / 2000  # Above the baseline, in font sizes.
_LEFT_TO_RIGHT_MARK, _RIGHT_TO_LEFT_MARK = "\u200e", "\u200f"
_NO_WIDTH = 0.001  # In points. pdfium passes over text so narrow, and pdf.js over the mark.
_LEAST_WIDTH = 0.05  # That pdfium still reads.
_NUMBER_SIGNS = ("EN", "AN", "ES", "ET", "CS")  # Bidirectional classes.


def told_to_pdfium(logical: str, shown: str) -> list[str]:
    """For each character shown, from the left: what pdfium must take it for, or nothing.

    Only runs of Latin are mended. Its versions differ on Arabic in a replacement text, and pdf.js
    loses the spaces beside one, which is too much to pay for every comma after a number.
    """
    needed, told = _needed(logical), [""] * len(shown)
    for run in re.finditer("[^\u0600-\u06ff]+", shown):
        start, end = run.span()
        start += shown[start] == " " == needed[start]
        while end > start and shown[end - 1] == needed[end - 1] and _kind(shown[end - 1]) != _LEFT:
            end -= 1
        own, seen = needed[start:end], shown[start:end]
        same = sorted(own.translate(_UNTURNED)) == sorted(seen.translate(_UNTURNED))
        if own != seen and same and _LEFT in map(_kind, own):
            told[start:end] = own
    return told


def padding(logical: str) -> str:
    """Invisible stretches, enough for an Arabic line that is full of Latin to count as Arabic."""
    kinds = [kind for kind, _ in groupby(logical, _kind)]
    is_arabic = _RIGHT in kinds and not is_left_to_right(logical)
    return _INVISIBLE_STRETCH * (kinds.count(_LEFT) - kinds.count(_RIGHT) + 1) * is_arabic


def _needed(logical: str) -> str:
    """The characters from left to right that pdfium would turn into this text."""
    stretches = [(kind, "".join(chars)) for kind, chars in groupby(logical, _kind)]
    kinds = [kind for kind, _ in stretches]
    is_arabic = kinds.count(_RIGHT) > kinds.count(_LEFT) or bool(padding(logical))
    parts, turned = [], is_arabic
    for kind, text in stretches:
        turned = kind == _RIGHT or (turned and kind != _LEFT)
        parts.append(text[::-1].translate(MIRRORED) if turned and kind != _WEAK else text)
    return "".join(reversed(parts) if is_arabic else parts)


def _kind(char: str) -> int:
    return _KINDS.get(unicodedata.bidirectional(char), _NEUTRAL)


class _Part(NamedTuple):
    text: str  # What Poppler is to read.
    shape: str  # What is drawn, and pdf.js reads.
    told: str  # What pdfium is to read, if not the shape.
    left_mark: bool = False  # A right-to-left mark must stand at its left.
    right_mark: bool = False  # A left-to-right mark must stand at its right.


def row_steps(row: TextRow, alphabet: Alphabet) -> list[str]:
    def show(text: str, left: float, width: float, middle: float) -> str:
        stretch, baseline = 100 * width / row.size, middle - _MIDDLE * row.size
        return f"{stretch:.5f} Tz 1 0 0 1 {left:.3f} {baseline:.3f} Tm {alphabet.encode(text)} Tj"

    steps: list[tuple[_Part, str]] = []
    told = iter(told_to_pdfium(row.text, " ".join(map(_shapes, row.pieces))))
    places, is_latin = row.places(), is_left_to_right(row.text)
    if unseen := padding(row.text):
        part, (left, _, middle) = _Part(_RIGHT_TO_LEFT_MARK, _RIGHT_TO_LEFT_MARK, unseen), places[0]
        steps.append((part, _meant(part, show(part.shape, left - 0.1, _LEAST_WIDTH, middle))))
    end = before = None
    afters = [*(piece.right_to_left[0] for piece in row.pieces[1:]), False]
    for piece, after, (left, right, middle) in zip(row.pieces, afters, places, strict=True):
        if end is not None:
            space = _Part(" ", " ", next(told))
            steps.append((space, _meant(space, show(" ", end, left - end, middle))))
        width, end = (right - left) / max(ems(piece.text), 1), right
        for part in _parts(piece, [next(told) for _ in piece.text], (before, after), is_latin):
            if part.left_mark:
                steps.append((part, show(_RIGHT_TO_LEFT_MARK, left - 0.01, _NO_WIDTH, middle)))
            steps.append((part, _meant(part, show(part.shape, left, width, middle))))
            left += width * ems(part.text)
            if part.right_mark:
                steps.append((part, show(_LEFT_TO_RIGHT_MARK, left + 0.01, _NO_WIDTH, middle)))
        before = piece.right_to_left[-1]
    stretches = [[step for _, step in group] for _, group in groupby(steps, _stretch)]
    # pdf.js takes the stretches as they come; the others sort a flat row.
    if row.is_flat and not is_latin:
        stretches.reverse()
    return [f"BT 3 Tr {FONT} {row.size:.3f} Tf", *chain(*stretches), "ET"]


def _stretch(step: tuple[_Part, str]) -> object:
    """The key that groups steps into the stretches that pdf.js reads in their own order."""
    part = step[0]
    return "Latin" if part.told else id(part) if part.text != part.shape else None


def _shapes(piece: TextRun) -> str:
    pairs = zip(piece.text, piece.right_to_left, strict=True)
    return "".join(char.translate(MIRRORED) if rtl else char for char, rtl in pairs)


def level_steps(width: float, alphabet: Alphabet) -> list[str]:
    """A space across the foot of the page, from which pdfium learns that its lines are level.

    It judges by how much of the page's width has text, and measures from the wrong corner if the
    page is cropped. Where it finds too little, it puts each word on a line of its own.
    """
    return [f"BT 3 Tr {FONT} 2 Tf {50 * width:.0f} Tz 0 1 Td {alphabet.encode(' ')} Tj ET"]


def _parts(
    piece: TextRun, told: list[str], beside: tuple[bool | None, bool], is_latin: bool
) -> list[_Part]:
    """Split a word where Poppler needs a direction mark or a replacement text.

    Poppler reads everything from a number, a comma or a Latin word up to the next Arabic letter
    from left to right, and so moves spaces and brackets to the wrong side. In a Latin line it does
    the opposite after an Arabic word. A mark stops it. `beside` says whether the characters at
    the piece's left and right run from the right.
    """
    parts: list[_Part] = []
    before, rtl_before, rtl_after = " ", beside[0], (*piece.right_to_left[1:], beside[1])
    each = zip(piece.text, _shapes(piece), piece.right_to_left, rtl_after, told, strict=True)
    for char, shape, rtl, goes_on, own in each:
        if rtl:
            opens = unicodedata.bidirectional(char) in _NUMBER_SIGNS and rtl_before is not None
        else:
            opens = bool(rtl_before)
        left_mark = opens and not is_latin and unicodedata.bidirectional(before) != "AL"
        part = _Part(char, shape, own, left_mark, is_latin and rtl and not goes_on)
        if parts and _may_join(last := parts[-1], part):
            texts = last.text + char, last.shape + shape, last.told + own
            parts[-1] = _Part(*texts, last.left_mark, part.right_mark)
        else:
            parts.append(part)
        before, rtl_before = char, rtl
    return parts


def _may_join(last: _Part, part: _Part) -> bool:
    are_plain = last.text == last.shape and part.text == part.shape
    is_marked = last.right_mark or part.left_mark
    return are_plain and not is_marked and bool(last.told) == bool(part.told)


def _meant(part: _Part, step: str) -> str:
    """Wrap a step in the replacement texts that pdfium and Poppler need.

    A bracket is stored as it looks, and pdfium mirrors it back, so Poppler must be told.
    pdfium heeds only the innermost ActualText, and Poppler only that of a Span.
    """
    if part.told or part.text != part.shape:
        step = f"/Shape {_actual_text(part.told)} BDC {step} EMC"
    return f"/Span {_actual_text(part.text)} BDC {step} EMC" if part.text != part.shape else step


def _actual_text(text: str) -> str:
    return (
        f"<</ActualText <feff{text.encode('utf-16-be').hex()}>>>" if text else "<</ActualText ()>>"
    )
