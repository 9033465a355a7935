"""Templates: a page type, zones and landmarks that are kept under a name, and their JSON files."""

import json
import re
import unicodedata
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from mirqam.core import storage
from mirqam.core.detection.tracing import Detections
from mirqam.core.errors import TemplateError
from mirqam.core.folders import user_folder
from mirqam.core.geometry import Box
from mirqam.core.layout.landmarks import KINDS, MOST, Landmark, Landmarks, find_landmarks, follow
from mirqam.core.page import Cell, Page, PageType, Role, Zone, ZoneKind

VERSION = 2  # The first had no names, levels or landmarks.
SCALE = 100_000  # A template's zones lie on a page this wide and this high.
MAX_GRID = 1000
MAX_NAME = 100  # Letters, in the name of a template or a zone.
OTHER_NAMES = {
    "newspaper": PageType.MAGAZINE,
    "form": PageType.TABLE,
    "single-line": PageType.LINE,
}

Choice = TypeVar("Choice", bound=StrEnum)

MAX_BYTES = 5_000_000
_BUILT_IN = {page_type.value: page_type for page_type in PageType} | OTHER_NAMES
_LIST_OF_NUMBERS = re.compile(r"(?<=\[)\n[\d\s.,e-]+(?=\])")
_UNFIT_NAME = re.compile(
    r'[<>:"/\\|?*\x00-\x1f]|^\.|\.$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.I
)


def encode(template: "Template") -> str:
    zones = [*map(_zone_record, template.zones)]
    record = {"version": VERSION, "page_type": template.page_type, "zones": zones}
    if template.landmarks:
        record["landmarks"] = asdict(template.landmarks)
    text = json.dumps(record, indent=1, ensure_ascii=False)
    return _LIST_OF_NUMBERS.sub(lambda numbers: " ".join(numbers[0].split()), text) + "\n"


def _zone_record(zone: Zone) -> dict[str, object]:
    record: dict[str, object] = {"kind": zone.kind, "role": zone.role, "box": _shares(zone.box)}
    record |= {key: value for key in ("name", "level") if (value := getattr(zone, key))}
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


def decode(data: bytes, name: str) -> "Template":
    try:
        record = json.loads(data)
        version = _whole(_object(record, "the file"), "version", "the file", 1)
        if version > VERSION:
            raise TemplateError(
                "{name} was made by a newer Mirqam. Update Mirqam to use it.", name=name
            )
        _object(record, "the file", {"version", "page_type", "zones", "landmarks"})
        page_type = _choice(record, "page_type", PageType.AUTOMATIC, "the file")
        listed = enumerate(_list(record, "zones", "the file"), start=1)
        zones = tuple(_zone(zone, f"zone {n}") for n, zone in listed)
        return Template(page_type, zones, _landmarks(record.get("landmarks")))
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
    record = _object(value, where, {"kind", "role", "box", "cells", "name", "level"})
    cells = enumerate(_list(record, "cells", where), start=1)
    return Zone(
        _choice(record, "kind", ZoneKind.TEXT, where),
        _box(record, where),
        role=_choice(record, "role", Role.BODY, where),
        cells=tuple(_cell(cell, f"cell {n} of {where}") for n, cell in cells),
        level=_whole({"level": 0} | record, "level", where, 0, most=3),
        name=_name(record.get("name") or "", where),
    )


def _name(value: object, where: str) -> str:
    if not isinstance(value, str) or len(value) > MAX_NAME:
        raise ValueError(f'"name" in {where} must be text in quotes, of up to {MAX_NAME} letters')
    return zone_name(value)


def _landmarks(value: object) -> Landmarks | None:
    if value is None:
        return None
    where = '"landmarks"'
    record = _object(value, where, {"page_height", "line_height", "points"})
    page, line = (record.get(key) for key in ("page_height", "line_height"))
    points = _list(record, "points", where)
    heights = _is_number(page, 0.001, 1000) and _is_number(line, 0.0001, 1000)
    if not (heights and len(points) <= MOST and all(map(_is_landmark, points))):
        raise ValueError(f"{where} is not as Mirqam wrote it")
    found = tuple(Landmark(x, y, int(kind)) for x, y, kind in points)
    return Landmarks(record["page_height"], record["line_height"], found)


def _is_landmark(point: object) -> bool:
    if not isinstance(point, list) or len(point) != 3:
        return False
    return all(map(_is_number, point, (-1, -1, 0), (2, 2, KINDS - 1)))


def _is_number(value: Any, least: float, most: float) -> bool:
    return type(value) in (int, float) and bool(least <= value <= most)


def _cell(value: object, where: str) -> Cell:
    record = _object(value, where, {"box", "row", "column", "row_span", "column_span"})
    record = {"row_span": 1, "column_span": 1} | record
    place = (_whole(record, key, where, 0) for key in ("row", "column"))
    spans = (_whole(record, key, where, 1) for key in ("row_span", "column_span"))
    return Cell(_box(record, where), *place, *spans)


def _box(record: dict[str, Any], where: str) -> Box:
    edges = _list(record, "box", where)
    if len(edges) == 4 and all(_is_number(edge, 0, 1) for edge in edges):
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


def _whole(record: dict[str, Any], key: str, where: str, least: int, most: int = MAX_GRID) -> int:
    value: Any = record.get(key)
    if type(value) not in (int, float) or value not in range(least, most + 1):
        raise ValueError(f'{where} needs a "{key}", a whole number from {least} to {most}')
    return int(value)


