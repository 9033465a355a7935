"""EPUB 3: the continuous book, with its contents and a list of its printed pages."""

import uuid
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from html import escape
from itertools import chain
from typing import BinaryIO

from mirqam.core.assembly.flow.blocks import EMPTY, Paragraph
from mirqam.core.export.flow import Block, Figure, title_of, whole_book
from mirqam.core.export.options import NAME, ExportNotes, Options, language_of
from mirqam.core.export.regions import DECLARATION
from mirqam.core.export.typeset.faces import HONORIFIC
from mirqam.core.export.web_page import STYLE, Link, Markup, font_rule, outline
from mirqam.core.page import Role
from mirqam.core.sheet import Details, Sheet

_LONGEST_CHAPTER = 200  # In blocks. Small readers load a whole file at once.
_STYLE = "body { line-height: 1.7 }" + STYLE
_COVER = "cover.jpeg"
_TYPES = {
    "xhtml": "application/xhtml+xml",
    "css": "text/css",
    "png": "image/png",
    "jpeg": "image/jpeg",
    "ttf": "font/ttf",
}
_CONTAINER = (
    f'{DECLARATION}<container version="1.0" '
    'xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles><rootfile '
    'full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/>'
    "</rootfiles></container>\n"
)


class _Chapters(Markup):
    top_heading = 1

    def __init__(self, note_numbers: bool) -> None:
        super().__init__(note_numbers)
        self.texts: dict[str, str] = {}
        self.pictures: dict[str, bytes] = {}
        self.pages: list[Link] = []

    def add(self, blocks: list[Block]) -> None:
        self.file = f"text-{len(self.texts) + 1:04}.xhtml"
        text, known = self.blocks(blocks), len(self.pages)
        for number, mark in enumerate(self.page_marks[known:], start=known + 1):
            self.pages.append(Link(f"{self.file}#page-{number}", mark.number))
        self.texts[self.file] = text

    def address(self, figure: Figure) -> str:
        name = f"picture-{len(self.pictures) + 1}.{figure.kind}"
        self.pictures[name] = figure.data
        return name

    def meaning(self, role: str) -> str:
        return f'epub:type="{role}" {super().meaning(role)}'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    sheets = iter(sheets)
    first = [sheet] if (sheet := next(sheets, None)) else []
    chapters = _Chapters(options.note_numbers)
    for blocks in _parted(whole_book(chain(first, sheets), options, notes) or [EMPTY]):
        chapters.add(blocks)
    details, title = options.details, title_of(first[0], options) if first else NAME
    language = details.language or language_of("".join(chapters.texts.values()))
    texts, others = dict(chapters.texts), {"style.css": _STYLE.encode(), **chapters.pictures}
    if details.cover:
        image = f'<img src="{_COVER}" alt="{escape(title)}" style="max-width: 100%"/>'
        texts = {"cover.xhtml": f'<p style="text-align: center">{image}</p>\n'} | texts
        others[_COVER] = details.cover
    if chapters.has_signs:
        (others["signs.ttf"],) = HONORIFIC.data()
        others["style.css"] += font_rule("signs.ttf").encode()
    pages = {"nav.xhtml": _navigation(chapters, title), **texts}
    files = {name: _document(body, title, language) for name, body in pages.items()} | others
    about = replace(details, title=title, language=language)
    files["package.opf"] = _package(list(files), list(texts), about)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/epub+zip", zipfile.ZIP_STORED)
        archive.writestr("META-INF/container.xml", _CONTAINER)
        for name, data in files.items():
            archive.writestr(f"EPUB/{name}", data)


def _parted(blocks: list[Block]) -> Iterator[list[Block]]:
    """Split the book into chapters, each opening with a top-level heading and its page mark."""

    def has_role(block: Block, *roles: Role) -> bool:
        return isinstance(block, Paragraph) and block.role in roles

    start = lead = 0
    for place, block in enumerate(blocks):
        opens = isinstance(block, Paragraph) and block.role is Role.HEADING and block.level == 1
        if lead > start and (opens or place - start >= _LONGEST_CHAPTER):
            yield blocks[start:lead]
            start = lead
        if not has_role(block, Role.HEADING, Role.PAGE_NUMBER):
            lead = place + 1
    yield blocks[start:]


def _document(body: str, title: str, language: str) -> bytes:
    return (
        f'{DECLARATION}<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml" '
        f'xmlns:epub="http://www.idpf.org/2007/ops" lang="{language}" xml:lang="{language}" '
        f'dir="rtl">\n<head><title>{escape(title)}</title>'
        f'<link rel="stylesheet" href="style.css"/></head>\n<body>\n{body}</body>\n</html>\n'
    ).encode()


def _navigation(chapters: _Chapters, title: str) -> str:
    contents = chapters.headings or [Link(next(iter(chapters.texts)), title)]
    pages = f'<nav epub:type="page-list" hidden="hidden">{outline(chapters.pages)}</nav>\n'
    return f'<nav epub:type="toc">{outline(contents)}</nav>\n{pages * bool(chapters.pages)}'


def _package(files: list[str], chapters: list[str], about: Details) -> bytes:
    title, language = about.title, about.language
    more = f"<dc:creator>{escape(about.author)}</dc:creator>\n" * bool(about.author)
    more += f'<meta name="cover" content="{_COVER}"/>\n' * bool(about.cover)  # For older readers.
    items = "".join(
        f'<item id="{name}" href="{name}" media-type="{_TYPES[name.rpartition(".")[2]]}"'
        + ' properties="nav"' * (name == "nav.xhtml")
        + ' properties="cover-image"' * (name == _COVER)
        + "/>\n"
        for name in files
    )
    spine = "".join(f'<itemref idref="{name}"/>\n' for name in chapters)
    return (
        f'{DECLARATION}<package xmlns="http://www.idpf.org/2007/opf" version="3.0" '
        f'unique-identifier="id" xml:lang="{language}" dir="rtl">\n'
        '<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">\n'
        f'<dc:identifier id="id">{uuid.uuid4().urn}</dc:identifier>\n'
        f"<dc:title>{escape(title)}</dc:title>\n<dc:language>{language}</dc:language>\n{more}"
        f'<meta property="dcterms:modified">{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}</meta>\n'
        f'<meta name="generator" content="{NAME}"/>\n</metadata>\n<manifest>\n{items}</manifest>\n'
        f'<spine page-progression-direction="rtl">\n{spine}</spine>\n</package>\n'
    ).encode()
