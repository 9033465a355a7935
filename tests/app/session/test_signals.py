"""The session announces only what has changed, since each signal makes the panes redraw."""

import pytest

from mirqam.core.editing.text import TextPlace
from tests.app.driving import settle, type_text


@pytest.fixture
def heard(desk):
    """The names of the signals about the visible page that the session sends from now on."""
    settle(desk)
    names = []
    for name in "turned", "page_changed", "caret_moved":
        getattr(desk.session, name).connect(lambda name=name: names.append(name))
    return names


def test_moving_the_caret_announces_no_change_of_page(desk, heard):
    session = desk.session
    session.select(TextPlace(1, 3))
    session.select(TextPlace(0, 1), TextPlace(0, 3))
    session.go_to(session.stored_page, (1, 0, 2))
    assert heard == ["caret_moved"] * 3


def test_typing_announces_a_change_but_no_turn(desk, heard):
    type_text(desk, "و")
    assert set(heard) == {"page_changed", "caret_moved"}


def test_turning_announces_all_three(desk, heard):
    desk.session.turn_to(1)
    assert heard == ["turned", "page_changed", "caret_moved"]
