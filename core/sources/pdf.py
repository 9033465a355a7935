"""Opens PDF files, with or without a password."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from mirqam.core import limits
from mirqam.core.errors import PasswordNeeded, SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources.pdf_drawing import draw, image_size
from mirqam.core.sources.pdf_text import glyphs_of
from mirqam.core.sources.source import Content, FileSource, PdfGlyph, damaged

# pdfium may not be entered by two threads, even for different files.
PDFIUM_LOCK = threading.RLock()


class PdfSource(FileSource):
    """A PDF's pages. It is opened anew for each, as pdfium keeps all that it has ever parsed."""

    is_pdf = True

    def __init__(self, content: Content, password: str | None = None) -> None:
        super().__init__(content)
        try:
            self._count = self._count_pages()
        except PasswordNeeded:
            if not password:
                raise
            self.password = password
            self._count = self._count_pages()
        limits.check_count(self.name, self._count)

    def __len__(self) -> int:
        return self._count

    def image(self, index: int) -> Pixels:
        name = self.content.page_name(range(self._count)[index], self._count)
        try:
            with self._opened() as document, closing(document[index]) as page:
                size = image_size(page, name)
                with self._with_fields(document, page, index) as filled:
                    return draw(filled, size)
        except pdfium.PdfiumError as error:
            raise damaged(name) from error

    def dpi(self, index: int) -> float | None:
        with (
            self._opened() as document,
            suppress(pdfium.PdfiumError),
            closing(document[index]) as page,
        ):
            return float(72 * image_size(page, self.name)[0] / page.get_width())
        return None

    def glyphs(self, index: int, size: tuple[int, int]) -> list[PdfGlyph]:
        """The page's text layer. One that cannot be loaded is empty: the image is still read."""
        with (
            self._opened() as document,
            suppress(pdfium.PdfiumError),
            closing(document[index]) as page,
            self._with_fields(document, page, index) as filled,
        ):
            return glyphs_of(filled, size)
        return []

    def data(self) -> bytes:
        if self.password is None:
            return self.content.read()
        import pikepdf

        unlocked = io.BytesIO()
        try:
            with self.content.open() as file, pikepdf.open(file, password=self.password) as pdf:
                pdf.save(unlocked, compress_streams=False)
        except pikepdf.PdfError as error:
            raise damaged(self.name) from error
        return unlocked.getvalue()

    def producer(self) -> str:
        with self._opened() as document:
            return str(document.get_metadata_value("Producer"))

    def _count_pages(self) -> int:
        with self._opened() as document:
            return len(document)

    @contextmanager
    def _with_fields(self, document: Any, page: Any, index: int) -> Iterator[Any]:
        """The page itself, or a copy with its form fields flattened if it has any."""
        if not _has_fields(page):
            yield page
            return
        from mirqam.core.sources.pdf_forms import page_with_fields

        try:
            data = page_with_fields(self.content, self.password, index, self._count)
        except SourceError:  # pdfium forgives faults that qpdf does not, and saves a sound file.
            for other in reversed(range(self._count)):
                if other != index:
                    document.del_page(other)
            document.save(sound := io.BytesIO())
            data = page_with_fields(Content(self.name, sound.getvalue()), self.password, 0, 1)
        with closing(pdfium.PdfDocument(data)) as copy, closing(copy[0]) as filled:
            yield filled

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        with PDFIUM_LOCK, self.content.open() as file:
            place = self.content.place
            try:
                document = pdfium.PdfDocument(
                    place if isinstance(place, bytes) else file, self.password
                )
            except pdfium.PdfiumError as error:
                raise self._refusal(error.err_code) from error
            with closing(document):
                yield document

    def _refusal(self, code: int | None) -> SourceError:
        if code == raw.FPDF_ERR_PASSWORD and self.password:
            return PasswordNeeded("The password for {name} is wrong: try it again.", name=self.name)
        if code == raw.FPDF_ERR_PASSWORD:
            return PasswordNeeded("{name} is protected: give its password.", name=self.name)
        if code == raw.FPDF_ERR_SECURITY:
            return SourceError(
                "{name} is locked by a certificate or a rights service: ask for a copy that is "
                "not.",
                name=self.name,
            )
        if code == raw.FPDF_ERR_SUCCESS:
            return SourceError("{name} has no pages: copy or scan it again.", name=self.name)
        return damaged(self.name)


def _has_fields(page: Any) -> bool:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        if kind == raw.FPDF_ANNOT_WIDGET:
            return True
    return False
