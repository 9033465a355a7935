"""The commands that save a page's zones as a template, and lay zones on other pages."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QMenu, QMessageBox, QWidget

from mirqam.app.commands import Commands, Need
from mirqam.app.jobs import Advance, Priority, call
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.page.operations import PageOperations
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.page.view import PageView
from mirqam.app.session.session import Session
from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.document import Stage, StoredPage
from mirqam.core.document.arranging import with_template
from mirqam.core.editing.copying import margins_round
from mirqam.core.errors import MirqamError, SourceError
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
            if any(zone.name or zone.cells for zone in stored.page.zones):  # It is a form.
                self._with_own_template(stored, lambda template: self.apply(template, others))
            else:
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
        self.apply(templates.load_template(name), self._in_scope(scope))

    def apply(self, template: Template, stored_pages: Sequence[StoredPage]) -> None:
        """Lay a template on pages. One with landmarks is first fitted to each in the background."""
        if template.landmarks is None:
            self._pages.apply(template, stored_pages)
            return
        self._session.worker.start(
            _fit_each(self._session, template, list(stored_pages)),
            on_done=partial(self._lay_fitted, template),
            priority=Priority.URGENT,
            title=self.tr("Fitting the zones to each page…"),
        )

    def save(self) -> None:
        title = self.tr("Save Template")
        name, agreed = QInputDialog.getText(
            self._window, title, self.tr("Name for this page's zones:")
        )
        if not agreed or (stored := self._session.stored_page) is None:
            return
        taken = name.strip().casefold() in map(str.casefold, templates.user_template_names())
        if not taken or self._ask(title, self.tr("Replace the template {0}?"), name):
            self._with_own_template(stored, partial(self._save, name), essential=True)

    def _save(self, name: str, template: Template) -> None:
        try:
            templates.save_template(name, template)
        except MirqamError as error:
            self._notices.show_error(error)
            return
        text = self.tr("The template {0} is saved.").format(isolated(f"«{name}»"))
        if is_blind := bool(template.names) and template.landmarks is None:
            text += " " + self.tr("The page has too few fixed words and rules for it to follow.")
        self._notices.show_notice(text, key="templates", warning=is_blind)

    def _with_own_template(
        self, stored: StoredPage, then: Callable[[Template], object], essential: bool = False
    ) -> None:
        self._session.worker.start(
            call(_template_of, self._session, stored),
            on_done=then,
            priority=Priority.URGENT,
            title=self.tr("Finding the page's fixed words and rules…"),
            essential=essential,
        )

    def _lay_fitted(self, template: Template, fitted: dict[int, Template | None]) -> None:
        def pages(ids: Iterable[int]) -> list[StoredPage]:
            return list(filter(None, map(self._session.document.stored_page, ids)))

        fits = {key: own for key, own in fitted.items() if own}
        if fits:
            self._pages.lay(pages(fits), lambda stored: with_template(stored, fits[stored.id]))
        self._notices.dismiss("adrift")
        self._notices.dismiss("misfits")
        if adrift := [key for key, own in fits.items() if any(z.adrift for z in own.zones)]:
            text = self.tr(
                "Check the zones with a question mark, whose labels were not found. Pages: {0}."
            )
            text = text.format(self._pages.numbers_of(adrift))
            self._notices.show_notice(text, key="adrift", warning=True)
        if misfits := [key for key in fitted if key not in fits]:
            text = self.tr("Pages left as they are, because they are of another kind: {0}.")
            buttons = {self.tr("Apply Anyway"): lambda: self._pages.apply(template, pages(misfits))}
            text = text.format(self._pages.numbers_of(misfits))
            self._notices.show_notice(text, buttons, "misfits", warning=True)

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


# In the worker.


def _template_of(session: Session, stored: StoredPage) -> Template:
    if stored.page.zones and stored.framed:
        with suppress(SourceError):  # With no image, the words in its zones must do.
            image = session.cleaned(stored)
            survey = pipeline.survey_page(image, stored.page, session.engine())
            return Template.of(stored.page, survey, image.detections)
    return Template.of(stored.page)


def _fit_each(
    session: Session, template: Template, stored_pages: list[StoredPage]
) -> Generator[Advance, None, dict[int, Template | None]]:
    fitted: dict[int, Template | None] = {}
    for done, stored in enumerate(stored_pages):
        yield Advance(done, len(stored_pages))
        fitted[stored.id] = None
        with suppress(SourceError):
            fitted[stored.id] = _fitted(session, template, stored)
    return fitted


def _fitted(session: Session, template: Template, stored: StoredPage) -> Template | None:
    """Fit a template to the page as it will be framed under the template's page type."""
    page, finder = stored.page, LineFinder(session.document.scan(stored).image())
    if stored.stage is Stage.NEW or page.settings.page_type is not template.page_type:
        group = [other.id for other in session.document.group(stored.group)]
        found = pipeline.find_pages(finder, page.settings, template)
        page = found[-1 if stored.id in group[1:] else 0]
    image = PageImage.of(finder.image, page, finder)
    return template.fitted(pipeline.survey_page(image, page, session.engine()), image.detections)
