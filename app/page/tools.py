"""The mouse tools as menu actions, of which one is in use at a time."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from mirqam.app.commands import Commands
from mirqam.app.notices import Notices
from mirqam.app.page.gestures import Tool
from mirqam.app.page.view import PageView
from mirqam.core.page import ZoneKind


class Tools(QObject):
    def __init__(self, view: PageView, commands: Commands, notices: Notices, menu: QMenu) -> None:
        super().__init__(menu)
        self._view, self._notices = view, notices
        self._tools: dict[Tool | ZoneKind, QAction] = {}
        group = QActionGroup(menu)
        tools: list[tuple[Tool | ZoneKind, str, str, str]] = [
            (Tool.POINTER, self.tr("&Select"), "", "pointer"),
            (ZoneKind.TEXT, self.tr("Draw a &Text Zone"), "Ctrl+1", "text"),
            (ZoneKind.TABLE, self.tr("Draw a Ta&ble"), "Ctrl+2", "table"),
            (ZoneKind.PICTURE, self.tr("Draw a &Picture"), "Ctrl+3", "picture"),
            (ZoneKind.IGNORE, self.tr("Draw a Zone to &Ignore"), "Ctrl+4", "ignore"),
            (ZoneKind.LETTERS, self.tr("Draw a Zone of &Handwritten Letters"), "Ctrl+5", "letters"),
            (Tool.ORDER, self.tr("&Number the Zones"), "Ctrl+6", "order"),
            (Tool.ROW, self.tr("Add or Remove a Table &Row"), "", "row"),
            (Tool.COLUMN, self.tr("Add or Remove a Table &Column"), "", "column"),
            (Tool.MERGE, self.tr("Merge or Split Table Cells"), "", "merge"),
        ]
        for tool, name, keys, icon in tools:
            action = commands.add(menu, name, partial(view.set_tool, tool), keys or (), icon)
            action.setCheckable(True)
            self._tools[tool] = group.addAction(action)
        view.tool_changed.connect(self._show_tool)
        self._tools[Tool.POINTER].setChecked(True)

    @property
    def for_tables(self) -> list[QAction]:
        return [self._tools[tool] for tool in (Tool.ROW, Tool.COLUMN, Tool.MERGE)]

    def _show_tool(self) -> None:
        tool, notices = self._view.tool, self._notices
        self._tools[tool].setChecked(True)
        divide = self.tr("Click in a table to add a divider, or on one to remove it. Esc ends.")
        hints = {
            Tool.ORDER: self.tr("Click the zones in the order in which they are read. Esc ends."),
            Tool.ROW: divide,
            Tool.COLUMN: divide,
            Tool.MERGE: self.tr(
                "Drag over cells to merge them, or click one to split it. Esc ends."
            ),
        }
        notices.dismiss("tool")
        if isinstance(tool, Tool) and tool in hints:
            notices.show_notice(hints[tool], key="tool")
