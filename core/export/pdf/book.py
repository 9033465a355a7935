"""Gathers the pages into one PDF. A whole PDF keeps its bookmarks, links and metadata."""

import io
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import cached_property
from itertools import groupby
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Dictionary, Name
from pypdfium2 import PdfiumError

from mirqam.core.errors import Message, SourceError
from mirqam.core.export.options import NAME, ExportNotes, Options, Place, place_of
from mirqam.core.export.pdf.font import FONT, Alphabet
from mirqam.core.export.pdf.hidden import Hidden, crops_print_away, hidden_on, remove_text
from mirqam.core.export.pdf.layer import add_layer
from mirqam.core.export.pdf.old_text import CannotErase, Eraser, annotations, drop_keys
from mirqam.core.export.pdf.scans import Redrawable, image_page
from mirqam.core.page import ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan
from mirqam.core.sources.pdf_forms import flatten_fields
from mirqam.core.sources.pdf_pages import keep_pages, pages_cut_from_others, prune_resources
from mirqam.core.sources.source import FileSource

_HELD_IN_MEMORY = 8 * 2**20  # Only larger files are kept open, as there may be thousands.
_FORMS_AND_SIGNATURES = {"/AcroForm", "/NeedsRendering", "/Perms", "/DSS", "/Legal"}
_KEPT_OF_A_PAGE = {
    "/Type",
    "/Parent",
    "/MediaBox",
    "/CropBox",
    "/Rotate",
    "/UserUnit",
    "/Resources",
}
_DAMAGE = pikepdf.PdfError, PdfiumError, TypeError, ValueError, IndexError, RecursionError


class _Original:
    """A source PDF, altered in memory."""

    def __init__(self, source: FileSource, stack: ExitStack, notes: ExportNotes) -> None:
        self._source, self._notes = source, notes
        self.pdf = _opened(source, stack)
        self.pages = list(self.pdf.pages)
        self.taken: dict[int, Redrawable] = {}  # By their indices, in the order of the export.
        self._eraser, self._is_signed = Eraser(self.pdf), _is_signed(self.pdf)

    def take(self, scan: Scan) -> pikepdf.Page:
        """The scan's page, holding nothing that it does not show."""
        page, place = self.pages[scan.index], place_of(scan)
        self._note_lost_security(Place(place.file))
        if not (is_clean := self._clean(scan.index, place)):
            self._empty(page)
        self.taken[scan.index] = Redrawable(self.pdf, page, scan)
        if not is_clean:
            self.taken[scan.index].redraw()
            remark = Message(
                "The page may hold covered or hidden text, so it is copied as a picture of what it "
                "shows, without its links and comments."
            )
            self._notes.add(remark, place)
        return page

    def finish(self, whole: bool) -> None:
        """Remove what the pages that were taken do not need."""
        self._eraser.finish()
        drop_keys(self.pdf.Root, _FORMS_AND_SIGNATURES)
        if whole:
            return
        with ExitStack() as stack:
            halves = pages_cut_from_others(_opened(self._source, stack), self.taken)
        for index in halves:
            self.taken[index].redraw()
        keep_pages(self.pdf, self.taken)

    @cached_property
    def _halves(self) -> set[int]:
        """The pages that are cropped from spreads. What one crops away, its neighbour shows."""
        with ExitStack() as stack:
            pdf, count = _opened(self._source, stack), len(self.pages)
            even, odd = (pages_cut_from_others(pdf, range(first, count, 2)) for first in (0, 1))
        return even | odd

    def _clean(self, index: int, place: Place) -> bool:
        """Take the unseen text off a page. False if some may be left."""
        page = self.pages[index]
        try:
            self._flatten(page, place)
            self._eraser.erase(page)
            prune_resources([page.obj])
            hidden = hidden_on(self.pdf, page)
            if crops_print_away(self.pdf, page) and index not in self._halves:
                return False
        except (CannotErase, *_DAMAGE):
            return False
        if hidden is Hidden.ALL_TEXT:
            remove_text(self.pdf, page)
        return hidden is not Hidden.SOMETHING

    def _empty(self, page: pikepdf.Page) -> None:
        """Leave a page only its shape, and its resources until it is redrawn."""
        for annotation in annotations(page):
            drop_keys(annotation, annotation.keys())  # Something else may still refer to it.
        drop_keys(page.obj, page.obj.keys() - _KEPT_OF_A_PAGE)
        page.obj.Contents = self.pdf.make_stream(b"")

    def _flatten(self, page: pikepdf.Page, place: Place) -> None:
        """Draw the form fields into the page: edited, they would differ from the added text."""
        fields = [one for one in annotations(page) if one.get(Name.Subtype) == Name.Widget]
        if any(_field_entry(one, Name.FT) != Name.Sig for one in fields):
            remark = Message("Form fields show their values, but can no longer be filled in.")
            self._notes.add(remark, place)
        if fields:
            flatten_fields(self.pdf, page)

    def _note_lost_security(self, file: Place) -> None:
        if self._is_signed:
            remark = Message(
                "The digital signature is taken out of this copy, as adding text would break it. "
                "Keep the original as the signed document."
            )
            self._notes.add(remark, file)
        if self._source.password:
            self._notes.add(Message("The original has a password, but this copy has none."), file)


