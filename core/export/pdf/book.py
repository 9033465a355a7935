"""Gathers the pages into one PDF. A whole PDF keeps its links, attachments and metadata."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, BinaryIO

import pikepdf
from pikepdf import Dictionary, Name

from mirqam.core.assembly.flow.blocks import Paragraph
from mirqam.core.assembly.flow.book import Book, as_book
from mirqam.core.assembly.flow.page import FlowOptions
from mirqam.core.errors import Message, SourceError
from mirqam.core.export.options import ExportNotes, Options, language_of, place_of
from mirqam.core.export.pdf import archive, navigation
from mirqam.core.export.pdf.archive import Claim
from mirqam.core.export.pdf.font import FONT, Alphabet
from mirqam.core.export.pdf.layer import add_layer
from mirqam.core.export.pdf.navigation import Bookmark
from mirqam.core.export.pdf.old_text import annotations
from mirqam.core.export.pdf.original import MALFORMED, Original
from mirqam.core.export.pdf.scans import cover_page, image_page, is_photographed, photographed_page
from mirqam.core.geometry import Box
from mirqam.core.page import Page, Role, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from mirqam.core.sources.source import FileSource


@dataclass
class _Leaf:
    """A page of the new PDF."""

    page: pikepdf.Page
    original: Original | None = None
    index: int = 0  # In its original.
    count: int = 0  # Of the printed pages on it.
    headings: list[tuple[Box, float]] = field(default_factory=list)  # Each line's box and height.


class _PdfBook:
    def __init__(self, stack: ExitStack, options: Options, notes: ExportNotes) -> None:
        self._stack, self._options, self._notes = stack, options, notes
        self._new = stack.enter_context(pikepdf.new())
        self._latest: dict[FileSource, Original | None] = {}
        self._originals: list[Original] = []  # A file is opened again for a page that repeats.
        self._leaves: list[_Leaf] = []
        self._alphabet = Alphabet()
        self._languages = Counter[str]()

    def added(self, sheets: Iterable[Sheet]) -> Iterator[Page]:
        """Add the sheets, and yield the page of each."""
        for scan, of_one_scan in groupby(sheets, lambda sheet: sheet.scan):
            pages = [sheet.page for sheet in of_one_scan]
            self._add(_unpacked(scan), pages)
            yield from pages

    def _add(self, scan: Scan, pages: list[Page]) -> None:
        """Add the pages of one scan: two for a spread."""
        small, place = self._options.small, place_of(scan)
        is_photo = self._options.straighten and any(is_photographed(scan, one) for one in pages)
        if original := self._original(scan):
            page, drawing = original.take(scan), original.taken[scan.index]
            flat = drawing.flatten(pages[0], small) if is_photo and len(pages) == 1 else None
            if not (is_photo := bool(flat)) and small:
                drawing.shrink(pages)
            original.check_plain(page)
            self._lay_text(_Leaf(page, original, scan.index), [flat] if flat else pages)
        elif is_photo:
            for page, flat in (photographed_page(self._new, scan, one, small) for one in pages):
                self._lay_text(_Leaf(page), [flat])
        else:
            self._lay_text(_Leaf(image_page(self._new, scan, pages, small)), pages)
        if is_photo:
            remark = Message("The photograph is flattened, and cropped to its sheet of paper.")
            self._notes.add(remark, place)
        if any(zone.kind is ZoneKind.IGNORE for one in pages for zone in one.zones):
            remark = Message("Ignored zones cannot be searched, but the PDF still shows them.")
            self._notes.add(remark, place)

    def _lay_text(self, leaf: _Leaf, pages: list[Page]) -> None:
        pdf = leaf.original.pdf if leaf.original else self._new
        tops = add_layer(pdf, leaf.page, pages, self._alphabet, self._options)
        lines = ((zone, line) for page in pages for zone in page.zones for line in zone.lines)
        for (zone, line), top in zip(lines, tops, strict=True):
            leaf.headings += [(line.box, top)] * (zone.role is Role.HEADING)
        leaf.count = len(pages)
        self._leaves.append(leaf)
        self._languages.update(language_of(page.text) for page in pages if page.zones)

    def save(self, file: BinaryIO, book: Book) -> None:
        details, whole = self._options.details, self._whole()
        # All this is read before the originals lose what belongs to their other pages.
        bookmarks, labels = self._bookmarks(book, whole), self._labels(book)
        title, author = self._entry("/Title", "dc:title"), self._entry("/Author", "dc:creator")
        keeps_labels = whole and whole.labels() and not details.cover
        pdf = self._assembled(whole)
        claim = self._claim(pdf, whole)
        font = self._alphabet.font(pdf)
        for page in pdf.pages:
            page.add_resource(font, Name.Font, FONT)
        if any(bookmarks):
            navigation.set_bookmarks(pdf, bookmarks)
        if details.cover:
            pdf.pages.insert(0, cover_page(pdf, source_from_bytes("cover", details.cover).image(0)))
        if not keeps_labels:
            navigation.set_labels(pdf, labels, bool(details.cover))
        language = max(self._languages, key=self._languages.__getitem__, default="ar")
        pdf.Root.Lang = details.language or language
        if claim:
            archive.conform(pdf, claim)
        if whole:
            title = author = ""  # It has them already.
        archive.describe(pdf, details.title or title, details.author or author, claim)
        version = {"1": "1.4", "4": "2.0"}.get(claim.part, "1.7") if claim else "1.5"
        pdf.save(file, min_version=version, stream_decode_level=pikepdf.StreamDecodeLevel.none)

    def _whole(self) -> Original | None:
        """The PDF whose pages these are, if they are all there and in their order."""
        for original in self._originals:
            every = list(range(len(original.pages)))
            if list(original.taken) == every and len(self._leaves) == len(every):
                return original
        return None

    def _assembled(self, whole: Original | None) -> pikepdf.Pdf:
        for original in self._originals:
            original.finish(whole=original is whole)
        if whole:
            return whole.pdf
        self._new.pages.extend([leaf.page for leaf in self._leaves])
        self._copy_layers()
        return self._new

    def _bookmarks(self, book: Book, whole: Original | None) -> list[list[Bookmark]]:
        """The bookmarks to give each page. A whole PDF that has some keeps them as they are."""
        if whole and isinstance(outlines := whole.pdf.Root.get(Name.Outlines), Dictionary):
            if Name.First in outlines:
                return []
            del whole.pdf.Root.Outlines
        found: list[list[Bookmark]] = [[] for _ in self._leaves]
        lines = [(n, *line) for n, leaf in enumerate(self._leaves) for line in leaf.headings]
        start = 0
        for block in book.blocks:
            if isinstance(block, Paragraph) and block.role is Role.HEADING and block.imprint:
                places = (n for n in range(start, len(lines)) if lines[n][1] == block.imprint.box)
                if (place := next(places, None)) is not None:
                    (index, _, top), start = lines[place], place + 1
                    found[index].append(navigation.heading_mark(block.level, block.plain_text, top))
        own = {original: original.bookmarks() for original in self._originals}
        return [
            own[leaf.original].get(leaf.index, [])
            if leaf.original and own[leaf.original]
            else marks
            for leaf, marks in zip(self._leaves, found, strict=True)
        ]

    def _labels(self, book: Book) -> list[str]:
        own, numbers = {one: one.labels() for one in self._originals}, iter(book.numbers)
        labels = []
        for leaf in self._leaves:
            printed = navigation.printed_label([next(numbers) for _ in range(leaf.count)])
            labels.append(own[leaf.original].get(leaf.index, printed) if leaf.original else printed)
        return labels

    def _entry(self, key: str, in_xmp: str) -> str:
        """The title or the author that most of the pages had."""
        counts = Counter[str]()
        for original in self._originals:
            counts[original.entry(key, in_xmp)] += len(original.taken)
        most = [text for text, count in counts.items() if text and 2 * count >= len(self._leaves)]
        return most[0] if len(most) == 1 else ""

    def _claim(self, pdf: pikepdf.Pdf, whole: Original | None) -> Claim | None:
        """The PDF/A that all the pages were, or else PDF/A-2 if they all allow it."""
        claims = {leaf.original and leaf.original.claim for leaf in self._leaves}
        if len(claims) == 1 and (claim := claims.pop()):
            # The first part allows coloured annotations only in a file that is meant for screens.
            if not (self._options.mark_suspects and claim.part == "1" and claim.colours != 3):
                if not whole and Name.OutputIntents in (first := self._originals[0].pdf).Root:
                    intents = first.make_indirect(first.Root.OutputIntents)
                    pdf.Root.OutputIntents = pdf.copy_foreign(intents)
                return claim
        elif all(map(_fits_second_part, self._originals)):
            with suppress(*MALFORMED):
                if archive.has_fit_sizes(pdf) and (not whole or archive.is_plain_file(pdf)):
                    return Claim()
        for original in filter(lambda original: original.claim, self._originals):
            remark = Message("The original is PDF/A, but this copy cannot be.")
            self._notes.add(remark, original.place)
        return None

    def _copy_layers(self) -> None:
        """Keep the originals' layers that are switched off from showing in the new file."""
        layers, off = list[Any](), list[Any]()
        for pdf in (original.pdf for original in self._originals):
            with suppress(*MALFORMED):  # Most files have no layers.
                own = self._new.copy_foreign(pdf.make_indirect(pdf.Root.OCProperties))
                layers.extend(own.OCGs)
                on = {layer.objgen for layer in own.D.get(Name.ON, [])}
                unlisted = [layer for layer in own.OCGs if layer.objgen not in on]
                off.extend(unlisted if own.D.get(Name.BaseState) == Name.OFF else own.D.OFF)
        if layers:
            self._new.Root.OCProperties = Dictionary(
                OCGs=layers, D=Dictionary(Name="Layers", OFF=off)
            )

    def _original(self, scan: Scan) -> Original | None:
        """The scan's open PDF; None for an image, or a PDF that can be drawn but not copied."""
        source = scan.file
        if not source.is_pdf:
            return None
        known = self._latest.get(source)
        if source not in self._latest or (known and scan.index in known.taken):
            self._latest[source] = None
            with suppress(pikepdf.PdfError):
                opened = Original(source, self._stack, self._notes)
                if len(opened.pages) == len(source):
                    self._latest[source] = opened
                    self._originals.append(opened)
        return self._latest[source]


def _fits_second_part(original: Original) -> bool:
    claim, pages = original.claim, (original.pages[index] for index in original.taken)
    if original.is_plain or not claim or claim.colours not in (0, 3):
        return original.is_plain
    kinds = {str(one.get(Name.Subtype)) for page in pages for one in annotations(page)}
    return claim.part == "2" or (claim.part in "13" and kinds <= {"/Link"})


def _unpacked(scan: Scan) -> Scan:
    with suppress(SourceError):  # The error comes again, and is handled, when the image is read.
        return scan.unpacked()
    return scan


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    with ExitStack() as stack:
        book = _PdfBook(stack, options, notes)
        book.save(file, as_book(book.added(sheets), FlowOptions()))
