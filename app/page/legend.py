"""What the colours on the visible page mean."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel

from mirqam.app.look import theme
from mirqam.app.look.zones import zone_colour, zone_name
from mirqam.app.session.session import Session
from mirqam.core.editing.suspects import count_suspects


class Legend(QLabel):
    def __init__(self, session: Session) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._session = session
        self.setContentsMargins(8, 2, 8, 2)
        session.page_changed.connect(self._refresh)

    def _refresh(self) -> None:
        page, leaf = self._session.page, self._session.leaf
        keys = {zone_name(zone): ("■", zone_colour(zone)) for zone in (page.zones if page else ())}
        if leaf and count_suspects(leaf.doubts, self._session.threshold):
            keys[self.tr("Suspect")] = "■", theme.PAPER_SUSPECT
        if page and page.unread:
            keys[self.tr("Not read: click it")] = "◌", theme.PAPER_WARNING
        way = "rtl" if self.isRightToLeft() else "ltr"
        entries = "&nbsp;&nbsp; ".join(_entry(name, *key) for name, key in keys.items())
        self.setText(f'<div dir="{way}">{entries or "&nbsp;"}</div>')
        self.setAccessibleName(self.tr("Colours on the page: {0}").format(", ".join(keys)))


def _entry(name: str, sign: str, colour: QColor) -> str:
    words = escape(name).replace(" ", "&nbsp;")
    return f'<span style="color:{colour.name()}">{sign}</span>&nbsp;{words}'
