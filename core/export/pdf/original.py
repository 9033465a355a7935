"""A source PDF, whose pages are taken as they are, less all that they do not show."""

import io
from contextlib import ExitStack, suppress
from functools import cached_property
from typing import Any

import pikepdf
from pikepdf import Dictionary, Name
from pypdfium2 import PdfiumError

from mirqam.core.errors import Message
from mirqam.core.export.options import ExportNotes, Place, place_of, printable
from mirqam.core.export.pdf.archive import Claim, claim_of, is_plain_page
from mirqam.core.export.pdf.hidden import Hidden, crops_print_away, hidden_on, remove_text
from mirqam.core.export.pdf.navigation import Bookmark, own_bookmarks
from mirqam.core.export.pdf.old_text import CannotErase, Eraser, annotations, drop_keys
from mirqam.core.export.pdf.scans import Redrawable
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
DAMAGE = pikepdf.PdfError, PdfiumError, TypeError, ValueError, IndexError, RecursionError
MALFORMED = *DAMAGE, AttributeError, KeyError


class Original:
    """A source PDF, altered in memory."""

    def __init__(self, source: FileSource, stack: ExitStack, notes: ExportNotes) -> None:
        self._source, self._notes = source, notes
        self.pdf = _opened(source, stack)
        self.pages = list(self.pdf.pages)
        self.taken: dict[int, Redrawable] = {}  # By their indices, in the order of the export.
        self._eraser, self._is_signed = Eraser(self.pdf), _is_signed(self.pdf)
        self.place = Place(printable(source.name))
        self.is_plain = True  # Whether PDF/A allows all the pages that were taken.
        self.claim: Claim | None = None
        with suppress(*MALFORMED):
            self.claim = claim_of(self.pdf)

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

    def check_plain(self, page: pikepdf.Page) -> None:
        """Note whether PDF/A allows a page. Call it before text is laid on the page."""
        was_plain, self.is_plain = self.is_plain, False
        with suppress(*MALFORMED):
            self.is_plain = was_plain and is_plain_page(page)

    def bookmarks(self) -> dict[int, list[Bookmark]]:
        """Those of the pages that were taken, by their indices."""
        with suppress(*MALFORMED):
            return own_bookmarks(self.pdf, self.taken)
        return {}

    def labels(self) -> dict[int, str]:
        """The labels of the pages that were taken, unless they only count from 1."""
        with suppress(*MALFORMED):
            labels = {index: self.pages[index].label for index in self.taken}
            if any(label != str(index + 1) for index, label in labels.items()):
                return labels
        return {}

    def entry(self, key: str, in_xmp: str) -> str:
        """Its title or its author."""
        with suppress(*MALFORMED):
            own = self.pdf.trailer.get(Name.Info, Dictionary()).get(key)
            value = str(own or "") or self.pdf.open_metadata().get(in_xmp) or ""
            return printable(value if isinstance(value, str) else "; ".join(value))
        return ""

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
        except (CannotErase, *DAMAGE):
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
