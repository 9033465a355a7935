"""The images and PDFs in a folder, in the order in which a person would number them."""

import re
from collections.abc import Collection
from pathlib import Path

from mirqam.core.sources.content import unreadable

EXTENSIONS = (
    *(".pdf", ".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff", ".bmp", ".webp"),
    *(".jp2", ".j2k", ".jpf", ".jpx", ".heic", ".heif", ".avif", ".gif"),
    *(".pbm", ".pgm", ".ppm", ".pnm"),
)


def files_in(folder: Path, extensions: Collection[str] = EXTENSIONS) -> list[Path]:
    """Hidden files, such as the `._` twins that macOS leaves, and subfolders are passed over."""
    try:
        found = [
            path
            for path in folder.iterdir()
            if path.suffix.lower() in extensions and path.name[0] != "." and not path.is_dir()
        ]
    except OSError as error:
        raise unreadable(folder, error) from error
    return sorted(found, key=natural_key)


def natural_key(path: Path) -> tuple[list[str | int], str]:
    """Puts `page 2` before `page 10`, in any family of digits."""
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], path.name
