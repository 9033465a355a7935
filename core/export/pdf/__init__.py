"""Searchable PDF: the scan as it came, under words that cannot be seen."""

from mirqam.core.export.pdf.book import write

__all__ = ["write"]
