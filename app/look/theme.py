"""The light and dark themes, and line icons in the colour of their text."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from PySide6.QtCore import QByteArray, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLabel,
    QProxyStyle,
    QStyle,
    QStyleHintReturn,
    QStyleOption,
    QWidget,
)

from mirqam import resources
from mirqam.app.settings import recall

FOLDER = resources.ROOT / "icons"
ICON_SIDE = 20
# These point along the line of reading, so they turn round with the interface.
_DIRECTED = {"undo", "redo", "next", "previous", "pages"}

Role = QPalette.ColorRole

# Drawn on the scan, which is as light in one theme as in the other.
PAPER_ACCENT = QColor("#1565d8")
PAPER_CHECKED = QColor("#1a8754")
PAPER_TINT = QColor("#fff0b3")  # Over a suspect.
PAPER_SUSPECT = QColor("#ffd24d")
PAPER_WARNING = QColor("#d2500a")

_ROLES = {  # Light, then dark.
    (Role.Window, Role.Button): ("#f4f4f2", "#2a2c30"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#1d1f22"),
    (Role.AlternateBase,): ("#f3f6fb", "#252930"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#1d2025", "#e8e9eb"),
    (Role.PlaceholderText,): ("#666c76", "#9ba1ab"),
    (Role.Highlight, Role.Accent): ("#1565d8", "#3672cc"),
    (Role.HighlightedText, Role.BrightText): ("#ffffff", "#ffffff"),
    (Role.Link, Role.LinkVisited): ("#1565d8", "#7db1ff"),
    (Role.Light,): ("#ffffff", "#44474d"),
    (Role.Midlight,): ("#e7e7e4", "#383b40"),
    (Role.Mid,): ("#cfd0cf", "#484c53"),
    (Role.Dark,): ("#b9bbbe", "#141517"),
    (Role.Shadow,): ("#77797c", "#0a0a0b"),
}


def application_icon() -> QIcon:
    return QIcon(str(FOLDER / "mirqam.svg"))


def set_icon(target: QAction | QAbstractButton, name: str) -> None:
    """Give an action or button an icon that follows changes of theme."""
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


@dataclass(frozen=True)
class Colours:
    accent: QColor
    suspect: QColor  # Behind a doubtful word.
    doubt: QColor  # Behind its doubtful characters.
    warning: QColor
    checked: QColor
    selection: QColor
    query: QColor


_LIGHT = Colours(
    *map(QColor, ("#1565d8", "#fff2c2", "#ffd24d", "#c2410c", "#1a8754", "#b9d6ff", "#8e3fc4"))
)
_DARK = Colours(
    *map(QColor, ("#7db1ff", "#473d1c", "#7d6410", "#ffa45c", "#5ccf94", "#2c5490", "#cf9bf5"))
)


class _Style(QProxyStyle):
    def polish(self, item: Any, /) -> None:
        """Show text as it is in every label, tooltip and message box that does not ask for HTML.

        Qt would guess, and take a file's name or a word such as <h1> for markup.
        """
        if isinstance(item, QLabel) and item.textFormat() == Qt.TextFormat.AutoText:
            item.setTextFormat(Qt.TextFormat.PlainText)
        super().polish(item)

    def styleHint(
        self,
        hint: QStyle.StyleHint,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
        returnData: QStyleHintReturn | None = None,
    ) -> int:
        if hint == QStyle.StyleHint.SH_DialogButtonBox_ButtonsHaveIcons:
            return 0  # Qt's own do not match ours, and cannot be seen on dark.
        if hint == QStyle.StyleHint.SH_UnderlineShortcut and QGuiApplication.isRightToLeft():
            # Under an Arabic letter, the line is taken for a dot or a vowel mark.
            return bool(QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.AltModifier)
        return super().styleHint(hint, option, widget, returnData)


def colours() -> Colours:
    return _DARK if is_dark() else _LIGHT


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def apply_theme() -> None:
    """Apply the theme in the settings, or else the system's."""
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = {"light": False, "dark": True}.get(recall("theme", ""), system_dark)
    palette = QPalette()
    for roles, shades in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(shades[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(
            QPalette.ColorGroup.Disabled, role, QColor("#74787f" if dark else "#a2a5aa")
        )
    if not isinstance(QApplication.style(), _Style):
        QApplication.setStyle(_Style("fusion"))  # The one that obeys a palette on every platform.
    QApplication.setPalette(palette)
    repaint_icons()


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableGeometry()
    window.resize(min(width, room.width()), min(height, room.height() - 30))  # Less its title bar.
