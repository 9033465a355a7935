"""A PDF page's text layer, glyph by glyph: what each claims to mean, and whether it is seen."""

import ctypes
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pypdfium2.raw as raw

from mirqam.core.geometry import Box, project
from mirqam.core.image import Pixels, Reals
from mirqam.core.sources.pdf_drawing import page_objects, render
from mirqam.core.sources.source import PdfGlyph

_MOST_CHARACTERS = 100_000  # More than any page can show.
_UNSEEN = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_SHAPE_STEPS = 40  # To an em.
# Word's bullets are private characters of these fonts.
_BULLET_FONTS = ("Symbol", "Wingdings")
_BULLETS = dict(zip("\uf0b7\uf0a7\uf0d8\uf076\uf06c\uf06e\uf0fc\uf0fe", "•▪➢❖●■✓☑", strict=True))
_MOST_PIXELS = 10e6  # Of the renderings that tell what is seen: A4 at 300 dpi, and a little more.
_UNSMOOTHED = (
    raw.FPDF_RENDER_NO_SMOOTHTEXT | raw.FPDF_RENDER_NO_SMOOTHPATH | raw.FPDF_RENDER_NO_SMOOTHIMAGE
)
_LEAST_CONTRAST = 48  # Of 255, in any colour.
_LEAST_EM = 6  # In pixels. Nothing smaller can be read.
_LEAST_SEEN = 0.85  # Of a glyph's ink.
_LEAST_REACH = 0.7  # Of the width and height of a glyph's box, by its ink.
_BLOT_SIDE, _BLOT_INK = 0.35, 0.93  # In ems, and of its box.
_TO_NUMBER = np.array([1 << 16, 1 << 8, 1], np.int32)  # From red, green and blue.
_INKLESS = " \u200b\u200c\u200d\u200e\u200f\ufffd"  # What a glyph with no outline may mean.
_SURROGATES = re.compile("[\ud800-\udfff]{2}")


class _Font(NamedTuple):
    key: int
    has_bullets: bool


class _Character(NamedTuple):
    number: int
    text: str
    item: int  # The address of its text object.
    origin: tuple[float, float]


def glyphs_of(page: Any, size: tuple[int, int]) -> list[PdfGlyph]:
    """The page's glyphs, in the pixels of an image of this size.

    This changes the loaded page, which must not be drawn afterwards.
    """
    with closing(page.get_textpage()) as text:
        if not 0 < raw.FPDFText_CountChars(text) <= _MOST_CHARACTERS:
            return []
        to_pixels, font_of = _to_pixels(page, size), cache(_font)
        # The letters of a ligature, or of a replacement text, all start at one point.
        groups: dict[tuple[int, object], list[_Character]] = {}
        for char in _characters(text):
            groups.setdefault((char.item, char.origin), []).append(char)
        found = [
            (item, glyph)
            for (item, _), group in groups.items()
            if (glyph := _glyph(text, group, font_of(item), to_pixels))
        ]
    ink = _Ink(page, size, [item for item, _ in found])
    return [ink.checked(glyph, item) for item, glyph in found]


class _Ink:
    """Tells which glyphs a page shows, from three renderings of it.

    One has only the text, with each object in a colour of its own, and so gives each glyph's
    pixels. The others are the page with and without its text. Where those two are alike, a pixel
    is covered or lies on its own colour. So it does not matter how the text was hidden.
    """

    def __init__(self, page: Any, size: tuple[int, int], items: Sequence[int]) -> None:
        painted = [item for item in dict.fromkeys(items) if _is_painted(_handle(item))]
        self._colours = {item: colour for colour, item in enumerate(painted)}
        self._scale = min(1, math.sqrt(_MOST_PIXELS / math.prod(size)))
        if painted:
            width, height = (max(1, round(side * self._scale)) for side in size)
            self._whole, self._bare, self._owners = self._renderings(page, (width, height))

    def _renderings(self, page: Any, size: tuple[int, int]) -> tuple[Pixels, Pixels, Pixels]:
        objects = list(page_objects(page.raw))
        whole = render(page, size, raw.FPDF_ANNOT | _UNSMOOTHED)
        for item, kind, _ in objects:
            raw.FPDFPageObj_SetIsActive(item, kind != raw.FPDF_PAGEOBJ_TEXT)
        bare = render(page, size, raw.FPDF_ANNOT | _UNSMOOTHED)
        for item, _, _ in objects:
            colour = self._colours.get(_address(item))
            raw.FPDFPageObj_SetIsActive(item, colour is not None)
            if colour is not None:
                raw.FPDFPageObj_SetFillColor(item, *colour.to_bytes(3), 255)
                raw.FPDFPageObj_SetStrokeColor(item, *colour.to_bytes(3), 255)
        return whole, bare, render(page, size, _UNSMOOTHED)

    def checked(self, glyph: PdfGlyph, item: int) -> PdfGlyph:
        """The glyph, marked as hidden unless nearly all of it is seen."""
        em = self._scale * math.dist(glyph.origin, glyph.ahead)
        if item not in self._colours or em < _LEAST_EM:
            return glyph._replace(hidden=True)
        if not min(glyph.shape) and not glyph.text.strip(_INKLESS):
            return glyph
        box = Box(*(round(self._scale * edge) for edge in glyph.box))
        place = box.clipped(Box.of_image(self._owners)).slices
        own = self._owners[place] @ _TO_NUMBER == self._colours[item]
        if glyph.text.isspace():  # Some fonts give this meaning to letters.
            return glyph._replace(text="\ufffd") if own.any() else glyph
        if not _fills(own, box) or (glyph.text.isalnum() and _is_blot(own, em)):
            return glyph._replace(hidden=True)
        change = np.abs(self._whole[place][own].astype(int) - self._bare[place][own])
        seen = float((change.max(axis=1) >= _LEAST_CONTRAST).mean())
        return glyph._replace(hidden=seen < _LEAST_SEEN)


