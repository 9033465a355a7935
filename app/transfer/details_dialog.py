"""The dialog for a document's title, author, language and cover."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.transfer.progress import wait_for
from mirqam.core.detection.warp import straighten
from mirqam.core.export.options import cover_of
from mirqam.core.sheet import Details, Sheet
from mirqam.core.sources import PAGE_EXTENSIONS, open_source


class DetailsDialog(QDialog):
    def __init__(self, parent: QWidget, details: Details, in_view: Callable[[], Sheet]) -> None:
        """`in_view` gives the visible page, on a worker thread."""
        super().__init__(parent)
        self.setWindowTitle(self.tr("Title and Cover"))
        self._in_view, self._cover = in_view, b""
        self.title, self.author = QLineEdit(details.title), QLineEdit(details.author)
        self.title.setMinimumWidth(320)
        self.language = QComboBox()
        names = {
            "": self.tr("As the text shows"),
            "ar": self.tr("Arabic"),
            "fa": self.tr("Persian"),
        }
        for code, name in names.items():
            self.language.addItem(name, code)
        self.language.setCurrentIndex(max(self.language.findData(details.language), 0))
        self.language.setToolTip(self.tr("Pages that are read from now on are read in it too."))
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.picture.setFrameShape(QLabel.Shape.StyledPanel)
        self.picture.setFixedSize(120, 160)
        self.this_page = QPushButton(self.tr("Use &This Page"), autoDefault=False)
        self.choose = QPushButton(self.tr("&Choose a Picture…"), autoDefault=False)
        self.remove = QPushButton(self.tr("&No Cover"), autoDefault=False)
        self.this_page.clicked.connect(self._take_page)
        self.choose.clicked.connect(self._take_file)
        self.remove.clicked.connect(lambda: self._set_cover(b""))
        self._set_cover(details.cover)
        self._lay_out()

    def details(self) -> Details:
        title, author = self.title.text().strip(), self.author.text().strip()
        return Details(title, author, self.language.currentData(), self._cover)

    def _lay_out(self) -> None:
        form, cover, choices = QFormLayout(self), QHBoxLayout(), QVBoxLayout()
        for button in (self.this_page, self.choose, self.remove):
            choices.addWidget(button)
        choices.addStretch()
        cover.addWidget(self.picture)
        cover.addLayout(choices)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(self.tr("T&itle:"), self.title)
        form.addRow(self.tr("&Author:"), self.author)
        form.addRow(self.tr("&Language:"), self.language)
        form.addRow(self.tr("Cover:"), cover)
        form.addRow(buttons)

    def _take_page(self) -> None:
        in_view = self._in_view
        self._take(lambda: cover_of(straighten((own := in_view()).scan.image(), own.page.frame)))

    def _take_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in sorted(PAGE_EXTENSIONS))
        kinds = self.tr("Pictures") + f" ({patterns})"
        if name := QFileDialog.getOpenFileName(self, self.tr("Choose a Cover"), "", kinds)[0]:
            self._take(lambda: cover_of(open_source(Path(name)).image(0)))

    def _take(self, work: Callable[[], bytes]) -> None:
        if cover := wait_for(self, self.tr("Opening the picture…"), 1, lambda _: work()):
            self._set_cover(cover)

    def _set_cover(self, cover: bytes) -> None:
        self._cover, pixmap = cover, QPixmap()
        self.remove.setEnabled(bool(cover))
        self.picture.clear()
        if pixmap.loadFromData(cover):
            fit = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            self.picture.setPixmap(pixmap.scaled(self.picture.size(), *fit))
