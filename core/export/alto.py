"""ALTO 4.3, which the later schemas of version 4 accept too."""

import shutil
from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import BinaryIO
from xml.etree.ElementTree import Element

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.export import regions
from mirqam.core.export.options import NAME, ExportNotes, Options, printable, with_powers
from mirqam.core.export.regions import DECLARATION, bound, bounds, child, listed, serialised
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Line, Role, Style, Zone, ZoneKind
from mirqam.core.sheet import Sheet

_HELD_IN_MEMORY = 4 * 2**20
_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_OPENING = (
    f'{DECLARATION}<alto xmlns="{_NAMESPACE}" '
    'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xsi:schemaLocation="{_NAMESPACE} http://www.loc.gov/standards/alto/v4/alto-4-3.xsd">\n'
)
_STYLES = {
    Style.BOLD: "bold",
    Style.ITALIC: "italics",
    Style.UNDERLINE: "underline",
    Style.STRIKE: "strikethrough",
    Style.RAISED: "superscript",
    Style.LOWERED: "subscript",
}
_COLOUR = "colour_"  # With its six digits, a colour's ID.


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    """Write ALTO. The pages are held back until the header can list images and colours."""
    images: list[str] = []
    colours: set[str] = set()
    with SpooledTemporaryFile(_HELD_IN_MEMORY) as pages:
        for number, sheet in enumerate(sheets, start=1):
            images.append(printable(sheet.scan.file_name))
            pages.write(serialised(page := _page(sheet, number)))
            colours.update(word.attrib["STYLEREFS"] for word in page.iterfind(".//*[@STYLEREFS]"))
        file.write(_OPENING.encode() + _header(images, colours) + b"<Layout>\n")
        pages.seek(0)
        shutil.copyfileobj(pages, file)
    file.write(b"</Layout>\n</alto>\n")


def _header(images: list[str], colours: set[str]) -> bytes:
    description, styles, tags = map(Element, ("Description", "Styles", "Tags"))
    child(description, "MeasurementUnit", "pixel")
    source = child(description, "sourceImageInformation")
    if len(set(images)) == 1:
        child(source, "fileName", images[0])
    else:  # ALTO has room for one name only, but for any number of identifiers.
        for number, name in enumerate(images, start=1):
            child(source, "fileIdentifier", name, fileIdentifierLocation=f"p{number}")
    processing = child(description, "Processing", ID="recognition")
    child(child(processing, "processingSoftware"), "softwareName", NAME)
    for role in Role:
        child(tags, "StructureTag", ID=role, LABEL=role)
    for name in sorted(colours):
        child(styles, "TextStyle", ID=name, FONTCOLOR=name.removeprefix(_COLOUR).upper())
    return b"".join(serialised(part) for part in (description, styles, tags) if len(part))


def _page(sheet: Sheet, number: int) -> Element:
    frame = sheet.page.frame
    width, height = frame.source_size
    page = child(Element("Layout"), "Page", ID=f"p{number}", WIDTH=width, HEIGHT=height)
    page.set("PHYSICAL_IMG_NR", str(sheet.scan.index + 1))
    space = _add(page, "PrintSpace", Box(0, 0, width, height))
    for zone in with_powers(sheet.page).zones:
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
            block.set("LANG", part.language)
        for line in part.lines:
            _add_line(block, line, frame)


def _add_line(block: Element, line: Line, frame: Frame) -> None:
    words = regions.words(line)
    box, *boxes = bounds(frame, [regions.line_box(line), *(word.box for word in words)])
    element = _add(block, "TextLine", box, BASELINE=listed(frame, regions.baseline(line)))
    element.set("BASEDIRECTION", "ltr" if is_left_to_right(line.text) else "rtl")
    child(child(element, "Shape"), "Polygon", POINTS=listed(frame, regions.line_box(line).corners))
    for word, box in zip(words, boxes, strict=True):
        if word is not words[0]:
            child(element, "SP")
        confidence, font = f"{regions.confidence(word, line):.3f}", word.font
        string = _add(element, "String", box, CONTENT=word.text, WC=confidence)
        if font.styles:
            string.set("STYLE", " ".join(_STYLES[style] for style in font.styles))
        if font.colour:
            string.set("STYLEREFS", font.colour.replace("#", _COLOUR))


def _add(parent: Element, tag: str, box: Box, **attributes: object) -> Element:
    place = {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.width, "HEIGHT": box.height}
    return child(parent, tag, ID=f"{parent.get('ID')}_{len(parent) + 1}", **place, **attributes)
