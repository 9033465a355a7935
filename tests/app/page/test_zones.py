from dataclasses import replace
from unittest import mock

import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from mirqam.app.page import zoning
from mirqam.app.page.badges import badge_places
from mirqam.core import pipeline
from mirqam.core.editing.corrections import words_outside
from mirqam.core.editing.grid import Grid
from mirqam.core.editing.text import TextPlace, replace_lines
from mirqam.core.geometry import Box
from mirqam.core.layout.templates import load_template
from mirqam.core.page import Line, Role, Zone, ZoneKind
from tests.app.driving import (
    LEFT,
    click,
    click_button,
    drag,
    lines_of,
    on_view,
    open_files,
    press,
    settle,
    trigger,
    type_text,
)
from tests.pages import BOOK, make_line, make_page, make_table


def zones(window):
    return window.session.page.zones


def near(box, other):
    return all(abs(a - b) <= 3 for a, b in zip(box, other, strict=True))


@pytest.fixture
def zones_read(monkeypatch):
    """Stands in for the recogniser on the made-up pages, and lists the zones that it is given."""
    given = []

    def read_page(image, page, engine, layer, only):
        given.append(zone := replace(page.zones[only], lines=()))
        line = replace(make_line("جديد"), box=zone.box._replace(top=zone.box.bottom - 5))
        zone = replace(zone, lines=(line,) if zone.kind is ZoneKind.TEXT else ())
        zones = (*page.zones[:only], zone, *page.zones[only + 1 :])
        yield pipeline.Progress(replace(page, zones=zones), 1, 1)

    monkeypatch.setattr(pipeline, "read_page", read_page)
    return given


def draw(window, keys, box):
    press(window, keys)
    drag(window, box[:2], box[2:])
    settle(window)


def test_a_zone_drawn_on_a_real_line_is_read_and_lands_in_its_place(read):
    before = lines_of(read)
    box = list(read.session.page.lines)[-2].box.grown(4)
    draw(read, "Ctrl+4", box)
    assert lines_of(read) == before[:-2] + before[-1:]
    trigger(read, "Zone Kind", "Text")
    settle(read)
    after = lines_of(read)
    assert after[:-2] + after[-1:] == before[:-2] + before[-1:]
    assert len(set(after[-2].split()) & set(before[-2].split())) > len(before[-2].split()) / 2
    press(read, "Ctrl+Z", "Ctrl+Z")
    assert lines_of(read) == before


@pytest.mark.parametrize(("keys", "kind"), list(enumerate(ZoneKind, start=1)))
def test_each_tool_draws_its_kind_and_only_that_zone_is_read(desk, zones_read, keys, kind):
    draw(desk, f"Ctrl+{keys}", Box(200, 350, 800, 390))
    assert [zone.kind for zone in zones(desk)] == [ZoneKind.TEXT, kind, ZoneKind.TEXT]
    assert near(zones(desk)[1].box, (200, 350, 800, 390))
    assert [zone.box for zone in zones_read] == [zones(desk)[1].box]
    assert zones(desk)[::2] == BOOK[0].zones


def test_moving_and_resizing_read_the_zone_again_and_can_be_undone(desk, zones_read):
    box = zones(desk)[1].box
    drag(desk, (700, 450), (660, 480))
    settle(desk)
    moved = zones(desk)[1].box
    assert near(moved, box.moved(-40, 30))
    drag(desk, (moved.left, moved.bottom), (100, 900))
    settle(desk)
    assert near(zones(desk)[1].box, (100, moved.top, moved.right, 900))
    assert len(zones_read) == 2
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert desk.session.page == BOOK[0]
    press(desk, "Ctrl+Y", "Ctrl+Y")
    assert lines_of(desk)[-1] == "جديد"


def test_zones_can_be_made_and_shaped_with_the_keyboard(desk, zones_read):
    press(desk, "Ctrl+1", "Return")
    box = zones(desk)[2].box
    press(desk, "Down", "Shift+Left")
    assert zones(desk)[2].box == Box(box.left - 10, box.top + 10, box.right, box.bottom + 10)
    press(desk, "Tab", "Delete", "Esc")
    settle(desk)
    assert lines_of(desk) == [*BOOK[0].text.split("\n")[3:], "جديد"]
    assert desk.editor.hasFocus()


