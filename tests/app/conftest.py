import shutil

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

from mirqam.app.look.language import apply_language
from mirqam.app.look.theme import apply_theme
from mirqam.app.settings import remember
from mirqam.app.window.application import Launcher
from mirqam.app.window.main_window import MainWindow
from mirqam.core.document import write_document
from tests.app.driving import open_files
from tests.pages import BOOK, make_sheet
from tests.teaching import FIRST_PAGE, SECOND_PAGE, write_page


@pytest.fixture
def make_window(qtbot, monkeypatch):
    """Makes windows, as a restart would. A question that a test does not expect fails it."""
    windows = []

    def unexpected(*arguments):
        raise AssertionError(f"An unexpected dialog: {arguments[1:3]}")

    def make():
        apply_language()
        apply_theme()
        windows.append(window := MainWindow())
        window.resize(1366, 730)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    monkeypatch.setattr(QMessageBox, "question", unexpected)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", unexpected)
    yield make
    for window in windows:
        for dialog in window.findChildren(QDialog):
            dialog.reject()
        window.retire()
        window.session.document.close()
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(make_window):
    return make_window()


@pytest.fixture
def launcher(qapp):
    launcher = Launcher()
    yield launcher
    launcher.window.close()
    launcher.window.deleteLater()
    remember("language", "en")
    apply_language()


@pytest.fixture(scope="session")
def _book(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "book.mirqam"
    write_document(path, [make_sheet(page, f"{n}.png") for n, page in enumerate(BOOK, 1)])
    return path


@pytest.fixture
def book(_book, tmp_path):
    """A document file that holds `tests.pages.BOOK`."""
    return shutil.copy(_book, tmp_path / "book.mirqam")


@pytest.fixture
def desk(window, book):
    open_files(window, book)
    return window


@pytest.fixture
def pages(tmp_path):
    """Two scans that the shipped engine misreads until it is taught."""
    return [write_page(tmp_path / f"{n}.png", t) for n, t in enumerate([FIRST_PAGE, SECOND_PAGE])]
