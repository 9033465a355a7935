"""The page tree as JSON, with boxes in the pixels of the source image."""

import json
from collections.abc import Iterable
from typing import BinaryIO

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.export.options import ExportNotes, Options, printable
from mirqam.core.export.regions import bound, bounds
from mirqam.core.geometry import Frame
from mirqam.core.page import Font, Line, Zone
from mirqam.core.sheet import Sheet

VERSION = 1
Record = dict[str, object]


def write(sheets: Iterable[Sheet], file: BinaryIO, options: Options, notes: ExportNotes) -> None:
    file.write(f'{{"version": {VERSION}, "pages": ['.encode())
    for number, sheet in enumerate(sheets):
        record = json.dumps(_page(sheet, options), ensure_ascii=False)
        file.write(f"{',' * (number > 0)}\n{record}".encode())
    file.write(b"\n]}\n")


def _page(sheet: Sheet, options: Options) -> Record:
    page, frame = sheet.page, sheet.page.frame
    return {
        "source": printable(sheet.scan.source.name),
        "source_page": sheet.scan.index + 1,
        "image": printable(sheet.scan.file_name),
        "width": int(frame.source_size[0]),
        "height": int(frame.source_size[1]),
        "confidence": round(float(page.confidence), 4),
        "zones": [_zone(zone, frame, options) for zone in page.zones],
        "unread": bounds(frame, page.unread),
        "foreign": bool(page.foreign),
        "misfit": bool(page.misfit),
    }


def _zone(zone: Zone, frame: Frame, options: Options) -> Record:
    record: Record = {"kind": zone.kind, "role": zone.role, "box": bound(frame, zone.box)}
    if zone.name:
        record["name"] = printable(zone.name)
    if zone.cells:
        record["cells"] = [
            {
                "box": bound(frame, cell.box),
                "row": int(cell.row),
                "column": int(cell.column),
                "row_span": int(cell.row_span),
                "column_span": int(cell.column_span),
            }
            for cell in zone.cells
        ]
    scale = frame.source_scale
    return record | {"lines": [_line(line, frame, scale, options) for line in zone.lines]}


def _line(line: Line, frame: Frame, scale: float, options: Options) -> Record:
    box, *boxes = bounds(frame, [line.box, *(char.box for char in line.chars)])
    suspects = set(line.suspects(options.threshold))
    marks = set(line.doubtful_marks(options.threshold))
    record: Record = {"text": line.text, "box": box}
    record["direction"] = "ltr" if is_left_to_right(line.text) else "rtl"
    record["starts_paragraph"] = bool(line.starts_paragraph)
    record["block_confidence"] = float(line.block_confidence)
    if line.cell is not None:
        record["cell"] = int(line.cell)
    record["chars"] = [
        {
            "text": char.text,
            "box": boxes[index],
            "confidence": round(float(char.confidence), 4),
            "suspect": index in suspects,
            "mark_confidence": round(float(char.minor_confidence), 4),
            "doubtful_mark": index in marks,
            **_font(char.font, scale),
        }
        for index, char in enumerate(line.chars)
    ]
    return record


def _font(font: Font, scale: float) -> Record:
    styles = [str(style.name).lower() for style in font.styles]
    record: Record = {"styles": styles, "colour": font.colour, "size": round(font.size * scale, 1)}
    return {key: value for key, value in record.items() if value}
