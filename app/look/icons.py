"""Line icons in the colour of the theme's text, sharp at any scale."""

from functools import cache

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QAction, QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton, QApplication

from mirqam import resources

FOLDER = resources.ROOT / "icons"
ICON_SIDE = 20
# These point along the line of reading, so they turn round with the interface.
_DIRECTED = {"undo", "redo", "next", "previous", "pages"}


def application_icon() -> QIcon:
    return QIcon(str(FOLDER / "mirqam.svg"))


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """The icon will follow changes of theme."""
    target.setProperty("icon_name", name)
    target.setIcon(icon_of(name))


def icon_of(name: str) -> QIcon:
    colour = QGuiApplication.palette().windowText().color().name()
    mirrored = name in _DIRECTED and QGuiApplication.isRightToLeft()
    ratios = {1.0, 2.0, *(screen.devicePixelRatio() for screen in QGuiApplication.screens())}
    return _icon(name, colour, mirrored, frozenset(ratios))


def repaint_icons() -> None:
    for window in QApplication.topLevelWidgets():
        actions, buttons = window.findChildren(QAction), window.findChildren(QAbstractButton)
        targets: list[QAction | QAbstractButton] = [*actions, *buttons]
        for target in targets:
            if name := target.property("icon_name"):
                set_icon(target, name)


@cache
def _icon(name: str, colour: str, mirrored: bool, ratios: frozenset[float]) -> QIcon:
    drawing = (FOLDER / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    renderer, icon = QSvgRenderer(QByteArray(drawing)), QIcon()
    for side in {round(side * ratio) for side in (16, ICON_SIDE) for ratio in ratios}:
        pixmap = QPixmap(side, side)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            if mirrored:
                painter.translate(side, 0)
                painter.scale(-1, 1)
            renderer.render(painter, QRectF(0, 0, side, side))
        icon.addPixmap(pixmap)
        icon.addPixmap(_faded(pixmap), QIcon.Mode.Disabled)
    return icon


def _faded(pixmap: QPixmap) -> QPixmap:
    faded = QPixmap(pixmap.size())
    faded.fill(Qt.GlobalColor.transparent)
    with QPainter(faded) as painter:
        painter.setOpacity(0.3)
        painter.drawPixmap(0, 0, pixmap)
    return faded
