"""Where page images come from."""

from mirqam.core.sources.opening import open_source, source_from_bytes
from mirqam.core.sources.source import Scan, Source

__all__ = ["Scan", "Source", "open_source", "source_from_bytes"]
