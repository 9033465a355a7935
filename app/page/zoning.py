"""Changes to the visible page's zones, each one an undo step that has its zone read again."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from mirqam.app.jobs import Job, Priority, call
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.session.undo import Location
from mirqam.core import pipeline
from mirqam.core.document import StoredPage
from mirqam.core.document.arranging import with_zones
from mirqam.core.editing import zones
from mirqam.core.editing.corrections import UNREAD_KINDS, corrected_lines
from mirqam.core.editing.grid import Grid
from mirqam.core.editing.ink import drawing_round, with_ink_read, without_ink
from mirqam.core.geometry import Box
from mirqam.core.layout.templates import zone_name
from mirqam.core.page import Line, Page, Zone, ZoneKind

_ROUND_INK = 6  # Pixels.


class Zoning(QObject):
    selection_changed = Signal()
    ink_placed = Signal()

    def __init__(self, session: Session, notices: Notices) -> None:
        super().__init__(session)
        self._session, self._notices = session, notices
        self._selected: int | None = None
        self._ink_job: Job | None = None
        self._with_empty_line: set[int] = set()  # Pages that were given one to type in.
        self._to_enter = False  # The selected zone is to get the caret, if it is a table.
        session.page_changed.connect(self._enter_table, Qt.ConnectionType.QueuedConnection)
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
        self._selected, self._to_enter = number, number is not None
        self.selection_changed.emit()
        QTimer.singleShot(0, self, self._enter_table)  # After a click has had its say.

    def _enter_table(self) -> None:
        """Put the caret in a selected table once it is read, since the Table commands act there."""
        session, zone, number = self._session, self.zone, self.number
        if not (self._to_enter and zone and session.stored_page) or session.stored_page.waiting:
            return
        self._to_enter = False
        if zone.cells and number is not None and session.line not in zone.lines:
            filled = zone.lines[0].box if zone.lines else zone.cells[0].box
            self.place_caret(number, filled.right - 1, filled.centre[1])

    @property
    def is_placing_ink(self) -> bool:
        return self._ink_job in self._session.worker.jobs

    def read_ink(self, ink: Box) -> None:
        """Read ink that was left out: into its line, paragraph or cell, or as a zone of its own."""
        session = self._session
        if (stored := session.stored_page) and (page := session.page):
            room = ink.grown(_ROUND_INK).clipped(Box(0, 0, page.width, page.height))
            then = partial(self._put_in_place, stored, ink, room)
            work = call(_lines_in, session, stored, room)
            self._ink_job = session.worker.start(work, on_done=then, priority=Priority.URGENT)

    def _put_in_place(
        self, asked: StoredPage, ink: Box, room: Box, lines: tuple[Line, ...]
    ) -> None:
        if not (stored := self._still_with(ink, asked)):
            return
        page, number = with_ink_read(stored.page, ink, room, lines)
        if page.zones != stored.page.zones:
            self._session.change(self.tr("Read ink"), [with_zones(stored, page)])
        self.place_caret(number, *ink.centre)
        if page.text == stored.page.text:
            self._notices.show_notice(self.tr("Nothing could be read there: type it."), key="ink")
        else:
            self.ink_placed.emit()

    def keep_ink(self, ink: Box) -> None:
        """Make a picture of the drawing that some unread ink is a part of."""
        session = self._session
        if stored := session.stored_page:
            then = partial(self._put_in_picture, stored, ink)
            work = call(_drawing_round, session, stored, ink)
            self._ink_job = session.worker.start(work, on_done=then, priority=Priority.URGENT)

    def _put_in_picture(self, asked: StoredPage, ink: Box, drawing: Box) -> None:
        if stored := self._still_with(ink, asked):
            page, number = zones.add_zone(stored.page, ZoneKind.PICTURE, drawing)
            self._commit(self.tr("Draw zone"), without_ink(page, ink), number)
            self.ink_placed.emit()

    def _still_with(self, ink: Box, asked: StoredPage) -> StoredPage | None:
        """The visible page, if it is the one that was asked about and the ink is still unread."""
        stored = self._session.stored_page
        if not (stored and (stored.id, stored.look) == (asked.id, asked.look)):
            return None
        return stored if without_ink(stored.page, ink) != stored.page else None

    def ask_for_name(self, parent: QWidget) -> None:
        """Name the zone, so that it is a column in the spreadsheet of forms."""
        if (zone := self.zone) is None:
            return
        if zone.kind in UNREAD_KINDS:
            self._notices.show_notice(self.tr("Only a zone that is read can have a name."))
            return
        label = self.tr("The name of its column in a spreadsheet of such forms:")
        text, agreed = QInputDialog.getText(parent, self.tr("Name Zone"), label, text=zone.name)
        page, name = self._session.page, zone_name(text)
        boxes = [other.box for other in page.zones] if page else []  # Reading has gone on.
        if agreed and page and name != zone.name and zone.box in boxes:
            number = boxes.index(zone.box)
            page = zones.replace_zone(page, number, replace(page.zones[number], name=name))
            self._commit(self.tr("Name zone"), page, number)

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


def _drawing_round(session: Session, stored: StoredPage, ink: Box) -> Box:
    """Box the drawing that some unread ink is a part of. For the worker's thread."""
    return drawing_round(stored.page, session.cleaned(stored).pixels, ink)


def _lines_in(session: Session, stored: StoredPage, box: Box) -> tuple[Line, ...]:
    """Read a box alone. For the worker's thread."""
    page = replace(stored.page, zones=(Zone(ZoneKind.TEXT, box), *stored.page.zones))
    steps = pipeline.read_page(session.cleaned(stored), page, session.engine(), None, 0)
    return pipeline.finished(steps).zones[0].lines
