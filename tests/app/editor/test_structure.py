"""Tables, roles, tabs and the direction of lines in the text."""

from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QRawFont
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mirqam.app.editor.blocks import block_rects, gap_rect
from mirqam.app.editor.pane import SIGNS
from mirqam.app.look.language import text_font
from mirqam.core.arabic.alphabet import ALPHABET, PERSIAN_DIGITS
from mirqam.core.document.arranging import with_zones
from mirqam.core.editing.roles import with_role
from mirqam.core.editing.text import TextPlace
from mirqam.core.geometry import Box
from mirqam.core.page import Cell, Role, Zone, ZoneKind
from tests.app.driving import (
    LEFT,
    drag_in,
    find_action,
    lines_of,
    open_files,
    press,
    selected,
    settle,
    told,
    trigger,
    type_text,
)
from tests.pages import BOOK, make_page, make_table

ROWS = [["الصنف", "العدد", "الثمن"], ["قلم\nأحمر", "", "١٢"], ["دف^تر", "٣", "٤٥"]]


@pytest.fixture
def table(desk):
    page = make_page(["جدول الأثمان"])
    desk.session.edit("", replace(page, zones=(*page.zones, make_table(ROWS))), TextPlace(1, 0))
    return desk


def cells(window):
    lines_of(window)
    zone, rows = window.session.page.zones[1], {}
    for key, cell in enumerate(zone.cells):
        text = " ".join(line.text for line in zone.lines if line.cell == key)
        rows.setdefault(cell.row, []).append(text or "-")
    return " / ".join(map("|".join, rows.values()))


def rect(window, line):
    block = window.editor.content.block(line)
    return block_rects(block, 0, len(block.text()))[0]


def test_a_table_is_a_grid_that_begins_at_the_right_with_the_strip_above_the_row(table):
    first, second, under = (rect(table, line) for line in (1, 2, 4))
    assert first.top() == second.top() < under.top()
    assert second.right() < first.left() and abs(first.right() - under.right()) < 3
    table.session.select(TextPlace(6, 0))
    strip, scrolled = table.editor.strip.geometry(), table.editor.verticalScrollBar().value()
    assert rect(table, 1).bottom() < strip.top() + scrolled
    assert strip.bottom() + scrolled <= rect(table, 4).top()


def test_tab_goes_through_the_cells_and_an_empty_one_takes_typing(table):
    seen = []
    for _ in range(5):
        press(table, "Tab")
        seen.append(selected(table).replace("\u2029", " "))
    assert seen == ["العدد", "الثمن", "قلم أحمر", "", "١٢"]
    assert len(lines_of(table)) == 10
    press(table, "Shift+Backtab")
    type_text(table, "٧")
    assert cells(table) == "الصنف|العدد|الثمن / قلم أحمر|٧|١٢ / دفتر|٣|٤٥"


def test_arrows_cross_from_cell_to_cell_and_no_key_joins_two(table):
    before = cells(table)
    press(table, "End", "Left")
    assert table.session.caret == (2, 0)
    press(table, "Backspace", "Right", "Delete", "Ctrl+Delete", "Up")
    assert cells(table) == before and table.session.caret.line == 0


def test_a_block_of_cells_is_copied_and_cleared_as_it_is_shown(table):
    table.session.select(TextPlace(6, 0), TextPlace(8, 1))
    press(table, "Ctrl+X")
    assert QGuiApplication.clipboard().text() == "\t١٢\n٣\t٤٥"
    assert cells(table) == "الصنف|العدد|الثمن / قلم أحمر|-|- / دفتر|-|-"


def test_cells_are_selected_by_dragging_even_from_an_empty_one(table):
    def middle(across, down):
        scrolled = table.editor.verticalScrollBar().value()
        return QPoint(round(rect(table, across).center().x()), round(down.center().y()) - scrolled)

    drag_in(table.editor.viewport(), middle(2, rect(table, 4)), middle(3, rect(table, 7)))
    assert table.editor.cells == (1, (range(1, 3), range(1, 3)))
    trigger(table, "Merge Cells")
    assert cells(table) == "الصنف|العدد|الثمن / قلم أحمر|١٢ ٣ ٤٥ / دفتر"


def test_selecting_everything_takes_in_the_table_and_keeps_its_grid(table):
    press(table, "Ctrl+A", "Ctrl+C")
    assert QGuiApplication.clipboard().text().endswith("دفتر\t٣\t٤٥")
    type_text(table, "س")
    assert lines_of(table)[0] == "س" and cells(table) == "-|-|- / -|-|- / -|-|-"


