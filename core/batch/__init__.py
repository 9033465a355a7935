"""Reads many files on many cores, and writes what it finds."""

from mirqam.core.batch.naming import Output
from mirqam.core.batch.reading import Reading
from mirqam.core.batch.report import Observer, PageNote, Report
from mirqam.core.batch.run import run_batch

__all__ = ["Observer", "Output", "PageNote", "Reading", "Report", "run_batch"]
