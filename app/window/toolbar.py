"""The toolbar: the commonest of the menus' commands."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenuBar, QToolBar, QToolButton

from mirqam.app.look.icons import ICON_SIDE, set_icon

# Commands are named here by their icons.
_GROUPS = (
    ("open", "add", "scan", "save", "export"),
    ("undo", "redo"),
    ("pointer", "text", "table", "picture", "ignore", "letters", "order"),
    ("row", "column", "merge"),
    ("zoom-out", "zoom-in", "fit-width", "fit-page", "rotate-right", "clean"),
    ("previous", "next", "accept", "check-line", "check-page"),
    ("find", "signs"),
)
_CAPTIONED = "open", "export", "next"


class Toolbar(QToolBar):
    def __init__(self, menus: QMenuBar) -> None:
        super().__init__(movable=False)
        self.setWindowTitle(self.tr("Toolbar"))
        self.setIconSize(QSize(ICON_SIDE, ICON_SIDE))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.toggleViewAction().setVisible(False)
        if more := self.findChild(QToolButton, "qt_toolbar_ext_button"):
            set_icon(more, "down")  # Qt's own cannot be seen on dark.
        by_icon = {action.property("icon_name"): action for action in menus.findChildren(QAction)}
        for group in _GROUPS:
            if self.actions():
                self.addSeparator()
            self.addActions([by_icon[icon] for icon in group])
        for icon in _CAPTIONED:
            button = self.widgetForAction(by_icon[icon])
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
