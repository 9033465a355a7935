"""Arabic fonts that come with the program, so that text looks right on any machine."""

from functools import cache
from importlib.resources import files

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QFont, QFontDatabase


def text_font(points: float) -> QFont:
    """A book face with full vowel marks, for the text itself."""
    font = QFont(_family("fontpkg_amiri", "Amiri-Regular"))
    font.setPointSizeF(points)
    return font


def interface_family() -> str:
    """Its lines are low enough for a long menu to fit a small screen."""
    _family("fontpkg_ibm_plex_sans_arabic", "IBMPlexSansArabic-Bold.")
    return _family("fontpkg_ibm_plex_sans_arabic", "IBMPlexSansArabic-Regular.")


@cache
def _family(package: str, stem: str) -> str:
    file = next(file for file in (files(package) / "files").iterdir() if file.name.startswith(stem))
    key = QFontDatabase.addApplicationFontFromData(QByteArray(file.read_bytes()))
    return next(iter(QFontDatabase.applicationFontFamilies(key)), "")
