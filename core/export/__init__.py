"""Writes pages in the formats that other programs read."""

from mirqam.core.export.formats import FORMATS, Format, export, files_replaced, is_exported, write
from mirqam.core.export.options import Digits, Options
from mirqam.core.sheet import Details

__all__ = [
    "FORMATS",
    "Details",
    "Digits",
    "Format",
    "Options",
    "export",
    "files_replaced",
    "is_exported",
    "write",
]