@pytest.mark.parametrize(
    ("places", "command", "expected"),
    [
        ([(7, 0)], "Insert Row Below", "الصنف|العدد|الثمن / قلم أحمر|-|١٢ / دفتر|٣|٤٥ / -|-|-"),
        (
            [(2, 0)],
            "Insert Column to the Left",
            "الصنف|العدد|-|الثمن / قلم أحمر|-|-|١٢ / دفتر|٣|-|٤٥",
        ),
        ([(4, 0)], "Delete Rows", "الصنف|العدد|الثمن / دفتر|٣|٤٥"),
        ([(2, 0), (3, 1)], "Delete Columns", "الصنف / قلم أحمر / دفتر"),
        ([(2, 0), (3, 1)], "Merge Cells", "الصنف|العدد الثمن / قلم أحمر|-|١٢ / دفتر|٣|٤٥"),
        ([(5, 0)], "Split Row at the Caret", "الصنف|العدد|الثمن / قلم|-|١٢ / أحمر|-|- / دفتر|٣|٤٥"),
    ],
)
def test_rows_columns_and_merges_are_edited_undone_and_saved(
    table, book, places, command, expected
):
    before = table.session.page
    table.session.select(*(TextPlace(*place) for place in places))
    trigger(table, command)
    assert cells(table) == expected and table.session.stored_page.drawn
    press(table, "Ctrl+Z")
    assert table.session.page == before
    press(table, "Ctrl+Y", "Ctrl+W")
    open_files(table, book)
    assert cells(table) == expected


def test_table_commands_say_what_they_need(table):
    trigger(table, "Merge Cells")
    assert told(table, "Select the cells")
    table.session.select(TextPlace(1, 0), TextPlace(3, 1))
    trigger(table, "Delete Columns")
    assert told(table, "whole table")
    table.session.select(TextPlace(0, 0))
    assert not find_action(table, "Delete Rows").isEnabled()


def test_a_role_is_given_in_the_text_and_shows_there_and_in_the_legend(desk):
    plain = rect(desk, 0)
    desk.session.select(TextPlace(0, 0), TextPlace(0, 3))
    trigger(desk, "Role", "Heading")
    assert [zone.role for zone in desk.session.page.zones] == [Role.HEADING, Role.BODY, Role.BODY]
    assert rect(desk, 0).width() > 1.1 * plain.width() and rect(desk, 0).right() < plain.right()
    assert desk.toolbars.role.currentText() == "Heading"
    assert "Heading, Body Text" in desk.legend.accessibleName()
    press(desk, "Ctrl+Z")
    assert desk.session.page == BOOK[0] and rect(desk, 0) == plain


def test_a_click_on_a_zones_number_offers_its_roles(desk):
    viewport, before = desk.editor.viewport(), rect(desk, 3).width()
    QTest.mouseClick(
        viewport, LEFT, pos=QPoint(viewport.width() - 15, round(rect(desk, 3).center().y()))
    )
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Footnote").trigger()
    menu.close()
    assert desk.session.page.zones[1].role is Role.FOOTNOTE
    assert rect(desk, 3).width() < 0.9 * before


@pytest.mark.parametrize("role", [Role.BODY, Role.VERSE])
def test_a_tab_always_has_width(desk, role):
    page = make_page([f"{'سن' * count}\tبيت" for count in range(1, 15)] + ["Nile\tcity"])
    desk.session.edit("", with_role(page, range(15), role))
    for number, text in enumerate(lines_of(desk)):
        block, tab = desk.editor.content.block(number), text.index("\t")
        halves = (block_rects(block, *ends)[0] for ends in ((0, tab), (tab + 1, len(text))))
        left, right = sorted(halves, key=lambda half: half.left())
        assert right.left() - left.right() > desk.editor.text_size
        assert left.right() < gap_rect(block, tab).center().x() < right.left()


def test_each_line_runs_its_own_way_and_turns_only_when_it_is_left(desk):
    def ways():
        blocks = map(desk.editor.content.block, range(len(lines_of(desk))))
        return "".join("RL"[b.textDirection() == Qt.LayoutDirection.LeftToRight] for b in blocks)

    desk.session.edit("", make_page(["The word كتاب means book", "1998"], ["كلمة Nile هنا", "12"]))
    assert ways() == "LLRR"
    desk.session.select(TextPlace(0, 20))
    press(desk, "Return")
    assert ways() == "LLLRR"
    desk.session.select(TextPlace(3, 0), TextPlace(3, 13))
    type_text(desk, "Le Nil")
    assert ways()[3] == "R"
    press(desk, "Up")
    assert ways() == "LLLLL"


def test_the_fonts_that_come_with_the_program_have_every_character(qapp):
    fonts = []
    for family in text_font(12).families():
        font = text_font(12)
        font.setFamilies([family])
        fonts.append(QRawFont.fromFont(font))
    wanted = set(ALPHABET + PERSIAN_DIGITS + SIGNS + "یکۀ") - {"\t"}
    assert [c for c in wanted if not any(font.supportsCharacter(ord(c)) for font in fonts)] == []


def test_digits_and_the_non_joiner_are_typed_as_the_text_needs(desk):
    desk.session.edit("", make_page(["سنة ١٩٨ می"]), TextPlace(0, 7))
    type_text(desk, "5")
    press(desk, "End")
    type_text(desk, "\u200cرود")
    assert lines_of(desk) == ["سنة ١٩٨٥ می\u200cرود"]


