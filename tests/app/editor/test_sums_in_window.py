from dataclasses import replace

from mirqam.core.editing.text import TextPlace
from mirqam.core.export import export
from tests.app.driving import open_files, press, selected, type_text
from tests.pages import make_page, make_sheet, make_table

ROWS = [["نقد", "8571", "6702"], ["قروض", "3482", "3814"], ["الكل", "12053", "10576"]]


def test_a_wrong_sum_is_highlighted_until_it_is_mended(window, tmp_path):
    sheet = make_sheet(replace(make_page(), zones=(make_table(ROWS),)))
    open_files(window, *export([sheet], tmp_path / "sums.mirqam", "mirqam"))
    session, editor = window.session, window.editor

    def highlighted():
        return [list(session.page.lines)[span.line].text for span in editor.highlights]

    assert highlighted() == ["6702", "3814", "10576"]
    press(window, "F8", "Return")
    assert (selected(window), editor.choice_bar.choices) == ("3814", ["3874"])
    press(window, "Alt+1")
    assert ("3874" in session.page.text, highlighted()) == (True, [])
    session.select(TextPlace(1, 0), TextPlace(1, 1))
    type_text(window, "9")
    assert highlighted() == ["3482", "12053"]
    press(window, "Ctrl+Z")
    assert highlighted() == []
