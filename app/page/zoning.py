"""Changes to the visible page's zones, each one an undo step that has its zone read again."""

from collections import Counter
from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt, Signal

from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.session.undo import Location
from mirqam.core.document.arranging import with_zones
from mirqam.core.editing import zones
from mirqam.core.editing.corrections import UNREAD_KINDS, corrected_lines
from mirqam.core.editing.grid import Grid
from mirqam.core.geometry import Box
from mirqam.core.page import Page, Zone, ZoneKind


class Zoning(QObject):
    selection_changed = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._notices = session, notices
        self._selected: int | None = None
        self._with_empty_line: set[int] = set()  # Pages that were given one to type in.
        session.loaded.connect(self._with_empty_line.clear)
        session.turned.connect(lambda: self.select(None))
        session.caret_moved.connect(self._remove_unused_lines, Qt.ConnectionType.QueuedConnection)

    @property
    def number(self) -> int | None:
        """The selected zone, or else the one that holds the caret."""
        page = self._session.page
        if page is None:
            return None
        if self._selected is not None and self._selected < len(page.zones):
            return self._selected
        homes = [number for number, zone in enumerate(page.zones) for _ in zone.lines]
        return homes[self._session.caret.line] if homes else 0 if page.zones else None

    @property
    def zone(self) -> Zone | None:
        page, number = self._session.page, self.number
        return page.zones[number] if page and number is not None else None

    def select(self, number: int | None) -> None:
        self._selected = number
        self.selection_changed.emit()

    def draw(self, kind: ZoneKind, box: Box) -> None:
        if page := self._session.page:
            page, number = zones.add_zone(page, kind, box)
            self._commit(self.tr("Draw zone"), page, number, [box])

    def reshape(self, box: Box) -> None:
        if self.zone and self.zone.box != box:
            self._alter(self.tr("Move or resize zone"), lambda p, n: zones.reshape_zone(p, n, box))

    def set_kind(self, kind: ZoneKind) -> None:
        if self.zone and self.zone.kind is not kind:
            self._alter(self.tr("Change zone kind"), lambda p, n: zones.set_kind(p, n, kind))

    def set_grid(self, grid: Grid) -> None:
        if (zone := self.zone) and grid != Grid.of(zone):
            table = grid.applied_to(zone)
            self._alter(self.tr("Correct table"), lambda p, n: zones.replace_zone(p, n, table))

    def place_caret(self, number: int, x: float, y: float) -> bool:
        """Put the caret at a point of a zone. False if the zone cannot hold text."""
        session, page = self._session, self._session.page
        if page is None or page.zones[number].kind in UNREAD_KINDS:
            return False
        page, place = zones.place_in_zone(page, number, x, y)
        if page is session.page:
            session.select(place)
        elif stored := session.stored_page:
            self.note_empty_line()
            session.replace_quietly([stored.with_page(page)], Location(stored.id, place, place))
        return True

    def note_empty_line(self) -> None:
        """Remember that the visible page has an empty line, to be removed if it is not used."""
        if stored := self._session.stored_page:
            self._with_empty_line.add(stored.id)

    def _remove_unused_lines(self) -> None:
        session = self._session
        first, last = sorted((session.anchor.line, session.caret.line))
        for stored in filter(None, map(session.document.stored_page, tuple(self._with_empty_line))):
            visible = stored is session.stored_page
            page = zones.without_unused_lines(
                stored.page, range(first, last + 1) if visible else ()
            )
            if page is not stored.page:
                session.replace_quietly([stored.with_page(page)])
            if not visible:
                self._with_empty_line.discard(stored.id)

    def read_again(self) -> None:
        self._alter(self.tr("Read zone again"), lambda page, _: page)

    def remove(self) -> None:
        if (page := self._session.page) and (number := self.number) is not None:
            self._commit(self.tr("Delete zone"), zones.remove_zone(page, number), None)

    def move_to(self, place: int) -> None:
        page, number = self._session.page, self.number
        if page and number is not None and place != number and 0 <= place < len(page.zones):
            self._commit(self.tr("Reorder zones"), zones.reorder_zone(page, number, place), place)

    def move_by(self, steps: int) -> None:
        self.move_to((self.number or 0) + steps)

    def _alter(self, name: str, alter: Callable[[Page, int], Page]) -> None:
        if (page := self._session.page) and (number := self.number) is not None:
            page = alter(page, number)
            self._commit(name, page, number, [page.zones[number].box])

    def _commit(
        self, name: str, page: Page, select: int | None, to_read: Sequence[Box] = ()
    ) -> None:
        session = self._session
        assert session.stored_page and session.page
        old, new = (Counter(n.text for n in corrected_lines(p.lines)) for p in (session.page, page))
        lost = (old - new).total()
        step = session.change(name, [with_zones(session.stored_page, page, to_read)])
        self.select(select)
        if lost:
            text = self.tr("Corrected lines that this change removed or shortened: {0}.")
            self._notices.show_undoable(text.format(lost), step)
