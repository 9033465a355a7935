"""How many footnotes of whole books are tied to their marks.

    python -m tests.benchmarks.footnotes [FOLDER] [--list]

The books have no truth, so the notes are those that were found, and those that their numbers show
to be missing. Each book is read once and reused if a folder is given.
"""

import argparse
import tempfile
from pathlib import Path

from mirqam.core import pipeline
from mirqam.core.assembly.flow.blocks import Table
from mirqam.core.assembly.flow.footnotes import notes_of, with_footnotes
from mirqam.core.assembly.flow.page import FlowOptions, Passage, printed_parts
from mirqam.core.document.codec import pack, unpack
from mirqam.core.engines.registry import create_engine
from mirqam.core.sources import Scan, open_source
from tests.benchmarks.running import images_in, print_table
from tests.support import DATA

LONGEST_SKIP = 3  # A longer step in the numbers is a misreading.


def pages_of(file, folder):
    source, engine = open_source(file), create_engine()
    for index in range(len(source)):
        if not (kept := folder / f"{file.stem}-{index + 1:03}-1").exists():
            scan = Scan(source, index)
            for half, page in enumerate(pipeline.read_image(scan.image(), engine, layer=scan), 1):
                kept.with_name(f"{kept.name[:-1]}{half}").write_bytes(pack(page))
        for half in sorted(folder.glob(f"{kept.name[:-1]}*")):
            yield half.name, unpack(half.read_bytes())


def skipped(numbers, last):
    """How many numbers a page's notes pass over. They may start from 1, or go on from `last`."""
    if not numbers:
        return 0
    first = min((numbers[0] - 1 - own for own in (0, last) if own < numbers[0]), default=0)
    within = numbers[-1] - numbers[0] + 1 - len(numbers)
    return sum(step for step in (first, within) if 0 < step <= LONGEST_SKIP)


def tied_in(pages):
    parts = [part for page in with_footnotes(pages, True) for part in page]
    cells = (cell.paragraph for part in parts if isinstance(part, Table) for cell in part.cells)
    lines = (line for part in parts if isinstance(part, Passage) for line in part.lines)
    return sum(len(line.anchors) for line in (*cells, *lines))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--list", action="store_true", help="name the pages that fall short")
    args, rows = parser.parse_args(), {}
    with tempfile.TemporaryDirectory() as spare:
        for file in images_in(DATA / "documents"):
            counts, last, pages = [], 0, []
            for name, page in pages_of(file, args.folder or Path(spare)):
                notes = notes_of(page)
                numbers = [label.value for label in notes.labels if isinstance(label.value, int)]
                missing, last = skipped(numbers, last), (numbers or [last])[-1]
                counts.append((1, len(notes.labels), missing))
                pages.append(printed_parts(page, FlowOptions()))
                if args.list and len(notes.ties) < len(notes.labels) + missing:
                    values = ([one.value for one in own] for own in (notes.labels, notes.marks))
                    print(name, *values, f"{len(notes.ties)} tied, {missing} missing")
            rows[file.name] = [*map(sum, zip(*counts, strict=True)), tied_in(pages)]
    rows["All"] = _, found, missing, tied = [*map(sum, zip(*rows.values(), strict=True))]
    table = [[name, *map(str, row)] for name, row in rows.items()]
    print_table(["Book", "Pages", "Notes found", "Missing", "Tied"], table)
    print(f"Tied: {tied / (found + missing):.1%}")


if __name__ == "__main__":
    main()
