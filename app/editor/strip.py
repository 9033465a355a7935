"""The magnified image of the current line, which stands directly above its text."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mirqam.app.look import theme
from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.core.editing.text import place_at, shown_row

_AIR = 1.3  # The strip shows this many line heights.
_MOST_MAGNIFIED = 6
_MOST_LINES = 50  # To a page.


class LineStrip(QWidget):
    def __init__(self, session: Session, images: ShownImages, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._images = session, images
        self._word_x = 0.0
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(self.tr("Image of the current line"))
        images.ready.connect(self.update)

    @property
    def source(self) -> QRectF:
        """The part of the page that is shown: the word above its text, if the line allows."""
        page, line = self._session.page, self._session.line
        if page is None or line is None:
            return QRectF()
        row = shown_row(page, line, self._session.selection.start)
        # A row that was inserted in a table is a sliver, so the rows round it are shown.
        least = page.height / _MOST_LINES if not line.read else 1
        scale = min(self.height() / (_AIR * max(row.height, least)), _MOST_MAGNIFIED)
        width, height, margin = self.width() / scale, self.height() / scale, row.height / 4
        word = self._session.word_box
        left = word.centre[0] - self._word_x / scale if word else row.right
        ends = row.left - margin, row.right + margin - width
        left = min(max(left, min(ends)), max(ends))
        if word and word.width >= width:  # Then the letter at the caret must show.
            word = line.chars[min(self._session.selection.start, len(line.chars) - 1)].box
        if word and word.width < width:
            left = min(max(left, word.right + margin - width), word.left - margin)
        return QRectF(left, row.centre[1] - height / 2, width, height)

    def align(self, word_x: float) -> None:
        self._word_x = word_x
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        source, image = self.source, self._images.get(self._session.stored_page)
        frame = QPainterPath()
        frame.addRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillPath(frame, Qt.GlobalColor.white)
            painter.setClipPath(frame)
            if image and not source.isEmpty():
                shown = source.intersected(QRectF(0, 0, image.width, image.height))
                image.draw(painter, self._on_strip(shown, source), shown)
                if word := self._session.word_box:
                    rect = QRectF(word.left, word.top, word.width, word.height)
                    rect = self._on_strip(rect, source).adjusted(-3, -3, 3, 3)
                    painter.setPen(QPen(theme.PAPER_ACCENT, 2))
                    painter.drawRoundedRect(rect & QRectF(self.rect().adjusted(2, 2, -2, -2)), 4, 4)
            painter.setClipping(False)
            painter.strokePath(frame, QPen(self.palette().mid().color(), 1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        source, page = self.source, self._session.page
        x = source.left() + event.position().x() * source.width() / self.width()
        if page and (place := place_at(page, x, source.center().y())):
            self._session.select(place)

    def _on_strip(self, rect: QRectF, source: QRectF) -> QRectF:
        scale = self.width() / source.width()
        return QRectF((rect.topLeft() - source.topLeft()) * scale, rect.size() * scale)
