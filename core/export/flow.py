"""What the formats without coordinates write: the flow of the pages, its pictures and its
paragraph styles.
"""

import io
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from PIL import Image

from mirqam.core.assembly.flow.blocks import EMPTY, ItemList, Paragraph, Picture, Table, Verse
from mirqam.core.assembly.flow.page import FlowOptions, page_blocks
from mirqam.core.detection.warp import straighten
from mirqam.core.errors import Message, MirqamError
from mirqam.core.export.options import ExportNotes, Options, Place, place_of, printable
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.page import Page, Role, ZoneKind
from mirqam.core.sheet import Sheet

FONT = "Times New Roman"  # It has a Naskh on both Windows and macOS.
PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 595.3, 841.9, 56.7  # A4, with margins of 2 cm.
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
LATIN_SMALLER_BY = 2  # Arabic looks smaller than Latin of the same size.
LIST_INDENT, LIST_MARGIN = 24, 20
VERSE_GAP = 0.05  # Of the text's width.
GREY = "666666"
COUNTRIES = {"ar": "SA", "fa": "IR"}

_LOST = "[صورة مفقودة: {}]"
_LONGEST_SIDE = 2400
_TALLEST = 1.3  # In widths of the text, so that a picture fits on its page.


class Style(NamedTuple):
    name: str
    size: int
    before: int = 0
    after: int = 6
    bold: bool = False


HEADINGS = tuple(
    Style(f"Heading {level}", size, before=12, bold=True)
    for level, size in enumerate((18, 16, 14), start=1)
)
STYLES = {
    Role.BODY: Style("Body Text", 14),
    Role.HEADING: HEADINGS[0],
    Role.VERSE: Style("Verse", 14),
    Role.CAPTION: Style("Caption", 12),
    Role.FOOTNOTE: Style("Footnote Text", 11, after=2),
    Role.MARGIN: Style("Margin Note", 11),
    Role.RUNNING_HEAD: Style("Running Head", 11),
    Role.PAGE_NUMBER: Style("Folio", 11),
}
CELL = Style("Table Contents", 12, before=2, after=2)
ITEM = Style("List Paragraph", 14, after=3)
ALL = (*STYLES.values(), *HEADINGS[1:], CELL, ITEM)
PAGE_MARK = Style("Page Marker", 11)  # For characters, so that all can be hidden at once.


def style_of(paragraph: Paragraph) -> Style:
    is_heading = paragraph.role is Role.HEADING
    return HEADINGS[paragraph.level - 1] if is_heading else STYLES[paragraph.role]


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


def paged_blocks(
    sheets: Iterable[Sheet], options: Options, notes: ExportNotes
) -> Iterator[tuple[Block, bool]]:
    """Each block, and whether it starts a new page. In a book none does."""
    pages = (
        [whole_book(sheets, options, notes)]
        if options.book
        else (one_page(s, options, notes) for s in sheets)
    )
    for number, blocks in enumerate(pages):
        for place, block in enumerate(blocks or [EMPTY]):
            yield block, number > 0 and place == 0


def one_page(sheet: Sheet, options: Options, notes: ExportNotes) -> list[Block]:
    figures, blocks = _figures(sheet, notes), page_blocks(sheet.page, choices_of(options))
    return [figures[block.box] if isinstance(block, Picture) else block for block in blocks]


def whole_book(sheets: Iterable[Sheet], options: Options, notes: ExportNotes) -> list[Block]:
    from mirqam.core.assembly.flow.book import as_book

    figures: list[dict[Box, Block]] = []
    places: list[Place] = []

    def pages() -> Iterator[Page]:
        for sheet in sheets:
            figures.append(_figures(sheet, notes))
            places.append(place_of(sheet.scan))
            yield sheet.page

    blocks, left_out, _ = as_book(pages(), choices_of(options))
    for place, texts in zip(places, left_out, strict=True):
        notes.add_left_out(texts, place)
    return [figures[one.page][one.box] if isinstance(one, Picture) else one for one in blocks]


def _figures(sheet: Sheet, notes: ExportNotes) -> dict[Box, Block]:
    """Cut out the page's pictures. The scan is decoded only if there are any."""
    page, whole = sheet.page, Box(0, 0, sheet.page.width, sheet.page.height)
    boxes = [zone.box.clipped(whole) for zone in page.zones if zone.kind is ZoneKind.PICTURE]
    if not boxes:
        return {}
    try:
        pixels = straighten(sheet.scan.image(), page.frame)
    except MirqamError:  # One lost image must not cost the text of a whole book.
        lost = Message("The scan cannot be opened, so its pictures are left out.")
        notes.add(lost, place_of(sheet.scan))
        text = _LOST.format(printable(sheet.scan.file_name))
        return dict.fromkeys(boxes, replace(EMPTY, role=Role.CAPTION, text=text))
    figures: dict[Box, Block] = {}
    for box in filter(lambda box: box.area, boxes):
        width = min(1.0, 1.2 * box.width / page.width, _TALLEST * box.width / box.height)
        data, kind = _encoded(_cut_out(pixels, box, page))
        figures[box] = Figure(data, kind, width, width * box.height / box.width)
    return figures


def _cut_out(pixels: Pixels, box: Box, page: Page) -> Image.Image:
    """The picture, with each ignored zone in it painted white.

    One that holds the whole picture is passed over, as the smaller of two zones wins.
    """
    picture = pixels[box.slices].copy()
    for zone in page.zones:
        shared = zone.box.clipped(box)
        if zone.kind is ZoneKind.IGNORE and shared.area and (shared != box or zone.box == box):
            picture[shared.moved(-box.left, -box.top).slices] = 255
    return Image.fromarray(picture)


def _encoded(image: Image.Image) -> tuple[bytes, str]:
    kind = "png" if image.getcolors(32) else "jpeg"
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    file = io.BytesIO()
    image.save(file, kind, quality=90)
    return file.getvalue(), kind
