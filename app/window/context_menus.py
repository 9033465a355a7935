"""The menus that a right click, or a click on a zone's name, brings up."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from mirqam.app.look.fonts import text_font
from mirqam.app.look.language import isolated
from mirqam.app.look.zones import role_names
from mirqam.app.window.menus import Menus
from mirqam.app.window.workspace import Workspace
from mirqam.core.editing.roles import zone_numbers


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
        structure = menus.table if self._window.editor.cells else menus.role
        self._pop_up(
            at, self._with_readings(), menus.for_word, menus.for_clipboard, [structure.menuAction()]
        )

    def _for_page(self, at: QPoint, on_suspect: bool) -> None:
        if on_suspect:
            self._pop_up(at, self._with_readings(), self._menus.for_word)
        else:
            self._pop_up(at, self._new_menu(), self._menus.for_zone)

    def _for_role(self, line: int, at: QPoint) -> None:
        page, menu = self._window.session.page, self._new_menu()
        assert page
        if (zone := page.zones[zone_numbers(page)[line]]).cells:
            return
        for role, name in role_names().items():
            action = menu.addAction(name, partial(self._window.structure.set_zone_role, line, role))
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
