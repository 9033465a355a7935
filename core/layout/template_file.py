"""The JSON of a template. People may write it, so each fault is named with its place."""

import json
from collections.abc import Iterable
from enum import StrEnum
from typing import Any, TypeVar

from mirqam.core.errors import TemplateError
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, PageType, Role, Zone, ZoneKind

VERSION = 1
SCALE = 100_000  # A template's zones lie on a page this wide and this high.
MAX_GRID = 1000
OTHER_NAMES = {
    "newspaper": PageType.MAGAZINE,
    "form": PageType.TABLE,
    "single-line": PageType.LINE,
}

Choice = TypeVar("Choice", bound=StrEnum)


def encode(page_type: PageType, zones: Iterable[Zone]) -> str:
    record = {"version": VERSION, "page_type": page_type, "zones": [*map(_zone_record, zones)]}
    return json.dumps(record, indent=1) + "\n"


def _zone_record(zone: Zone) -> dict[str, object]:
    record: dict[str, object] = {"kind": zone.kind, "role": zone.role, "box": _shares(zone.box)}
    if zone.cells:
        record["cells"] = [
            {
                "box": _shares(cell.box),
                "row": cell.row,
                "column": cell.column,
                "row_span": cell.row_span,
                "column_span": cell.column_span,
            }
            for cell in zone.cells
        ]
    return record


def _shares(box: Box) -> list[float]:
    return [edge / SCALE for edge in box]


def decode(data: bytes, name: str) -> tuple[PageType, tuple[Zone, ...]]:
    try:
        record = json.loads(data)
        version = _whole(_object(record, "the file"), "version", "the file", 1)
        if version > VERSION:
            raise TemplateError(
                "{name} was made by a newer Mirqam. Update Mirqam to use it.", name=name
            )
        _object(record, "the file", {"version", "page_type", "zones"})
        page_type = _choice(record, "page_type", PageType.AUTOMATIC, "the file")
        zones = enumerate(_list(record, "zones", "the file"), start=1)
        return page_type, tuple(_zone(zone, f"zone {n}") for n, zone in zones)
    except json.JSONDecodeError as error:
        cause = f"it is not valid JSON at line {error.lineno}"
    except (UnicodeDecodeError, RecursionError):
        cause = "it is not JSON text"
    except ValueError as error:
        cause = str(error)
    raise TemplateError(
        "{name} is not a usable template: {reason}. Mend it or save it again.",
        name=name,
        reason=cause,
    )


def _zone(value: object, where: str) -> Zone:
    record = _object(value, where, {"kind", "role", "box", "cells"})
    cells = enumerate(_list(record, "cells", where), start=1)
    return Zone(
        _choice(record, "kind", ZoneKind.TEXT, where),
        _box(record, where),
        role=_choice(record, "role", Role.BODY, where),
        cells=tuple(_cell(cell, f"cell {n} of {where}") for n, cell in cells),
    )


def _cell(value: object, where: str) -> Cell:
    record = _object(value, where, {"box", "row", "column", "row_span", "column_span"})
    record = {"row_span": 1, "column_span": 1} | record
    place = (_whole(record, key, where, 0) for key in ("row", "column"))
    spans = (_whole(record, key, where, 1) for key in ("row_span", "column_span"))
    return Cell(_box(record, where), *place, *spans)


def _box(record: dict[str, Any], where: str) -> Box:
    edges = _list(record, "box", where)
    if len(edges) == 4 and all(type(edge) in (int, float) and 0 <= edge <= 1 for edge in edges):
        box = Box(*(round(edge * SCALE) for edge in edges))
        if box.width > 0 and box.height > 0:
            return box
    raise ValueError(f'"box" in {where} must be [left, top, right, bottom], each from 0 to 1')


def _object(value: object, where: str, keys: set[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{where} must be an object in braces")
    if keys and (unknown := value.keys() - keys):
        raise ValueError(f'{where} has the unknown field "{min(unknown)}"')
    return value


def _list(record: dict[str, Any], key: str, where: str) -> list[Any]:
    value = record.get(key, [])
    if not isinstance(value, list):
        raise ValueError(f'"{key}" in {where} must be a list')
    return value


def _whole(record: dict[str, Any], key: str, where: str, least: int) -> int:
    value: Any = record.get(key)
    if type(value) not in (int, float) or value not in range(least, MAX_GRID + 1):
        raise ValueError(f'{where} needs a "{key}", a whole number from {least} to {MAX_GRID}')
    return int(value)


def _choice(record: dict[str, Any], key: str, default: Choice, where: str) -> Choice:
    value = str(default if record.get(key) is None else record[key]).strip().lower()
    try:
        return type(default)(OTHER_NAMES.get(value, value) if key == "page_type" else value)
    except ValueError:
        choices = ", ".join(type(default))
        raise ValueError(f'"{key}" in {where} is "{value}", not one of {choices}') from None