def _opened(source: FileSource, stack: ExitStack) -> pikepdf.Pdf:
    content = source.content
    small = content.size <= _HELD_IN_MEMORY
    file = io.BytesIO(content.read()) if small else stack.enter_context(content.open())
    return stack.enter_context(pikepdf.open(file, password=source.password or ""))


def _is_signed(pdf: pikepdf.Pdf) -> bool:
    """Whether a signature field has a value. It may be in the form's tree or only on a page."""
    fields = [field.obj for field in pdf.acroform.fields]
    fields += [one for page in pdf.pages for one in annotations(page)]
    values = (_field_entry(field, Name.V) for field in fields)
    return any(isinstance(value, Dictionary) and Name.ByteRange in value for value in values)


def _field_entry(field: Any, key: Name) -> Any:
    """An entry of a form field, which its parent may hold for it."""
    parent = field.get(Name.Parent)
    return field.get(key, parent.get(key) if isinstance(parent, Dictionary) else None)


class _PdfBook:
    def __init__(self, stack: ExitStack, options: Options, notes: ExportNotes) -> None:
        self._stack, self._options, self._notes = stack, options, notes
        self._new = stack.enter_context(pikepdf.new())
        self._latest: dict[FileSource, _Original | None] = {}
        self._originals: list[_Original] = []  # A file is opened again for a page that repeats.
        self._pages: list[pikepdf.Page] = []
        self._alphabet = Alphabet()

    def add(self, sheets: list[Sheet]) -> None:
        """Add the pages of one scan: two for a spread."""
        scan, pages = _unpacked(sheets[0].scan), [sheet.page for sheet in sheets]
        if original := self._original(scan):
            pdf, page = original.pdf, original.take(scan)
        else:
            pdf, page = self._new, image_page(self._new, Sheet(pages[0], scan))
        add_layer(pdf, page, pages, self._alphabet, self._options)
        self._pages.append(page)
        if any(zone.kind is ZoneKind.IGNORE for one in pages for zone in one.zones):
            remark = Message("Ignored zones cannot be searched, but the PDF still shows them.")
            self._notes.add(remark, place_of(scan))

    def save(self, file: BinaryIO) -> None:
        pdf = self._assembled()
        font = self._alphabet.font(pdf)
        for page in pdf.pages:
            page.add_resource(font, Name.Font, FONT)
        pdf.Root.Lang = "ar"
        pdf.docinfo.Producer = NAME
        pdf.save(file, stream_decode_level=pikepdf.StreamDecodeLevel.none)

    def _assembled(self) -> pikepdf.Pdf:
        for original in self._originals:
            every = list(range(len(original.pages)))
            if list(original.taken) == every and len(self._pages) == len(every):
                original.finish(whole=True)
                return original.pdf
        for original in self._originals:
            original.finish(whole=False)
        self._new.pages.extend(self._pages)
        self._copy_layers()
        return self._new

    def _copy_layers(self) -> None:
        """Keep the originals' layers that are switched off from showing in the new file."""
        layers, off = list[Any](), list[Any]()
        for pdf in (original.pdf for original in self._originals):
            with suppress(AttributeError, *_DAMAGE):  # Most files have no layers.
                own = self._new.copy_foreign(pdf.make_indirect(pdf.Root.OCProperties))
                layers.extend(own.OCGs)
                on = {layer.objgen for layer in own.D.get(Name.ON, [])}
                unlisted = [layer for layer in own.OCGs if layer.objgen not in on]
                off.extend(unlisted if own.D.get(Name.BaseState) == Name.OFF else own.D.OFF)
        if layers:
            self._new.Root.OCProperties = Dictionary(OCGs=layers, D=Dictionary(OFF=off))

    def _original(self, scan: Scan) -> _Original | None:
        """The scan's open PDF; None for an image, or a PDF that can be drawn but not copied."""
        source = scan.file
        if not source.is_pdf:
            return None
        known = self._latest.get(source)
        if source not in self._latest or (known and scan.index in known.taken):
            self._latest[source] = None
            with suppress(pikepdf.PdfError):
                opened = _Original(source, self._stack, self._notes)
                if len(opened.pages) == len(source):
                    self._latest[source] = opened
                    self._originals.append(opened)
        return self._latest[source]


def _unpacked(scan: Scan) -> Scan:
    with suppress(SourceError):  # The error comes again, and is handled, when the image is read.
        return scan.unpacked()
    return scan


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    with ExitStack() as stack:
        book = _PdfBook(stack, options, notes)
        for _, of_one_scan in groupby(sheets, lambda sheet: sheet.scan):
            book.add(list(of_one_scan))
        book.save(file)
