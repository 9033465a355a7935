"""hOCR 1.2, as XHTML."""

from collections.abc import Iterable
from itertools import groupby
from typing import BinaryIO
from xml.etree.ElementTree import Element, indent, tostring

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.editing.styles import styles_to_draw
from mirqam.core.export import regions
from mirqam.core.export.options import NAME, ExportNotes, Options, printable
from mirqam.core.export.regions import DECLARATION, bound, bounds, child
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Char, Line, Style, Word, ZoneKind
from mirqam.core.sheet import Sheet

_CAPABILITIES = (
    "ocr_page ocr_carea ocr_table ocr_photo ocr_par ocr_line ocrx_word "
    "ocrp_lang ocrp_dir ocrp_wconf"
)
_OPENING = f"""{DECLARATION}<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="ar" lang="ar">
<head>
<title>{NAME}</title>
<meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
<meta name="ocr-system" content="{NAME}"/>
<meta name="ocr-capabilities" content="{_CAPABILITIES}"/>
<meta name="ocr-langs" content="ar fa"/>
</head>
<body>
"""
_CLASSES = {ZoneKind.TABLE: "ocr_table", ZoneKind.PICTURE: "ocr_photo"}
_CSS = {
    Style.BOLD: ("font-weight", "bold"),
    Style.ITALIC: ("font-style", "italic"),
    Style.UNDERLINE: ("text-decoration", "underline"),
    Style.STRIKE: ("text-decoration", "line-through"),
    Style.RAISED: ("vertical-align", "super"),
    Style.LOWERED: ("vertical-align", "sub"),
}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    file.write(_OPENING.encode())
    for number, sheet in enumerate(sheets, start=1):
        indent(page := _page(sheet, number), " ")
        for word in page.iterfind(".//*[@class='ocrx_word'][span]"):  # Indents would part it.
            word.text = None
            for part in word:
                part.tail = None
        file.write(f"{tostring(page, 'unicode', short_empty_elements=False)}\n".encode())
    file.write(b"</body>\n</html>\n")


def _page(sheet: Sheet, number: int) -> Element:
    frame, name = sheet.page.frame, printable(sheet.scan.file_name).replace('"', '\\"')
    title = f'image "{name}"; {_bbox(Box(0, 0, *frame.source_size))}; ppageno {number - 1}'
    page = Element("div", {"class": "ocr_page", "id": f"page_{number}", "title": title})
    for zone in sheet.page.zones:
        if zone.lines or zone.kind is ZoneKind.PICTURE:
            kind, box = _CLASSES.get(zone.kind, "ocr_carea"), bound(frame, regions.zone_box(zone))
            area = _add(page, "div", kind, _bbox(box))
            for part in filter(lambda part: part.lines, regions.parts(zone)):
                paragraph = _add(area, "p", "ocr_par", _bbox(bound(frame, part.box)))
                paragraph.attrib |= (
                    {"dir": "ltr"} if part.left_to_right else {"dir": "rtl", "lang": part.language}
                )
                for line in part.lines:
                    _add_line(paragraph, line, frame)
    return page


def _add_line(paragraph: Element, line: Line, frame: Frame) -> None:
    words = regions.words(line)
    box, *boxes = bounds(frame, [regions.line_box(line), *(word.box for word in words)])
    element = _add(paragraph, "span", "ocr_line", _bbox(box))
    element.set("dir", "ltr" if is_left_to_right(line.text) else "rtl")
    for word, box in zip(words, boxes, strict=True):
        title = f"{_bbox(box)}; x_wconf {round(100 * regions.confidence(word, line))}"
        _fill(_add(element, "span", "ocrx_word", title), word)


def _fill(element: Element, word: Word) -> None:
    """Give a word its text and style. One with several styles gets a span for each."""
    runs = [(css, list(run)) for css, run in groupby(word.chars, _css)]
    for css, chars in runs:
        part = element if len(runs) == 1 else child(element, "span")
        part.text = "".join(char.text for char in chars)
        if css:
            part.set("style", css)


def _css(char: Char) -> str:
    values = {"color": [char.font.colour]} if char.font.colour else {}
    for name, value in map(_CSS.__getitem__, styles_to_draw(char)):
        values.setdefault(name, []).append(value)
    return "; ".join(f"{name}: {' '.join(own)}" for name, own in values.items())


def _add(parent: Element, tag: str, kind: str, title: str) -> Element:
    element = child(parent, tag, id=f"{parent.get('id')}_{len(parent) + 1}", title=title)
    element.attrib = {"class": kind} | element.attrib
    return element


def _bbox(box: Box) -> str:
    return "bbox {} {} {} {}".format(*box)
