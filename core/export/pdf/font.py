"""A font with no ink. Vowel marks and controls have no width in it, and all else is one em wide."""

import unicodedata

import pikepdf
from pikepdf import Dictionary, Name

from mirqam import resources

FONT = Name("/MirqamText")  # Among a page's resources.
ASCENT, DESCENT = 750, -250
_EM = 1000
# Its glyph 1 is two lone points, which give viewers a box to select and nothing to draw.
_PROGRAM = resources.ROOT / "pdf" / "MirqamBlank.ttf"
_CONTROLS = "\u061c\u200c\u200d\u200e\u200f"


def ems(text: str) -> int:
    return sum(unicodedata.category(char) != "Mn" and char not in _CONTROLS for char in text)


class Alphabet:
    """Gives each character a code of its own, so that codes and Unicode match one to one."""

    def __init__(self) -> None:
        self._codes: dict[str, int] = {}

    def encode(self, text: str) -> str:
        codes = (self._codes.setdefault(char, len(self._codes) + 1) for char in text)
        return f"<{''.join(f'{code:04x}' for code in codes)}>"

    def font(self, pdf: pikepdf.Pdf) -> pikepdf.Object:
        """Make the PDF font for the characters encoded so far."""
        program, name = _PROGRAM.read_bytes(), Name("/MirqamBlank")
        descriptor = Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=5,
            FontBBox=[0, DESCENT, _EM, ASCENT],
            ItalicAngle=0,
            Ascent=ASCENT,
            Descent=DESCENT,
            CapHeight=ASCENT,
            StemV=80,
            FontFile2=pdf.make_stream(program, Length1=len(program)),
        )
        glyphs = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
            FontDescriptor=pdf.make_indirect(descriptor),
            DW=_EM,
            W=[1, [_EM * ems(char) for char in self._codes]],
            CIDToGIDMap=pdf.make_stream(b"\0\1" * (len(self._codes) + 1)),
        )
        meanings = {f"{code:04x}": char for char, code in self._codes.items()}
        font = Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(glyphs)],
            ToUnicode=pdf.make_stream(to_unicode(meanings, digits=4)),
        )
        return pdf.make_indirect(font)


def to_unicode(meanings: dict[str, str], digits: int) -> bytes:
    """A CMap from codes, each written with so many hexadecimal digits, to characters."""
    pairs = [f"<{code}> <{char.encode('utf-16-be').hex()}>" for code, char in meanings.items()]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        f"1 begincodespacerange <{'0' * digits}> <{'f' * digits}> endcodespacerange",
    ]
    for start in range(0, len(pairs), 100):  # The most that a section may hold.
        section = pairs[start : start + 100]
        lines += [f"{len(section)} beginbfchar", *section, "endbfchar"]
    lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
    return "\n".join(lines).encode()
