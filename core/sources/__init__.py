"""Where page images come from."""

from mirqam.core.sources.choosing import (
    EXTENSIONS,
    PAGE_EXTENSIONS,
    PageRanges,
    files_in,
    folders_under,
    natural_key,
    subfolders_of,
)
from mirqam.core.sources.opening import open_source, source_from_bytes
from mirqam.core.sources.source import PdfGlyph, Scan, Source

__all__ = [
    "EXTENSIONS",
    "PAGE_EXTENSIONS",
    "PageRanges",
    "PdfGlyph",
    "Scan",
    "Source",
    "files_in",
    "folders_under",
    "natural_key",
    "open_source",
    "source_from_bytes",
    "subfolders_of",
]
