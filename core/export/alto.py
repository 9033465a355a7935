"""ALTO 4.2, which the later schemas of version 4 accept too."""

from collections.abc import Iterable
from typing import BinaryIO
from xml.etree.ElementTree import Element

from mirqam.core.export import regions
from mirqam.core.export.credit import NAME
from mirqam.core.export.markup import DECLARATION, child, serialised
from mirqam.core.export.options import Options, printable
from mirqam.core.export.placing import bound, bounds
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Line, Role, Zone, ZoneKind
from mirqam.core.sheet import Sheet

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_OPENING = (
    f'{DECLARATION}<alto xmlns="{_NAMESPACE}" '
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xsi:schemaLocation="{_NAMESPACE} http://www.loc.gov/standards/alto/v4/alto-4-2.xsd">\n'
)


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options) -> None:
    for number, sheet in enumerate(sheets, start=1):
        if number == 1:
            file.write(_OPENING.encode() + _header(sheet) + b"<Layout>\n")
        file.write(serialised(_page(sheet, number)))
    file.write(b"</Layout>\n</alto>\n")


def _header(sheet: Sheet) -> bytes:
    description, tags = Element("Description"), Element("Tags")
    child(description, "MeasurementUnit", "pixel")
    source = child(description, "sourceImageInformation")
    child(source, "fileName", printable(sheet.scan.source.name))
    processing = child(description, "Processing", ID="recognition")
    child(child(processing, "processingSoftware"), "softwareName", NAME)
    for role in Role:
        child(tags, "StructureTag", ID=role, LABEL=role)
    return serialised(description) + serialised(tags)


def _page(sheet: Sheet, number: int) -> Element:
    frame = sheet.page.frame
    width, height = frame.source_size
    page = child(Element("Layout"), "Page", ID=f"p{number}", WIDTH=width, HEIGHT=height)
    page.set("PHYSICAL_IMG_NR", str(sheet.scan.index + 1))
    space = _add(page, "PrintSpace", Box(0, 0, width, height))
    for zone in sheet.page.zones:
        box = bound(frame, regions.zone_box(zone))
        if zone.kind is ZoneKind.PICTURE:
            _add(space, "Illustration", box)
        elif regions.is_table(zone):
            _add_blocks(_add(space, "ComposedBlock", box, TYPE="table"), zone, frame)
        else:
            _add_blocks(space, zone, frame)
    return page


def _add_blocks(parent: Element, zone: Zone, frame: Frame) -> None:
    for part in regions.parts(zone):
        block = _add(parent, "TextBlock", bound(frame, part.box), TAGREFS=zone.role)
        if not part.left_to_right:
            block.set("LANG", "ar")
        for line in part.lines:
            _add_line(block, line, frame)


def _add_line(block: Element, line: Line, frame: Frame) -> None:
    words = line.words
    box, *boxes = bounds(frame, [regions.line_box(line), *(word.box for word in words)])
    element = _add(block, "TextLine", box)
    for word, box in zip(words, boxes, strict=True):
        if len(element):
            child(element, "SP")
        _add(element, "String", box, CONTENT=word.text, WC=f"{regions.confidence(word, line):.3f}")


def _add(parent: Element, tag: str, box: Box, **attributes: object) -> Element:
    place = {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}
    return child(parent, tag, ID=f"{parent.get('ID')}_{len(parent) + 1}", **place, **attributes)
