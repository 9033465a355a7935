"""Templates: a page type, and perhaps zones that fit a page of any size."""

import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import Path

from mirqam.core.errors import TemplateError
from mirqam.core.folders import user_folder
from mirqam.core.geometry import Box
from mirqam.core.layout.template_file import OTHER_NAMES, SCALE, decode, encode
from mirqam.core.page import Page, PageType, Zone
from mirqam.core.storage import atomic

MAX_BYTES = 5_000_000
_BUILT_IN = {page_type.value: page_type for page_type in PageType} | OTHER_NAMES
_UNFIT_NAME = re.compile(
    r'[<>:"/\\|?*\x00-\x1f]|^\.|\.$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.I
)


@dataclass(frozen=True)
class Template:
    page_type: PageType = PageType.AUTOMATIC
    zones: tuple[Zone, ...] = ()  # On a page of SCALE × SCALE. With none, zones are found.

    @classmethod
    def of(cls, page: Page) -> "Template":
        zones = (_scaled(zone, page.frame.size, (SCALE, SCALE)) for zone in page.zones)
        return cls(page.settings.page_type, tuple(zones))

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
    return Template(*decode(data, path.name))


def save_template(name: str, template: Template) -> Path:
    """Keep a template under a name, replacing any of the user's own that has it."""
    name = _tidy(name)
    if name.lower() in _BUILT_IN:
        raise TemplateError("“{name}” is the name of a page type. Choose another name.", name=name)
    if not name or len(name) > 100 or _UNFIT_NAME.search(name):
        raise TemplateError(
            "A template cannot be called “{name}”. Use up to 100 letters, digits and spaces.",
            name=name,
        )
    path = _user_file(name) or user_folder("templates") / f"{name}.json"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        atomic.write_bytes(path, encode(template.page_type, template.zones).encode())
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


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip())


def _user_files() -> dict[str, Path]:
    return {_tidy(path.stem): path for path in user_folder("templates").glob("*.json")}


def _user_file(name: str) -> Path | None:
    """Case is ignored everywhere, because some file systems ignore it."""
    files = _user_files().items()
    return next((path for stem, path in files if stem.casefold() == name.casefold()), None)


def _scaled(zone: Zone, old: tuple[int, int], new: tuple[int, int]) -> Zone:
    def scale(box: Box) -> Box:
        edges = zip(box.clipped(Box(0, 0, *old)), old * 2, new * 2, strict=True)
        left, top, right, bottom = (round(edge * to / size) for edge, size, to in edges)
        left, top = min(left, new[0] - 1), min(top, new[1] - 1)
        return Box(left, top, max(right, left + 1), max(bottom, top + 1))

    cells = tuple(replace(cell, box=scale(cell.box)) for cell in zone.cells)
    return Zone(zone.kind, scale(zone.box), (), zone.role, cells, zone.role_chosen)
