"""Menu actions, greyed out while there is nothing for them to act on."""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from mirqam.app.look.icons import set_icon

Key = str | QKeySequence.StandardKey
Option = TypeVar("Option")


class Need(Enum):
    NOTHING = auto()
    PAGE = auto()
    TEXT = auto()
    ZONE = auto()
    TABLE = auto()  # The caret is in one.
    PARAGRAPH = auto()  # The caret is in text that can have a role.


class Commands(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._needs: dict[Need, list[QAction]] = {need: [] for need in Need}
        self._met = {Need.NOTHING}

    def add(
        self,
        menu: QMenu,
        text: str,
        slot: Callable[[], object],
        keys: Key | Sequence[Key] = (),
        icon: str = "",
        needs: Need = Need.PAGE,
    ) -> QAction:
        action = QAction(text, menu)
        action.triggered.connect(lambda: slot())
        self.adopt(menu, action, keys, icon)
        if needs is not Need.NOTHING:
            self.require(action, needs)
        return action

    def add_switch(
        self,
        menu: QMenu,
        text: str,
        slot: Callable[[bool], object],
        keys: Key | Sequence[Key] = (),
        icon: str = "",
        needs: Need = Need.PAGE,
    ) -> QAction:
        action: QAction = self.add(menu, text, lambda: slot(action.isChecked()), keys, icon, needs)
        action.setCheckable(True)
        return action

    def add_options(
        self,
        menu: QMenu,
        names: Mapping[Option, str],
        slot: Callable[[Option], object],
        current: Callable[[], Option | None],
        needs: Need = Need.PAGE,
    ) -> dict[Option, QAction]:
        """One of several; `current` is asked whenever the menu opens."""
        group, actions = QActionGroup(menu), {}
        for option, name in names.items():
            actions[option] = self.add(menu, name, partial(slot, option), needs=needs)
            actions[option].setCheckable(True)
            group.addAction(actions[option])

        def tick() -> None:
            chosen = current()
            for option, action in actions.items():
                action.setChecked(option == chosen)

        menu.aboutToShow.connect(tick)
        return actions

    def adopt(
        self, menu: QMenu, action: QAction, keys: Key | Sequence[Key], icon: str = ""
    ) -> None:
        listed = [keys] if isinstance(keys, str | QKeySequence.StandardKey) else keys
        sequences: list[QKeySequence] = []
        for key in listed:
            found = [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
            sequences += [sequence for sequence in found if sequence not in sequences]
        action.setShortcuts(sequences)
        if sequences:
            key_name = sequences[0].toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{action.iconText()} (\u2066{key_name}\u2069)")
            if menu.isRightToLeft() and not key_name[-1].isalnum():  # Ctrl++ would show as ++Ctrl.
                action.setIconText(action.iconText())
                action.setText(f"{action.text()}\t\u200e{key_name}\u200e")
        if icon:
            set_icon(action, icon)
        menu.addAction(action)

    def require(self, action: QAction, need: Need) -> None:
        self._needs[need].append(action)
        action.setEnabled(need in self._met)

    def set_met(self, need: Need, met: bool) -> None:
        if met != (need in self._met):
            self._met ^= {need}
            for action in self._needs[need]:
                action.setEnabled(met)
