"""The scans in a folder, in the order in which a person would number them."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path, PurePath

from mirqam.core.errors import SourceError
from mirqam.core.sources.content import Content, unreadable

PAGE_EXTENSIONS = (
    *(".pdf", ".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff", ".bmp", ".webp"),
    *(".jp2", ".j2k", ".jpf", ".jpx", ".heic", ".heif", ".avif", ".gif"),
    *(".pbm", ".pgm", ".ppm", ".pnm"),
)
EXTENSIONS = (*PAGE_EXTENSIONS, ".zip", ".cbz")

_NaturalKey = tuple[list[str | int], str]


def files_in(folder: Path, extensions: Collection[str] = EXTENSIONS) -> list[Path]:
    """List a folder's scans in natural order, without subfolders or hidden files."""
    named = (path for path in _visible(folder) if path.suffix.lower() in extensions)
    found = (path for path in named if not path.is_dir() and not _is_other_zip(path))
    return sorted(found, key=natural_key)


def subfolders_of(folder: Path) -> list[Path]:
    found = (path for path in _visible(folder) if path.is_dir() and path.name != "__MACOSX")
    return sorted(found, key=lambda path: _numbered(path.name))


def folders_under(folder: Path, left_out: Collection[Path] = ()) -> Iterator[Path]:
    """The folder and then all below it, each once, however links lead back to them."""
    seen, waiting = {path.resolve() for path in left_out} - {folder.resolve()}, [folder]
    while waiting:
        if (real := (current := waiting.pop()).resolve()) not in seen:
            seen.add(real)
            yield current
            with suppress(SourceError):  # Whoever lists its files is told.
                waiting += reversed(subfolders_of(current))


def natural_key(path: PurePath) -> _NaturalKey:
    """Puts `page 2` before `page 10`, in any family of digits."""
    return _numbered(path.stem), path.name


def tree_key(path: PurePath) -> tuple[list[list[str | int]], _NaturalKey]:
    """Natural order, with the files of a folder before those of its subfolders."""
    return [_numbered(name) for name in path.parent.parts], natural_key(path)


def _numbered(name: str) -> list[str | int]:
    parts = re.split(r"(\d{1,99})", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _visible(folder: Path) -> list[Path]:
    try:
        return [path for path in folder.iterdir() if not path.name.startswith(".")]
    except OSError as error:
        raise unreadable(folder, error) from error


def _is_other_zip(path: Path) -> bool:
    if path.suffix.lower() != ".zip":
        return False
    from mirqam.core.sources.archive import holds_pages

    return not holds_pages(Content(path.name, path))
