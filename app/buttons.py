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
        action = QAction(caption or command.iconText(), self)
        set_icon(action, command.property("icon_name"))

        def follow() -> None:
            action.setEnabled(command.isEnabled())
            action.setCheckable(command.isCheckable())
            action.setChecked(command.isChecked())
            action.setToolTip(command.toolTip())

        follow()
        command.changed.connect(follow)
        action.triggered.connect(command.trigger)
        action.triggered.connect(follow)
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
