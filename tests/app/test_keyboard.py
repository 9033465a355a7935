import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent

from mirqam.app.keyboard import Modifier, besides_shift, is_typing, modifiers_of
from mirqam.core.editing.text import TextPlace
from tests.app.driving import press


@pytest.fixture(autouse=True)
def inverting_as_on_windows(monkeypatch):
    monkeypatch.setattr(Modifier, "__invert__", lambda _: Modifier.ShiftModifier)


@pytest.mark.parametrize("held", [Modifier.ControlModifier, Modifier.AltModifier])
def test_ctrl_and_alt_are_kept(held):
    shifted = held | Modifier.ShiftModifier
    event = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_1, shifted | Modifier.KeypadModifier, "1")
    assert (modifiers_of(event), besides_shift(event), is_typing(event)) == (shifted, held, False)


def test_ctrl_and_an_arrow_move_by_a_word_and_select_nothing(desk):
    desk.session.select(TextPlace(0, 0))
    press(desk, "Ctrl+Left")
    assert desk.session.caret == TextPlace(0, len("ذهب "))
    assert not desk.editor.textCursor().hasSelection()