def test_reordering_by_key_and_by_clicking(desk):
    press(desk, "Alt+Down")
    assert zones(desk) == BOOK[0].zones[::-1]
    assert lines_of(desk)[0].endswith("الدرس")
    press(desk, "Ctrl+6")
    click(desk, BOOK[0].zones[0].box.centre)
    assert zones(desk) == BOOK[0].zones


def test_a_zones_role_can_be_set(desk):
    trigger(desk, "Zone Role", "Footnote")
    assert [zone.role for zone in zones(desk)] == [Role.FOOTNOTE, Role.BODY]


def test_deleting_corrected_text_with_its_zone_says_so(desk):
    type_text(desk, "و")
    trigger(desk, "Delete Zone")
    assert desk.notices.texts == ["Corrected lines that this change removed or shortened: 1."]
    click_button(desk.notices, "Undo")
    assert lines_of(desk)[0].startswith("وذهب")


def test_a_tables_grid_is_corrected_with_the_mouse(desk, zones_read):
    def shape():
        settle(desk)
        return [(c.row, c.column, c.row_span, c.column_span) for c in zones(desk)[2].cells]

    draw(desk, "Ctrl+2", Box(100, 700, 900, 1000))
    trigger(desk, "Add or Remove a Table Column")
    click(desk, (500, 800))
    trigger(desk, "Add or Remove a Table Row")
    click(desk, (300, 850))
    assert shape() == [(0, 0, 1, 1), (0, 1, 1, 1), (1, 0, 1, 1), (1, 1, 1, 1)]
    assert zones_read[-1].cells == zones(desk)[2].cells
    trigger(desk, "Merge or Split Table Cells")
    drag(desk, (300, 750), (700, 780))
    assert shape() == [(0, 0, 1, 2), (1, 0, 1, 1), (1, 1, 1, 1)]
    trigger(desk, "Select")
    drag(desk, (500, 920), (600, 920))
    assert Grid.of(zones(desk)[2]).xs[1] == pytest.approx(600, abs=3)
    trigger(desk, "Add or Remove a Table Row")
    click(desk, (300, 850))
    assert shape() == [(0, 0, 1, 1), (0, 1, 1, 1)]


def test_unread_ink_is_announced_and_read_by_a_click(desk, zones_read):
    ink = Box(300, 800, 600, 850)
    more = ink.moved(0, 100)
    desk.session.edit("", replace(BOOK[0], unread=(ink, more)))
    for box in ink, more:
        assert "was not read" in desk.text_pane.remark.text()
        assert "Not read" in desk.legend.accessibleName()
        click(desk, box.centre)
        settle(desk)
    assert lines_of(desk)[-2:] == ["جديد"] * 2
    assert not desk.text_pane.remark.isVisible()


def test_a_click_on_unread_ink_in_a_line_reads_it_into_its_gap(desk, monkeypatch):
    page = make_page(["البائع لا يتحمل"])
    [whole], word = page.lines, next(page.lines).words[1]
    monkeypatch.setattr(zoning, "_lines_in", lambda *_: (Line(word.box, word.chars),))
    page = replace_lines(page, {0: [words_outside(whole, word.box)]})
    desk.session.edit("", replace(page, unread=(word.box,)), TextPlace(0, 0))
    click(desk, word.box.centre)
    settle(desk)
    assert lines_of(desk) == [whole.text]


def test_the_frame_round_a_lone_stroke_takes_a_click(desk, zones_read):
    stroke = Box(300, 800, 301, 850)
    desk.session.edit("", replace(BOOK[0], unread=(stroke,)))
    click(desk, (stroke.right + 3 / desk.page_view.zoom, 825))
    settle(desk)
    assert lines_of(desk)[-1] == "جديد"


def test_text_can_be_typed_into_a_cell_in_which_nothing_was_read(desk, zones_read):
    draw(desk, "Ctrl+2", Box(100, 700, 900, 1000))
    trigger(desk, "Add or Remove a Table Column")
    click(desk, (500, 800))
    settle(desk)
    trigger(desk, "Select")
    for x, text in ((300, "يسار"), (700, "يمين")):
        QTest.mouseDClick(desk.page_view.viewport(), LEFT, pos=on_view(desk, (x, 800)))
        type_text(desk, text)
    assert [(line.cell, line.text) for line in zones(desk)[2].lines] == [(0, "يمين"), (1, "يسار")]


