"""Inputs of `mirqam ocr` that are not files yet: a scanner's pages, and standard input."""

import argparse
import re
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from mirqam.core.errors import ScannerError
from mirqam.core.export.output_files import drafting, make_folder
from mirqam.core.sources import scanner


def list_scanners() -> None:
    for device in _devices():
        print(f"{device.id}\t{device.label}")


def scan_into(folder: Path, arguments: argparse.Namespace) -> Iterator[Path]:
    """Scan into a folder, saving each page as it arrives, numbered after those already there."""
    make_folder(folder)
    taken = (re.match(r"scan-(\d+)\.", path.name) for path in folder.iterdir())
    first = max((int(match[1]) for match in taken if match), default=0) + 1
    device = arguments.scan or _devices()[0].id
    colour = scanner.Colour(arguments.colour)
    settings = scanner.ScanSettings(device, arguments.dpi, colour, arguments.feeder)
    with closing(scanner.scan(settings, scanner.abilities(device), first)) as pages:
        for page in pages:
            yield _saved(folder / page.name, page.data())


def save_standard_input(folder: Path) -> Path:
    return _saved(folder / "stdin", sys.stdin.buffer.read())


def _devices() -> list[scanner.Device]:
    if found := scanner.devices():
        return found
    raise ScannerError("No scanner was found: connect it and switch it on.")


def _saved(path: Path, data: bytes) -> Path:
    with drafting(path) as drafts:
        with drafts.new() as file:
            file.write(data)
        drafts.publish([path])
    return path
