"""Shows what an export will give, from the same steps that write it."""

import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QImage, QPixmap, QShowEvent
from PySide6.QtWidgets import QLabel, QStackedWidget, QTextEdit

from mirqam.app.jobs import Job, Worker, call
from mirqam.app.transfer.page_painter import painted
from mirqam.app.transfer.progress import explained
from mirqam.core.assembly.flow.blocks import Table
from mirqam.core.export import Options, write
from mirqam.core.export.flow import one_page
from mirqam.core.export.formats import prepared
from mirqam.core.export.options import ExportNotes, cover_of
from mirqam.core.export.typeset.book import USUAL_PAGE, set_book
from mirqam.core.export.typeset.document import typeset
from mirqam.core.export.typeset.model import Typescript
from mirqam.core.sheet import Sheet
from mirqam.core.sources import source_from_bytes

_PAUSE = 150  # Milliseconds after the last change of an option.
_LONGEST = 20_000  # Characters of a text file.
_PAINTED = ("docx", "odt", "html", "epub", "xlsx")
_PROSE = ("txt", "md", "csv")

Shown = Typescript | bytes | str  # A page to paint, a JPEG, or the text of a file.


def preview_of(sheets: Iterable[Sheet], name: str, options: Options) -> Shown:
    """The pages in a format, without the cover and the contents that would stand before them."""
    own = [replace(sheet, details=replace(sheet.details, cover=b"")) for sheet in sheets]
    options, notes = replace(options, contents=False), ExportNotes()
    if name not in _PAINTED:
        write(own, file := io.BytesIO(), name, options)
        if name == "pdf":
            return cover_of(source_from_bytes("preview.pdf", file.getvalue()).image(0))
        return file.getvalue().decode("utf-8-sig")[:_LONGEST]
    own, page = [prepared(sheet, options, notes) for sheet in own], USUAL_PAGE
    if name == "xlsx" or (name == "html" and not options.book):
        blocks = one_page(own[0], options, notes)
        tables = [block for block in blocks if isinstance(block, Table) and name == "xlsx"]
        return set_book(tables or blocks, page, contents="")
    if name == "docx" and options.word_template:
        from mirqam.core.export.word import package

        page = package.page_of(package.blank_document(options.word_template))
    return typeset(own, replace(options, book=options.book or name == "epub"), notes, page)


class Preview(QStackedWidget):
    """The Export dialog's preview. It works on a thread of its own, and only while visible."""

    def __init__(self, sheets: Callable[[Sequence[int]], Iterable[Sheet]]) -> None:
        super().__init__()
        self.setFixedSize(400, 520)
        self.setAccessibleName(self.tr("Preview"))
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self.text = QTextEdit(readOnly=True)
        self.addWidget(self.picture)
        self.addWidget(self.text)
        self._sheets, self._wanted = sheets, (list[int](), "", Options())
        self._worker: Worker | None = None
        self._job: Job | None = None
        self._timer = QTimer(self, interval=_PAUSE, singleShot=True)
        self._timer.timeout.connect(self._start)

    def ask_for(self, indices: list[int], name: str, options: Options) -> None:
        self._wanted = indices, name, options
        if self._job:
            self._job.cancel()
        self.setEnabled(False)  # What it shows is out of date.
        self._timer.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._worker = self._worker or Worker(self)
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._worker:
            self._worker.stop()
        self._worker = self._job = None

    def _start(self) -> None:
        indices, name, options = self._wanted
        if not indices:
            self._say("")
        elif self._worker:
            work = call(preview_of, self._sheets(indices), name, options)
            self._job = self._worker.start(work, on_done=self._show, on_error=self._fail)

    def _show(self, shown: Shown) -> None:
        if isinstance(shown, str):
            ways = Qt.LayoutDirection
            option = self.text.document().defaultTextOption()
            option.setTextDirection(
                ways.LayoutDirectionAuto if self._wanted[1] in _PROSE else ways.LeftToRight
            )
            self.text.document().setDefaultTextOption(option)
            self.text.setPlainText(shown)
        else:
            ratio = self.devicePixelRatio()
            image = (
                QImage.fromData(shown)
                if isinstance(shown, bytes)
                else painted(shown, 3 * self.height())
            )
            fit = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            image = image.scaled(self.size() * ratio, *fit)
            image.setDevicePixelRatio(ratio)
            self.picture.setPixmap(QPixmap.fromImage(image))
        self.setCurrentWidget(self.text if isinstance(shown, str) else self.picture)
        self.setEnabled(True)

    def _fail(self, error: Exception) -> None:
        self._say(explained(error))

    def _say(self, text: str) -> None:
        self.picture.setText(text or " ")
        self.setCurrentWidget(self.picture)
        self.setEnabled(True)
