"""Writes pages in the formats that other programs read."""

from mirqam.core.export.formats import FORMATS, Format, export, exported, in_the_way, write
from mirqam.core.export.options import Digits, Options

__all__ = ["FORMATS", "Digits", "Format", "Options", "export", "exported", "in_the_way", "write"]
