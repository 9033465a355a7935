"""The window on a 500-page document, of which 200 pages are still to be read.

    python -m tests.benchmarks.desk [DOCUMENT]

The document is built once and reused if a path is given. It runs on Qt's offscreen platform
unless QT_QPA_PLATFORM says otherwise. Times are by the clock, so the machine should be idle.
"""

import os
import random
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

PAGES, UNREAD, DISTINCT = 500, 200, 8


def scans():
    from mirqam.app.window.opening import SAMPLE
    from mirqam.core.sources import files_in
    from tests.support import DATA

    folder = DATA / "pages" / "muqtabas"
    return files_in(folder)[:DISTINCT] if folder.is_dir() else [SAMPLE]


def build(path):
    from mirqam.core import pipeline
    from mirqam.core.document import Document, Stage, arranging
    from mirqam.core.sources import open_source

    read = [(open_source(scan), pipeline.read(scan)[0]) for scan in scans()]
    with closing(Document()) as document:
        for number, (source, page) in enumerate(islice(cycle(read), PAGES)):
            (stored,) = arranging.inserted_at(
                document.add_source(source), document.stored_pages, number
            )
            if number < PAGES - UNREAD:
                # No two alike, or pages would be found in the cache of unpacked ones.
                unique = replace(page, unread=(page.zones[0].box.moved(number, 0),))
                stored = replace(stored.with_page(unique), stage=Stage.READ)
            document.swap({stored.group: (stored,)})
        document.save_as(path)


class Desk:
    def __init__(self):
        from PySide6.QtCore import Qt, QTimer
        from PySide6.QtWidgets import QApplication

        from mirqam.app.window.application import Launcher, keep_responsive

        self.application = QApplication([])
        self.launcher = Launcher()
        self.window = self.launcher.window
        self.window.resize(1366, 730)
        keep_responsive()
        self.gaps, self._beat = [], None
        self.timer = QTimer(timerType=Qt.TimerType.PreciseTimer, interval=5)
        self.timer.timeout.connect(self._tick)

    def _tick(self):
        now = time.perf_counter(), time.thread_time()
        if self._beat:
            self.gaps.append((now[0] - self._beat[0], now[1] - self._beat[1]))
        self._beat = now

    def wait(self, seconds):
        from PySide6.QtCore import QEventLoop, QTimer

        loop = QEventLoop()
        QTimer.singleShot(round(seconds * 1000), loop.quit)
        loop.exec()

    def timed(self, action, pause=0.3):
        """Until the window is painted with the text and the page's image."""
        began, worked = time.perf_counter(), time.thread_time()
        action()
        self.application.processEvents()
        while self.window.images.get(self.window.session.stored_page) is None:
            self.wait(0.002)
        self.application.processEvents()
        taken = time.perf_counter() - began, time.thread_time() - worked
        self.wait(pause)
        return taken


def report(name, samples, target=""):
    clock, own = ([value * 1000 for value in values] for values in zip(*samples, strict=True))
    print(f"{name:36}{statistics.median(clock):8.0f}{max(clock):8.0f}{max(own):12.0f}   {target}")


def measure(path):
    desk, chance = Desk(), random.Random(1)
    window, session = desk.window, desk.window.session
    desk.wait(0.3)
    print(f"{'ms':36}{'median':>8}{'worst':>8}{'main thread':>12}   target")
    report("Open the document", [desk.timed(lambda: window.documents.open(path), 1)], "1000")
    desk.timer.start()
    turns = [desk.timed(lambda: session.turn_to(session.row + 1), 0.5) for _ in range(20)]
    report("Turn to the next page", turns, "150")
    rows = chance.sample(range(PAGES - UNREAD), 12)
    report("Jump to any page", [desk.timed(lambda r=r: session.turn_to(r)) for r in rows], "150")
    report("Next suspect", [desk.timed(window.proofreader.next_suspect, 0.05) for _ in range(30)])
    report(
        "Type a letter", [desk.timed(lambda: window.editor.type_text("ب"), 0.05) for _ in range(30)]
    )
    for row in (PAGES - 1, PAGES - 2):  # Lines appear in the window as these are read.
        session.turn_to(row)
        while session.stored_page.waiting:
            desk.wait(0.05)
    assert window.reader.busy, "Recognition ended before the measuring did."
    report("Event loop stalls, all the while", desk.gaps, "100")
    unit = 1e6 if sys.platform == "darwin" else 1e3
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit:.0f} MB (600)")
    window.close()


def main():
    if sys.argv[1:2] == ["--build"]:
        build(Path(sys.argv[2]))
        return
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MIRQAM_HOME"] = folder
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        path = Path(sys.argv[1] if sys.argv[1:] else Path(folder, "built.mirqam"))
        if not path.exists():  # In another process, to keep it out of the peak memory.
            subprocess.run([sys.executable, "-m", __spec__.name, "--build", path], check=True)
        print(f"{PAGES} pages, {path.stat().st_size / 1e6:.0f} MB")
        measure(shutil.copy(path, Path(folder, "book.mirqam")))


if __name__ == "__main__":
    main()
