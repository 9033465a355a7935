"""Opens a file as a source. Its kind is told from its bytes, never from its name."""

from contextlib import suppress
from pathlib import Path

from mirqam.core.errors import SourceError
from mirqam.core.sources.source import Content, FileSource, unreadable

_HELD_IN_MEMORY = 64 * 2**20  # Bytes.
_PDF_HEADER_WITHIN = 1024  # Bytes.
_DJVU_START = b"AT&TFORM"
_ZIP_STARTS = (b"PK\3\4", b"PK\5\6")
_ARCHIVE_STARTS = (*_ZIP_STARTS, b"Rar!\x1a", b"7z\xbc\xaf")


def open_source(
    path: Path | str, password: str | None = None, in_place: bool = False
) -> FileSource:
    """Open an image, PDF or ZIP. Unless it is very large or `in_place`, it is read into memory."""
    source = open_unchecked(Path(path), password, in_place)
    for pdf in source.pdfs():
        from mirqam.core.sources.pdf_forms import check_form

        check_form(pdf.content, pdf.password)
    return source


def open_unchecked(path: Path, password: str | None = None, in_place: bool = False) -> FileSource:
    """Open a file without looking through its pages for a form that must be refused."""
    try:
        held = not path.is_file() or (not in_place and path.stat().st_size <= _HELD_IN_MEMORY)
        if held:
            with path.open("rb") as file:
                return source_from_bytes(path.name, file.read(_HELD_IN_MEMORY), password)
    except OSError as error:
        raise unreadable(path, error) from error
    return _open(Content(path.name, path.absolute()), password)


def source_from_bytes(name: str, data: bytes, password: str | None = None) -> FileSource:
    """Open an image, PDF or archive from its bytes. Messages and exports call it `name`."""
    return _open(Content(name, data), password)


def _open(content: Content, password: str | None) -> FileSource:
    if not content.read(4).startswith(_ZIP_STARTS):
        return _open_pages(content, password)
    from mirqam.core.sources.archive import ArchiveSource, ExcerptSource

    kind = ExcerptSource if ExcerptSource.is_excerpt(content) else ArchiveSource
    return kind(content, _open_pages)


def _open_pages(content: Content, password: str | None = None) -> FileSource:
    from mirqam.core.sources.images import ImageSource, format_of

    start = content.read(_PDF_HEADER_WITHIN)
    if not start:
        raise SourceError("{name} is empty: copy or scan it again.", name=content.name)
    if start.startswith(_ARCHIVE_STARTS):  # Of another kind, or inside a ZIP.
        raise SourceError(
            "{name} is an archive that Mirqam cannot open: unpack it, and open the folder.",
            name=content.name,
        )
    if start.startswith(_DJVU_START):
        from mirqam.core.sources.djvu import DjvuSource

        return DjvuSource(content)
    if b"%PDF-" in start and not format_of(start):
        from mirqam.core.sources.pdf import PdfSource

        return PdfSource(content, password)
    try:
        return ImageSource(content)
    except SourceError as refusal:
        if format_of(start) != "TIFF":
            raise
        from mirqam.core.sources.rare_tiff import RareTiffSource

        with suppress(SourceError):
            return RareTiffSource(content)
        raise refusal
