"""How soon things appear, from the start of the process, and how much memory they take."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from mirqam import resources
from tests.benchmarks.running import MIRQAM, images_in, print_table, run_tesseract
from tests.support import DATA

PAGE = DATA / "hard" / "plain-book-page.tif"
REPEATS = 5
# The real program, with a watcher that says when its window is painted and when it has text.
WATCHED = """
import os, sys
from mirqam.app.cli import main, window

def start_qt(start=window.start_qt):
    from PySide6.QtCore import QTimer
    application, told = start(), []

    def look():
        for shown in application.topLevelWidgets():
            if hasattr(shown, "editor") and shown.windowHandle().isExposed():
                if not told:
                    told.append(print("window", flush=True))
                if shown.editor.toPlainText().strip():
                    print("text", flush=True)
                    os._exit(0)

    timer = QTimer(application, timeout=look)
    timer.start(10)
    return application

window.start_qt = start_qt
main(sys.argv[1:])
"""


def window_times():
    with tempfile.TemporaryDirectory() as home:
        start, command = time.perf_counter(), [sys.executable, "-c", WATCHED, PAGE]
        env = os.environ | {"MIRQAM_HOME": home}
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=env) as program:
            shown, text = (time.perf_counter() - start for _ in program.stdout)
    return shown, text - shown


def command_line(*arguments):
    """Seconds, and the megabytes of its largest process."""
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    program = subprocess.Popen([*MIRQAM, "ocr", *arguments], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(program.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def medians(measure):
    return map(statistics.median, zip(*(measure() for _ in range(REPEATS)), strict=True))


if __name__ == "__main__":
    shown, text = medians(window_times)
    seconds, _ = medians(lambda: command_line(PAGE))
    (tesseract,) = medians(lambda: [run_tesseract([PAGE]).seconds])
    _, memory = command_line(*images_in(DATA / "pages" / "muqtabas")[:6], *images_in(DATA / "hard"))
    folders = (resources.ROOT / name for name in ("models", "lexicon", "glyphs"))
    size = sum(file.stat().st_size for folder in folders for file in folder.rglob("*.*")) / 1e6
    rows = [
        ["The window is up", f"{shown:.2f} s"],
        ["First text, after that", f"{text:.2f} s"],
        ["`mirqam ocr` on one page / Tesseract", f"{seconds:.2f} s / {tesseract:.2f} s"],
        ["Largest worker, on `hard` and `muqtabas`", f"{memory:.0f} MB"],
        ["Models and lexicon", f"{size:.1f} MB"],
    ]
    print_table(["Measure", "Result"], rows)
