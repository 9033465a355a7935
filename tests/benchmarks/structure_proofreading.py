"""A simulated proofreader, who knows the truth, answers every doubt about structure in the window.

    python -m tests.benchmarks.structure_proofreading [DOCUMENT] [--list]

It works on `pages/structure/books`, with nothing but the keys that the list of doubts offers. It
tries each mend out of sight, and presses the key of the one that leaves the page nearest to its
truth, or Enter if none does better than the page as it is. It reads unread ink, and undoes that if
the page is no better. The truth has no ties, so it takes a mark only if it has the note's number.
The document is read once and reused if a path is given.
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections import Counter
from dataclasses import asdict
from pathlib import Path

from PySide6.QtWidgets import QApplication
from rapidfuzz.distance import Levenshtein

from mirqam.app.window.application import Launcher
from mirqam.core import pipeline
from mirqam.core.document import write_document
from mirqam.core.editing.doubts import Action
from mirqam.core.editing.suspects import text_at
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, open_source
from tests.app import driving
from tests.benchmarks.proofreading import SCREEN
from tests.benchmarks.running import images_in, print_table
from tests.support import DATA, SHARED

sys.path.append(str(SHARED / "tools"))
import structure as yardstick

FOLDER = DATA / "pages" / "structure" / "books"
READ_AGAIN = Action.READ, Action.TO_TABLE, Action.TO_TEXT


def blocks_of(page):
    for zone in page.zones:
        lines = [
            {"text": line.text, "cell": line.cell, "starts_paragraph": line.starts_paragraph}
            for line in zone.lines
        ]
        cells = [*map(asdict, zone.cells)]
        record = {"kind": zone.kind, "role": zone.role, "cells": cells, "lines": lines}
        yield from (block for block in yardstick.blocks_of(record) if block.text)


def wrong_blocks(page, truth):
    verdicts, _ = yardstick.judge(truth, list(blocks_of(page)))
    return [block for block, good in verdicts if not good]


def distance(page, truth):
    """How many blocks are wrong, and then how far the nearest are from them.

    The second lets a block be mended in two steps.
    """
    verdicts, strays = yardstick.judge(truth, list(blocks_of(page)))
    wrong = [block for block, good in verdicts if not good]
    nearest = (
        min(
            [len(block.text)]
            + [Levenshtein.distance(block.text, s.text) + (s.role != block.role) for s in strays]
        )
        for block in wrong
    )
    return len(wrong), sum(nearest) if wrong else len(strays)


class Proofreader:
    def __init__(self, window, truths):
        self.window, self.view, self.truths = window, window.doubts, truths
        self.keys, self.asked = Counter(), Counter()

    def press(self, purpose, key):
        self.keys[purpose] += 1
        driving.press(self.window, key)
        driving.settle(self.window)

    def run(self):
        self.press("moving", "Ctrl+Shift+K")
        while self.view.rows.items:
            if self.view.doubt:
                self.answer()
            else:
                self.press("moving", "Down")

    def answer(self):
        session, doubt, mends = self.window.session, self.view.doubt, self.view.mends
        page, row = session.page, session.row
        self.asked[doubt.question.name.lower()] += 1
        truth, now = self.truths[row], distance(page, self.truths[row])
        tried = [
            (distance(mend.made(), truth), key)
            for key, mend in enumerate(mends, start=1)
            if mend.action not in READ_AGAIN
        ]
        best, key = min(tried, default=(now, 0))
        key = key if best < now else self.same_number(page, doubt, mends)
        if key:
            self.press("mending", str(key))
            return
        if now[0] and mends and mends[0].action in READ_AGAIN:
            self.press("mending", "1")
            if distance(session.document.stored_pages[row].page, truth) < now:
                return
            if self.view.doubt != doubt:  # Otherwise nothing could be read.
                self.press("undoing", "Ctrl+Z")
            assert self.view.doubt == doubt
        self.press("accepting", "Return")

    def same_number(self, page, doubt, mends):
        def digits(span):
            return [int(char) for char in text_at(page.text, span) if char.isdecimal()]

        marks = ((key, m.span) for key, m in enumerate(mends, 1) if m.action is Action.TIE_MARK)
        return next((key for key, span in marks if digits(span) == digits(doubt.span)), 0)


def build(path):
    images = images_in(FOLDER)
    pages = (pipeline.read(image)[0] for image in images)
    write_document(path, map(Sheet, pages, (Scan(open_source(image)) for image in images)))


def measure(path, listing):
    window = Launcher().window
    window.resize(*SCREEN)
    window.activateWindow()
    window.documents.open(path)
    driving.settle(window)
    document = window.session.document
    names = [Path(document.source_name(stored)).stem for stored in document.stored_pages]
    truths = [(FOLDER / f"{name}.blocks.txt").read_text(encoding="utf-8") for name in names]

    def wrong():
        pages = zip(names, document.stored_pages, truths, strict=True)
        return [
            (name, b) for name, stored, truth in pages for b in wrong_blocks(stored.page, truth)
        ]

    before, reader = wrong(), Proofreader(window, truths)
    reader.run()
    left, keys = wrong(), reader.keys
    window.close()
    for name, block in left if listing else ():
        print(name, block.role, len(block.text), block.text[:30])
    print("Doubts:", dict(reader.asked), "Keys:", dict(keys))
    figures = {
        "Doubts": reader.asked.total(),
        "Keystrokes": keys.total(),
        "To a page": f"{keys.total() / len(names):.1f}",
        "Wrong blocks before": len(before),
        "Left": len(left),
        "Mended": f"{1 - len(left) / len(before):.0%}",
        "Pages with a wrong block, before": len(dict(before)),
        "After": len(dict(left)),
    }
    print_table(list(figures), [[*map(str, figures.values())]])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("document", nargs="?", type=Path)
    parser.add_argument("--list", action="store_true", help="print the blocks that are left wrong")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MIRQAM_HOME"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        path = arguments.document or Path(folder, "built.mirqam")
        if not path.exists():
            build(path)
        QApplication([])
        measure(Path(shutil.copy(path, Path(folder, "copy.mirqam"))), arguments.list)


if __name__ == "__main__":
    main()