def _choice(record: dict[str, Any], key: str, default: Choice, where: str) -> Choice:
    value = str(default if record.get(key) is None else record[key]).strip().lower()
    try:
        return type(default)(OTHER_NAMES.get(value, value) if key == "page_type" else value)
    except ValueError:
        choices = ", ".join(type(default))
        raise ValueError(f'"{key}" in {where} is "{value}", not one of {choices}') from None


@dataclass(frozen=True)
class Template:
    """A page type and zones, for reading many pages alike."""

    page_type: PageType = PageType.AUTOMATIC
    zones: tuple[Zone, ...] = ()  # On a page of SCALE × SCALE. With none, zones are found.
    landmarks: Landmarks | None = None  # With none, the zones lie alike on every page.

    @classmethod
    def of(
        cls, page: Page, survey: Page | None = None, rules: Detections | None = None
    ) -> "Template":
        """A template of the page's zones. It holds none of the page's text.

        Its landmarks come from the page's words, or from a `survey` of the whole page and `rules`.
        """
        zones = (_scaled(zone, page.frame.size, (SCALE, SCALE)) for zone in page.zones)
        landmarks = find_landmarks(survey or page, page.zones, rules) if page.zones else None
        return cls(page.settings.page_type, tuple(zones), landmarks)

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(zone.name for zone in self.zones if zone.name))

    def fitted(self, survey: Page, rules: Detections) -> "Template | None":
        """The template for just this page, which has been read. None if it is of another kind."""
        if self.landmarks is None:
            return self
        if (zones := follow(self.landmarks, self.zones, SCALE, survey, rules)) is None:
            return None
        moved = (_scaled(zone, survey.frame.size, (SCALE, SCALE)) for zone in zones)
        return Template(self.page_type, tuple(moved))

    def apply(self, page: Page, choose_roles: bool = True) -> Page:
        """The page with this template's type and zones and no text, ready for `read_page`.

        With `choose_roles`, each zone's role counts as one that the user set.
        """
        zones = tuple(_scaled(zone, (SCALE, SCALE), page.frame.size) for zone in self.zones)
        if choose_roles:
            zones = tuple(replace(zone, role_chosen=True) for zone in zones)
        return Page(page.frame, zones, replace(page.settings, page_type=self.page_type))


def template_names() -> list[str]:
    """The page types, then the user's own templates."""
    return [page_type.value for page_type in PageType] + user_template_names()


def user_template_names() -> list[str]:
    return sorted(_user_files(), key=str.casefold)


def load_template(name_or_path: str | Path) -> Template:
    name = _tidy(str(name_or_path))
    if isinstance(name_or_path, str) and name.lower() in _BUILT_IN:
        return Template(_BUILT_IN[name.lower()])
    path = _user_file(name) or Path(name_or_path)
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES)
    except FileNotFoundError:
        raise TemplateError(
            "There is no template called {name}. Give the path of a template file, or choose from "
            "{choices}.",
            name=name,
            choices=", ".join(template_names()),
        ) from None
    except OSError as error:
        raise TemplateError(
            "The template {path} cannot be opened ({reason}). Choose a readable file.",
            path=path,
            reason=error.strerror,
        ) from error
    return decode(data, path.name)


def save_template(name: str, template: Template) -> Path:
    """Keep a template under a name, replacing any of the user's own that has it."""
    name = _tidy(name)
    if name.lower() in _BUILT_IN:
        raise TemplateError("“{name}” is the name of a page type. Choose another name.", name=name)
    if not name or len(name) > MAX_NAME or _UNFIT_NAME.search(name):
        raise TemplateError(
            "A template cannot be called “{name}”. Use up to 100 letters, digits and spaces.",
            name=name,
        )
    path = _user_file(name) or user_folder("templates") / f"{name}.json"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        storage.write_bytes(path, encode(template).encode())
    except OSError as error:
        raise TemplateError(
            "The template cannot be saved in {folder} ({reason}). Check that the folder is "
            "writable and that the disk is not full.",
            folder=path.parent,
            reason=error.strerror,
        ) from error
    return path


def delete_template(name: str) -> None:
    path = _user_file(_tidy(name))
    if path is None:
        raise TemplateError("You have no template called {name}.", name=name)
    try:
        path.unlink()
    except OSError as error:
        raise TemplateError(
            "The template {path} cannot be deleted ({reason}). Check that its folder is writable.",
            path=path,
            reason=error.strerror,
        ) from error


def zone_name(text: str) -> str:
    """A zone's name as it is kept: on one line, and with nothing in it that cannot be seen."""
    shown = "".join(c for c in " ".join(text.split()) if c.isprintable() or c == "\u200c")
    return _tidy(shown)[:MAX_NAME]


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip())


def _user_files() -> dict[str, Path]:
    return {_tidy(path.stem): path for path in user_folder("templates").glob("*.json")}


def _user_file(name: str) -> Path | None:
    """The file of the user's template of this name. Case is ignored, as some file systems do."""
    files = _user_files().items()
    return next((path for stem, path in files if stem.casefold() == name.casefold()), None)


def _scaled(zone: Zone, old: tuple[int, int], new: tuple[int, int]) -> Zone:
    def scale(box: Box) -> Box:
        edges = zip(box.clipped(Box(0, 0, *old)), old * 2, new * 2, strict=True)
        left, top, right, bottom = (round(edge * to / size) for edge, size, to in edges)
        left, top = min(left, new[0] - 1), min(top, new[1] - 1)
        return Box(left, top, max(right, left + 1), max(bottom, top + 1))

    cells = tuple(replace(cell, box=scale(cell.box)) for cell in zone.cells)
    return replace(zone, box=scale(zone.box), lines=(), cells=cells)
