"""Asks about the doubtful structure of the whole book, one piece of a page at a time."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.editor.structure import Structure
from mirqam.app.jobs import Worker
from mirqam.app.keyboard import picked_number
from mirqam.app.look import theme
from mirqam.app.look.language import isolated
from mirqam.app.look.zones import kind_names, role_names
from mirqam.app.page.zoning import Zoning
from mirqam.app.review.book_list import BookView, KeyedTable, Role, Rows, Survey, button
from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.core.document import StoredPage
from mirqam.core.document.arranging import with_ink_left_out
from mirqam.core.editing import doubts
from mirqam.core.editing.alike import role_change
from mirqam.core.editing.doubts import Action, Doubt, Mend, Question
from mirqam.core.editing.roles import zone_numbers
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import place_at
from mirqam.core.editing.ties import text_from, tied_at
from mirqam.core.geometry import Box
from mirqam.core.page import Page, ZoneKind
from mirqam.core.page import Role as BlockRole

_NAMING_WORDS = 5
_LINES_ROUND = 2.5  # So many lines' heights are shown on each side of a doubt.
_MOST_LINE_HEIGHT = 56  # On the screen.
_BADGE = 10


class _Entry(NamedTuple):
    number: int  # Of its page.
    page_id: int
    doubt: Doubt


class Piece(QWidget):
    """A part of the visible page, with the doubt framed and the places of its mends numbered."""

    clicked = Signal(float, float)  # In the page's pixels.

    def __init__(self, session: Session, images: ShownImages) -> None:
        super().__init__()
        self._session, self._images = session, images
        self._framed: Box | None = None
        self._places: dict[int, Box] = {}
        self._wanted, self._line_height, self._page_height = Box(0, 0, 1, 1), 1, 1
        self.setAccessibleName(self.tr("The piece of the page"))
        self.setMinimumHeight(60)
        images.ready.connect(self.update)

    def show_part(self, framed: Box | None, places: dict[int, Box], around: list[Box]) -> None:
        """Show these boxes, with the lines round them. `places` are by their keys."""
        self._framed, self._places = framed, places
        if framed and (page := self._session.page):
            heights = sorted(line.box.height for line in page.lines) or [framed.height]
            self._line_height = max(heights[len(heights) // 2], 1)
            self._page_height = page.height
            core = Box.around([*around, *places.values()])
            reach = round(_LINES_ROUND * self._line_height)
            near = core._replace(top=core.top - reach, bottom=core.bottom + reach)
            across = Box.around([near, *(b.box for b in page.lines if b.box.clipped(near).area)])
            self._wanted = near._replace(left=across.left, right=across.right).grown(reach // 4)
        self.update()

    def to_view(self, box: Box) -> QRectF:
        x, y = self._wanted.centre
        half, last = self.height() / 2 / self._scale, self._page_height
        y = min(max(y, half), last - half) if last > 2 * half else y
        corner = QPointF(box.left - x, box.top - y) * self._scale + QRectF(self.rect()).center()
        return QRectF(corner.x(), corner.y(), box.width * self._scale, box.height * self._scale)

    def paintEvent(self, event: QPaintEvent) -> None:
        image = self._images.get(self._session.stored_page)
        if not (image and self._framed):
            return
        page = self.to_view(Box(0, 0, image.width, image.height))
        shown = page & QRectF(self.rect())
        source = QRectF(
            (shown.topLeft() - page.topLeft()) / self._scale, shown.size() / self._scale
        )
        with QPainter(self) as painter:
            image.draw(painter, shown, source)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            tint = QColor(theme.PAPER_ACCENT)
            tint.setAlpha(22)
            painter.setPen(QPen(theme.PAPER_ACCENT, 2))
            painter.setBrush(tint)
            painter.drawRoundedRect(self.to_view(self._framed).adjusted(-4, -3, 4, 3), 4, 4)
            for key, box in self._places.items():
                self._paint_key(painter, key, self.to_view(box))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._framed:
            at = (event.position() - self.to_view(Box(0, 0, 0, 0)).topLeft()) / self._scale
            self.clicked.emit(at.x(), at.y())

    @property
    def _scale(self) -> float:
        fits = min(self.width() / self._wanted.width, self.height() / self._wanted.height)
        return min(fits, _MOST_LINE_HEIGHT / self._line_height)

    def _paint_key(self, painter: QPainter, key: int, place: QRectF) -> None:
        """Draw a mend's number: beside a whole line, or above a mark."""
        beside = QPointF(place.right() + _BADGE + 4, place.center().y())
        above = QPointF(place.center().x(), place.top() - _BADGE + 2)
        middle = beside if place.width() > 2 * place.height() else above
        painter.setBrush(theme.PAPER_ACCENT)
        painter.setPen(Qt.GlobalColor.white)
        painter.drawEllipse(middle, _BADGE, _BADGE)
        room = QRectF(middle - QPointF(20, 20), middle + QPointF(20, 20))
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter, str(key))


