"""Joins and draws Arabic letters with HarfBuzz. Pillow does so only if the system has FriBiDi."""

from collections.abc import Iterable

import numpy as np
import uharfbuzz as hb

from mirqam.core.image import Grey

_STEPS = 64  # HarfBuzz's units to a pixel.


class Shaper:
    """A font at one size, in pixels to the em. All of a text runs from the right."""

    def __init__(self, file: bytes, size: int) -> None:
        face = hb.Face(file)
        if not face.glyph_count:
            raise ValueError("not OpenType")
        self._font = hb.Font(face)
        self._font.scale = size * _STEPS, size * _STEPS

    def width(self, text: str) -> int:
        return round(float(sum(place.x_advance for _, place in self._glyphs(text))) / _STEPS)

    def draw(self, texts: Iterable[tuple[int, str]], width: int, height: int, base: int) -> Grey:
        """Draw texts in black on white, each from its left edge, on the baseline at row `base`."""
        raster = hb.RasterDraw()
        raster.scale_factor = _STEPS, _STEPS
        raster.extents = hb.RasterExtents(0, base - height, width, height, 0)
        for left, text in texts:
            pen = left * _STEPS
            for glyph, place in self._glyphs(text):
                raster.transform = 1, 0, 0, 1, pen + place.x_offset, place.y_offset
                raster.draw_glyph(self._font, glyph.codepoint)
                pen += place.x_advance
        ink = np.frombuffer(raster.render().buffer, np.uint8).reshape(height, -1)
        return np.invert(ink[::-1, :width])

    def _glyphs(self, text: str) -> Iterable[tuple[hb.GlyphInfo, hb.GlyphPosition]]:
        """The glyphs of a text and their places, from the left."""
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.direction, buffer.script, buffer.language = "rtl", "Arab", "ar"
        hb.shape(self._font, buffer)
        return zip(buffer.glyph_infos, buffer.glyph_positions or (), strict=True)
