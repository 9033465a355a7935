"""Gathers the pages into one PDF. A whole PDF keeps its bookmarks, links and metadata."""

import io
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from itertools import groupby
from typing import BinaryIO

import pikepdf
from pikepdf import Name

from mirqam.core.errors import SourceError
from mirqam.core.export.metadata import NAME
from mirqam.core.export.notes import ExportNotes
from mirqam.core.export.options import Options
from mirqam.core.export.pdf.font import FONT, Alphabet
from mirqam.core.export.pdf.layer import add_layer
from mirqam.core.export.pdf.old_text import Eraser
from mirqam.core.export.pdf.scans import image_page
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan
from mirqam.core.sources.pdf import PdfSource

_HELD_IN_MEMORY = 8 * 2**20  # Only larger files are kept open, as there may be thousands.


class _Original:
    """A source PDF, altered in memory."""

    def __init__(self, source: PdfSource, stack: ExitStack) -> None:
        content = source.content
        small = content.size <= _HELD_IN_MEMORY
        file = io.BytesIO(content.read()) if small else stack.enter_context(content.open())
        self.pdf = stack.enter_context(pikepdf.open(file, password=source.password or ""))
        self.pages = list(self.pdf.pages)
        self.eraser = Eraser(self.pdf)
        self.used: list[int] = []


class _PdfBook:
    def __init__(self, stack: ExitStack, options: Options) -> None:
        self._stack, self._options = stack, options
        self._new = stack.enter_context(pikepdf.new())
        self._originals: dict[PdfSource, _Original | None] = {}
        self._pages: list[pikepdf.Page] = []
        self._erasers: list[Eraser] = []
        self._alphabet = Alphabet()

    def add(self, sheets: list[Sheet]) -> None:
        scan = _unpacked(sheets[0].scan)
        if original := self._original(scan):
            pdf, page = original.pdf, original.pages[scan.index]
            original.used.append(scan.index)
            original.eraser.erase(page)
        else:
            pdf, page = self._new, image_page(self._new, Sheet(sheets[0].page, scan))
        add_layer(pdf, page, [sheet.page for sheet in sheets], self._alphabet, self._options)
        self._pages.append(page)

    def save(self, file: BinaryIO) -> None:
        for eraser in self._erasers:
            eraser.finish()
        pdf = self._assembled()
        font = self._alphabet.font(pdf)
        for page in pdf.pages:
            page.add_resource(font, Name.Font, FONT)
        pdf.Root.Lang = "ar"
        pdf.docinfo.Producer = NAME
        pdf.save(file, stream_decode_level=pikepdf.StreamDecodeLevel.none)

    def _assembled(self) -> pikepdf.Pdf:
        for original in filter(None, self._originals.values()):
            whole = original.used == list(range(len(original.pages)))
            if whole and len(original.used) == len(self._pages):
                return original.pdf
        self._new.pages.extend(self._pages)
        return self._new

    def _original(self, scan: Scan) -> _Original | None:
        """None for an image, and for a PDF so damaged that it can be drawn but not copied."""
        source = scan.source
        if not isinstance(source, PdfSource):
            return None
        known = self._originals.get(source)
        if source not in self._originals or (known and scan.index in known.used):
            self._originals[source] = None
            with suppress(pikepdf.PdfError):
                opened = _Original(source, self._stack)
                self._erasers.append(opened.eraser)
                self._originals[source] = opened if len(opened.pages) == len(source) else None
        return self._originals[source]


def _unpacked(scan: Scan) -> Scan:
    with suppress(SourceError):  # It is met again, and dealt with, when the image is wanted.
        return scan.unpacked()
    return scan


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    with ExitStack() as stack:
        book = _PdfBook(stack, options)
        for _, of_one_scan in groupby(sheets, lambda sheet: sheet.scan):
            book.add(list(of_one_scan))
        book.save(file)
