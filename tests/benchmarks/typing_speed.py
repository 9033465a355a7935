"""Times a key in the editor, in a table of any size. Run it to compare a few sizes."""

import os
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest import mock

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from mirqam.app.look.theme import apply_theme
from mirqam.app.window.main_window import MainWindow
from mirqam.core.document import write_document
from mirqam.core.editing.text import TextPlace
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Cell, Char, Line, Page, Zone, ZoneKind
from tests.app.driving import open_files, press, settle
from tests.pages import SIZE, make_sheet


def table_page(rows, columns):
    """A table with a number in each cell, and one in eleven in doubt."""
    width, height = SIZE[0] // columns, max(SIZE[1] // rows, 1)
    cells, lines = [], []
    for row in range(rows):
        for column in range(columns):
            right, top = SIZE[0] - column * width, row * height
            box, text = Box(right - width, top, right, top + height), str(1000 + len(cells))
            chars = tuple(Char(digit, box, 0.99 if len(cells) % 11 else 0.5) for digit in text)
            lines.append(Line(box, chars, text, cell=len(cells)))
            cells.append(Cell(box, row, column))
    zone = Zone(ZoneKind.TABLE, Box(0, 0, *SIZE), tuple(lines), cells=tuple(cells))
    return Page(Frame(SIZE, SIZE), (zone,))


def seconds_a_key(rows, columns, keys=16):
    """The median processor time of a key in the middle cell, with the window's repainting.

    The keys correct a digit. One that makes a cell wrap also has Qt lay the whole table out.
    """
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, MIRQAM_HOME=home):
        page, path = table_page(rows, columns), Path(home) / "table.mirqam"
        write_document(path, [replace(make_sheet(replace(page, zones=())), page=page)])
        apply_theme()
        window = MainWindow()
        window.resize(1366, 730)
        window.show()
        open_files(window, path)
        window.session.select(TextPlace(rows // 2 * columns, 4))
        window.editor.setFocus()
        settle(window)
        times = [_time_key(window, key) for key in ["Backspace", "7"] * (keys // 2)]
        assert window.session.line.text.endswith("7")
        window.retire()
        window.session.document.close()
        window.close()
        window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return statistics.median(times)


def _time_key(window, key):
    start = time.process_time()
    press(window, key)
    QApplication.processEvents()
    return time.process_time() - start


if __name__ == "__main__":
    for rows, columns in (4, 5), (20, 10), (200, 10), (1000, 10):
        print(f"{rows * columns:6} cells: {seconds_a_key(rows, columns) * 1000:5.0f} ms a key")
