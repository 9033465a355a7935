"""Cuts out and draws tiles. A tile is a word's image with its text under it."""

from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPalette, QPen
from PySide6.QtWidgets import QApplication

from mirqam.app.editor.choices import paint_reading
from mirqam.app.editor.marks import paint_tick
from mirqam.app.jobs import LatestJob, Priority, Worker
from mirqam.app.look import theme
from mirqam.app.look.language import text_font
from mirqam.app.session.images import page_pixels, to_qimage
from mirqam.app.session.session import Session
from mirqam.core.document import Document, StoredPage
from mirqam.core.editing.suspects import Span
from mirqam.core.editing.text import shown_row
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels

TEXT_SIZE = 17
_IMAGE_HEIGHT, _TEXT_HEIGHT, _CHIP_HEIGHT = 52, 34, 27
_CHIP_SIZE = 14
_GAP = 3
_CORNER = 28  # The width of the tick box's room, and of the page number's.
_CENTRE = Qt.AlignmentFlag.AlignCenter
_LINE_HEIGHT = 100  # Pixels: sharp on a screen that is scaled to 200%.
_MOST_BYTES = 60_000_000


@dataclass
class Tile:
    stored_page: StoredPage
    span: Span  # What is shown of the page.
    text: str  # Under the image.
    before: str = ""  # What `text` would replace, if anything. It is shown struck out.
    choices: tuple[str, ...] = ()  # Other readings, to click.
    ticked: bool | None = True  # None for no box.
    doubtful: bool = False
    settled: bool = False  # The user has corrected it.


class TileShape(NamedTuple):
    least_width: int
    chips: bool = False  # Whether there is a row for `Tile.choices`.

    @property
    def height(self) -> int:
        return _IMAGE_HEIGHT + _TEXT_HEIGHT + _CHIP_HEIGHT * self.chips + 3 * _GAP


LETTER, WORD, LINE = TileShape(86), TileShape(170), TileShape(640)
WORD_AND_CHOICES = TileShape(170, chips=True)


class Crop(NamedTuple):
    image: QImage  # Null where the page's image is lost.
    word: QRectF  # Where in it.


