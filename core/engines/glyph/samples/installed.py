"""The Arabic fonts on this computer."""

import os
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import platformdirs
from PIL import ImageFont

from mirqam import resources
from mirqam.core.engines.glyph.samples.fonts import drawable

_SUFFIXES = (".ttf", ".otf", ".ttc")
_TELLING_LETTERS = "بعيه"


class InstalledFont(NamedTuple):
    name: str
    path: Path


@cache
def installed_fonts() -> list[InstalledFont]:
    """Sorted by name. Those that come with Mirqam are always among them."""
    return find_fonts([*_font_folders(), resources.ROOT / "fonts"])


def find_fonts(folders: list[Path]) -> list[InstalledFont]:
    found: dict[str, Path] = {}
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.suffix.lower() in _SUFFIXES and (name := _name_if_arabic(path)):
                found.setdefault(name, path)
    return [InstalledFont(name, found[name]) for name in sorted(found, key=str.casefold)]


def _font_folders() -> list[Path]:
    home = Path.home()
    if sys.platform == "win32":
        windows = Path(os.environ.get("WINDIR", "C:/Windows"))
        return [windows / "Fonts", platformdirs.user_data_path() / "Microsoft/Windows/Fonts"]
    if sys.platform == "darwin":
        return [root / "Library/Fonts" for root in (home, Path("/"), Path("/System"))]
    shared = platformdirs.site_data_dir(multipath=True).split(os.pathsep)
    roots = [platformdirs.user_data_path(), *map(Path, shared), Path("/usr/share")]
    return [home / ".fonts", *(root / "fonts" for root in dict.fromkeys(roots))]


def _name_if_arabic(path: Path) -> str | None:
    try:
        font = ImageFont.FreeTypeFont(path, 16, layout_engine=ImageFont.Layout.BASIC)
        if len(drawable(font, _TELLING_LETTERS)) < len(_TELLING_LETTERS):
            return None
    except (OSError, ValueError):
        return None
    family, style = font.getname()
    return f"{family or path.stem} {style or 'Regular'}".removesuffix(" Regular")
