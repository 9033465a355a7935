"""Drives the window as a person does, with keys and the mouse."""

import time
from pathlib import Path
from unittest import mock

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMenu, QMessageBox

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    QApplication.processEvents()
    while not condition():
        assert time.monotonic() < deadline, "The window never got there."
        time.sleep(0.003)
        QApplication.processEvents()


def settle(window):
    """Until all reading, loading and other jobs are done."""
    workers = *window.session.workers, window.images.worker, window.cropper.worker
    workers += (window.autosave.worker,)
    wait_until(lambda: not any(worker.jobs for worker in workers))


def open_files(window, *paths):
    with mock.patch.object(
        QFileDialog, "getOpenFileNames", return_value=(list(map(str, paths)), "")
    ):
        trigger(window, "Open…")
    settle(window)


def save_as(window, path, command="Save As…"):
    with mock.patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), "")):
        trigger(window, command)
    settle(window)
    return Path(path)


def answering(button):
    """While it lasts, every question gets this answer: "Yes", "Discard" and so on."""
    return mock.patch.object(
        QMessageBox, "question", return_value=QMessageBox.StandardButton[button]
    )


def focused(window):
    return QApplication.focusWidget() or window.focusWidget() or window


def press(window, *keys):
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(focused(window), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()


def type_text(window, text):
    """QTest knows Latin keys only."""
    for letter in text:
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            QApplication.sendEvent(
                focused(window), QKeyEvent(kind, ord(letter.upper()), PLAIN, letter)
            )
    QApplication.processEvents()


def _label(item):
    return item.text().split("\t")[0].replace("&", "").strip(" \u2068\u2069")


def find_action(window, *names):
    """By its menu text; the names of the submenus that lead to it may go first."""
    menus = window.menuBar().findChildren(QMenu)
    for name in names:
        for menu in menus:
            menu.aboutToShow.emit()
        actions = (action for menu in menus for action in menu.actions())
        action = next(action for action in actions if _label(action) == name)
        menus = [menu for menu in window.findChildren(QMenu) if menu.menuAction() is action]
    return action


def trigger(window, *names):
    action = find_action(window, *names)
    assert action.isEnabled(), f"{names} is greyed out."
    action.trigger()
    QApplication.processEvents()


def click_button(parent, name):
    buttons = (button for button in parent.findChildren(QAbstractButton) if button.isVisible())
    QTest.mouseClick(next(button for button in buttons if _label(button) == name), LEFT)
    QApplication.processEvents()


def on_view(window, point) -> QPoint:
    return window.page_view.to_view(*point).toPoint()


def click(window, point):
    """On the page, in its own pixels."""
    window.page_view.setFocus()
    QTest.mouseClick(window.page_view.viewport(), LEFT, PLAIN, on_view(window, point))
    QApplication.processEvents()


def drag(window, start, end):
    """On the page, in its own pixels."""
    window.page_view.setFocus()
    drag_in(window.page_view.viewport(), on_view(window, start), on_view(window, end))


def drag_in(widget, start, end):
    QTest.mousePress(widget, LEFT, PLAIN, start)
    QTest.mouseMove(widget, (start + end) / 2)
    QTest.mouseMove(widget, end)
    QTest.mouseRelease(widget, LEFT, PLAIN, end)
    QApplication.processEvents()


def lines_of(window):
    """The visible page's text, which the editor must agree with."""
    assert window.editor.content.is_whole()
    assert "\n".join(window.editor.content.texts()) == window.session.page.text
    return window.session.page.text.split("\n")


def told(window, words):
    return any(words in text for text in window.notices.texts)


def selected(window):
    return window.editor.textCursor().selectedText()
