"""The text that a PDF page holds, glyph by glyph, as it claims to be. Much of it is untrue."""

import ctypes
import math
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from mirqam.core.geometry import Box, project
from mirqam.core.image import Reals
from mirqam.core.sources.pdf_drawing import is_under_scan
from mirqam.core.sources.source import PdfGlyph

_MOST_CHARACTERS = 100_000  # More than any page can show.
_UNSEEN = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_SHAPE_STEPS = 40  # To an em.
# Word's bullets are private characters of these fonts.
_BULLET_FONTS = ("Symbol", "Wingdings")
_BULLETS = dict(zip("\uf0b7\uf0a7\uf0d8\uf076\uf06c\uf06e\uf0fc\uf0fe", "•▪➢❖●■✓☑", strict=True))


class _Font(NamedTuple):
    key: int
    has_bullets: bool
    hidden: bool


class _Character(NamedTuple):
    number: int
    text: str
    item: int  # The address of its text object.
    origin: tuple[float, float]


def glyphs_of(page: Any, size: tuple[int, int]) -> list[PdfGlyph]:
    """In the pixels of the page, drawn at this size."""
    with closing(page.get_textpage()) as text:
        if not 0 < raw.FPDFText_CountChars(text) <= _MOST_CHARACTERS:
            return []
        to_pixels, covered, font_of = _to_pixels(page, size), is_under_scan(page), cache(_font)
        # The letters of a ligature, or of a replacement text, all start at one point.
        groups: dict[object, list[_Character]] = {}
        for char in _characters(text):
            groups.setdefault((char.item, char.origin), []).append(char)
        glyphs = []
        for group in groups.values():
            font = font_of(group[0].item)
            font = font._replace(hidden=font.hidden or covered)
            if glyph := _glyph(text, group, font, to_pixels):
                glyphs.append(glyph)
        return glyphs


def _characters(text: Any) -> Iterator[_Character]:
    x, y = ctypes.c_double(), ctypes.c_double()
    for number in range(raw.FPDFText_CountChars(text)):
        item = _address(raw.FPDFText_GetTextObject(text, number))
        if item and not raw.FPDFText_IsGenerated(text, number):
            code = raw.FPDFText_GetUnicode(text, number)
            char = "-" if raw.FPDFText_IsHyphen(text, number) else chr(min(code, 0x10FFFF))
            unmapped = raw.FPDFText_HasUnicodeMapError(text, number)
            raw.FPDFText_GetCharOrigin(text, number, x, y)
            yield _Character(number, "\ufffd" if unmapped else char, item, (x.value, y.value))


def _glyph(text: Any, group: list[_Character], font: _Font, to_pixels: Reals) -> PdfGlyph | None:
    first, matrix = group[0], raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, first.number, matrix)
    size = raw.FPDFText_GetFontSize(text, first.number)
    left, bottom, right, top = _extent(text, group, loose=False)
    loose = _extent(text, group, loose=True)
    (x, y), em = first.origin, abs(size) * math.hypot(matrix.a, matrix.b)
    ahead = x + size * matrix.a, y + size * matrix.b
    points = project(to_pixels, [first.origin, ahead, (left, top), (right, bottom)])
    if not em > 0 or not np.isfinite(points).all():
        return None
    reach = max(
        (u - x) * (ahead[0] - x) + (v - y) * (ahead[1] - y) for u in loose[::2] for v in loose[1::2]
    )
    origin, ahead, *corners = map(tuple, points.tolist())
    xs, ys = zip(*corners, strict=True)
    return PdfGlyph(
        "".join(_meaning(char.text, font) for char in group),
        origin,
        ahead,
        reach / em**2,
        Box(math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys))),
        font.key,
        (round(_SHAPE_STEPS * (right - left) / em), round(_SHAPE_STEPS * (top - bottom) / em)),
        font.hidden,
    )


def _extent(text: Any, group: list[_Character], loose: bool) -> tuple[float, ...]:
    boxes = (text.get_charbox(char.number, loose) for char in group)
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def _meaning(char: str, font: _Font) -> str:
    if font.has_bullets and char in _BULLETS:
        return _BULLETS[char]
    if char.isspace() and (char >= " " or char == "\t"):
        return " "
    return "\ufffd" if unicodedata.category(char) in ("Cc", "Co", "Cs", "Cn") else char


def _font(address: int) -> _Font:
    item = ctypes.cast(address, raw.FPDF_PAGEOBJECT)
    font, name = raw.FPDFTextObj_GetFont(item), ctypes.create_string_buffer(128)
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    family = name.value.decode("latin-1").rpartition("+")[2]
    hidden = raw.FPDFTextObj_GetTextRenderMode(item) in _UNSEEN
    return _Font(_address(font), family.startswith(_BULLET_FONTS), hidden)


def _address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def _to_pixels(page: Any, size: tuple[int, int]) -> Reals:
    """From the page's own coordinates, however it is cropped and turned."""
    x, y, places = ctypes.c_double(), ctypes.c_double(), []
    pixels = [(0, 0), (size[0], 0), (0, size[1])]
    for pixel in pixels:
        raw.FPDF_DeviceToPage(page, 0, 0, *size, 0, *pixel, x, y)
        places.append((x.value, y.value, 1))
    return np.linalg.solve(places, [(*pixel, 1) for pixel in pixels]).T.astype(float)
