from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.app.driving import click_button, press, selected, told, type_text
from tests.pages import BOOK


def test_find_goes_over_the_pages_and_may_ignore_marks_and_hamza(desk):
    bar = desk.search
    press(desk, "Ctrl+F")
    type_text(desk, "احمد")
    assert bar.count.text() == "Matches: 1"
    press(desk, "Return")
    assert (desk.session.row, selected(desk)) == (1, "احمد")
    bar.ignore_marks.click()
    bar.ignore_hamza.click()
    assert bar.count.text() == "Matches: 2"
    press(desk, "Esc", "F3")
    assert (desk.session.row, selected(desk)) == (0, "أَحْمَد")
    press(desk, "Shift+F3")
    assert desk.session.row == 1


def test_replace_one_and_all(desk):
    def count(word):
        return sum(stored.text.count(word) for stored in desk.session.document.stored_pages)

    press(desk, "Ctrl+H")
    type_text(desk, "كناب")
    press(desk, "Return", "Tab")
    type_text(desk, "كتاب")
    press(desk, "Return")
    assert (count("كتاب"), desk.session.row) == (1, 1)
    press(desk, "Alt+A")
    QTest.qWait(200)  # A mnemonic shows the button going down first.
    assert (count("كتاب"), count("كناب")) == (3, 0)
    press(desk, "Esc", "Ctrl+Z")
    assert count("كناب") == 2


def listed(window):
    matches = window.search.rows
    spoken = Qt.ItemDataRole.AccessibleTextRole
    return [
        (matches.index(row, 0).data(), matches.index(row, 1).data(spoken))
        for row in range(matches.rowCount())
    ]


def test_the_matches_are_listed_in_context_and_lead_to_their_place(desk):
    press(desk, "Ctrl+F")
    type_text(desk, "قرأ")
    assert [page for page, _ in listed(desk)] == ["p. 1", "p. 2"]
    desk.search.whole_word.click()
    assert listed(desk) == [("p. 2", BOOK[1].text.replace("\n", " "))]
    press(desk, "Tab", "Tab", "Down")
    assert (desk.session.row, selected(desk)) == (1, "قرأ")
    assert desk.search.query.width() > 350


def test_replace_all_shows_what_it_will_do_and_spares_what_is_unticked(desk):
    find = desk.search
    press(desk, "Ctrl+H")
    find.wildcards.click()
    type_text(desk, "ك?اب")
    find.replacement.setText("ال\\0")
    assert find.preview(find.rows.items[0].match) == "الكناب"
    find.list.setFocus()
    find.rows.select(1)
    press(desk, "Space")
    assert find.count.text() == "Matches: 3. Ticked to be replaced: 2."
    desk.session.edit("", desk.session.page, desk.session.caret._replace(offset=0))
    desk.editor.type_text("ثم ")
    click_button(find, "Replace All")
    assert ["الكناب" in stored.text for stored in desk.session.document.stored_pages] == [
        True,
        False,
        True,
    ]
    assert told(desk, "Replacements made: 2.")
    press(desk, "Esc", "Ctrl+Z")
    assert not told(desk, "Replacements") and desk.session.document.stored_pages[0].page == BOOK[0]


def test_a_faulty_pattern_is_explained_and_replaces_nothing(desk):
    press(desk, "Ctrl+H")
    desk.search.wildcards.click()
    type_text(desk, "[ك")
    assert "has no ]" in desk.search.count.text()
    desk.search.query.setText("ك*")
    desk.search.replacement.setText("\\2")
    assert "wildcard 2" in desk.search.count.text()
    desk.search.replace_all()
    assert desk.session.undo_stack.count() == 0
