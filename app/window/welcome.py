"""The start screen, which the window shows while it has no pages."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from mirqam.app.look.language import isolated
from mirqam.app.look.theme import application_icon, set_icon
from mirqam.app.settings import recall_paths

_CENTRE = Qt.AlignmentFlag.AlignHCenter
_RECENT = 5


class Welcome(QWidget):
    open_wanted = Signal()
    scan_wanted = Signal()
    convert_wanted = Signal()
    sample_wanted = Signal()
    file_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        emblem = QLabel()
        emblem.setPixmap(application_icon().pixmap(88, 88))
        title = QLabel(self.tr("Open a scan to read it"))
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 2)
        title.setFont(font)
        advice = QLabel(
            self.tr(
                "Drop images, PDFs or a folder here, or paste a picture. "
                "Nothing leaves this computer."
            )
        )
        advice.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        buttons = QHBoxLayout()
        buttons.addStretch()
        for icon, name, signal in (
            ("open", self.tr("Open…"), self.open_wanted),
            ("scan", self.tr("Scan…"), self.scan_wanted),
            ("export", self.tr("Convert a Folder…"), self.convert_wanted),
            ("read", self.tr("Try the Sample Page"), self.sample_wanted),
        ):
            button = QPushButton(f" {name}", autoDefault=True)
            button.setMinimumSize(max(150, button.sizeHint().width() + 50), 40)
            button.clicked.connect(signal)
            set_icon(button, icon)
            buttons.addWidget(button)
            self.setFocusProxy(self.focusProxy() or button)
        buttons.addStretch()
        self._recent_title = QLabel(self.tr("Recent files"))
        self._recent_title.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._recent_title.setContentsMargins(0, 20, 0, 0)
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)
        column = QVBoxLayout(self)
        column.setSpacing(14)
        column.addStretch(2)
        for widget in (emblem, title, advice):
            column.addWidget(widget, alignment=_CENTRE)
        column.addLayout(buttons)
        column.addWidget(self._recent_title, alignment=_CENTRE)
        column.addLayout(self._recent)
        column.addStretch(3)

    def showEvent(self, event: QShowEvent) -> None:
        while (item := self._recent.takeAt(0)) and (widget := item.widget()):
            widget.deleteLater()
        paths = recall_paths("recent")[:_RECENT]
        self._recent_title.setVisible(bool(paths))
        for path in paths:
            self._recent.addWidget(self._link(path), alignment=_CENTRE)

    def _link(self, path: Path) -> QPushButton:
        button = QPushButton(isolated(path.name.replace("&", "&&")), flat=True, autoDefault=True)
        button.setToolTip(str(path))
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        button.clicked.connect(lambda: self.file_wanted.emit(path))
        return button
