"""Commands on the selected pages, each one undo step."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject

from mirqam.app.notices import Notices
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.app.session.undo import Settings, UndoStep
from mirqam.core.document import StoredPage, arranging
from mirqam.core.layout.templates import Template
from mirqam.core.page import PageSettings, PageType, Zone

_NAMED_PAGES = 12


class PageOperations(QObject):
    def __init__(
        self, session: Session, reader: BackgroundReader, thumbnails: Thumbnails, notices: Notices
    ) -> None:
        super().__init__(thumbnails)
        self._session, self._reader = session, reader
        self._thumbnails, self._notices = thumbnails, notices
        thumbnails.dropped.connect(self.move_to)
        thumbnails.removal_wanted.connect(self.remove)

    def remove(self) -> None:
        if stored_pages := self._thumbnails.selected:
            step = self._session.change(self.tr("Remove pages"), [], removed=stored_pages)
            self._notices.show_undoable(
                self.tr("Pages removed: {0}.").format(len(stored_pages)), step
            )

    def move_to(self, row: int) -> None:
        stored_pages, chosen = self._session.document.stored_pages, self._thumbnails.selected
        rows = [self._session.row_of(stored) for stored in chosen]
        in_place = rows and rows[-1] - rows[0] == len(rows) - 1 and rows[0] <= row <= rows[-1] + 1
        if chosen and not in_place and 0 <= row <= len(stored_pages):
            self._session.change(
                self.tr("Move pages"), arranging.inserted_at(chosen, stored_pages, row)
            )

    def move_up(self) -> None:
        self.move_to(self._session.row_of(self._thumbnails.selected[0]) - 1)

    def move_down(self) -> None:
        self.move_to(self._session.row_of(self._thumbnails.selected[-1]) + 2)

    def rotate(self, quarters: int) -> None:
        name = self.tr("Rotate pages")
        self._set(name, lambda old: replace(old, quarter_turns=(old.quarter_turns + quarters) % 4))

    def set_type(self, page_type: PageType) -> None:
        self._set(self.tr("Change page type"), lambda old: replace(old, page_type=page_type))

    def switch_step(self, step: str, on: bool) -> None:
        def alter(old: PageSettings) -> PageSettings:
            return replace(old, steps_off=old.steps_off - {step} if on else old.steps_off | {step})

        self._set(self.tr("Change clean-up"), alter)

    def read_again(self) -> None:
        self._read(self.tr("Read again"), self._thumbnails.selected, arranging.to_read_again)

    def read_with(self, engine: str) -> None:
        """Make this the document's engine, and read the selected pages with it."""
        name, stored_pages = self.tr("Change engine"), self._thumbnails.selected
        self._read(name, stored_pages, arranging.to_read_again, {"engine": engine})

    def read_in(self, language: str) -> None:
        """Make this the document's language, and read the selected pages in it."""
        name, stored_pages = self.tr("Change language"), self._thumbnails.selected
        self._read(name, stored_pages, arranging.to_read_again, {"language": str(language)})

    def read_on(self) -> None:
        """Read the pages that were left unread, or if there are none the selected ones again."""
        if any(
            self._reader.is_held(stored)
            for stored in self._session.document.stored_pages
            if stored.waiting
        ):
            self._reader.resume()
        else:
            self.read_again()

    def read_all_again(self) -> None:
        self._read(
            self.tr("Read again"), self._session.document.stored_pages, arranging.to_read_again
        )

    def find_zones(self) -> None:
        def alter(stored: StoredPage) -> StoredPage:
            return replace(arranging.to_read_again(stored), drawn=False)

        self._read(self.tr("Find zones"), self._thumbnails.selected, alter)

    def apply(self, template: Template, stored_pages: Sequence[StoredPage]) -> None:
        self.lay(stored_pages, lambda stored: arranging.with_template(stored, template))

    def copy(self, zones: Sequence[Zone], stored_pages: Sequence[StoredPage]) -> None:
        """Lay a template's zones on pages that keep their own roles."""
        seen = self._session.stored_page.id if self._session.stored_page else None
        self.lay(stored_pages, lambda s: arranging.with_copied_zones(s, zones, s.id == seen))

    def lay(
        self, stored_pages: Sequence[StoredPage], lay: Callable[[StoredPage], StoredPage]
    ) -> None:
        left: set[int] = set()
        cut: set[int] = set()

        def alter(stored: StoredPage) -> StoredPage:
            changed = lay(stored)
            loses = set(changed.page.unread) - set(stored.page.unread)
            (cut.add if loses else cut.discard)(stored.id)
            (left.add if changed is stored else left.discard)(stored.id)
            return changed

        def report(step: UndoStep | None) -> None:
            self._reader.resume(list(stored_pages))
            text = self.tr("Pages that take these zones: {0}.").format(
                len(stored_pages) - len(left)
            )
            self._notices.show_undoable(text, step)
            if left:
                self._report_left(left)
            if cut:
                text = self.tr("Pages that lose words of their text, now among the doubts: {0}.")
                self._notices.show_notice(
                    text.format(self.numbers_of(cut)),
                    key="cut",
                    warning=True,
                    holds=lambda: bool(step and step.applied),
                )

        self._session.change_each(self.tr("Apply zones"), stored_pages, alter, report)

    def numbers_of(self, ids: Collection[int]) -> str:
        """These pages' numbers, for a notice."""
        rows = enumerate(self._session.document.stored_pages, start=1)
        numbers = [str(number) for number, stored in rows if stored.id in ids]
        return " · ".join(numbers[:_NAMED_PAGES] + ["…"] * (len(numbers) > _NAMED_PAGES))

    def _report_left(self, ids: set[int]) -> None:
        text = self.tr(
            "Pages left as they are, because they are checked or the zones would cut or "
            "reorder lines that you corrected: {0}."
        )
        self._notices.show_notice(text.format(self.numbers_of(ids)), key="templates", warning=True)

    def _set(self, name: str, alter: Callable[[PageSettings], PageSettings]) -> None:
        """Change the settings of the selected pages. Both pages of a spread change together."""
        groups = {stored.group for stored in self._thumbnails.selected}
        stored_pages = [
            stored for stored in self._session.document.stored_pages if stored.group in groups
        ]
        self._read(
            name,
            stored_pages,
            lambda stored: arranging.with_settings(stored, alter(stored.page.settings)),
        )

    def _read(
        self,
        name: str,
        stored_pages: Sequence[StoredPage],
        alter: Callable[[StoredPage], StoredPage],
        settings: Settings | None = None,
    ) -> None:
        def begun(step: UndoStep | None) -> None:
            self._reader.resume(list(stored_pages))
            if any(stored.touched for stored in stored_pages):
                text = self.tr(
                    "Reading again. Lines that you corrected or checked are kept as they are."
                )
                self._notices.show_undoable(text, step)

        self._session.change_each(name, stored_pages, alter, begun, settings)
