"""The page with its zones and suspects. It follows the caret, and takes the mouse and keys."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import ceil

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication

from mirqam.app.page import gestures
from mirqam.app.page.badges import badge_places, captions
from mirqam.app.page.canvas import PageCanvas
from mirqam.app.page.gestures import Cursor, Gesture, Point, Tool
from mirqam.app.page.overlay import Overlay
from mirqam.app.page.zoning import Zoning
from mirqam.app.session.images import ShownImages
from mirqam.app.session.session import Session
from mirqam.core.editing.line_cache import per_line
from mirqam.core.editing.suspects import suspect_words
from mirqam.core.editing.text import place_at, row_box
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Page, ZoneKind

Key = Qt.Key
_REACH = 4  # Screen pixels within which an edge can be taken hold of.
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}


class PageView(PageCanvas):
    tool_changed = Signal()
    text_wanted = Signal()  # The user is done here, and the editor should have the keyboard.
    word_clicked = Signal()  # The caret has been put in it.
    menu_wanted = Signal(object, bool)  # Where, on the screen, and whether on a suspect.

    def __init__(self, session: Session, images: ShownImages, zoning: Zoning) -> None:
        super().__init__(session, images)
        self.zoning = zoning
        self.tool: Tool | ZoneKind = Tool.POINTER
        self._picker: Callable[[Box], object] | None = None
        self._gesture: Gesture | None = None
        self._pressed = QPointF()
        self._band: Box | None = None
        self._ordered = 0  # Zones clicked so far with the ordering tool.
        self._clicking = False
        self._reading_ink = False  # The last click was on unread ink, so a double one is no more.
        self.viewport().setMouseTracking(True)
        session.turned.connect(self._rewind)
        session.caret_moved.connect(self._follow)
        zoning.selection_changed.connect(self.viewport().update)

    @property
    def highlights(self) -> list[Box]:
        lines = self.session.page.lines if self.session.page else ()
        return [box for line in lines for box in _suspect_boxes(line, self.session.threshold)]

    def set_tool(self, tool: Tool | ZoneKind) -> None:
        self.tool, self._ordered = tool, 0
        self._picker = self._gesture = self._band = None
        if tool is not Tool.POINTER:
            self.setFocus()
        self.viewport().setCursor(
            Cursor.ArrowCursor if tool is Tool.POINTER else Cursor.CrossCursor
        )
        self.viewport().update()
        self.tool_changed.emit()

    def pick_box(self, take: Callable[[Box], object]) -> None:
        """The next box that is dragged goes to `take`."""
        self.set_tool(Tool.POINTER)
        self._picker = take
        self.viewport().setCursor(Cursor.CrossCursor)
        self.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        page, line = self._page(), self.session.line
        with QPainter(self.viewport()) as painter:
            self.paint_page(painter)
            if page is None:
                return
            overlay = Overlay(painter, self.rect_of)
            if line:
                overlay.line(row_box(line, self.session.caret.offset))
            overlay.suspects(self.highlights)
            overlay.unread(page.unread)
            selected = self.zoning.number if self.hasFocus() else None
            for number, zone in enumerate(page.zones):
                overlay.zone(zone, number == selected)
            for badge in zip(page.zones, captions(page), self._badges(page), strict=True):
                overlay.badge(*badge)
            if word := self.session.word_box:
                overlay.word(word)
            if self._band:
                overlay.band(self._band)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._reading_ink = event.position(), False
        if event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self._gesture_at(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        travel = event.position() - self._pressed
        if event.buttons() & Qt.MouseButton.MiddleButton:
            self._pressed = event.position()
            self.scroll_by(-travel)
        elif self._gesture is None:
            self.viewport().setCursor(self._gesture_at(event.position()).cursor)
        elif self._gesture.shape and (
            self._band or travel.manhattanLength() >= QApplication.startDragDistance() / 2
        ):
            self._band = self._gesture.shape(point := self.to_page(event.position()))
            if not self.viewport().rect().contains(event.position().toPoint()):
                self._scroll_towards(point)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, band, self._gesture, self._band = self._gesture, self._band, None, None
        self.viewport().update()
        if gesture is None:
            return
        if gesture.zone is not None:
            self.zoning.select(gesture.zone)
        if band is not None and gesture.drop:
            gesture.drop(band)
        elif gesture.click:
            gesture.click()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        page, at = self._page(), self.to_page(event.position())
        if page is None or self.tool is not Tool.POINTER:
            self.mousePressEvent(event)
        elif (number := gestures.zone_at(page, at)) is not None and not self._reading_ink:
            self._type_in(number, at)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        page, at = self._page(), self.to_page(QPointF(event.pos()))
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        if on_suspect := by_mouse and any(box.contains(*at) for box in self.highlights):
            self._move_caret(at)
        elif page and by_mouse:
            self.zoning.select(number := gestures.zone_at(page, at))
            if number is not None and page.zones[number].cells:  # For the Table commands.
                self.zoning.place_caret(number, *at)
        self.menu_wanted.emit(event.globalPos(), on_suspect)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Tab goes from zone to zone."""
        page = self._page()
        if page is None or not page.zones:
            return super().focusNextPrevChild(forwards)
        number = ((self.zoning.number or 0) + (1 if forwards else -1)) % len(page.zones)
        self.zoning.select(number)
        self.reveal(page.zones[number].box)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, page, zone = Key(event.key()), self._page(), self.zoning.zone
        if key == Key.Key_Escape:
            self.set_tool(Tool.POINTER)
            self.text_wanted.emit()
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.zoning.remove()
        elif page and key in (Key.Key_Return, Key.Key_Enter) and isinstance(self.tool, ZoneKind):
            middle = Box(0, 0, page.width // 2, page.height // 10).moved(
                page.width // 4, page.height // 2
            )
            self._draw(self.tool, middle)
        elif zone and key in (Key.Key_Return, Key.Key_Enter):
            self._type_in(self.zoning.number or 0, (zone.box.right - 1, zone.box.top))
        elif page and zone and key in _ARROWS:
            self.zoning.reshape(_nudged(zone.box, *_ARROWS[key], event.modifiers(), page))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if word := self.session.word_box:
            self.reveal(word)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.viewport().update()

    def _page(self) -> Page | None:
        return (
            self.session.page
            if self.session.stored_page and self.session.stored_page.framed
            else None
        )

    def _rewind(self) -> None:
        self._gesture, self._band, self._ordered = None, None, 0
        self.verticalScrollBar().setValue(0)

    def _follow(self) -> None:
        if not self.hasFocus():
            self.zoning.select(None)
            line = self.session.line
            if line and not self._clicking:
                self.reveal(self.session.word_box or row_box(line, self.session.caret.offset))
        self.viewport().update()

    def _scroll_towards(self, point: Point) -> None:
        at, view = self.to_view(*point), self.viewport().rect()
        inside = QPointF(min(max(at.x(), 0), view.width()), min(max(at.y(), 0), view.height()))
        self.scroll_by((at - inside) / 2)

    def _gesture_at(self, position: QPointF) -> Gesture:
        page, at, reach, tool = self._page(), self.to_page(position), _REACH / self.zoom, self.tool
        if page is None:
            return Gesture(Cursor.ArrowCursor)
        if self._picker:
            return gestures.drawing(page, at, self._pick)
        if isinstance(tool, ZoneKind):
            return gestures.drawing(page, at, partial(self._draw, tool))
        if tool is Tool.POINTER:
            return self._pointing(page, position)
        if tool is Tool.ORDER:
            number = self._badge_at(page, position)
            number = gestures.zone_at(page, at) if number is None else number
            click = None if number is None else self._put_next
            return Gesture(Cursor.PointingHandCursor, click=click, zone=number)
        return gestures.correcting_table(tool, page, at, reach, self.zoning)

    def _pointing(self, page: Page, position: QPointF) -> Gesture:
        """The pointer tool's gesture: a click moves the caret, and a drag moves or draws a zone."""
        at, reach, zoning = self.to_page(position), _REACH / self.zoom, self.zoning
        if (badge := self._badge_at(page, position)) is not None:
            return gestures.moving(page, badge, at, zoning)
        on_text = [line for line in page.lines if line.box.contains(*at)]
        # The frame round a lone ١ is hardly wider than its stroke.
        unread = [box for box in page.unread if box.grown(ceil(reach)).contains(*at)]
        if unread and not any(word.box.contains(*at) for line in on_text for word in line.words):
            drawing = gestures.drawing(page, at, partial(self._draw, ZoneKind.TEXT))
            read = partial(self._read_ink, unread[0])
            return replace(drawing, click=read, cursor=Cursor.PointingHandCursor)
        click = partial(self._move_caret, at)
        edge = gestures.resizing(page, at, reach, zoning)
        if edge := edge or gestures.moving_divider(page, at, reach, zoning):
            return replace(edge, click=click) if on_text else edge
        if (inside := gestures.zone_at(page, at)) is None:
            drawing = gestures.drawing(page, at, partial(self._draw, ZoneKind.TEXT))
            return replace(drawing, click=click if on_text else self.text_wanted.emit)
        moving = gestures.moving(page, inside, at, zoning)
        if page.zones[inside].lines:
            return replace(moving, click=click, cursor=Cursor.IBeamCursor)
        return moving

    def _badge_at(self, page: Page, position: QPointF) -> int | None:
        badges = enumerate(self._badges(page))
        return next((number for number, badge in badges if badge.contains(position)), None)

    def _badges(self, page: Page) -> list[QRectF]:
        places = badge_places(page, self.zoom, self.fontMetrics())
        return [place.translated(self.to_view(0, 0)) for place in places]

    def _type_in(self, number: int, at: Point) -> None:
        self.zoning.select(number)
        if self.zoning.place_caret(number, *at):
            self.text_wanted.emit()

    def _move_caret(self, at: Point) -> None:
        if (page := self._page()) is None:  # As it is now, since reading goes on under the click.
            return
        self._clicking = True  # The page must not jump from under the pointer.
        self.text_wanted.emit()
        on_text = any(line.box.contains(*at) for line in page.lines)
        zone = gestures.zone_at(page, at)
        if zone is not None and not on_text:
            self.zoning.place_caret(zone, *at)
        elif place := place_at(page, *at):
            self.session.select(place)
            self.word_clicked.emit()
        self._clicking = False

    def _read_ink(self, ink: Box) -> None:
        self._reading_ink = True
        self.zoning.read_ink(ink)

    def _draw(self, kind: ZoneKind, box: Box) -> None:
        self.set_tool(Tool.POINTER)
        self.zoning.draw(kind, box)

    def _pick(self, box: Box) -> None:
        take = self._picker
        self.set_tool(Tool.POINTER)
        self.text_wanted.emit()
        if take:
            take(box)

    def _put_next(self) -> None:
        page, number = self._page(), self.zoning.number
        if page and number is not None and number >= self._ordered:
            self.zoning.move_to(self._ordered)
            self._ordered += 1
            if self._ordered == len(page.zones):
                self.set_tool(Tool.POINTER)


@per_line
def _suspect_boxes(line: Line, threshold: float) -> list[Box]:
    words = (line.chars[word.start : word.stop] for word in suspect_words(line, threshold))
    return [Box.around(char.box for char in chars) for chars in words]


def _nudged(box: Box, dx: int, dy: int, modifiers: Qt.KeyboardModifier, page: Page) -> Box:
    """Move a box by an arrow key; with Shift, only its left or bottom edge."""
    step = (
        max(page.width, page.height)
        // (1000 if modifiers & Qt.KeyboardModifier.ControlModifier else 150)
        + 1
    )
    if not modifiers & Qt.KeyboardModifier.ShiftModifier:
        return gestures.shifted(box, dx * step, dy * step, page)
    left = min(max(box.left + dx * step, 0), box.right - gestures.SMALLEST)
    bottom = max(min(box.bottom + dy * step, page.height), box.top + gestures.SMALLEST)
    return box._replace(left=left, bottom=bottom)
