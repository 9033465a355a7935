"""Styles, doubtful marks and like words in the window."""

from dataclasses import replace

from PySide6.QtGui import QFont

from mirqam.app.review.tiles import _crop
from mirqam.core.document import write_document
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import TextPlace, replace_lines
from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line, Style
from tests.app.driving import open_files, press, selected, trigger, type_text
from tests.pages import make_page, make_sheet


def open_pages(window, tmp_path, *pages):
    sheets = [make_sheet(page, f"{n}.png") for n, page in enumerate(pages)]
    write_document(tmp_path / "a.mirqam", sheets)
    open_files(window, tmp_path / "a.mirqam")


def having(window, style):
    chars = (char for line in window.session.page.lines for char in line.chars)
    return "".join(char.text for char in chars if style in char.font.styles)


def drawn_bold(window, line):
    block = window.editor.content.block(line)
    runs = (run for run in block.textFormats() if run.format.fontWeight() == QFont.Weight.Bold)
    return "".join(block.text()[run.start : run.start + run.length] for run in runs)


def test_a_key_styles_the_selection_in_one_step_and_typing_follows_it(desk):
    thumbnails = desk.thumbnails.isVisible()
    desk.session.select(TextPlace(0, 4), TextPlace(0, 10))
    press(desk, "Ctrl+B")
    assert (having(desk, Style.BOLD), drawn_bold(desk, 0), selected(desk)) == ("الطالب",) * 3
    assert (desk.thumbnails.isVisible(), desk.session.undo_stack.count()) == (thumbnails, 1)
    desk.session.select(TextPlace(0, 10))
    type_text(desk, "ان")
    assert drawn_bold(desk, 0) == "الطالبان"
    press(desk, "Ctrl+Z", "Ctrl+Z")
    assert (having(desk, Style.BOLD), drawn_bold(desk, 0)) == ("", "")


def test_with_no_selection_a_command_styles_the_word_and_ctrl_b_is_as_released(desk):
    thumbnails = desk.thumbnails.isVisible()
    press(desk, "Ctrl+Shift+X", "Ctrl+B")
    assert (having(desk, Style.STRIKE), having(desk, Style.BOLD)) == ("ذهب", "")
    assert desk.thumbnails.isVisible() != thumbnails
    press(desk, "Ctrl+Shift+X")
    assert having(desk, Style.STRIKE) == ""


def test_doubtful_marks_are_counted_apart_and_visited_only_on_request(window, tmp_path):
    open_pages(window, tmp_path, make_page(["ذهب ق^َال ^حلس"]))
    assert window.status.suspects.text() == "Suspects left: 1  ·  Doubtful marks: 1"
    press(window, "Tab")
    assert selected(window) == "حلس"
    trigger(window, "Stop at Doubtful Marks Too")
    press(window, "Tab")
    assert selected(window) == "قَال"
    press(window, "Return")
    assert window.status.suspects.text() == "Suspects left: 1"


def mildly(page):
    def milder(line):
        chars = (replace(char, confidence=max(char.confidence, 0.8)) for char in line.chars)
        return [replace(line, chars=tuple(chars))]

    return replace_lines(page, dict(enumerate(map(milder, page.lines))))


def test_accepting_settles_its_like_visibly_in_one_step(window, tmp_path):
    page = mildly(make_page(["قال الز^غبوطي ثم الز^غبوطي،", "سنة 1^2 أو 1^2"]))
    open_pages(window, tmp_path, page, page)
    press(window, "Tab", "Return")
    assert window.status.suspects.text() == "Suspects left: 2 on this page, 4 in all"
    assert "settled too: 3" in window.notices.texts[0]
    assert not window.session.document.stored_pages[1].touched
    press(window, "Ctrl+Z", "Shift+Return")
    assert window.status.suspects.text() == "Suspects left: 3 on this page, 7 in all"


def test_the_strip_opens_past_junk_which_tab_still_visits(window, tmp_path):
    open_pages(window, tmp_path, make_page(["^ا ^-"], ["ذهب الطالب ^حلس"]))
    assert window.session.caret == (1, 0)
    press(window, "Tab")
    assert selected(window) == "ا"


def test_a_dash_is_shown_no_larger_than_a_word(window, tmp_path):
    box = Box(800, 200, 830, 204)
    dash = Line(box, (Char("-", box, 0.5),), "-")
    page = replace_lines(make_page(["ذهب الطالب", "-"]), {1: [dash]})
    open_pages(window, tmp_path, page)
    stored, pixels = window.session.stored_page, make_sheet(page).scan.image()
    word, sign = (_crop(pixels, 1, stored, Span(line, 0, 1), 3).image for line in (0, 1))
    assert sign.height() == word.height()
