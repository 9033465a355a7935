import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from mirqam.core.page import Step
from tests.app.driving import (
    LEFT,
    drag_in,
    find_action,
    lines_of,
    press,
    settle,
    trigger,
    type_text,
)


def names(window):
    document = window.session.document
    return "".join(document.source_name(stored)[0] for stored in document.stored_pages)


def middle(window, row):
    return window.thumbnails.visualRect(window.thumbnails.pages.index(row)).center()


def test_a_thumbnail_turns_the_page_and_tells_its_state(desk):
    QTest.mouseClick(desk.thumbnails.viewport(), LEFT, pos=middle(desk, 2))
    assert lines_of(desk)[0] == "هذا كناب قديم"
    assert desk.status.place.text() == "Page 3 of 3"
    assert desk.thumbnails.currentIndex().data(Qt.ItemDataRole.ToolTipRole).endswith("Suspects: 2")
    desk.thumbnails.grab()
    settle(desk)
    assert not desk.images.thumbnail(desk.session.stored_page).isNull()


def test_reordering_by_key_and_by_dragging(desk):
    press(desk, "Ctrl+Shift+PgDown")
    assert (names(desk), desk.session.row) == ("213", 1)
    drag_in(desk.thumbnails.viewport(), middle(desk, 2), QPoint(40, 10))
    assert names(desk) == "321"
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert names(desk) == "123"


def test_several_pages_move_together(desk):
    QTest.mouseClick(
        desk.thumbnails.viewport(), LEFT, Qt.KeyboardModifier.ShiftModifier, middle(desk, 1)
    )
    drag_in(desk.thumbnails.viewport(), middle(desk, 0), middle(desk, 2) + QPoint(0, 70))
    assert names(desk) == "312"
    assert len(desk.thumbnails.selected) == 2


def test_removing_pages_down_to_none_and_undoing(desk):
    press(desk, "F6", "F6", "Down", "Delete")
    assert (names(desk), desk.session.row) == ("13", 1)
    press(desk, "Ctrl+A", "Delete")
    assert desk.welcome.isVisible()
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert (names(desk), desk.session.row) == ("123", 1)


def test_rotating_there_and_back_keeps_a_correction(read):
    type_text(read, "تصحيح ")
    before = read.session.page
    press(read, "Ctrl+R")
    settle(read)
    assert (read.session.page.width > read.session.page.height) != (before.width > before.height)
    assert read.images.get(read.session.stored_page).width == read.session.page.width
    assert "تصحيح" in read.session.page.text
    press(read, "Ctrl+Shift+R")
    settle(read)
    assert lines_of(read) == before.text.split("\n")
    press(read, "Ctrl+Z", "Ctrl+Z")
    assert read.session.page == before


def test_the_cleaned_image_shows_what_a_step_does(read):
    def paper():
        settle(read)
        return np.median(read.images.get(read.session.stored_page).pixels)

    scanned = paper()
    press(read, "Ctrl+I")
    assert paper() > scanned
    trigger(read, "Clean-Up", "Even Out Light and Colour")
    settle(read)
    assert read.session.page.settings.steps_off == {Step.LIGHT}
    assert not find_action(read, "Clean-Up", "Even Out Light and Colour").isChecked()


def test_zooming_and_fitting(desk):
    view, fitted = desk.page_view, desk.page_view.zoom
    press(desk, "Ctrl++")
    assert view.zoom > fitted
    press(desk, "Ctrl+9")
    assert view.verticalScrollBar().maximum() == view.horizontalScrollBar().maximum() == 0