class Doubts(BookView):
    def __init__(
        self, structure: Structure, zoning: Zoning, images: ShownImages, worker: Worker
    ) -> None:
        super().__init__(session := structure.session)
        self._structure, self._zoning, self._images = structure, zoning, images
        self._survey = Survey(session, worker, _doubts_on)
        self._answering = False
        self._to_come = 0
        self.mends: list[Mend] = []
        self.list, self.piece = KeyedTable(28), Piece(session, images)
        self.rows: Rows[_Entry] = Rows(
            self.list,
            self.tr("Doubts about the structure"),
            {Role.DisplayRole: lambda entry: self._name(entry.doubt)},
            {Role.DisplayRole: lambda entry: str(entry.number)},
        )
        self.title = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.accept_button = button("", partial(self.answer, 0))
        self.buttons = [button("", partial(self.answer, n + 1)) for n in range(doubts.MOST_MENDS)]
        self._lay_out()
        self.setFocusProxy(self.list)
        self.rows.chosen.connect(self._go_there)
        self.list.clicked.connect(self._go_there)
        self.piece.clicked.connect(self._click)
        zoning.ink_placed.connect(lambda: self._go_on() if self.isVisible() else None)
        self._survey.advanced.connect(self._refresh_if_shown)
        session.turned.connect(self._refresh_if_shown)

    def _lay_out(self) -> None:
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.list.setLayoutDirection(self.layoutDirection())
        self.list.setFixedWidth(170)
        self.list.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.setColumnWidth(1, self.fontMetrics().horizontalAdvance("0000") + 10)
        row, column = QHBoxLayout(self), QVBoxLayout()
        column.setContentsMargins(6, 4, 6, 4)
        column.setSpacing(2)
        self.title.setContentsMargins(0, 0, 0, 4)
        column.addWidget(self.title)
        column.addWidget(self.piece, 1)
        for made in (self.accept_button, *self.buttons):
            made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            made.setStyleSheet("text-align: left; padding: 3px 8px")
            column.addWidget(made)
        column.addWidget(self.hint)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.list)
        row.addLayout(column, 1)

    @property
    def doubt(self) -> Doubt | None:
        """The current doubt, if it is on the visible page."""
        entry, stored = self.rows.current, self.session.stored_page
        return entry.doubt if entry and stored and stored.id == entry.page_id else None

    def answer(self, key: int) -> None:
        """Make the mend with this number, or with 0 accept what is there, and go to the next."""
        doubt, stored = self.doubt, self.session.stored_page
        if not (doubt and stored) or key > len(self.mends) or self._zoning.is_placing_ink:
            return
        self._answering = True
        try:
            if key:
                self._mend(stored.page, doubt, self.mends[key - 1])
            else:
                self._accept(stored, doubt)
        finally:
            self._answering = False
        self._go_on()

    def on_enter(self, event: QKeyEvent) -> None:
        seen = self._images.get(self.session.stored_page) or not self._images.worker.jobs
        if seen and not event.isAutoRepeat():  # A held key would accept doubts unseen.
            self.answer(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (key := picked_number(event, "", len(self.mends))) and not event.isAutoRepeat():
            self.answer(key)
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.rows.show([])
            self._go_on()

    def refresh(self) -> None:
        if self._answering:
            return
        pages, self._to_come = self._survey.update()
        found = doubts.doubts_of_book([own for *_, own in pages])
        entries = [
            _Entry(number, stored.id, doubt)
            for (number, stored, _), own in zip(pages, found, strict=True)
            for doubt in own
            if doubt.confidence < self.session.threshold
        ]
        was_empty, row = not self.rows.items, self._row_among(entries)
        if entries != self.rows.items:
            self.rows.show(entries)
        self.rows.select(row, quietly=not (was_empty and self.list.hasFocus()))
        self._ask()

    def _row_among(self, entries: list[_Entry]) -> int:
        """The row of a doubt that is new on the visible page, as after Undo.

        With none, that of the current doubt or the next, or else the first from this page on.
        """
        old, here = self.rows.current, self.session.row + 1
        start = old.doubt if old and old.number == here else None
        known = {entry.doubt[:2] for entry in self.rows.items if entry.number == here}
        new = (e.doubt for e in entries if e.number == here and e.doubt[:2] not in known)
        start = next(new, start)
        places = enumerate((entry.number, entry.doubt.place) for entry in entries)
        least = here, start.place if start else ()
        return next((row for row, place in places if place >= least), 0 if entries else -1)

    def _go_on(self) -> None:
        self.refresh()
        self._go_there()

    def _go_there(self) -> None:
        if (entry := self.rows.current) and (
            stored := self.session.document.stored_page(entry.page_id)
        ):
            span = entry.doubt.span
            if span is None and (place := place_at(stored.page, *entry.doubt.box.centre)):
                span = Span(*place, place.offset)
            self._answering = True
            self.session.go_to(stored, span and span._replace(end=span.start))
            self._answering = False
        self._ask()

    def _accept(self, stored: StoredPage, doubt: Doubt) -> None:
        name, page = self.tr("Accept structure"), doubts.accepted(stored.page, doubt)
        if doubt.question is Question.UNREAD:
            self.session.change(name, [with_ink_left_out(stored, page, doubt.box)])
        else:
            self._structure.change(name, page)

    def _mend(self, page: Page, doubt: Doubt, mend: Mend) -> None:
        name = self.tr("Mend structure")
        if mend.action is Action.READ:
            self._zoning.read_ink(doubt.box)
        elif mend.action is Action.TO_PICTURE:
            self._zoning.keep_ink(doubt.box)
        elif mend.action in (Action.TO_TABLE, Action.TO_TEXT):
            zone = page.zones[zone_numbers(page)[doubt.lines.start]]
            self._structure.change(name, mend.made(), to_read=[zone.box])
        else:
            self._structure.change(name, mend.made(), role_change(page, mend.lines, mend.role))

    def _click(self, x: float, y: float) -> None:
        doubt, page = self.doubt, self.session.page
        if not (doubt and page and (place := place_at(page, x, y))):
            return
        self.session.select(place)
        if doubt.question is Question.NOTE and self._structure.role is not BlockRole.FOOTNOTE:
            self._structure.change(self.tr("Tie footnote"), tied_at(page, place, doubt.box))
            self._go_on()

    def _ask(self) -> None:
        doubt, page = self.doubt, self.session.page
        self.mends = doubts.mends_for(page, doubt) if doubt and page else []
        self.accept_button.setVisible(doubt is not None)
        for key, made in enumerate(self.buttons):
            made.setVisible(key < len(self.mends))
        self.hint.setText(self._hint(doubt))
        if not (doubt and page):
            self.title.setText(self._summary())
            self.piece.show_part(None, {}, [])
            return
        self.title.setText(self._question(page, doubt))
        _caption(self.accept_button, "Enter", self._as_it_is(doubt))
        for key, mend in enumerate(self.mends):
            _caption(self.buttons[key], str(key + 1), self._offer(page, mend))
        lines, around = list(page.lines), [doubt.box]
        if doubt.question is Question.NOTE:
            around = [lines[key].box for key in doubts.lines_for_mark(page, doubt.box)]
        spans = ((key, mend.span) for key, mend in enumerate(self.mends, start=1))
        places = {key: _box_of(page, span) for key, span in spans if span}
        self.piece.show_part(doubt.box, places, around)

    def _summary(self) -> str:
        if self.rows.items:
            return self.tr("This page has no doubts. Choose one from the list.")
        if self._to_come or any(stored.waiting for stored in self.session.document.stored_pages):
            return self.tr("No doubts so far. Some pages are still to come.")
        return self.tr("Nothing in the structure is in doubt.")

    def _hint(self, doubt: Doubt | None) -> str:
        if doubt is None:
            return ""
        hints = {
            Question.NOTE: self.tr("Or click the word that has its mark."),
            Question.TABLE: self.tr("To correct its rows and columns, use Structure ▸ Table."),
        }
        left = self.tr("Doubts left: {0}.").format(len(self.rows.items))
        return f"{left} " + hints.get(doubt.question, self.tr("The down arrow skips this one."))

    def _name(self, doubt: Doubt) -> str:
        return {
            Question.BLOCK: role_names()[doubt.role],
            Question.TABLE: kind_names()[ZoneKind.TABLE],
            Question.NOTE: self.tr("Note with no mark"),
            Question.MARK: self.tr("Mark with no note"),
            Question.UNREAD: self.tr("Unread ink"),
        }[doubt.question]

    def _question(self, page: Page, doubt: Doubt) -> str:
        if doubt.question is Question.NOTE:
            note = _quoted(text_from(page, doubt.box).split()[: 2 * _NAMING_WORDS])
            return self.tr("Where is the mark of the note {0}?").format(note)
        if doubt.question is Question.BLOCK and doubt.role is not BlockRole.BODY:
            return self.tr("This was taken for: {0}. Is that right?").format(self._name(doubt))
        return {
            Question.BLOCK: self.tr("Is this one paragraph of the text, whole and in its place?"),
            Question.TABLE: self.tr(
                "Is this a table, with the rows and columns that the text shows?"
            ),
            Question.MARK: self.tr("This looks like a footnote's mark. Which is its note?"),
            Question.UNREAD: self.tr("This ink was not read. Is it text?"),
        }[doubt.question]

    def _as_it_is(self, doubt: Doubt) -> str:
        return {
            Question.NOTE: self.tr("It has no mark: leave it where it is printed"),
            Question.MARK: self.tr("It has no note on this page"),
            Question.UNREAD: self.tr("Leave it out"),
        }.get(doubt.question, self.tr("It is right"))

    def _offer(self, page: Page, mend: Mend) -> str:
        text = {
            Action.ROLE: self.tr("Make it: {0}"),
            Action.FIRST_LINE: self.tr("Make its first line: {0}"),
            Action.JOIN_BEFORE: self.tr("Join it to the one before"),
            Action.JOIN_AFTER: self.tr("Join the next one to it"),
            Action.BREAK: self.tr("Begin a new one at {0}"),
            Action.EARLIER: self.tr("Read its zone earlier"),
            Action.LATER: self.tr("Read its zone later"),
            Action.BY_PLACE: self.tr("Read its column where it stands on the page"),
            Action.WHOLE_VERSE: self.tr("It is one line of verse, not two halves"),
            Action.LEAVE_OUT: self.tr("It is not text: leave it out"),
            Action.TO_TABLE: self.tr("Read its zone as a table"),
            Action.TO_TEXT: self.tr("Read it again as: {0}"),
            Action.TIE_MARK: self.tr("Its mark is {0}"),
            Action.TIE_NOTE: self.tr("Its note is {0}"),
            Action.READ: self.tr("Read it"),
            Action.TO_PICTURE: self.tr("Keep it as a picture"),
        }[mend.action]
        if mend.span is None:
            return text.format(role_names()[mend.role])
        whole, (_, start, end) = list(page.lines)[mend.span.line].text, mend.span
        if mend.action is Action.TIE_MARK:
            return text.format(_quoted(whole[:end].split()[-2:]))
        return text.format(_quoted(whole[start:].split()[:_NAMING_WORDS]))


def _doubts_on(stored: StoredPage) -> doubts.PageDoubts:
    return doubts.PageDoubts.of(stored.page)


def _box_of(page: Page, span: Span) -> Box:
    line = list(page.lines)[span.line]
    return Box.around([char.box for char in line.chars[span.start : span.end]] or [line.box])


def _quoted(words: list[str]) -> str:
    return isolated(f"«{' '.join(words)}»")


def _caption(made: QPushButton, key: str, text: str) -> None:
    made.setText(f"{isolated(key)}    {text.replace('&', '&&')}")
