"""Which files of a folder, and which pages of a file, are to be read."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath

from mirqam.core.arabic.alphabet import normalise
from mirqam.core.errors import Message, SourceError
from mirqam.core.sources.source import Content, unreadable

PAGE_EXTENSIONS = (
    *(".pdf", ".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff", ".bmp", ".webp"),
    *(".jp2", ".j2k", ".jpf", ".jpx", ".heic", ".heif", ".avif", ".gif"),
    *(".pbm", ".pgm", ".ppm", ".pnm"),
)
EXTENSIONS = (*PAGE_EXTENSIONS, ".zip", ".cbz")

_NaturalKey = tuple[list[str | int], str]

_DASH = re.compile(r"\s*[-–—−]\s*")
_RANGE = re.compile(r"(\d{1,9})?(-)?(\d{1,9})?")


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


@dataclass(frozen=True)
class PageRanges:
    spans: tuple[tuple[int, int | None], ...] = ((1, None),)  # First and last, counted from 1.

    @classmethod
    def parse(cls, text: str) -> "PageRanges":
        """Parse text such as `1-3,7,10-`, with Western or Arabic digits and commas."""
        parts = re.findall(r"[^\s,،;؛]+", _DASH.sub("-", normalise(text)))
        spans = [_span(part) for part in parts]
        if not spans or None in spans:
            raise SourceError(
                "“{text}” is not a choice of pages: write it like 1-3,7,10-", text=text
            )
        return cls(tuple(span for span in spans if span))

    def indices(self, count: int, name: str = "The file") -> list[int]:
        """The chosen pages that exist, counted from 0, each once and in the order given."""
        ranges = (range(first - 1, min(last or count, count)) for first, last in self.spans)
        if chosen := list(dict.fromkeys(index for pages in ranges for index in pages)):
            return chosen
        pages = Message("1 page") if count == 1 else Message("{count} pages", count=count)
        raise SourceError(
            "{name} has only {pages}: choose pages that it has.", name=name, pages=pages
        )


def _span(part: str) -> tuple[int, int | None] | None:
    match = _RANGE.fullmatch(part)
    if not match or not (match[1] or match[3]) or (match[3] and not match[2]):
        return None
    first = int(match[1] or 1)
    last = int(match[3]) if match[3] else None if match[2] else first
    return (first, last) if first >= 1 and (last is None or last >= first) else None
