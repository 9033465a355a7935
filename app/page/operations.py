"""What can be done to whole pages. Each acts on the selected thumbnails, as one undo step."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject

from mirqam.app.notices import Notices
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.app.session.undo import Settings, UndoStep
from mirqam.core.document import Leaf, arranging
from mirqam.core.layout.templates import Template
from mirqam.core.page import PageSettings, PageType

_NAMED_PAGES = 12


class PageOperations(QObject):
    def __init__(
        self, session: Session, reader: BackgroundReader, thumbnails: Thumbnails, notices: Notices
    ) -> None:
        super().__init__(thumbnails)
        self._session, self._reader, self._thumbnails, self._notices = (
            session,
            reader,
            thumbnails,
            notices,
        )
        thumbnails.dropped.connect(self.move_to)
        thumbnails.removal_wanted.connect(self.remove)

    def remove(self) -> None:
        if leaves := self._thumbnails.selected:
            step = self._session.change(self.tr("Remove pages"), [], removed=leaves)
            self._notices.show_undoable(self.tr("Pages removed: {0}.").format(len(leaves)), step)

    def move_to(self, row: int) -> None:
        leaves, chosen = self._session.document.leaves, self._thumbnails.selected
        rows = [self._session.row_of(leaf) for leaf in chosen]
        in_place = rows and rows[-1] - rows[0] == len(rows) - 1 and rows[0] <= row <= rows[-1] + 1
        if chosen and not in_place and 0 <= row <= len(leaves):
            self._session.change(self.tr("Move pages"), arranging.placed(chosen, leaves, row))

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
        name, leaves = self.tr("Change engine"), self._thumbnails.selected
        self._read(name, leaves, arranging.to_read_again, {"engine": engine})

    def read_in(self, language: str) -> None:
        """Make this the document's language, and read the selected pages in it."""
        name, leaves = self.tr("Change language"), self._thumbnails.selected
        self._read(name, leaves, arranging.to_read_again, {"language": str(language)})

    def read_on(self) -> None:
        """Read the pages that were left unread, or if there are none the selected ones again."""
        if any(
            self._reader.is_held(leaf) for leaf in self._session.document.leaves if leaf.waiting
        ):
            self._reader.resume()
        else:
            self.read_again()

    def read_all_again(self) -> None:
        self._read(self.tr("Read again"), self._session.document.leaves, arranging.to_read_again)

    def find_zones(self) -> None:
        def alter(leaf: Leaf) -> Leaf:
            return replace(arranging.to_read_again(leaf), drawn=False)

        self._read(self.tr("Find zones"), self._thumbnails.selected, alter)

    def apply(self, template: Template, leaves: Sequence[Leaf]) -> None:
        left: set[int] = set()

        def alter(leaf: Leaf) -> Leaf:
            changed = arranging.with_template(leaf, template)
            (left.add if changed is leaf else left.discard)(leaf.id)
            return changed

        def report(step: UndoStep | None) -> None:
            self._reader.resume(list(leaves))
            text = self.tr("Pages that take these zones: {0}.").format(len(leaves) - len(left))
            self._notices.show_undoable(text, step)
            if left:
                self._report_left(left)

        self._session.change_each(self.tr("Apply zones"), leaves, alter, report)

    def _report_left(self, ids: set[int]) -> None:
        rows = enumerate(self._session.document.leaves, start=1)
        numbers = [str(number) for number, leaf in rows if leaf.id in ids]
        shown = numbers[:_NAMED_PAGES] + ["…"] * (len(numbers) > _NAMED_PAGES)
        text = self.tr(
            "Pages left as they are, because they are checked or the zones would cut or "
            "reorder lines that you corrected: {0}."
        )
        self._notices.show_notice(text.format(" · ".join(shown)), key="templates", warning=True)

    def _set(self, name: str, alter: Callable[[PageSettings], PageSettings]) -> None:
        """Change the settings of the selected pages. Both pages of a spread change together."""
        groups = {leaf.group for leaf in self._thumbnails.selected}
        leaves = [leaf for leaf in self._session.document.leaves if leaf.group in groups]
        self._read(
            name, leaves, lambda leaf: arranging.with_settings(leaf, alter(leaf.page.settings))
        )

    def _read(
        self,
        name: str,
        leaves: Sequence[Leaf],
        alter: Callable[[Leaf], Leaf],
        settings: Settings | None = None,
    ) -> None:
        def begun(step: UndoStep | None) -> None:
            self._reader.resume(list(leaves))
            if any(leaf.touched for leaf in leaves):
                text = self.tr(
                    "Reading again. Lines that you corrected or checked are kept as they are."
                )
                self._notices.show_undoable(text, step)

        self._session.change_each(name, leaves, alter, begun, settings)
