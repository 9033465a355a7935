"""Arabic fonts that come with the program, so that text looks right on any machine."""

from functools import cache

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QFont, QFontDatabase

from mirqam import resources


def text_font(points: float) -> QFont:
    """A book face with full vowel marks, for the text itself."""
    font = QFont([_family("Amiri-Regular"), symbol_family(), interface_family()])
    font.setPointSizeF(points)
    return font


def interface_family() -> str:
    """Its lines are low enough for a long menu to fit a small screen."""
    _family("IBMPlexSansArabic-Bold")
    return _family("IBMPlexSansArabic-Regular")


def symbol_family() -> str:
    """The bullets, boxes and ticks that the others lack."""
    return _family("NotoSansSymbols2-Subset")


@cache
def _family(stem: str) -> str:
    file = resources.ROOT / "fonts" / f"{stem}.ttf"
    key = QFontDatabase.addApplicationFontFromData(QByteArray(file.read_bytes()))
    return next(iter(QFontDatabase.applicationFontFamilies(key)), "")
