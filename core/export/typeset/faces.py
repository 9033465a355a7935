"""The fonts that exports are set in, and how wide text is in them."""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from mirqam import resources

_MISSING = 1.2  # Ems, for a character that another font has to supply.
_BOLDER = 1.1  # For a face whose bold is not at hand to measure.


class Face(NamedTuple):
    name: str
    stand_in: str = ""  # For a program that ignores the fonts in a file. It is no wider.
    files: tuple[str, ...] = ()  # Regular, and bold if there is one.

    def data(self) -> list[bytes]:
        return [_data(file) for file in self.files]


TIMES = Face("Times New Roman")  # It has a Naskh on both Windows and macOS.
# A page keeps its look only if its font is the same everywhere, so these go into the file.
NASKH = Face("Amiri", TIMES.name, ("Amiri-Regular",))
SANS = Face(
    "IBM Plex Sans Arabic", "Arial", ("IBMPlexSansArabic-Regular", "IBMPlexSansArabic-Bold")
)
# Neither those nor the fonts of Windows have these signs.
HONORIFIC = Face("Noto Naskh Honorifics", TIMES.name, ("NotoNaskhHonorifics",))
SIGNS = "[\ufd40-\ufd4f\ufdfe\ufdff]"


@lru_cache(maxsize=50_000)
def width_of(word: str, face: Face, bold: bool = False) -> float:
    """A word's width in ems."""
    import uharfbuzz as hb

    if not word:
        return 0
    if face is not HONORIFIC and (signs := "".join(re.findall(SIGNS, word))):
        return width_of(signs, HONORIFIC) + width_of(re.sub(SIGNS, "", word), face, bold)
    font, buffer = _font(face.files[-1 if bold else 0]), hb.Buffer()
    buffer.add_str(word)
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    glyphs = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
    em = font.face.upem
    width = sum(place.x_advance / em if info.codepoint else _MISSING for info, place in glyphs)
    return float(width * (_BOLDER if bold and len(face.files) == 1 else 1))


def _data(file: str) -> bytes:
    return (resources.ROOT / "fonts" / f"{file}.ttf").read_bytes()


@cache
def _font(file: str) -> Any:
    import uharfbuzz as hb

    return hb.Font(hb.Face(_data(file)))
