"""Writes pages in the formats that other programs read."""

from mirqam.core.export.formats import FORMATS, Format, export, exported, write
from mirqam.core.export.options import Digits, Options

__all__ = ["FORMATS", "Digits", "Format", "Options", "export", "exported", "write"]
