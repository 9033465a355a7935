"""Messages that float over a corner of the window and never take the keyboard."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QFocusEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractButton,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.buttons import icon_button
from mirqam.app.log import log_error, log_path, write_log
from mirqam.app.look import theme
from mirqam.app.look.messages import translated
from mirqam.app.session.history import Step
from mirqam.app.session.session import Session
from mirqam.core.errors import MirqamError

Buttons = Mapping[str, Callable[[], object]]
_WIDTH = 520
_MARGIN = 12
_MOST = 4
_SHOWN_MS = 6000


class Notice(QWidget):
    def __init__(self, text: str, warning: bool, parent: QWidget) -> None:
        super().__init__(parent)
        self.text, self.warning = text, warning
        self.setAccessibleName(text)
        label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(12, 8, 12, 8)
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
        self._column.setContentsMargins(0, 0, 0, 0)
        parent.installEventFilter(self)
        session.loaded.connect(self._dismiss_stale)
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
    ) -> None:
        """It replaces the notice with the same key. A warning stays until it is closed."""
        key = key or text
        self.dismiss(key)
        if len(self._shown) >= _MOST:
            self.dismiss(min(self._shown, key=lambda old: self._shown[old].warning))
        notice = self._shown[key] = Notice(text, warning, self)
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
        self._arrange()

    def show_undoable(self, text: str, step: Step | None) -> None:
        buttons = {self.tr("&Undo"): partial(self._session.revert, step)} if step else None
        self.show_notice(text, buttons, "undoable")

    def show_error(self, error: BaseException) -> None:
        if isinstance(error, MirqamError):
            self.show_notice(translated(str(error)), warning=True)
            return
        log_error(error)
        if "fault" in self._shown:  # A fault in painting would come again with every notice.
            return
        text = self.tr("Something went wrong. Your work is kept, and the log has the details.")
        self.show_notice(text, {self.tr("Open &Log"): self.open_log}, "fault", warning=True)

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
            self._arrange()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if buttons := self.findChildren(QAbstractButton):
            next(button for button in buttons if button.isVisible()).setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._arrange()
        return False

    def _dismiss_stale(self) -> None:
        """What was said of the last document no longer holds."""
        for key in [key for key, notice in self._shown.items() if not notice.warning]:
            self.dismiss(key)

    def _act(self, key: str, slot: Callable[[], object]) -> None:
        self.dismiss(key)
        slot()

    def _arrange(self) -> None:
        """At the foot of the page's side, so that the text is never covered."""
        area = self.parentWidget()
        assert area is not None
        width = min(_WIDTH, area.width() - 2 * _MARGIN)
        height = self._column.totalHeightForWidth(width)
        left = area.width() - width - _MARGIN if self.isRightToLeft() else _MARGIN
        self.setGeometry(left, area.height() - height - _MARGIN, width, height)
        self.setVisible(bool(self._shown))
        self.raise_()