@pytest.fixture
def table(desk):
    zone = make_table([["الصنف", "العدد"], ["ورق", ""]])
    page = make_page(["فاتورة"])
    desk.session.edit("", replace(page, zones=(*page.zones, zone)), TextPlace(0, 0))
    return zone


def test_unread_ink_in_a_table_is_read_into_its_cell(desk, table, monkeypatch):
    ink = table.cells[3].box.grown(-40)
    monkeypatch.setattr(zoning, "_lines_in", lambda *_: (replace(make_line("15"), box=ink),))
    desk.session.edit("", replace(desk.session.page, unread=(ink,)))
    click(desk, ink.centre)
    settle(desk)
    assert [(line.cell, line.text) for line in zones(desk)[1].lines][-1] == (3, "15")
    assert (len(zones(desk)), desk.session.page.unread) == (2, ())
    press(desk, "Ctrl+Z")
    assert (zones(desk)[1], desk.session.page.unread) == (table, (ink,))


def test_the_table_commands_act_on_a_table_that_is_selected_on_the_page(desk, table):
    click(desk, (table.box.left, table.box.top + 60))
    trigger(desk, "Insert Row Below")
    assert len(zones(desk)[1].cells) == 6


def test_badges_cover_neither_text_nor_each_other(desk):
    lines = (make_line("كلمة", row) for row in range(5))
    boxes = [line.box.moved(-85 * n, -2 * line.box.top // 7) for line in lines for n in range(5)]
    made = (Zone(ZoneKind.TEXT, box, (Line(box),), name="اسم") for box in boxes)
    page = replace(BOOK[0], zones=tuple(made))
    badges = badge_places(page, 1, desk.fontMetrics())
    for number, badge in enumerate(badges):
        text = (QRectF(box.left, box.top, box.width, box.height) for box in boxes)
        assert not any(map(badge.intersects, [*text, *badges[:number]]))


def test_the_draw_zone_button_is_down_only_while_its_tool_is_in_use(desk, zones_read):
    [action] = [action for action in desk.page_tools.actions() if action.text() == "Draw Zone"]
    button = desk.page_tools.widgetForAction(action)
    button.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    action.menu().aboutToHide.emit()
    press(desk, "Ctrl+2", "Ctrl+1")
    assert button.isChecked()
    drag(desk, (200, 700), (800, 800))
    assert not (button.isChecked() or button.underMouse())


def test_picking_a_box_draws_no_zone(desk):
    picked = []
    desk.page_view.pick_box(picked.append)
    drag(desk, (700, 100), (760, 150))
    assert near(picked[0], (700, 100, 760, 150))
    assert desk.session.page == BOOK[0]


@pytest.mark.parametrize(("scope", "rows"), [("All", [1, 2]), ("Odd", [2]), ("Even", [1])])
def test_applying_zones_to_other_pages(desk, scope, rows):
    trigger(desk, "Apply These Zones To", f"{scope} Pages")
    pages = [stored.page for stored in desk.session.document.stored_pages]
    boxes = [zone.box for zone in BOOK[0].zones]
    assert [row for row in (1, 2) if [zone.box for zone in pages[row].zones] == boxes] == rows
    settle(desk)
    press(desk, "Ctrl+Z")
    assert [stored.page for stored in desk.session.document.stored_pages] == list(BOOK)


def test_a_saved_template_serves_another_document_and_the_command_line(desk, scan):
    with mock.patch.object(QInputDialog, "getText", return_value=("مجلة", True)):
        trigger(desk, "Templates", "Save These Zones as a Template…")
    settle(desk)
    assert load_template("مجلة").apply(BOOK[1]).zones[1].box == BOOK[0].zones[1].box
    open_files(desk, scan)
    trigger(desk, "Templates", "مجلة", "All Pages")
    settle(desk)
    page = desk.session.page
    assert [zone.box.left / page.width for zone in page.zones] == pytest.approx(
        [0.33, 0.53], abs=0.01
    )


@pytest.mark.parametrize(
    "command",
    [("Read Again",), ("Find Zones Again",), ("Read Zone Again",), ("Page Type", "Book")],
)
def test_reading_again_keeps_corrections(read, command):
    count = len(lines_of(read))
    read.session.select(TextPlace(count - 2, 0))
    type_text(read, "تصحيح ")
    corrected = read.session.line
    trigger(read, *command)
    settle(read)
    assert not read.session.stored_page.waiting
    assert len(lines_of(read)) == count
    assert list(read.session.page.lines)[-2].text == corrected.text
