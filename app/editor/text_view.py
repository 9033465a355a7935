"""Shows the visible page's text, with room round the current line for its image and choices."""

import re

from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QTextBlock,
    QTextCursor,
)
from PySide6.QtWidgets import QApplication, QFrame, QTextEdit

from mirqam.app.editor import blocks, marks
from mirqam.app.editor.choices import ChoiceBar
from mirqam.app.editor.formats import LineFormat, fitting_size
from mirqam.app.editor.strip import LineStrip
from mirqam.app.look import theme
from mirqam.app.look.fonts import text_font
from mirqam.app.session.images import PageImages
from mirqam.app.session.session import Session
from mirqam.app.settings import recall, remember
from mirqam.core.editing.suspects import Span, suspect_spans, suspect_words
from mirqam.core.editing.text import word_at

_SIZES = range(9, 49)
_MARGIN = 12


class TextView(QTextEdit):
    def __init__(self, session: Session, images: PageImages) -> None:
        super().__init__()
        self.session = session
        self._boxed: Span | None = None  # The selection, if it is just one suspect.
        self.strip = LineStrip(session, images, self.viewport())
        self.choice_bar = ChoiceBar(self.viewport())
        self.text_size = 0
        self._chosen_size = 0
        self._fitted_to: object = None
        self._rows: list[marks.Row] = []
        self._formats: list[LineFormat] = []
        self._current = 0  # The line that has the strip. It lags while the mouse is down.
        self._sought: re.Pattern[str] | None = None
        self._following = False  # The document is being made to match the session.
        self._dragging = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(self.tr("Recognised text"))
        self.setUndoRedoEnabled(False)
        self.setCursorWidth(2)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(_MARGIN)
        self.set_text_size(recall("text-size", 0))
        self._tint_selection()
        session.turned.connect(self._rewind)
        session.page_changed.connect(self._show_page)
        session.caret_moved.connect(self._show_caret)
        self.verticalScrollBar().valueChanged.connect(self._place_companions)
        self.document().documentLayout().documentSizeChanged.connect(self._place_companions)

    @property
    def highlights(self) -> list[Span]:
        page = self.session.page
        return suspect_spans(page, self.session.threshold) if page else []

    def set_text_size(self, points: int) -> None:
        """With 0, it is as large as lets each printed line have one line here."""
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
        # Going by what was read, the size never changes under the user's typing.
        texts = [row.line.read for row in self._rows if row.line.cell is None]
        key = self._chosen_size, self._inner_width(), set(texts) - {""}
        if key == self._fitted_to:
            return
        self._fitted_to, size = key, self._chosen_size or fitting_size(texts, self._inner_width())
        if size != self.text_size:
            self.text_size = size
            self.setFont(text_font(size))
            self.choice_bar.setFont(text_font(max(size, 16)))
            self.setTabStopDistance(size * 4)

    def _rewind(self) -> None:
        self.verticalScrollBar().setValue(0)

    def _show_page(self) -> None:
        page = self.session.page
        rows = marks.rows_of(page) if page else []
        if (
            len(rows) != len(self._rows)
            or sum(a.text != b.text for a, b in zip(rows, self._rows, strict=True)) > 1
        ):
            self._formats = []  # Blocks that are rewritten take their neighbour's format.
        self._rows = rows
        self.setReadOnly(not rows)
        self._size_text()
        self._follow([row.text for row in rows])

    def _show_caret(self) -> None:
        self._follow()
        if not self._dragging:
            self._reveal()

    def _follow(self, texts: list[str] | None = None) -> None:
        document, scrolled = self.document(), self.verticalScrollBar().value()
        self._following = True
        try:
            batch = QTextCursor(document)
            batch.beginEditBlock()
            if texts is not None:
                blocks.set_lines(document, texts)
            self._format_blocks()
            batch.endEditBlock()
            cursor = self.textCursor()
            places = self.session.anchor, self.session.caret
            anchor, caret = (blocks.position_of(document, place) for place in places)
            if (cursor.anchor(), cursor.position()) != (anchor, caret):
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

    def _selected_suspect(self) -> Span | None:
        session, span = self.session, self.session.selection
        one_line = session.line and session.anchor.line == session.caret.line
        words = suspect_words(session.line, session.threshold) if session.line and one_line else []
        return span if span.start < span.end and range(span.start, span.end) in words else None

    def _format_blocks(self) -> None:
        if not self._dragging:
            self._current = self.session.caret.line
        document, size = self.document(), self.text_size
        above = self._strip_height() + _MARGIN
        below = self.choice_bar.lay_out(self._inner_width())
        wanted = []
        for number, row in enumerate(self._rows):
            apart = row.zone_number or row.starts_table_row
            opens = row.line.starts_paragraph and row.line.cell is None and not row.verse
            top = (10 if apart else 6 if opens else 0) + above * (number == self._current)
            top += below * (number == self._current + 1)
            middle = self._inner_width() / 2 if row.verse else 0
            wanted.append(LineFormat(row.left_to_right, top, size * 1.2 * opens, middle))
        for number, key in enumerate(wanted):
            if self._formats[number : number + 1] != [key]:
                QTextCursor(document.findBlockByNumber(number)).setBlockFormat(key.for_qt())
        self._formats = wanted
        # Qt leaves out the first block's top margin, so the frame has to make that room.
        frame = document.rootFrame().frameFormat()
        frame.setTopMargin(_MARGIN + above * (self._current == 0))
        frame.setRightMargin(marks.GUTTER + 4)
        frame.setBottomMargin(size * 14)
        if frame != document.rootFrame().frameFormat():
            document.rootFrame().setFrameFormat(frame)

    def _strip_height(self) -> int:
        return round(max(self.text_size, 17) * 4.2)

    def _inner_width(self) -> int:
        return self.viewport().width() - _MARGIN - marks.GUTTER

    def _block_rect(self, block: QTextBlock) -> QRectF:
        """Across the whole view, in the document's coordinates."""
        rect = self.document().documentLayout().blockBoundingRect(block)
        return QRectF(0, rect.top(), self.viewport().width(), rect.height())

    def _current_rect(self) -> QRectF:
        """The current line with its strip and choices."""
        rect = self._block_rect(self.document().findBlockByNumber(self._current))
        below = 0 if self.choice_bar.isHidden() else self.choice_bar.height()
        return rect.adjusted(0, -self._strip_height() - _MARGIN * 2 // 3, 0, below)

    def _place_companions(self) -> None:
        if self._following:
            return
        line, reached = self.session.line, max(self._current, self.session.caret.line)
        self.strip.setVisible(line is not None and reached < self.document().blockCount())
        if line is None or self.strip.isHidden():
            return
        rect = self._current_rect().translated(0, -self.verticalScrollBar().value())
        top = round(rect.top()) + _MARGIN // 2
        self.strip.setGeometry(_MARGIN, top, self._inner_width(), self._strip_height())
        self.choice_bar.move(_MARGIN, round(rect.bottom()) - self.choice_bar.height() - 2)
        word = word_at(line, self.session.caret.offset)
        block = self.document().findBlockByNumber(self.session.caret.line)
        rects = (
            blocks.span_rects(block.layout(), block.text(), word.start, word.end) if word else []
        )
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
        """A selected suspect is boxed as it is in the strip, so that its own tints still show."""
        tint = QColor(Qt.GlobalColor.transparent) if self._boxed else theme.colours().selection
        palette = QPalette()
        if (tint, palette.text()) != (
            self.palette().highlight().color(),
            self.palette().highlightedText(),
        ):
            palette.setColor(QPalette.ColorRole.Highlight, tint)
            palette.setBrush(QPalette.ColorRole.HighlightedText, palette.text())
            self.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint_selection()
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_text()
        self._show_caret()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._dragging = event.button() == Qt.MouseButton.LeftButton
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        # The strip moves only now, and the clicked line stays under the pointer.
        self._dragging, before = False, self.cursorRect().top()
        self._follow()
        bar = self.verticalScrollBar()
        bar.setValue(bar.value() + self.cursorRect().top() - before)
        if self._rows:
            bar.setValue(min(bar.value(), round(self._current_rect().top())))

    def paintEvent(self, event: QPaintEvent) -> None:
        scrolled = self.verticalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(0, -scrolled)
            first, last = (
                self.cursorForPosition(QPoint(_MARGIN, y)).blockNumber()
                for y in (event.rect().top(), event.rect().bottom())
            )
            if self._rows:
                painter.fillRect(self._current_rect(), self.palette().alternateBase())
            for number in range(max(first - 1, 0), min(last + 2, len(self._rows))):
                self._paint_marks(painter, number)
        super().paintEvent(event)

    def _paint_marks(self, painter: QPainter, number: int) -> None:
        row, block = self._rows[number], self.document().findBlockByNumber(number)
        rect = self._block_rect(block)
        if block.text() != row.text:  # An edit has yet to reach the page.
            return
        top = self._current_rect().top() if number == self._current else rect.top()
        rect.setHeight(rect.height() / max(block.layout().lineCount(), 1))
        marks.paint_margin(painter, row, rect, top, self.palette(), QApplication.font())
        doubtful = row.line.suspects(self.session.threshold)
        for word in suspect_words(row.line, self.session.threshold):
            marks.paint_suspect(painter, block, word, doubtful)
        for match in self._sought.finditer(row.text) if self._sought else ():
            marks.paint_box(painter, block, *match.span(), weight=1)
        if self._boxed and self._boxed.line == number:
            marks.paint_box(painter, block, self._boxed.start, self._boxed.end, weight=2)
