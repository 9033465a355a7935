"""Menu actions, greyed out while they have nothing to act on, and rows of small buttons."""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QFocusEvent, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from mirqam.app.look.theme import ICON_SIDE, set_icon

Key = str | QKeySequence.StandardKey
Option = TypeVar("Option")
_UNDER_MOUSE = Qt.WidgetAttribute.WA_UnderMouse


def icon_button(icon: str, name: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: slot())
    set_icon(button, icon)
    return button


class _Renamed(QAction):
    """Stands for a menu command on a button, under another caption."""

    def __init__(self, command: QAction, caption: str, parent: QWidget) -> None:
        super().__init__(caption, parent)
        self._command = command
        set_icon(self, command.property("icon_name"))
        command.changed.connect(self._follow)
        self.triggered.connect(command.trigger)
        self.triggered.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.setEnabled(self._command.isEnabled())
        self.setCheckable(self._command.isCheckable())
        self.setChecked(self._command.isChecked())
        self.setToolTip(self._command.toolTip())


class ButtonRow(QToolBar):
    """Buttons for menu commands, under shorter names. The keyboard can reach them."""

    def __init__(self, name: str) -> None:
        super().__init__(name, movable=False)
        self.setAccessibleName(name)
        self.setIconSize(QSize(ICON_SIDE, ICON_SIDE))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.toggleViewAction().setVisible(False)
        if more := self.findChild(QToolButton, "qt_toolbar_ext_button"):
            set_icon(more, "down")  # Qt's own cannot be seen on dark.
            more.setAccessibleName(self.tr("More buttons"))

    def add(self, command: QAction, caption: str = "", more: Sequence[QAction] = ()) -> QAction:
        """Add a button, with only an icon if it has no caption. An arrow offers `more`."""
        action = _Renamed(command, caption or command.iconText(), self)
        button = self._add_button(action, more, QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        if not caption:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        return action

    def add_menu(self, caption: str, icon: str, commands: Sequence[QAction]) -> QAction:
        action = QAction(caption, self)
        set_icon(action, icon)
        self._add_button(action, commands, QToolButton.ToolButtonPopupMode.InstantPopup)
        for tool in filter(QAction.isCheckable, commands):  # It is down while one is in use.
            action.setCheckable(True)
            tool.toggled.connect(lambda: action.setChecked(any(map(QAction.isChecked, commands))))
        return action

    def add_stretch(self) -> None:
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)

    def _add_button(
        self, action: QAction, more: Sequence[QAction], mode: QToolButton.ToolButtonPopupMode
    ) -> QToolButton:
        if more:
            menu = QMenu(action.text(), self)
            menu.addActions(more)
            action.setMenu(menu)
        self.addAction(action)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if more:
            button.setPopupMode(mode)
            # Qt never tells it that the mouse has left by way of the menu, so it would stay lit.
            menu.aboutToHide.connect(partial(button.setAttribute, _UNDER_MOUSE, False))
        return button

    def focusInEvent(self, event: QFocusEvent) -> None:
        if first := next((b for b in self.findChildren(QToolButton) if _is_usable(b)), None):
            first.setFocus(event.reason())


def _is_usable(button: QToolButton) -> bool:
    return button.isVisible() and button.isEnabled()


class Need(Enum):
    """What a command needs in order to be enabled."""

    NOTHING = auto()
    PAGE = auto()
    TEXT = auto()
    ZONE = auto()
    TABLE = auto()  # The caret is in one.
    NOTES = auto()  # The page has footnotes, and the caret is outside them.
    PARAGRAPH = auto()  # The caret is in text that can have a role.


class Commands(QObject):
    """Adds commands to menus, and enables each only while its need is met."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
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
        """Add options of which one is ticked. `current` is asked whenever the menu opens."""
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
