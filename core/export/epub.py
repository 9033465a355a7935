"""EPUB 3: the continuous book, with its contents and a list of its printed pages."""

import uuid
import zipfile
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from html import escape
from itertools import chain
from pathlib import PurePath
from typing import BinaryIO, NamedTuple

from mirqam.core.assembly.flow.blocks import EMPTY, Paragraph
from mirqam.core.export.flow import Block, Figure, whole_book
from mirqam.core.export.options import NAME, ExportNotes, Options, language_of, printable
from mirqam.core.export.regions import DECLARATION
from mirqam.core.export.web_page import STYLE, Markup
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_LONGEST_CHAPTER = 200  # In blocks. Small readers load a whole file at once.
_STYLE = "body { line-height: 1.7 }" + STYLE
_TYPES = {
    "xhtml": "application/xhtml+xml",
    "css": "text/css",
    "png": "image/png",
    "jpeg": "image/jpeg",
}
_CONTAINER = (
    f'{DECLARATION}<container version="1.0" '
    'xmlns="urn:oasis:names:tc:opendocument:xmlns:container"><rootfiles><rootfile '
    'full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/>'
    "</rootfiles></container>\n"
)


class _Link(NamedTuple):
    address: str
    text: str
    level: int = 1


class _Chapters(Markup):
    top_heading = 1

    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[str, str] = {}
        self.pictures: dict[str, bytes] = {}
        self.headings: list[_Link] = []
        self.pages: list[_Link] = []

    @property
    def _file(self) -> str:
        return f"text-{len(self.texts) + 1:04}.xhtml"

    def add(self, blocks: list[Block]) -> None:
        text, known = self.blocks(blocks), len(self.pages)
        for number, mark in enumerate(self.page_marks[known:], start=known + 1):
            self.pages.append(_Link(f"{self._file}#page-{number}", mark.number))
        self.texts[self._file] = text

    def address(self, figure: Figure) -> str:
        name = f"picture-{len(self.pictures) + 1}.{figure.kind}"
        self.pictures[name] = figure.data
        return name

    def name(self, paragraph: Paragraph) -> str:
        if paragraph.role is not Role.HEADING or not paragraph.plain_text:
            return ""
        key = f"heading-{len(self.headings) + 1}"
        self.headings.append(_Link(f"{self._file}#{key}", paragraph.plain_text, paragraph.level))
        return f' id="{key}"'

    def meaning(self, role: str) -> str:
        return f'epub:type="{role}" {super().meaning(role)}'


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    sheets = iter(sheets)
    first = [sheet] if (sheet := next(sheets, None)) else []
    chapters = _Chapters()
    for blocks in _parted(whole_book(chain(first, sheets), options, notes) or [EMPTY]):
        chapters.add(blocks)
    title = printable(PurePath(first[0].scan.source.name).stem if first else "").strip() or NAME
    language = language_of("".join(chapters.texts.values()))
    pages = {"nav.xhtml": _navigation(chapters, title), **chapters.texts}
    files = {name: _document(body, title, language) for name, body in pages.items()}
    files |= {"style.css": _STYLE.encode(), **chapters.pictures}
    files["package.opf"] = _package(list(files), list(chapters.texts), title, language)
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
    contents = chapters.headings or [_Link(next(iter(chapters.texts)), title)]
    pages = f'<nav epub:type="page-list" hidden="hidden">{_outline(chapters.pages)}</nav>\n'
    return f'<nav epub:type="toc">{_outline(contents)}</nav>\n{pages * bool(chapters.pages)}'


def _outline(links: list[_Link]) -> str:
    groups: list[list[_Link]] = []
    for link in links:
        if not groups or link.level <= groups[-1][0].level:
            groups.append([])
        groups[-1].append(link)
    items = (
        f'<li><a href="{link.address}">{escape(link.text)}</a>{_outline(under)}</li>\n'
        for link, *under in groups
    )
    return f"<ol>\n{''.join(items)}</ol>" if links else ""


def _package(files: list[str], chapters: list[str], title: str, language: str) -> bytes:
    items = "".join(
        f'<item id="{name}" href="{name}" media-type="{_TYPES[name.rpartition(".")[2]]}"'
        + ' properties="nav"' * (name == "nav.xhtml")
        + "/>\n"
        for name in files
    )
    spine = "".join(f'<itemref idref="{name}"/>\n' for name in chapters)
    return (
        f'{DECLARATION}<package xmlns="http://www.idpf.org/2007/opf" version="3.0" '
        f'unique-identifier="id" xml:lang="{language}" dir="rtl">\n'
        '<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">\n'
        f'<dc:identifier id="id">{uuid.uuid4().urn}</dc:identifier>\n'
        f"<dc:title>{escape(title)}</dc:title>\n<dc:language>{language}</dc:language>\n"
        f'<meta property="dcterms:modified">{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}</meta>\n'
        f'<meta name="generator" content="{NAME}"/>\n</metadata>\n<manifest>\n{items}</manifest>\n'
        f'<spine page-progression-direction="rtl">\n{spine}</spine>\n</package>\n'
    ).encode()
