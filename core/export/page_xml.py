"""PAGE XML, in its 2019 schema. A file holds one page."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import BinaryIO
from xml.etree.ElementTree import Element

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.assembly.flow.blocks import single_spaced
from mirqam.core.errors import ExportError
from mirqam.core.export import regions
from mirqam.core.export.options import (
    NAME,
    ExportNotes,
    Options,
    language_of,
    printable,
    with_powers,
)
from mirqam.core.export.regions import DECLARATION, Part, child, listed, serialised
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Font, Line, Role, Style, Zone, ZoneKind
from mirqam.core.sheet import Sheet

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
_ROOT = {
    "xmlns": _NAMESPACE,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} {_NAMESPACE}/pagecontent.xsd",
}
_TYPES = {
    Role.HEADING: "heading",
    Role.CAPTION: "caption",
    Role.FOOTNOTE: "footnote",
    Role.MARGIN: "marginalia",
    Role.RUNNING_HEAD: "header",
    Role.PAGE_NUMBER: "page-number",
}
_STYLES = {
    Style.BOLD: "bold",
    Style.ITALIC: "italic",
    Style.UNDERLINE: "underlined",
    Style.STRIKE: "strikethrough",
    Style.RAISED: "superscript",
    Style.LOWERED: "subscript",
}


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    for number, sheet in enumerate(sheets):
        if number:
            raise ExportError("PAGE XML holds one page to a file: write it to a folder.")
        file.write(DECLARATION.encode() + serialised(_root(sheet)))


def _root(sheet: Sheet) -> Element:
    root, frame = Element("PcGts", _ROOT), sheet.page.frame
    about = child(root, "Metadata")
    child(about, "Creator", NAME)
    for tag in ("Created", "LastChange"):
        child(about, tag, datetime.now(UTC).isoformat(timespec="seconds"))
    page = child(
        root,
        "Page",
        imageFilename=printable(sheet.scan.file_name),
        imageWidth=frame.source_size[0],
        imageHeight=frame.source_size[1],
        primaryLanguage="Persian" if language_of(sheet.page.text) == "fa" else "Arabic",
        readingDirection="right-to-left",
        textLineOrder="top-to-bottom",
    )
    for zone in with_powers(sheet.page).zones:
        _add_zone(page, zone, frame)
    if len(page):
        order = Element("ReadingOrder")
        group = child(order, "OrderedGroup", id="order")
        for index, region in enumerate(page):
            child(group, "RegionRefIndexed", index=index, regionRef=region.get("id"))
        page.insert(0, order)
    return root


def _add_zone(page: Element, zone: Zone, frame: Frame) -> None:
    if zone.kind is ZoneKind.PICTURE:
        _add(page, "ImageRegion", zone.box, frame)
    parent = page
    if regions.is_table(zone):
        parent = _add(page, "TableRegion", regions.zone_box(zone), frame)
        parent.set("rows", str(max(cell.row + cell.row_span for cell in zone.cells)))
        parent.set("columns", str(max(cell.column + cell.column_span for cell in zone.cells)))
    for part in regions.parts(zone):
        _add_part(parent, part, _TYPES.get(zone.role, "paragraph"), frame)


def _add_part(parent: Element, part: Part, kind: str, frame: Frame) -> None:
    region = _add(parent, "TextRegion", part.box, frame)
    region.attrib |= {"type": kind, "readingDirection": _direction(part.left_to_right)}
    if cell := part.cell:
        spans = {"rowSpan": cell.row_span, "colSpan": cell.column_span}
        roles = child(region, "Roles")
        child(roles, "TableCellRole", rowIndex=cell.row, columnIndex=cell.column, **spans)
    _add_text(region, "\n".join([_add_line(region, line, frame) for line in part.lines]))


def _add_line(region: Element, line: Line, frame: Frame) -> str:
    element = _add(region, "TextLine", regions.line_box(line), frame)
    element.set("readingDirection", _direction(is_left_to_right(line.text)))
    child(element, "Baseline", points=listed(frame, regions.baseline(line)))
    for word in regions.words(line):
        confidence = f"{regions.confidence(word, line):.3f}"
        _add_text(own := _add(element, "Word", word.box, frame), word.text, conf=confidence)
        _add_style(own, word.font)
    text = single_spaced(line.text)
    _add_text(element, text)
    return text


def _add_style(word: Element, font: Font) -> None:
    style = {_STYLES[style]: "true" for style in font.styles}
    if font.colour:  # Red is the lowest byte.
        style["textColourRgb"] = str(int.from_bytes(bytes.fromhex(font.colour[1:]), "little"))
    if style:
        child(word, "TextStyle", None, **style)


def _add(parent: Element, tag: str, box: Box, frame: Frame) -> Element:
    element = child(parent, tag, id=f"{parent.get('id', 'r')}_{len(parent)}")
    child(element, "Coords", points=listed(frame, box.corners))
    return element


def _add_text(parent: Element, text: str, **attributes: str) -> None:
    child(child(parent, "TextEquiv", None, **attributes), "Unicode", text)


def _direction(left_to_right: bool) -> str:
    return "left-to-right" if left_to_right else "right-to-left"
