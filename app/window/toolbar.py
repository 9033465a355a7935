"""The toolbars and the right-click menus, which show commands of the menu bar."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu

from mirqam.app.look.language import isolated, text_font
from mirqam.app.look.zones import role_names
from mirqam.app.window.menus import Menus
from mirqam.app.window.workspace import Workspace
from mirqam.core.editing.roles import zone_numbers
from mirqam.core.page import ZoneKind


class ContextMenus(QObject):
    def __init__(self, window: Workspace, menus: Menus) -> None:
        super().__init__(window)
        self._window, self._menus = window, menus
        window.thumbnails.menu_wanted.connect(lambda at: menus.page.popup(at))
        window.editor.menu_wanted.connect(self._for_text)
        window.editor.zone_clicked.connect(self._for_role)
        window.page_view.menu_wanted.connect(self._for_page)

    def _for_text(self, at: QPoint) -> None:
        menus = self._menus
        own = menus.table if self._window.editor.cells else menus.role
        structure = [menus.style.menuAction(), own.menuAction(), menus.ties.menuAction()]
        self._pop_up(at, self._with_readings(), menus.for_word, menus.for_clipboard, structure)

    def _for_page(self, at: QPoint, on_suspect: bool) -> None:
        if on_suspect:
            self._pop_up(at, self._with_readings(), self._menus.for_word)
        else:
            zone, table = self._window.zoning.zone, self._menus.table.menuAction()
            tables = [table] if zone and zone.cells else []
            self._pop_up(at, self._new_menu(), tables, self._menus.for_zone)

    def _for_role(self, line: int, at: QPoint) -> None:
        page, menu = self._window.session.page, self._new_menu()
        assert page
        if (zone := page.zones[number := zone_numbers(page)[line]]).cells:
            return
        for role, name in role_names().items():
            action = menu.addAction(
                name, partial(self._window.structure.set_zone_role, number, role)
            )
            action.setCheckable(True)
            action.setChecked(role is zone.role)
        menu.popup(at)

    def _with_readings(self) -> QMenu:
        menu, proofreader = self._new_menu(), self._window.proofreader
        for index, text in enumerate(proofreader.review_at_caret()):
            name = isolated(text.replace("&", "&&")) if text else self.tr("Delete the Word")
            action = menu.addAction(name, partial(proofreader.pick, index))
            if text:
                action.setFont(text_font(15))
        return menu

    def _new_menu(self) -> QMenu:
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _pop_up(self, at: QPoint, menu: QMenu, *groups: Sequence[QAction]) -> None:
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)
        menu.popup(at)


class Toolbars(QObject):
    def __init__(self, window: Workspace, menus: Menus) -> None:
        super().__init__(window)
        self._window, self._menus = window, menus
        actions = window.menuBar().findChildren(QAction)
        # Commands are named here by their icons.
        self._commands = {action.property("icon_name"): action for action in actions}
        self._steps()
        self._page_tools()
        self._text_tools()
        for signal in (window.session.page_changed, window.session.caret_moved):
            signal.connect(self._refresh)
        self._refresh()

    def _named(self, icons: str) -> list[QAction]:
        return [self._commands[icon] for icon in icons.split()]

    def _steps(self) -> None:
        row, command, more = self._window.toolbar, self._commands, self._menus.for_toolbar
        for icon, caption, step in (
            ("open", self.tr("Open"), "open"),
            ("read", self.tr("Read"), "read"),
            ("next", self.tr("Check"), "check"),
            ("export", self.tr("Export"), "export"),
        ):
            row.add(command[icon], caption, more[step])
            row.addSeparator()
        row.add_stretch()
        row.add(command["undo"], self.tr("Undo"))
        row.add(command["redo"], self.tr("Redo"))
        row.add(command["save"], self.tr("Save"))

    def _page_tools(self) -> None:
        row, command = self._window.page_tools, self._commands
        row.add(command["pointer"], self.tr("Select"))
        row.add_menu(self.tr("Draw Zone"), "text", self._named("text table picture ignore letters"))
        row.add(command["order"], self.tr("Order"))
        self._dividers = row.add_menu(self.tr("Dividers"), "row", self._named("row column merge"))
        row.add_stretch()
        row.add(command["rotate-right"], self.tr("Rotate"))
        for action in self._named("zoom-out zoom-in fit-width"):
            row.add(action)

    def _text_tools(self) -> None:
        row, command = self._window.text_pane.tools, self._commands
        structure = self._window.structure
        self.role = QComboBox()
        self.role.setAccessibleName(self.tr("Role"))
        self.role.setToolTip(self.tr("The role of the paragraph, or of the selected lines"))
        self.role.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.role.addItems(list(role_names().values()))
        self.role.activated.connect(lambda place: structure.set_role(list(role_names())[place]))
        self._role_box = row.addWidget(self.role)
        self._table = row.add_menu(self.tr("Table"), "table", self._menus.table.actions())
        row.add(command["signs"], self.tr("Signs"))
        row.add(command["query"], self.tr("Query"))
        row.add_stretch()
        row.add(command["check-page"], self.tr("Page Checked"))
        row.add(command["bookmark"], self.tr("Bookmark"))

    def _refresh(self) -> None:
        window, page, role = self._window, self._window.session.page, self._window.structure.role
        in_table = window.editor.cells is not None
        self._dividers.setVisible(bool(page and any(z.kind is ZoneKind.TABLE for z in page.zones)))
        self._table.setVisible(in_table)
        self._role_box.setVisible(not in_table)
        self._role_box.setEnabled(role is not None)
        self.role.setCurrentIndex(list(role_names()).index(role) if role else -1)
