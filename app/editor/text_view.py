"""Shows the visible page's text, with room round the current line for its image and choices."""

import re
from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QTextCursor,
)
from PySide6.QtWidgets import QFrame, QTextEdit

from mirqam.app.editor import marks
from mirqam.app.editor.blocks import block_rects
from mirqam.app.editor.choices import ChoiceBar
from mirqam.app.editor.formats import (
    Align,
    EditorLine,
    LineFormat,
    fitting_columns,
    fitting_size,
    replace_rows,
    rows_of,
)
from mirqam.app.editor.page_document import PageDocument
from mirqam.app.editor.strip import LineStrip
from mirqam.app.look import theme
from mirqam.app.look.language import text_font
from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.app.settings import recall, remember
from mirqam.core.document import StoredPage
from mirqam.core.editing.search import find_matches, spans_of
from mirqam.core.editing.suspects import (
    Span,
    doubted_words,
    mark_words,
    suspect_spans,
    suspect_words,
)
from mirqam.core.editing.tables import EditableTable
from mirqam.core.editing.text import TextPlace, word_at
from mirqam.core.editing.ties import tie_spans
from mirqam.core.page import Role

_SIZES = range(9, 49)
_MARGIN = 12


class TextView(QTextEdit):
    clicked = Signal()  # In the text, and nothing was dragged over.
    zone_clicked = Signal(int, object)  # On its name or number: its first line, and where.

    def __init__(self, session: Session, images: ShownImages) -> None:
        super().__init__()
        self.session = session
        self.content = PageDocument(self.document())
        self._boxed: Span | None = None  # The selection, if it is just one suspect.
        self.strip = LineStrip(session, images, self.viewport())
        self.choice_bar = ChoiceBar(self.viewport())
        self.choice_bar.setAutoFillBackground(True)  # A table's rules pass behind it.
        self.choice_bar.setBackgroundRole(QPalette.ColorRole.AlternateBase)
        self.text_size = 0
        self._chosen_size = 0
        self._fitted_to: object = None
        self._rows: list[EditorLine] = []
        self._current = 0  # The line that has the strip. It lags while the mouse is down.
        self._entered: tuple[object, EditorLine] | None = None  # That line, as the caret found it.
        self._sought: re.Pattern[str] | None = None
        self._following = False  # The document is being made to match the session.
        self._edited_by_qt = False  # So the document may no longer match the page.
        self._formatted_for: object = None
        self._cell_sizes: dict[int, int] = {}  # In points, by a table's zone.
        self._dragging = False
        self._dark = theme.is_dark()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(self.tr("Recognised text"))
        self.setUndoRedoEnabled(False)
        self.setCursorWidth(2)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(_MARGIN)
        self.set_text_size(recall("text-size", 0))
        self._tint_selection()
        self.document().contentsChange.connect(self._note_edit)  # Sent before the caret moves.
        session.turned.connect(self._rewind)
        session.page_changed.connect(self._show_page)
        session.caret_moved.connect(self._show_caret)
        self.verticalScrollBar().valueChanged.connect(self._place_companions)
        self.document().documentLayout().documentSizeChanged.connect(self._place_companions)

    @property
    def highlights(self) -> list[Span]:
        page = self.session.page
        return suspect_spans(page, self.session.threshold, marks=True) if page else []

    @property
    def has_own_selection(self) -> bool:
        """Whether text is selected, and it is not just the suspect under review."""
        return self.textCursor().hasSelection() and not (
            self._boxed and self.choice_bar.isVisible()
        )

    def set_text_size(self, points: int) -> None:
        """Set the size in points. With 0, choose the largest at which no printed line wraps."""
        self._chosen_size = min(max(points, _SIZES[0]), _SIZES[-1]) if points else 0
        remember("text-size", self._chosen_size)
        self._size_text()
        self._show_caret()

    def offer(self, word: str, choices: list[str], hint: str) -> None:
        self.choice_bar.offer(word, choices, hint)
        self._show_caret()

    def outline_matches(self, sought: re.Pattern[str] | None) -> None:
        self._sought = sought
        self.viewport().update()

    def _size_text(self) -> None:
        zones = self.session.page.zones if self.session.page else ()
        # Going by what was read, the size never changes under the user's typing.
        texts = [line.read for zone in zones if not zone.cells for line in zone.lines]
        key = self._chosen_size, self._inner_width(), set(texts) - {""}
        if key == self._fitted_to:
            return
        texts = [text.replace("\t", " " * 12) for text in texts]
        self._fitted_to, size = key, self._chosen_size or fitting_size(texts, self._inner_width())
        if size != self.text_size:
            self.text_size = size
            self.setFont(text_font(size))
            self.choice_bar.setFont(text_font(max(size, 16)))
            self.setTabStopDistance(size * 4)

    def _rewind(self) -> None:
        self.verticalScrollBar().setValue(0)

    def _show_page(self) -> None:
        """Show the page. Only changed lines are redone, so that keys are quick in a large table."""
        page = self.session.page
        changed = None if self._edited_by_qt else self.content.changed_lines(page)
        if page is None or changed is None or not replace_rows(self._rows, page, changed):
            rows, old = rows_of(page) if page else [], self._rows
            if changed is not None:
                changed = [n for n, row in enumerate(rows) if not row.looks_like(old[n])]
            self._rows = rows
        self.setReadOnly(not self._rows)
        self._size_text()
        self._follow(changed)

    def _note_edit(self) -> None:
        self._edited_by_qt |= not self._following

    def _show_caret(self) -> None:
        self._follow()
        if not self._dragging:
            self._reveal()

    def _follow(self, changed: Sequence[int] | None = ()) -> None:
        """Match the session's caret, and its `changed` lines. With None, anything may differ."""
        if self._following:  # Laying out has resized the view.
            return
        scrolled, cursor = self.verticalScrollBar().value(), self.textCursor()
        self._following = True
        try:
            changed = changed if self.content.is_whole() else None
            with self.content.editing():
                if changed != ():
                    self.content.show(self.session.page, changed)
                    self._edited_by_qt = False
                self._format_blocks(changed)
            places = self.session.anchor, self.session.caret
            anchor, caret = map(self.content.position_of, places)
            over_cells = cursor.hasComplexSelection() and self._places() == places
            if (cursor.anchor(), cursor.position()) != (anchor, caret) and not over_cells:
                cursor.setPosition(anchor)
                cursor.setPosition(caret, QTextCursor.MoveMode.KeepAnchor)
                self.setTextCursor(cursor)
            self.verticalScrollBar().setValue(scrolled)
        finally:
            self._following = False
        self._boxed = self._selected_suspect()
        self._tint_selection()
        self._place_companions()
        self.viewport().update()

    def _places(self) -> tuple[TextPlace, TextPlace]:
        """The anchor and the caret, as Qt has them. It selects all of a table that is entered."""
        cursor, place_of = self.textCursor(), self.content.place_of
        if cursor.hasComplexSelection():
            return place_of(cursor.anchor()), place_of(cursor.position())
        if not cursor.hasSelection():
            forwards = cursor.position() > self.content.position_of(self.session.caret)
            return (place := place_of(cursor.position(), forwards)), place
        start, end = place_of(cursor.selectionStart()), place_of(cursor.selectionEnd(), False)
        return (start, end) if cursor.position() > cursor.anchor() else (end, start)

    def _selected_suspect(self) -> Span | None:
        session, span = self.session, self.session.selection
        line = session.line if session.anchor.line == session.caret.line else None
        words = doubted_words(line, session.threshold, marks=True) if line else []
        return span if span.start < span.end and range(span.start, span.end) in words else None

    def _format_blocks(self, changed: Sequence[int] | None) -> None:
        left = self._current
        if not self._dragging:
            self._current = self.session.caret.line
        content, width = self.content, self._inner_width()
        above, below = self._strip_height() + _MARGIN, self.choice_bar.lay_out(width)
        look = width, self.text_size, self._chosen_size, self._dark
        if changed is None or look != self._formatted_for:
            self._formatted_for, numbers = look, set(range(len(content.slots)))
            self._cell_sizes = {z: self._fit_table(z, table) for z, table in content.tables.items()}
        else:  # The block after the current line makes room for the choices.
            own = content.blocks_of([*changed, left, self._current])
            numbers = {*own, *(number + 1 for number in own)} - {len(content.slots)}
        for number in sorted(numbers):
            content.set_format(number, self._format_of(number, above, below))
        content.make_room(self._current, above, below)
        # Qt leaves out the first block's top margin, so the frame has to make that room.
        opening = max(self._format_of(0, above, 0).top + 2, _MARGIN)
        top = opening if content.slots[0].line == 0 else 2
        content.set_margins(top, marks.GUTTER + 4, self.text_size * 14)

    def _format_of(self, block: int, above: int, below: int) -> LineFormat:
        """A block's format, with this much room above and below the current line."""
        slots, current = self.content.slots, self._current
        line, zone, area = slots[block]
        size = self.text_size if zone is None else self._cell_sizes[zone]
        if line is None:
            wanted = LineFormat(False, Align.AlignLeading, Role.BODY, size if area else 1)
        else:
            wanted = LineFormat.of(self._row(line), size, self._inner_width())
        if area or self.content.slot(current).area:
            return wanted
        follows = block > 0 and slots[block - 1].line == current
        return wanted._replace(top=wanted.top + above * (line == current) + below * follows)

    def _row(self, number: int) -> EditorLine:
        """A line's row. The current line keeps its direction until the caret leaves it."""
        row = self._rows[number]
        if number != self._current:
            return row
        key = number, row.line.box, row.line.read
        if self._entered is None or self._entered[0] != key:
            self._entered = key, row
        entered = self._entered[1]
        return row._replace(left_to_right=entered.left_to_right, at_left=entered.at_left)

    def _fit_table(self, zone: int, table: EditableTable) -> int:
        words = [""] * len(table.bands[1])
        for area, lines in table.cells.items():
            texts = (line.read or line.text for line in lines if len(area.columns) == 1)
            own = [word for text in texts for word in text.split(" ")]
            words[area.columns.start] = max([words[area.columns.start], *own], key=len)
        printed = tuple(end - start for start, end in table.bands[1])
        largest = self._chosen_size or min(self.text_size, 17)
        size, widths = fitting_columns(tuple(words), printed, largest, self._inner_width() - 6)
        self.content.set_widths(zone, widths)
        return size

    def _strip_height(self) -> int:
        return round(max(self.text_size, 17) * 4.2)

    def _inner_width(self) -> int:
        return self.viewport().width() - _MARGIN - marks.GUTTER

    def _across(self, rect: QRectF) -> QRectF:
        return QRectF(0, rect.top(), self.viewport().width(), rect.height())

    def _current_rect(self) -> QRectF:
        """The current line with its strip and choices, in the document's coordinates."""
        rect = self._across(self.content.row_rect(self._current))
        below = 0 if self.choice_bar.isHidden() else self.choice_bar.height()
        return rect.adjusted(0, -self._strip_height() - _MARGIN * 2 // 3, 0, below)

    def _zone_top(self, number: int) -> QRectF:
        """The rectangle of a zone's first line, with the strip if that is above it."""
        rect, current = self._across(self.content.row_rect(number)), self._current_rect()
        return current if current.contains(rect.center()) else rect

    def _place_companions(self) -> None:
        if self._following:
            return
        line, reached = self.session.line, max(self._current, self.session.caret.line)
        self.strip.setVisible(line is not None and reached < len(self._rows))
        if line is None or self.strip.isHidden():
            return
        rect = self._current_rect().translated(0, -self.verticalScrollBar().value())
        top = round(rect.top()) + _MARGIN // 2
        self.strip.setGeometry(_MARGIN, top, self._inner_width(), self._strip_height())
        self.choice_bar.move(_MARGIN, round(rect.bottom()) - self.choice_bar.height() + 1)
        word = word_at(line, self.session.caret.offset)
        block = self.content.block(self.session.caret.line)
        rects = block_rects(block, word.start, word.end) if word else []
        self.strip.align((rects[0].center().x() if rects else self.cursorRect().x()) - _MARGIN)

    def _reveal(self) -> None:
        if not self._rows:
            return
        bar, rect, height = self.verticalScrollBar(), self._current_rect(), self.viewport().height()
        context = max(0, min(self.text_size * 5, (height - rect.height()) / 2))
        lowest, highest = rect.bottom() + context - height, rect.top() - context
        bar.setValue(round(min(max(bar.value(), lowest), highest)))
        if rect.height() > height:
            self.ensureCursorVisible()

    def _tint_selection(self) -> None:
        """Set the selection's colour. A selected suspect has none, so that its own tints show."""
        tint = QColor(Qt.GlobalColor.transparent) if self._boxed else theme.colours().selection
        palette = QPalette()
        if (tint, palette.text()) != (
            self.palette().highlight().color(),
            self.palette().highlightedText(),
        ):
            palette.setColor(QPalette.ColorRole.Highlight, tint)
            palette.setBrush(QPalette.ColorRole.HighlightedText, palette.text())
            self.setPalette(palette)

    def _zone_at(self, point: QPoint) -> int | None:
        """The first line of the zone whose name or number is there."""
        at = QPointF(point.x(), point.y() + self.verticalScrollBar().value())
        for number, row in enumerate(self._rows):
            if row.labelled and marks.label_rect(row, self._zone_top(number)).contains(at):
                return number
            if row.zone_number and not row.labelled:
                offset = at - self._gutter(number)
                if max(abs(offset.x()), abs(offset.y())) <= 10:
                    return number
        return None

    def _zone_starts(self) -> list[int]:
        return [number for number, row in enumerate(self._rows) if row.zone_number]

    def _gutter(self, number: int) -> QPointF:
        block = self.content.block(number)
        rect = self.content.rect(block)
        middle = rect.top() + rect.height() / max(block.layout().lineCount(), 1) / 2
        return QPointF(self.viewport().width() - marks.GUTTER / 2, middle)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint_selection()
            if self._dark != theme.is_dark():  # Coloured words must stay legible.
                self._dark = not self._dark
                self._follow()
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_text()
        self._show_caret()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        if left and (number := self._zone_at(event.position().toPoint())) is not None:
            self.zone_clicked.emit(number, event.globalPosition().toPoint())
            return
        self._dragging = left
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        # The strip moves only now, and the clicked line stays under the pointer.
        pressed, self._dragging, before = self._dragging, False, self.cursorRect().top()
        self._follow()
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect().top() - before)
        if self._rows:
            bar.setValue(min(bar.value(), round(self._current_rect().top())))
        if pressed and not self.textCursor().hasSelection():
            self.clicked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        scrolled = self.verticalScrollBar().value()
        if self._rows and self.content.is_whole():
            with QPainter(self.viewport()) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.translate(0, -scrolled)
                painter.fillRect(self._current_rect(), self.palette().alternateBase())
                self._paint_marks(painter, QRectF(event.rect().translated(0, scrolled)))
        super().paintEvent(event)

    def _paint_marks(self, painter: QPainter, wanted: QRectF) -> None:
        content, stored, shown = self.content, self.session.stored_page, set()
        for number in self._zone_starts():
            top = self._zone_top(number)
            marks.paint_zone_start(painter, self._rows[number], top, self.palette())
        for number in content.lines_between(wanted.top() - 8, wanted.bottom() + 8):
            rect = content.rect(block := content.block(number))
            # Its text differs while an edit has yet to reach the page.
            near = rect.top() - 8 < wanted.bottom() and wanted.top() < rect.bottom() + 8
            if near and block.text() == self._rows[number].text:
                shown.add(number)
                self._paint_line(painter, number, rect)
        for line, start, end, _ in stored.queries if stored else ():
            if line in shown:
                marks.paint_query(painter, content.block(line), start, end)
        for (line, start, end), tied in _ties_on(stored) if stored else ():
            if line in shown:
                marks.paint_tie(painter, content.block(line), start, end, tied)
        sought = self._sought
        for match in (
            find_matches(sought, stored.text, lambda: stored.page) if stored and sought else ()
        ):
            for line, start, end in spans_of(match.string, *match.span()):
                if line in shown:
                    marks.paint_box(painter, content.block(line), start, end, weight=1)
        if self._boxed and self._boxed.line in shown:
            marks.paint_box(painter, content.block(self._boxed.line), *self._boxed[1:], weight=2)

    def _paint_line(self, painter: QPainter, number: int, rect: QRectF) -> None:
        row, block = self._rows[number], self.content.block(number)
        if row.line.checked and row.zone.cells:
            marks.paint_tick(painter, rect.topLeft() + QPointF(1, 5), scale=0.6)
        elif row.line.checked:
            marks.paint_tick(painter, self._gutter(number))
        elif row.zone_number and not row.labelled:
            marks.paint_number(painter, row, self._gutter(number))
        doubtful = row.line.suspects(self.session.threshold)
        for word in suspect_words(row.line, self.session.threshold):
            marks.paint_suspect(painter, block, word, doubtful)
        for word in mark_words(row.line, self.session.threshold):
            marks.paint_doubtful_marks(painter, block, word)
        for tab in re.finditer("\t", row.text):
            marks.paint_tab(painter, block, tab.start(), self.palette())


@lru_cache(maxsize=1)
def _ties_on(stored: StoredPage) -> list[tuple[Span, bool]]:
    return tie_spans(stored.page)