class WordCropper(QObject):
    """Cuts words out of pages, on its own thread. It keeps small copies, as scans decode slowly."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session, self.worker = session, Worker(self)
        self._kept: dict[object, tuple[float, bytes]] = {}  # For the worker's thread only.
        self._preparing = LatestJob(self.worker, Priority.IDLE)

    def prepare(self, stored_pages: Iterable[StoredPage]) -> None:
        """Decode pages whose words will be wanted next."""
        self._preparing.start(self._prepare(self.session.document, list(stored_pages)))

    def _prepare(
        self, document: Document, stored_pages: list[StoredPage]
    ) -> Generator[None, None, None]:
        for stored in stored_pages:
            yield
            self._reduced(document, stored)

    def cut(
        self, document: Document, wanted: Mapping[int, tuple[StoredPage, Span]], shape: float
    ) -> Generator[tuple[int, Crop], None, None]:
        """A job that yields each word, in a strip of its line `shape` times as wide as high."""
        for stored in {stored.id: stored for stored, _ in wanted.values()}.values():
            scale, data = self._reduced(document, stored)
            pixels = cv2.imdecode(np.frombuffer(data, np.uint8), -1) if data else None
            for key, (own, span) in wanted.items():
                if own.id == stored.id and pixels is None:
                    yield key, Crop(QImage(), QRectF())
                elif own.id == stored.id:
                    yield key, _crop(np.asarray(pixels, np.uint8), scale, own, span, shape)

    def _reduced(self, document: Document, stored: StoredPage) -> tuple[float, bytes]:
        key = document.id, stored.group, stored.look
        if (found := self._kept.pop(key, None)) is None:
            try:
                found = _reduce(page_pixels(document, stored), stored)
            except MirqamError:  # The page says so itself when it is turned to.
                return 1, b""
        self._kept[key] = found
        while sum(len(data) for _, data in self._kept.values()) > _MOST_BYTES:
            del self._kept[next(iter(self._kept))]
        return found


def _reduce(pixels: Pixels, stored: StoredPage) -> tuple[float, bytes]:
    heights = [line.box.height for line in stored.page.lines]
    scale = min(1, _LINE_HEIGHT / max(median(heights or [1]), 1))
    small = cv2.resize(pixels, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    fits, data = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, 88])
    return scale, (data if fits else cv2.imencode(".png", small)[1]).tobytes()


def _crop(pixels: Pixels, scale: float, stored: StoredPage, span: Span, shape: float) -> Crop:
    line = list(stored.page.lines)[span.line]
    row, chars = shown_row(stored.page, line, span.start), line.chars[span.start : span.end]
    word = Box.around(char.box for char in chars) if chars else row
    row = row.grown(row.height // 10)
    width = max(round(row.height * shape), word.width + row.height // 2)
    left = round(word.centre[0] - width / 2)
    if shape > row.width / max(row.height, 1) / 2:  # Then as much of the line as there is room for.
        left = min(max(left, row.left), row.right - width)
    window = Box(left, row.top, left + width, row.bottom)
    window, word = (Box(*(round(edge * scale) for edge in box)) for box in (window, word))
    image = np.full((max(window.height, 1), max(window.width, 1), *pixels.shape[2:]), 255, np.uint8)
    inside = window.clipped(Box.of_image(pixels))
    if inside.area:
        image[inside.moved(-window.left, -window.top).slices] = pixels[inside.slices]
    return Crop(to_qimage(image), QRectF(word.left - window.left, 0, word.width, window.height))


class TileParts:
    """Lays a tile out in its cell, and draws it."""

    def __init__(self, tile: Tile, cell: QRectF) -> None:
        self.tile = tile
        self.frame = frame = cell.adjusted(_GAP, _GAP, -_GAP, -_GAP)
        self.image = QRectF(frame.left() + 2, frame.top() + 2, frame.width() - 4, _IMAGE_HEIGHT)
        row = QRectF(frame.left(), self.image.bottom(), frame.width(), _TEXT_HEIGHT)
        self.text = row.adjusted(_CORNER, 0, -_CORNER, 0)
        self.box = row.adjusted(row.width() - _CORNER, 0, 0, 0)
        self.page = row.adjusted(2, 0, _CORNER + 4 - row.width(), 0)
        self.chips = self._chips(row.bottom())

    def paint(
        self, painter: QPainter, palette: QPalette, crop: Crop | None, page: int, mark: int
    ) -> None:
        """Draw the tile. `mark` is the width of the frame that shows it to be the current one."""
        colours, tile = theme.colours(), self.tile
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours.suspect if tile.doubtful else palette.base().color())
        painter.drawRoundedRect(self.frame, 6, 6)
        self._paint_image(painter, crop)
        painter.setOpacity(0.55 if tile.ticked is False else 1)
        self._paint_text(painter, palette)
        for chip, text in zip(self.chips, tile.choices, strict=False):
            painter.setPen(QPen(palette.mid().color(), 1))
            painter.setBrush(palette.window())
            painter.drawRoundedRect(chip, 5, 5)
            paint_reading(painter, text_font(_CHIP_SIZE), palette, chip, text, tile.text)
        painter.setOpacity(1)
        self._paint_corners(painter, palette, page)
        edge = (
            colours.accent if mark else colours.checked if tile.settled else palette.mid().color()
        )
        painter.setPen(QPen(edge, mark or 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(self.frame, 6, 6)

    def _chips(self, top: float) -> list[QRectF]:
        """Place the other readings from the right, as many as fit."""
        metrics, right, chips = QFontMetricsF(text_font(_CHIP_SIZE)), self.frame.right() - 4, []
        for text in self.tile.choices:
            width = max(metrics.horizontalAdvance(text) + 10, 28)
            if right - width < self.frame.left() + 3:
                break
            chips.append(QRectF(right - width, top, width, _CHIP_HEIGHT - 2))
            right -= width + _GAP
        return chips

    def _paint_image(self, painter: QPainter, crop: Crop | None) -> None:
        """Draw the word's image, with its neighbours faded."""
        painter.fillRect(self.image, Qt.GlobalColor.white)
        if crop is None or crop.image.isNull():
            return
        image, room = crop.image, self.image
        scale = min(room.width() / image.width(), room.height() / image.height())
        target = QRectF(0, 0, image.width() * scale, image.height() * scale)
        target.moveCenter(room.center())
        size = (target.size() * painter.device().devicePixelRatioF()).toSize()
        smooth = Qt.TransformationMode.SmoothTransformation
        painter.drawImage(target, image.scaled(size, mode=smooth))
        left, right = (target.left() + x * scale for x in (crop.word.left(), crop.word.right()))
        veil = QColor(255, 255, 255, 125)
        painter.fillRect(room.adjusted(0, 0, min(left - 2 - room.right(), 0), 0), veil)
        painter.fillRect(room.adjusted(max(right + 2 - room.left(), 0), 0, 0, 0), veil)
        painter.fillRect(QRectF(left, room.bottom() - 2, right - left, 2), theme.PAPER_ACCENT)

    def _paint_text(self, painter: QPainter, palette: QPalette) -> None:
        tile, room, font = self.tile, QRectF(self.text), text_font(TEXT_SIZE)
        widths = [QFontMetricsF(font).horizontalAdvance(text) for text in (tile.text, tile.before)]
        apart = 14 * bool(tile.before)
        scale = max(min(1, (room.width() - apart) / max(sum(widths), 1)), 0.5)
        font.setPointSizeF(TEXT_SIZE * scale)
        if tile.before:  # On the right, so that it is read first.
            room.setLeft(room.center().x() - (sum(widths) * scale + apart) / 2)
            room.setWidth(widths[0] * scale)
            old = QRectF(room.right() + apart, room.top(), widths[1] * scale, room.height())
            painter.setOpacity(painter.opacity() * 0.6)
            paint_reading(painter, font, palette, old, tile.before, tile.before)
            painter.setOpacity(painter.opacity() / 0.6)
            strike = QRectF(old.left() - 2, old.center().y() + 1, old.width() + 4, 1)
            painter.fillRect(strike, theme.colours().warning)
        paint_reading(painter, font, palette, room, tile.text, tile.before or tile.text)

    def _paint_corners(self, painter: QPainter, palette: QPalette, page: int) -> None:
        font = QApplication.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        painter.setFont(font)
        painter.setPen(palette.placeholderText().color())
        painter.drawText(self.page, _CENTRE, str(page))
        middle = self.box.center()
        if self.tile.settled:
            paint_tick(painter, middle)
        elif self.tile.ticked is not None:
            accent = palette.highlight().color()
            painter.setPen(QPen(accent if self.tile.ticked else palette.shadow().color(), 1))
            painter.setBrush(accent if self.tile.ticked else palette.base().color())
            painter.drawRoundedRect(QRectF(middle - QPointF(8, 8), middle + QPointF(8, 8)), 3, 3)
            if self.tile.ticked:
                paint_tick(painter, middle, 0.85, QColor(Qt.GlobalColor.white))
