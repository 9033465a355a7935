"""A font with no ink. Vowel marks and controls have no width in it, and all else is one em wide."""

import struct
import unicodedata

import pikepdf
from pikepdf import Dictionary, Name

FONT = Name("/MirqamText")  # Among a page's resources.
ASCENT, DESCENT = 750, -250
_EM = 1000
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
        """For the characters encoded so far."""
        program, name = _true_type(), Name("/MirqamBlank")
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


def _true_type() -> bytes:
    """Its glyph is two lone points, which give viewers a box to select and nothing to draw."""
    box = 0, DESCENT, _EM, ASCENT
    glyph = struct.pack(">5h3H2B4h", 2, *box, 0, 1, 0, 1, 1, 0, _EM, DESCENT, ASCENT - DESCENT)
    glyph += b"\0\0"
    one = 0x10000
    tables = {
        b"cmap": struct.pack(">4HI5H", 0, 1, 1, 0, 12, 6, 10, 0, 0, 0),
        b"glyf": glyph,
        b"head": struct.pack(">4I2H16x4h5h", one, one, 0, 0x5F0F3CF5, 3, _EM, *box, 0, 3, 2, 0, 0),
        b"hhea": struct.pack(">I3hH6h10xH", one, ASCENT, DESCENT, 0, _EM, 0, 0, _EM, 1, 0, 0, 2),
        b"hmtx": struct.pack(">4H", _EM, 0, _EM, 0),
        b"loca": struct.pack(">3H", 0, 0, len(glyph) // 2),
        b"maxp": struct.pack(">I6H16x", one, 2, 2, 2, 0, 0, 1),
        b"name": struct.pack(">3H", 0, 0, 6),
        b"post": struct.pack(">I28x", 3 * one),
    }
    directory, body = struct.pack(">I4H", one, len(tables), 128, 3, 16 * len(tables) - 128), b""
    for tag, table in tables.items():
        padded = table + bytes(-len(table) % 4)
        checksum = sum(struct.unpack(f">{len(padded) // 4}I", padded)) % 2**32
        offset = 12 + 16 * len(tables) + len(body)
        directory += struct.pack(">4s3I", tag, checksum, offset, len(table))
        body += padded
    return directory + body
