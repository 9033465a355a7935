"""Reads many files on many cores, and writes what it finds."""

from mirqam.core.batch.outputs import Output
from mirqam.core.batch.reading import Observer, PageNote, Reading, Report
from mirqam.core.batch.run import run_batch

__all__ = ["Observer", "Output", "PageNote", "Reading", "Report", "run_batch"]