def test_a_role_and_a_deleted_row_outlast_reading_again(window, pages):
    open_files(window, pages[0])
    page, session = window.session.page, window.session
    first, *rest = lines = list(page.lines)
    cuts = [(above.box.bottom + below.box.top) // 2 for above, below in pairwise(lines)]
    bands = pairwise([*cuts, page.height])
    rows = tuple(Cell(Box(0, top, page.width, end), n, 0) for n, (top, end) in enumerate(bands))
    grid = Zone(ZoneKind.TABLE, Box.around(row.box for row in rows), cells=rows)
    above = Zone(ZoneKind.TEXT, Box(0, 0, page.width, cuts[0]), (first,))
    page = replace(page, zones=(above, grid))
    session.change("", [with_zones(session.stored_page, page, [grid.box])])
    settle(window)
    trigger(window, "Role", "Heading")
    session.select(TextPlace(2, 0))
    trigger(window, "Delete Rows")
    press(window, "F5")
    settle(window)
    heading, table = session.page.zones
    assert heading.role is Role.HEADING
    assert [line.cell for line in table.lines] == list(range(len(rest) - 1))


def test_a_block_of_cells_is_pasted_cell_by_cell(table):
    table.session.select(TextPlace(2, 0), TextPlace(4, 0))
    assert table.editor.cells == (1, (range(2), range(2)))
    press(table, "Ctrl+X")
    assert cells(table) == "-|-|الثمن / -|-|١٢ / دفتر|٣|٤٥"
    press(table, "Ctrl+V")
    assert cells(table) == "الصنف|العدد|الثمن / قلم أحمر|-|١٢ / دفتر|٣|٤٥"
    assert lines_of(table)[4:6] == ["قلم", "أحمر"]


@pytest.mark.parametrize(
    ("text", "html", "expected"),
    [
        ('"أ"\tب\r\nج\tد\r\n', "", 'دفتر|٣|"أ"|ب / -|-|ج|د'),
        ("أ\r\nب\r\n", "<table><tr><td>أ<tr><td>ب</table>", "دفتر|٣|أ / -|-|ب"),
        ("أ\r\n", "<table><tr><td>أ</table>", "دفتر|٣|أ٤٥"),
        ("أ\nب", "<p>أ</p><table><tr><td>ب</table>", "دفتر|٣|أ ب٤٥"),
    ],
    ids=["tabs", "a column", "one cell", "text beside a table"],
)
def test_a_table_grows_to_hold_the_cells_that_are_pasted(table, text, html, expected):
    data, before = QMimeData(), cells(table)
    data.setText(text)
    data.setHtml(html)
    table.session.select(TextPlace(9, 0))
    table.editor.insertFromMimeData(data)
    assert cells(table).endswith(expected)
    press(table, "Ctrl+Z")
    assert cells(table) == before


def test_replace_all_does_not_cross_cells(table):
    table.search.bring_up(replacing=True)
    table.search.query.setText("٣ ٤٥")
    assert table.search.count.text() == "No matches"
    table.search.query.setText("قلم أحمر")
    assert table.search.rows.rowCount() == 1


def test_a_query_stays_while_its_one_word_cell_is_retyped(table):
    table.session.select(TextPlace(6, 2))
    press(table, "Ctrl+M")
    type_text(table, "أصحيح؟")
    press(table, "Return", "Backspace", "Backspace", "Down")
    assert [query.note for query in table.session.stored_page.queries] == ["أصحيح؟"]
    table.session.select(TextPlace(6, 0))
    assert table.text_pane.query_bar.note.isVisible()
    type_text(table, "١٣")
    assert table.session.stored_page.queries == ((6, 0, 2, "أصحيح؟"),)


@pytest.mark.parametrize(("keys", "moves"), [("٥ب", False), ("كلمة " * 9, True)])
def test_typing_in_a_large_table_lays_it_out_only_when_something_moves(desk, keys, moves):
    zone = make_table([[str(row * 5 + n) for n in range(5)] for row in range(50)])
    desk.session.edit("", replace(make_page(), zones=(zone,)), TextPlace(102, 3))
    type_text(desk, "ا")
    layouts = []
    desk.editor.document().contentsChanged.connect(lambda: layouts.append(1))
    type_text(desk, keys)
    assert bool(layouts) == moves
    shown = [rect(desk, line) for line in (102, 103, 107)], desk.editor.cursorRect()
    desk.editor.content.lay_out()
    assert shown == ([rect(desk, line) for line in (102, 103, 107)], desk.editor.cursorRect())
    type_text(desk, "ج")
    press(desk, "Ctrl+Backspace")
    assert not lines_of(desk)[102].endswith("ج")


@pytest.mark.parametrize("line", [0, 2])
def test_an_input_method_types_on_a_page_with_a_large_table(desk, line):
    page, zone = make_page(["قرأ كناب النحو"]), make_table([["قرأ كناب النحو"] * 5] * 50)
    desk.session.edit("", replace(page, zones=(*page.zones, zone)), TextPlace(line, 8))
    QApplication.processEvents()
    press(desk, "Ctrl+Backspace")
    event = QInputMethodEvent()
    event.setCommitString("é😀")
    QApplication.sendEvent(desk.editor, event)
    type_text(desk, "ب")
    assert lines_of(desk)[line] == "قرأ é😀ب النحو"
