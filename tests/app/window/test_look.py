import re
import sys
from collections import Counter

import pytest
from PySide6.QtCore import QLocale, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenu

from mirqam.app.look.language import apply_language, language, translated
from mirqam.app.settings import remember
from mirqam.app.window.help import ShortcutList
from mirqam.core.errors import MirqamError
from mirqam.core.limits import too_large
from mirqam.core.sources.source import Content
from tests.app.driving import lines_of, open_files, press, trigger, type_text, wait_until
from tests.files import encoded, shade, zipped
from tests.pages import BOOK


@pytest.fixture
def arabic(qapp):
    remember("language", "ar")
    yield
    remember("language", "en")
    apply_language()


def actions(window):
    menus = window.menuBar().findChildren(QMenu)
    return {action for menu in menus for action in menu.actions() if not action.isSeparator()}


def test_the_language_follows_the_system(monkeypatch):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("ar_EG"))
    assert language() == "ar"
    monkeypatch.setattr(QLocale, "system", lambda: QLocale("fr_FR"))
    assert language() == "en"


def test_a_pages_fault_is_in_arabic_after_the_document_is_opened_again(arabic, window, tmp_path):
    (path := tmp_path / "كتاب").write_bytes(zipped({"١.png": encoded(shade(9))[:60]}))
    window.opening.open([path])
    wait_until(lambda: window.session.stored_page and window.session.stored_page.problem)
    window.session.document.save_as(saved := tmp_path / "a.mirqam")
    assert window.documents.start_anew() and window.documents.open(saved)
    said = translated(window.session.stored_page.problem)
    assert re.findall("[a-z]+", said) == ["png"] and "كتاب/١.png" in said


def test_the_parts_of_a_message_are_translated_too(arabic):
    apply_language()
    page = Content("كتاب", b"").page_name(1, 3)
    assert not re.search("[a-z]", translated(too_large(page)))
    assert translated(MirqamError("Our own {words} on \udcff")) == "Our own {words} on \udcff"


def test_the_arabic_window_is_mirrored_and_has_no_english(arabic, make_window, book, tmp_path):
    window = make_window()
    window.documents.open(book)
    window.documents.open(tmp_path / "غائب.mirqam")
    QApplication.processEvents()
    assert window.tabs.x() > window.text_pane.x()
    widgets = [*window.findChildren(QLabel), *window.findChildren(QAbstractButton)]
    texts = [
        re.sub("غائب.mirqam|\t.*|<.*?>|&nbsp;|Word|Enter|Tab", "", item.text())
        for item in (*actions(window), *widgets)
    ]
    assert [text for text in texts if re.search("[a-z]{3}", text)] == ["English"]
    assert "غائب.mirqam" in window.notices.texts[0]
    assert any(action.text().endswith("\t\u200eCtrl++\u200e") for action in actions(window))


def test_changing_the_language_keeps_the_document_and_the_caret(launcher, book):
    old = launcher.window
    open_files(old, book)
    old.editor.type_text("و")
    trigger(old, "العربية")
    wait_until(lambda: launcher.window is not old)
    assert launcher.window.isRightToLeft()
    assert lines_of(launcher.window)[0].startswith("وذهب")
    assert launcher.window.session.caret == (0, 1)


def test_a_fault_in_the_window_is_shown_and_logged(launcher, book, monkeypatch, mirqam_home):
    open_files(launcher.window, book)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", launcher.report)
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: launcher.window.notices.texts)
    assert "ZeroDivisionError" in (mirqam_home / "logs" / "mirqam.log").read_text(encoding="utf-8")
    assert launcher.window.session.page == BOOK[0]


def test_the_dark_theme_turns_the_text_and_icons_light(desk):
    def lightness():
        icon = desk.toolbar.actions()[0].icon().pixmap(40, 40).toImage()
        colours = (icon.pixelColor(x, 20) for x in range(icon.width()))
        ink = max(colours, key=lambda colour: colour.alpha())
        return min(ink.lightness(), desk.editor.palette().text().color().lightness())

    assert lightness() < 60
    trigger(desk, "Dark")
    assert lightness() > 200
    type_text(desk, "و")
    assert desk.editor.viewport().grab().toImage().pixelColor(2, 500).lightness() < 60


def test_the_window_fits_a_small_screen_and_remembers_its_size(desk, make_window):
    press(desk, "Ctrl+H", "Ctrl+K")
    assert desk.minimumSizeHint().width() <= 1366
    assert desk.minimumSizeHint().height() < 600
    desk.resize(760, 560)
    desk.close()
    again = make_window()
    again._restore()
    assert again.size().toTuple() == (760, 560)


def test_no_key_has_two_commands_and_all_are_in_the_list(desk):
    keyed = [action for action in actions(desk) if action.shortcuts()]
    counts = Counter(key.toString() for action in keyed for key in action.shortcuts())
    assert [key for key, count in counts.items() if count > 1] == []
    press(desk, "F1")
    tree = desk.findChild(ShortcutList).tree
    groups = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    listed = {group.child(row).text(0) for group in groups for row in range(group.childCount())}
    assert {action.iconText() for action in keyed} <= listed
