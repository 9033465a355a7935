"""The commands that save a page's zones as a template, and lay zones on other pages."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QMenu, QMessageBox, QWidget

from mirqam.app.commands import Commands, Need
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.page.operations import PageOperations
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.page.view import PageView
from mirqam.app.session.session import Session
from mirqam.core.document import StoredPage
from mirqam.core.editing.copying import margins_round
from mirqam.core.geometry import Box
from mirqam.core.layout import templates
from mirqam.core.layout.templates import Template


class ZoneTemplates(QObject):
    def __init__(
        self,
        session: Session,
        pages: PageOperations,
        thumbnails: Thumbnails,
        notices: Notices,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._session, self._pages, self._thumbnails = session, pages, thumbnails
        self._notices, self._window = notices, window

    def add_to(self, menu: QMenu, commands: Commands, view: PageView) -> None:
        crop = menu.addMenu(self.tr("&Crop"))
        for scope, name in self._scopes().items():
            commands.add(crop, name, partial(self._ask_for_crop, view, scope))
        spread = menu.addMenu(self.tr("&Apply These Zones To"))
        for scope, name in self._scopes().items():
            commands.add(spread, name, partial(self.apply_own, scope), needs=Need.ZONE)
        saved = menu.addMenu(self.tr("Te&mplates"))
        saved.aboutToShow.connect(lambda: self._list(saved, commands))
        commands.require(saved.menuAction(), Need.PAGE)

    def apply_own(self, scope: str) -> None:
        if (stored := self._session.stored_page) and stored.page.zones:
            others = [other for other in self._in_scope(scope) if other.id != stored.id]
            self._pages.copy(Template.of(stored.page).zones, others)

    def crop(self, scope: str, kept: Box) -> None:
        """Have only this part of the visible page read, and the same part of the others."""
        self._notices.dismiss("tool")
        if (page := self._session.page) and (margins := margins_round(kept, page)):
            self._pages.copy(Template.of(replace(page, zones=margins)).zones, self._in_scope(scope))

    def _ask_for_crop(self, view: PageView, scope: str) -> None:
        view.pick_box(partial(self.crop, scope))
        text = self.tr("Drag a box round the part of the page that is to be read. Esc ends.")
        self._notices.show_notice(text, key="tool")

    def apply_saved(self, name: str, scope: str) -> None:
        self._pages.apply(templates.load_template(name), self._in_scope(scope))

    def save(self) -> None:
        title = self.tr("Save Template")
        name, agreed = QInputDialog.getText(
            self._window, title, self.tr("Name for this page's zones:")
        )
        if not agreed or self._session.page is None:
            return
        taken = name.strip().casefold() in map(str.casefold, templates.user_template_names())
        if not taken or self._ask(title, self.tr("Replace the template {0}?"), name):
            templates.save_template(name, Template.of(self._session.page))
            text = self.tr("The template {0} is saved.").format(isolated(f"«{name}»"))
            self._notices.show_notice(text, key="templates")

    def delete(self, name: str) -> None:
        if self._ask(self.tr("Delete Template"), self.tr("Delete the template {0}?"), name):
            templates.delete_template(name)

    def _ask(self, title: str, question: str, name: str) -> bool:
        answer = QMessageBox.question(self._window, title, question.format(isolated(f"«{name}»")))
        return answer == QMessageBox.StandardButton.Yes

    def _list(self, menu: QMenu, commands: Commands) -> None:
        add = partial(commands.add, needs=Need.NOTHING)
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        add(menu, self.tr("&Save These Zones as a Template…"), self.save)
        menu.addSeparator()
        for name in templates.user_template_names():
            entry = menu.addMenu(name.replace("&", "&&"))
            for scope, label in self._scopes().items():
                add(entry, label, partial(self.apply_saved, name, scope))
            entry.addSeparator()
            add(entry, self.tr("&Delete Template…"), partial(self.delete, name))

    def _scopes(self) -> dict[str, str]:
        return {
            "selected": self.tr("&Selected Pages"),
            "all": self.tr("&All Pages"),
            "odd": self.tr("&Odd Pages"),
            "even": self.tr("&Even Pages"),
        }

    def _in_scope(self, scope: str) -> list[StoredPage]:
        stored_pages = list(self._session.document.stored_pages)
        scopes = {"all": stored_pages, "odd": stored_pages[::2], "even": stored_pages[1::2]}
        return scopes.get(scope, self._thumbnails.selected)
