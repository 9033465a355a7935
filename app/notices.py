"""Shows messages at the foot of the text. They cover nothing, and never take the keyboard."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QRectF, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QFocusEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractButton,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.commands import icon_button
from mirqam.app.log import log_error, log_path, write_log
from mirqam.app.look import theme
from mirqam.app.look.language import translated
from mirqam.app.session.session import Session
from mirqam.app.session.undo import UndoStep
from mirqam.core.errors import MirqamError

Buttons = Mapping[str, Callable[[], object]]
Condition = Callable[[], bool]
_MOST = 4
_SHOWN_MS = 6000


class Notice(QWidget):
    def __init__(self, text: str, warning: bool, holds: Condition | None) -> None:
        super().__init__()
        self.text, self.warning, self.holds = text, warning, holds
        self.setAccessibleName(text)
        label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(10, 4, 6, 4)
        self.row.addWidget(label, 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colours.warning if self.warning else colours.accent, 1.5))
            painter.setBrush(self.palette().base())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 8, 8)


class Notices(QWidget):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self._shown: dict[str, Notice] = {}
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(4, 4, 4, 4)
        self._column.setSpacing(3)
        self.setAccessibleName(self.tr("Messages"))
        session.loaded.connect(self._forget_document)
        for signal in (session.changed, session.undo_stack.indexChanged):
            signal.connect(self._dismiss_stale)
        self.hide()

    @property
    def texts(self) -> list[str]:
        return [notice.text for notice in self._shown.values()]

    def show_notice(
        self,
        text: str,
        buttons: Buttons | None = None,
        key: str = "",
        warning: bool = False,
        holds: Condition | None = None,
    ) -> None:
        """Show a notice, in place of any with the same key.

        It goes when it no longer `holds`; with no such condition, when another document is opened.
        Any but a warning also goes after a while.
        """
        key = key or text
        self.dismiss(key)
        if len(self._shown) >= _MOST:
            self.dismiss(min(self._shown, key=lambda old: self._shown[old].warning))
        notice = self._shown[key] = Notice(text, warning, holds)
        for name, slot in (buttons or {}).items():
            button = QPushButton(name, autoDefault=True)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(lambda _=False, slot=slot: self._act(key, slot))
            notice.row.addWidget(button)
        notice.row.addWidget(icon_button("close", self.tr("Close"), partial(self.dismiss, key)))
        if not warning:
            timer = QTimer(notice, singleShot=True)
            timer.timeout.connect(
                lambda: self.dismiss(key) if self._shown.get(key) is notice else None
            )
            timer.start(_SHOWN_MS * (3 if buttons else 1))
        self._column.addWidget(notice)
        notice.show()
        self.show()

    def show_undoable(self, text: str, step: UndoStep | None) -> None:
        buttons = {self.tr("&Undo"): partial(self._session.revert, step)} if step else None
        document = self._session.document

        def holds() -> bool:
            return self._session.document is document and (step is None or step.applied)

        self.show_notice(text, buttons, "undoable", holds=holds)

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, MirqamError):
            self.show_notice(translated(error), warning=True)
            return
        log_error(error)
        if "fault" in self._shown:  # A fault in painting would come again with every notice.
            return
        text = self.tr("Something went wrong. Your work is kept, and the log has the details.")
        buttons = {self.tr("Open &Log"): self.open_log}
        self.show_notice(text, buttons, "fault", warning=True, holds=lambda: True)

    def open_log(self) -> None:
        path = log_path()
        if not (path.exists() and path.stat().st_size):
            write_log("No faults so far.")
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
            self.show_notice(self.tr("The log is in {0}").format(path), warning=True)

    def dismiss(self, key: str) -> None:
        if notice := self._shown.pop(key, None):
            self._column.removeWidget(notice)
            notice.hide()
            notice.deleteLater()
            self.setVisible(bool(self._shown))

    def focusInEvent(self, event: QFocusEvent) -> None:
        if buttons := self.findChildren(QAbstractButton):
            next(button for button in buttons if button.isVisible()).setFocus()

    def _forget_document(self) -> None:
        for key, notice in list(self._shown.items()):
            if not (notice.warning and notice.holds):
                self.dismiss(key)

    def _dismiss_stale(self) -> None:
        for key, notice in list(self._shown.items()):
            if notice.holds and not notice.holds():
                self.dismiss(key)

    def _act(self, key: str, slot: Callable[[], object]) -> None:
        self.dismiss(key)
        slot()
