"""The views of the whole book, and typing, on a document of 2,000 pages.

    python -m tests.benchmarks.long_desk [DOCUMENT]

Its pages repeat those of the document that `proofreading` reads, each with a number of its own.
Times are by the clock, so the machine should be idle; the main thread's own time is given too.
"""

import os
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from mirqam.core.document import Document
from mirqam.core.editing.text import replace_lines
from tests.app.driving import press, type_text
from tests.benchmarks.desk import Desk, report
from tests.benchmarks.proofreading import build
from tests.pages import make_line

PAGES = 2000


def lengthen(short, path):
    with closing(Document.open(short, read_only=True)) as document:
        stored_pages, groups = document.stored_pages, {}
        for place, stored in enumerate(stored_pages):
            page, groups[stored.group] = stored.page, ()
            for number in range(place, PAGES, len(stored_pages)):
                numbered = replace_lines(page, {0: [make_line(f"^{number}"), next(page.lines)]})
                key = document.new_id()
                copy = replace(stored, id=key, group=key, position=Fraction(number))
                groups[key] = (copy.with_page(numbered),)
        document.swap(groups)
        document.save_as(path)


def timed(desk, action, done=lambda: True):
    began, worked = time.perf_counter(), time.thread_time()
    action()
    desk.application.processEvents()
    while not done():
        desk.wait(0.005)
    desk.application.processEvents()
    return time.perf_counter() - began, time.thread_time() - worked


def typing(desk, text):
    """Also what each key sets off later, such as counting again."""
    desk.wait(1)
    desk.gaps.clear()
    desk.timer.start()
    for letter in text:
        type_text(desk.window, letter)
        desk.wait(0.15)
    desk.wait(0.6)
    desk.timer.stop()
    return desk.gaps[1:]


def measure(path):
    desk = Desk()
    window = desk.window
    suspects, letters, find = window.suspects, window.letters, window.search
    window.activateWindow()
    print(f"{'ms':36}{'median':>8}{'worst':>8}{'main thread':>12}   target")
    report("Open the document", [desk.timed(lambda: window.documents.open(path), 1)])
    report("Stalls, typing in the text", typing(desk, "كلمات تكتب في النص "), "100")
    opening = timed(desk, lambda: press(window, "Ctrl+L"), lambda: suspects.images.tiles)
    report("Open the list of suspects", [opening], "1000")
    report("  its first screen of images", [timed(desk, bool, lambda: suspects.images.ready)])
    window.editor.setFocus()
    report("Stalls, typing beside the list", typing(desk, "كلمات تكتب في النص "), "100")
    opening = timed(desk, lambda: press(window, "Ctrl+Shift+L"), lambda: letters.count_list.entries)
    report("Open the letters", [opening], "1000")
    report("Open Find", [timed(desk, lambda: press(window, "Ctrl+F"))], "1000")
    listing = timed(desk, lambda: find.query.setText("ا"), lambda: len(find.rows.items))
    report(f"  list {len(find.rows.items)} matches", [listing], "1000")
    report("Stalls, typing in Find", typing(desk, "لعلم في "), "100")
    window.editor.setFocus()
    report("Stalls, typing beside Find", typing(desk, "كلمات تكتب في النص "), "100")
    window.close()


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MIRQAM_HOME"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        short = Path(sys.argv[1] if sys.argv[1:] else Path(folder, "built.mirqam"))
        if not short.exists():
            build(short)
        lengthen(short, path := Path(folder, "long.mirqam"))
        measure(path)


if __name__ == "__main__":
    main()
