"""The formats by name. Each is a module with `write`, imported only when it is asked for."""

import importlib
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from mirqam.core.editing.sums import with_sums_checked
from mirqam.core.errors import ExportError, Message
from mirqam.core.export.options import ExportNotes, Options, fit_details, place_of, with_options
from mirqam.core.export.output_files import drafting
from mirqam.core.page import Role
from mirqam.core.sheet import Sheet

_FURNITURE = Role.RUNNING_HEAD, Role.PAGE_NUMBER


class Format(NamedTuple):
    suffix: str
    module: str
    is_text: bool


FORMATS = {
    "txt": Format(".txt", "text", True),
    "json": Format(".json", "json_tree", True),
    "docx": Format(".docx", "word", False),
    "odt": Format(".odt", "open_document", False),
    "pdf": Format(".pdf", "pdf", False),
    "html": Format(".html", "web_page", True),
    "hocr": Format(".hocr", "hocr", True),
    "alto": Format(".alto.xml", "alto", True),
    "page": Format(".page.xml", "page_xml", True),
    "xlsx": Format(".xlsx", "spreadsheet", False),
    "mirqam": Format(".mirqam", "", False),
    "epub": Format(".epub", "epub", False),
    "md": Format(".md", "markdown", True),
    "csv": Format(".csv", "comma_separated", True),
}


def export(
    sheets: Iterable[Sheet],
    path: Path | str,
    name: str,
    options: Options | None = None,
    tell: Callable[[Message], object] | None = None,
) -> list[Path]:
    """Write a file, whole or not at all. PAGE XML gives a numbered file for each of many pages.

    Once it is written, `tell` is called with each note on what was left out or changed.
    """
    path, sheets, notes = Path(path), iter(sheets), ExportNotes()
    format_named(name)
    if (first := next(sheets, None)) is None:
        raise ExportError(
            "There are no pages to write to {name}: open or choose some.", name=path.name
        )
    sheets = chain([first], sheets)
    if name == "mirqam":  # A document keeps everything, so only the details apply.
        from mirqam.core.document import write_document

        details = fit_details((options or Options()).details)
        write_document(path, (replace(one, details=details.over(one.details)) for one in sheets))
        return [path]
    with drafting(path) as drafts:
        for part in ([sheet] for sheet in sheets) if name == "page" else [sheets]:
            with drafts.new() as file:
                _write(part, file, name, options or Options(), notes)
        paths = _paths(path, len(drafts))
        drafts.publish(paths)
    _tell(notes, tell)
    return paths


def is_exported(path: Path, name: str) -> bool:
    """Whether an `export` to this path has been finished."""
    return path.is_file() or (name == "page" and _numbered(path, 1).is_file())


def files_replaced(path: Path, name: str, pages: int) -> list[Path]:
    """What an `export` of so many pages to this path would replace."""
    return [path for path in _paths(path, pages if name == "page" else 1) if os.path.lexists(path)]


def write(
    sheets: Iterable[Sheet],
    file: BinaryIO,
    name: str,
    options: Options | None = None,
    tell: Callable[[Message], object] | None = None,
) -> None:
    """Export to an open file. Sheets are taken one at a time and not kept."""
    _write(sheets, file, name, options or Options(), notes := ExportNotes())
    _tell(notes, tell)


def prepared(sheet: Sheet, options: Options, notes: ExportNotes) -> Sheet:
    """Apply the options to a sheet, and note its queries and the lines that are left out."""
    for line in sheet.page.lines:
        notes.queries += [(line.text[start:end], note) for start, end, note in line.queries]
    if not options.running_heads:
        heads = (zone for zone in sheet.page.zones if zone.role in _FURNITURE)
        texts = (line.text for zone in heads for line in zone.lines if line.text.strip())
        notes.add_left_out(texts, place_of(sheet.scan))
    return replace(sheet, page=with_sums_checked(with_options(sheet.page, options)))


def _write(
    sheets: Iterable[Sheet], file: BinaryIO, name: str, options: Options, notes: ExportNotes
) -> None:
    if not (module := format_named(name).module):
        raise ExportError("The format {name} can only be written to a named file.", name=name)
    first = list(islice(sheets := iter(sheets), 1))
    details = options.details.over(first[0].details) if first else options.details
    options = replace(options, details=fit_details(details))
    sheets = (prepared(sheet, options, notes) for sheet in chain(first, sheets))
    importlib.import_module(f"{__package__}.{module}").write(sheets, file, options, notes)


def _tell(notes: ExportNotes, tell: Callable[[Message], object] | None) -> None:
    if tell:
        for message in notes.messages():
            tell(message)


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise ExportError(
            "There is no format called {name}: choose from {choices}.",
            name=name,
            choices=", ".join(FORMATS),
        )
    return FORMATS[name]


def _paths(path: Path, count: int) -> list[Path]:
    return [_numbered(path, n + 1) for n in range(count)] if count > 1 else [path]


def _numbered(path: Path, number: int) -> Path:
    whole = FORMATS["page"].suffix
    suffix = whole if path.name.endswith(whole) else path.suffix
    return path.with_name(f"{path.name.removesuffix(suffix)}.p{number:04}{suffix}")
