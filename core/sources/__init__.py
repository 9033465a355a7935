"""Where page images come from."""

from mirqam.core.sources.listing import EXTENSIONS, files_in, natural_key
from mirqam.core.sources.opening import open_source, source_from_bytes
from mirqam.core.sources.ranges import PageRanges
from mirqam.core.sources.source import Scan, Source

__all__ = [
    "EXTENSIONS",
    "PageRanges",
    "Scan",
    "Source",
    "files_in",
    "natural_key",
    "open_source",
    "source_from_bytes",
]
