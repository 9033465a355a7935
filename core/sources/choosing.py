"""Which files of a folder or a ZIP, and which pages of a file, are to be read."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath
from typing import TYPE_CHECKING

from mirqam.core.arabic.alphabet import normalise
from mirqam.core.errors import Message, SourceError
from mirqam.core.sources.source import unreadable

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

PAGE_EXTENSIONS = (
    *(".pdf", ".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff", ".bmp", ".webp"),
    *(".jp2", ".j2k", ".jpf", ".jpx", ".heic", ".heif", ".avif", ".gif"),
    *(".pbm", ".pgm", ".ppm", ".pnm", ".djvu", ".djv"),
)
EXTENSIONS = (*PAGE_EXTENSIONS, ".zip", ".cbz")

_NaturalKey = tuple[list[str | int], str]

_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_UTF8_NAME = 0x800  # A bit of a ZIP entry's flags.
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
    """List the folder and then all below it, each once, however links lead back to them."""
    seen, waiting = {path.resolve() for path in left_out} - {folder.resolve()}, [folder]
    while waiting:
        if (real := (current := waiting.pop()).resolve()) not in seen:
            seen.add(real)
            yield current
            with suppress(SourceError):  # Whoever lists its files is told.
                waiting += reversed(subfolders_of(current))


def page_entries(archive: "ZipFile") -> list["ZipInfo"]:
    """List a ZIP's images and PDFs in natural order, and inner archives, which are to be reported.

    Word, ODT and EPUB files are ZIPs too, but their pictures are no pages.
    """
    if _OFFICE_PARTS & set(archive.namelist()):
        return []
    paths = {entry: PurePosixPath(entry_name(entry)) for entry in archive.infolist()}
    pages = (
        entry
        for entry, path in paths.items()
        if path.suffix.lower() in EXTENSIONS
        and not entry.is_dir()
        and not path.name.startswith(".")
        and "__MACOSX" not in path.parts
    )
    return sorted(pages, key=lambda entry: tree_key(paths[entry]))


def entry_name(entry: "ZipInfo") -> str:
    """An entry's name. Many programs write UTF-8 unmarked, and Arabic Windows code page 720."""
    name = entry.filename.replace("\\", "/")
    if not entry.flag_bits & _UTF8_NAME:
        for encoding in ("utf-8", "cp720"):
            with suppress(UnicodeError):
                return name.encode("cp437").decode(encoding)
    return name


def natural_key(path: PurePath) -> _NaturalKey:
    """A sort key that puts `page 2` before `page 10`, in any family of digits."""
    return _numbered(path.stem), path.name


def tree_key(path: PurePath) -> tuple[list[list[str | int]], _NaturalKey]:
    """A sort key for natural order, with the files of a folder before those of its subfolders."""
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
    """Whether this is a ZIP with no pages. A damaged one is not, so that it is reported."""
    if path.suffix.lower() == ".zip":
        import zipfile

        with suppress(Exception), zipfile.ZipFile(path) as archive:  # zipfile raises many kinds.
            return not page_entries(archive)
    return False


@dataclass(frozen=True)
class PageRanges:
    """A choice of pages, such as `1-3,7,10-`. By default, all of them."""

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