def _is_painted(item: Any) -> bool:
    """Whether a text object is drawn, and is not nearly transparent."""
    mode = raw.FPDFTextObj_GetTextRenderMode(item)
    *colour, alpha = (ctypes.c_uint() for _ in "rgba")
    is_outline = mode in (raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_STROKE_CLIP)
    get = raw.FPDFPageObj_GetStrokeColor if is_outline else raw.FPDFPageObj_GetFillColor
    is_faint = get(item, *colour, alpha) and alpha.value < _LEAST_CONTRAST
    return mode not in _UNSEEN and not is_faint


def _fills(ink: np.ndarray, box: Box) -> bool:
    """Whether a glyph's ink spans its box, as it does unless it is clipped or under other text."""
    spans = (
        (np.flatnonzero(ink.any(axis=0)), box.width),
        (np.flatnonzero(ink.any(axis=1)), box.height),
    )
    return all(len(at) and at[-1] - at[0] + 3 >= _LEAST_REACH * side for at, side in spans)


def _is_blot(ink: np.ndarray, em: float) -> bool:
    """Whether a glyph is a solid block, as in a font that blacks out what it claims to say."""
    return min(ink.shape) > _BLOT_SIDE * em and bool(ink[1:-1, 1:-1].mean() > _BLOT_INK)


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
        "".join(_meaning(char, font) for char in _paired("".join(char.text for char in group))),
        origin,
        ahead,
        reach / em**2,
        Box(math.floor(min(xs)), math.floor(min(ys)), math.ceil(max(xs)), math.ceil(max(ys))),
        font.key,
        (round(_SHAPE_STEPS * (right - left) / em), round(_SHAPE_STEPS * (top - bottom) / em)),
        hidden=False,
    )


def _extent(text: Any, group: list[_Character], loose: bool) -> tuple[float, ...]:
    boxes = (text.get_charbox(char.number, loose) for char in group)
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


def _paired(text: str) -> str:
    """Join the halves in which pdfium gives a character above U+FFFF. It may reverse them."""

    def joined(halves: re.Match[str]) -> str:
        data = "".join(sorted(halves[0])).encode("utf-16", "surrogatepass")
        return data.decode("utf-16", "replace")

    return _SURROGATES.sub(joined, text)


def _meaning(char: str, font: _Font) -> str:
    if font.has_bullets and char in _BULLETS:
        return _BULLETS[char]
    if char.isspace() and (char >= " " or char == "\t"):
        return " "
    return "\ufffd" if unicodedata.category(char) in ("Cc", "Co", "Cs", "Cn") else char


def _font(address: int) -> _Font:
    font, name = raw.FPDFTextObj_GetFont(_handle(address)), ctypes.create_string_buffer(128)
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    family = name.value.decode("latin-1").rpartition("+")[2]
    return _Font(_address(font), family.startswith(_BULLET_FONTS))


def _handle(address: int) -> Any:
    return ctypes.cast(address, raw.FPDF_PAGEOBJECT)


def _address(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0


def _to_pixels(page: Any, size: tuple[int, int]) -> Reals:
    """The matrix from the page's coordinates to pixels, however it is cropped and turned."""
    x, y, places = ctypes.c_double(), ctypes.c_double(), []
    pixels = [(0, 0), (size[0], 0), (0, size[1])]
    for pixel in pixels:
        raw.FPDF_DeviceToPage(page, 0, 0, *size, 0, *pixel, x, y)
        places.append((x.value, y.value, 1))
    return np.linalg.solve(places, [(*pixel, 1) for pixel in pixels]).T.astype(float)
