"""Small flat buttons, and rows of them."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QFocusEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from mirqam.app.look.icons import ICON_SIDE, set_icon


def icon_button(icon: str, name: str, slot: Callable[[], object]) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(lambda: slot())
    set_icon(button, icon)
    return button


class _Renamed(QAction):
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
        """With no caption, only its icon shows. An arrow beside it offers `more`."""
        action = _Renamed(command, caption or command.iconText(), self)
        button = self._add_button(action, more, QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        if not caption:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        return action

    def add_menu(self, caption: str, icon: str, commands: Sequence[QAction]) -> QAction:
        action = QAction(caption, self)
        set_icon(action, icon)
        self._add_button(action, commands, QToolButton.ToolButtonPopupMode.InstantPopup)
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
        return button

    def focusInEvent(self, event: QFocusEvent) -> None:
        if first := next((b for b in self.findChildren(QToolButton) if _is_usable(b)), None):
            first.setFocus(event.reason())


def _is_usable(button: QToolButton) -> bool:
    return button.isVisible() and button.isEnabled()
