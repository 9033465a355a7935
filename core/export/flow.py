"""What the formats without coordinates write: the flow of the pages, and its pictures."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
from PIL import Image

from mirqam.core.assembly.flow.blocks import (
    EMPTY,
    ItemList,
    Paragraph,
    Picture,
    Table,
    Verse,
    single_spaced,
)
from mirqam.core.assembly.flow.page import FlowOptions, page_blocks
from mirqam.core.detection.warp import straighten
from mirqam.core.errors import Message, MirqamError
from mirqam.core.export.options import (
    NAME,
    ExportNotes,
    Options,
    Place,
    language_of,
    place_of,
    printable,
)
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.page import Page, Role, ZoneKind
from mirqam.core.sheet import Sheet

COUNTRIES = {"ar": "SA", "fa": "IR"}

_CONTENTS = {"ar": "المحتويات", "fa": "فهرست مطالب"}
_FEWEST_ENTRIES = 3
_DIVISION = re.compile(r"[\W\d]|(ال)?(باب|فصل|قسم|مبحث|مطلب|مقدم|تمهيد|فهرس|محتويات)|بسم ")
_LOST = "[صورة مفقودة: {}]"
_LONGEST_SIDE = 2400
_TALLEST = 1.3  # In widths of the text, so that a picture fits on its page.


class Figure(NamedTuple):
    data: bytes
    kind: str  # "png" or "jpeg".
    width: float  # Both in widths of the text.
    height: float


Block = Paragraph | ItemList | Verse | Table | Figure


def choices_of(options: Options, reflow_by_default: bool = True) -> FlowOptions:
    reflow = reflow_by_default if options.reflow is None else options.reflow
    below = options.threshold if options.mark_suspects else None
    return FlowOptions(reflow, below, page_marks=options.running_heads)


def one_page(sheet: Sheet, options: Options, notes: ExportNotes) -> list[Block]:
    figures, blocks = _pictures(sheet, notes), page_blocks(sheet.page, choices_of(options))
    return [figures[block.box] if isinstance(block, Picture) else block for block in blocks]


def whole_book(sheets: Iterable[Sheet], options: Options, notes: ExportNotes) -> list[Block]:
    from mirqam.core.assembly.flow.book import as_book

    figures: list[dict[Box, Figure | Paragraph]] = []
    places: list[Place] = []

    def pages() -> Iterator[Page]:
        for sheet in sheets:
            figures.append(_pictures(sheet, notes))
            places.append(place_of(sheet.scan))
            yield sheet.page

    blocks, left_out, _ = as_book(pages(), choices_of(options))
    for place, texts in zip(places, left_out, strict=True):
        notes.add_left_out(texts, place)
    return [figures[one.page][one.box] if isinstance(one, Picture) else one for one in blocks]


def is_listed(paragraph: Paragraph) -> bool:
    """Whether it is a heading with words for a table of contents."""
    return paragraph.role is Role.HEADING and bool(paragraph.plain_text)


def contents_title(blocks: Sequence[Block], options: Options) -> str:
    """The title of the book's table of contents, or nothing if it is to have none."""
    texts = [block for block in blocks if isinstance(block, Paragraph)]
    if not options.contents or sum(map(is_listed, texts)) < _FEWEST_ENTRIES:
        return ""
    return _CONTENTS[options.details.language or language_of("".join(one.text for one in texts))]


def title_of(first: Sheet, options: Options) -> str:
    """The title that is set, or else the first page's largest heading, or else the file's name.

    A heading such as "Chapter One" is no title.
    """
    zones = (zone for zone in first.page.zones if zone.role is Role.HEADING and zone.lines)
    top = max(zones, key=lambda zone: zone.lines[0].box.height, default=None)
    text = single_spaced(" ".join(line.text for line in top.lines)) if top else ""
    stem = printable(PurePath(first.scan.source.name).stem).strip()
    return options.details.title or text * (not _DIVISION.match(text)) or stem or NAME


def page_image(sheet: Sheet) -> Pixels | None:
    """The straightened page. One lost image must not cost the text of a whole book."""
    try:
        return straighten(sheet.scan.image(), sheet.page.frame)
    except MirqamError:
        return None


def _pictures(sheet: Sheet, notes: ExportNotes) -> dict[Box, Figure | Paragraph]:
    has_any = any(zone.kind is ZoneKind.PICTURE for zone in sheet.page.zones)
    return figures_of(sheet, notes, page_image(sheet)) if has_any else {}


def figures_of(
    sheet: Sheet, notes: ExportNotes, pixels: Pixels | None, under_text: bool = False
) -> dict[Box, Figure | Paragraph]:
    """Cut the pictures out of the page's image. `under_text` says that text is set over them."""
    page, whole = sheet.page, Box(0, 0, sheet.page.width, sheet.page.height)
    boxes = [zone.box.clipped(whole) for zone in page.zones if zone.kind is ZoneKind.PICTURE]
    if not boxes:
        return {}
    if pixels is None:
        lost = Message("The scan cannot be opened, so its pictures are left out.")
        notes.add(lost, place_of(sheet.scan))
        text = _LOST.format(printable(sheet.scan.file_name))
        return dict.fromkeys(boxes, replace(EMPTY, role=Role.CAPTION, text=text))
    figures: dict[Box, Figure | Paragraph] = {}
    for box in filter(lambda box: box.area, boxes):
        width = min(1.0, 1.2 * box.width / page.width, _TALLEST * box.width / box.height)
        data, kind = _encoded(_cut_out(pixels, box, page, under_text))
        figures[box] = Figure(data, kind, width, width * box.height / box.width)
    return figures


def _cut_out(pixels: Pixels, box: Box, page: Page, under_text: bool) -> Image.Image:
    """The picture, with each ignored zone in it painted white.

    One that holds the whole picture is passed over, as the smaller of two zones wins.
    """
    picture = pixels[box.slices].copy()
    for zone in page.zones:
        shared = zone.box.clipped(box)
        if zone.kind is ZoneKind.IGNORE and shared.area and (shared != box or zone.box == box):
            picture[shared.moved(-box.left, -box.top).slices] = 255
    for line in page.lines if under_text else ():
        if (shared := line.box.grown(2).clipped(box)).area:
            _erase_print(picture[shared.moved(-box.left, -box.top).slices])
    return Image.fromarray(picture)


def _erase_print(patch: Pixels) -> None:
    """Paint out a line that would show twice. The colours of a stamp or a signature stay."""
    pixels = np.atleast_3d(patch).astype(int)
    ground = np.median(pixels, axis=(0, 1))
    is_grey = np.ptp(pixels, axis=2) < 40
    np.atleast_3d(patch)[is_grey | (np.abs(pixels - ground).max(axis=2) < 40)] = ground


def _encoded(image: Image.Image) -> tuple[bytes, str]:
    kind = "png" if image.getcolors(32) else "jpeg"
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    file = io.BytesIO()
    image.save(file, kind, quality=90)
    return file.getvalue(), kind
