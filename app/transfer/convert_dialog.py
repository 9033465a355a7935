"""The dialog that converts a folder, and lists the files that need a look."""

import threading
from collections import deque
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QFont
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import Worker, call
from mirqam.app.look.language import isolated, translated
from mirqam.app.look.theme import resize_within_screen
from mirqam.app.settings import recall, remember
from mirqam.app.transfer.progress import explained
from mirqam.core.batch import Observer, Output, PageNote, Reading, Report, run_batch
from mirqam.core.batch.workers import core_count
from mirqam.core.errors import Message, MirqamError
from mirqam.core.export.forms import FORM_FORMATS
from mirqam.core.layout.templates import Template, load_template, user_template_names
from mirqam.core.page import HOPELESS_BELOW

_NAMED_PAGES = 8
_Roles = QDialogButtonBox.ButtonRole


class Finding(NamedTuple):
    """A reason to look at a file."""

    path: Path
    page: int | None
    reason: Message
    is_scan: bool = True  # Or else it is a result or a folder, which the desktop opens.


class _Stopped(Exception):
    pass


class _Watcher(Observer):
    """Collects a batch's progress on its thread. It may hold no Qt object, so the dialog polls."""

    def __init__(self) -> None:
        self.done = self.total = 0
        self.findings: deque[Finding] = deque()
        self.stop = threading.Event()

    def progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self.stop.is_set() and done < total:
            raise _Stopped

    def page_read(self, note: PageNote) -> None:
        if note.confidence is None:
            self._note(note, Message("No text was found."))
        elif note.confidence < HOPELESS_BELOW:
            self._note(note, Message("Much of the text is doubtful."))

    def ink_unread(self, note: PageNote, places: int) -> None:
        self._note(note, Message("What may be text was not read."))

    def foreign_page(self, note: PageNote) -> None:
        self._note(note, Message("The text is not Arabic or Persian."))

    def misfit(self, note: PageNote) -> None:
        self._note(note, Message("The template was made from another kind of page."))

    def values_in_doubt(self, note: PageNote, names: list[str]) -> None:
        self._note(note, Message("Values to check: {names}", names=" · ".join(names)))

    def failed(self, path: Path, message: str) -> None:
        self.findings.append(Finding(path, None, _as_message(message), not path.is_dir()))

    def export_note(self, target: Path | None, message: str) -> None:
        self.findings.append(Finding(target or Path(), None, _as_message(message), False))

    def kept(self, file: Path, target: Path) -> None:
        reason = Message("This is the new result. The earlier {name} is kept.", name=file.name)
        self.findings.append(Finding(target, None, reason, False))

    def passed_over(self, folder: Path, subfolders: list[Path]) -> None:
        reason = Message("Subfolders that were not converted: {count}.", count=len(subfolders))
        self.findings.append(Finding(folder, None, reason, False))

    def _note(self, note: PageNote, reason: Message) -> None:
        self.findings.append(Finding(note.path, note.number, reason))


def _as_message(text: str) -> Message:
    return text if isinstance(text, Message) else Message(text)


class _FolderField(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self._title, self.edit = title, QLineEdit()
        self.edit.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        button = QPushButton(self.tr("Choose…"), autoDefault=False)
        button.setAccessibleName(title)
        button.clicked.connect(self.choose)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.edit)
        row.addWidget(button)
        self.setFocusProxy(self.edit)

    @property
    def path(self) -> Path | None:
        """The typed path if it is absolute, less the quotes that Windows' Copy as Path adds."""
        path = Path(self.edit.text().strip().strip('"'))
        return path if path.is_absolute() else None

    def choose(self) -> None:
        start = str(self.path or recall("folder", ""))
        if name := QFileDialog.getExistingDirectory(self, self._title, start):
            self.edit.setText(str(Path(name)))
            self.edit.setModified(True)


class FindingList(QTreeWidget):
    """A row for each file that needs a look. One that has not been opened yet is bold."""

    chosen = Signal(object)  # The file's first `Finding`.

    def __init__(self) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)
        self.setHeaderLabels([self.tr("Needs a look"), self.tr("Why")])
        self.setAccessibleName(self.tr("Needs a look"))
        self.setColumnWidth(0, 200)
        self._rows: dict[Path, tuple[QTreeWidgetItem, list[Finding]]] = {}
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def empty(self) -> None:
        self._rows = {}
        self.clear()

    def add(self, finding: Finding, root: Path) -> None:
        if (path := finding.path) not in self._rows:
            name = path.relative_to(root) if root in path.parents else path.name
            self._rows[path] = QTreeWidgetItem(self, [isolated(name)]), []
            self._set_bold(self._rows[path][0], True)
        item, findings = self._rows[path]
        findings.append(finding)
        pages: dict[str, list[str]] = {}
        for _, page, reason, _ in findings:
            pages.setdefault(translated(reason), []).extend([str(page)] if page else [])
        item.setText(1, "\n".join(self._with_pages(*pair) for pair in pages.items()))

    def unopened(self) -> list[Finding]:
        rows = self._rows.values()
        return [own[0] for item, own in rows if own[0].is_scan and item.font(0).bold()]

    def choose(self, finding: Finding) -> None:
        item = self._rows[finding.path][0]
        self._set_bold(item, False)
        self.setCurrentItem(item)
        self.chosen.emit(finding)

    def _choose(self, item: QTreeWidgetItem) -> None:
        if self.isVisible():  # A click may also activate.
            self.choose(list(self._rows.values())[self.indexOfTopLevelItem(item)][1][0])

    def _set_bold(self, item: QTreeWidgetItem, bold: bool) -> None:
        font = QFont(self.font())
        font.setBold(bold)
        item.setFont(0, font)

    def _with_pages(self, reason: str, pages: list[str]) -> str:
        shown = " · ".join(pages[:_NAMED_PAGES] + ["…"] * (len(pages) > _NAMED_PAGES))
        return self.tr("{0} Pages: {1}").format(reason, shown) if pages else reason


class ConvertDialog(QDialog):
    """Converts a folder, even while hidden, and keeps its list until the next conversion."""

    ended = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Convert a Folder"))
        self.worker, self._watcher, self._root = Worker(self), _Watcher(), Path()
        self.template_used: Template | None = None
        self._make_choices()
        self.bar, self.findings = QProgressBar(), FindingList()
        self.bar.hide()
        self.status = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.go = buttons.addButton(self.tr("Con&vert"), _Roles.AcceptRole)
        self._stop = buttons.addButton(self.tr("Sto&p"), _Roles.ActionRole)
        self._show_results = buttons.addButton(self.tr("Show the &Results"), _Roles.ResetRole)
        column = QVBoxLayout(self)
        for widget in (self._choices, self.bar, self.status, self.findings, buttons):
            column.addWidget(widget)
        self.go.setDefault(True)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._show_progress)
        buttons.rejected.connect(self.reject)
        self.go.clicked.connect(self._start)
        self._stop.clicked.connect(self.stop)
        self._show_results.clicked.connect(lambda: open_in_desktop(self.results.path))
        resize_within_screen(self, 760, 600)
        self._update()

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def bring_up(self) -> None:
        if not self.busy:
            chosen = self.template.currentData()
            self.template.clear()
            self.template.addItem(self.tr("No template"), "")
            for name in user_template_names():
                self.template.addItem(name, name)
            self.template.setCurrentIndex(max(self.template.findData(chosen), 0))
        self.show()
        self.raise_()
        self.activateWindow()

    def stop(self) -> None:
        self._watcher.stop.set()
        self._update()

    def _make_choices(self) -> None:
        self.folder = _FolderField(self.tr("Choose the folder of scans"))
        self.results = _FolderField(self.tr("Choose the folder for the results"))
        self.subfolders = QCheckBox(self.tr("Include su&bfolders"))
        self.skip = QCheckBox(self.tr("S&kip files that already have a result"))
        self.format, self.template, self._hint = QComboBox(), QComboBox(), QLabel(wordWrap=True)
        for name, label in (
            ("docx", self.tr("Word document")),
            ("pdf", self.tr("Searchable PDF")),
            ("txt", self.tr("Plain text")),
            ("odt", self.tr("LibreOffice document")),
            ("xlsx", self.tr("Excel workbook")),
            ("csv", "CSV"),
            ("mirqam", self.tr("Mirqam document, to proofread later")),
        ):
            self.format.addItem(label, name)
        self.format.setCurrentIndex(max(self.format.findData(recall("convert/format", "")), 0))
        self._choices, self._has_names = QWidget(), False
        form = QFormLayout(self._choices)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(self.tr("&Scans in:"), self.folder)
        form.addRow("", self.subfolders)
        form.addRow(self.tr("&Template:"), self.template)
        form.addRow(self.tr("&Format:"), self.format)
        form.addRow("", self._hint)
        form.addRow(self.tr("Save &in:"), self.results)
        form.addRow("", self.skip)
        self.folder.edit.textChanged.connect(self._suggest_results)
        self.results.edit.textChanged.connect(self._update)
        self.template.currentIndexChanged.connect(self._suggest_format)
        self.format.currentIndexChanged.connect(self._update)

    def _suggest_results(self) -> None:
        self.skip.setChecked(False)
        if not self.results.edit.isModified():
            folder = self.folder.path
            self.results.edit.setText(str(folder / self.tr("Converted")) if folder else "")
        self._update()

    def _suggest_format(self) -> None:
        try:
            self._has_names = bool((template := self._chosen_template()) and template.names)
        except MirqamError as error:
            self._has_names = False
            self.status.setText(translated(error))
        if self._has_names and self.format.currentData() not in FORM_FORMATS:
            self.format.setCurrentIndex(self.format.findData("xlsx"))
        self._update()

    def _chosen_template(self) -> Template | None:
        return load_template(name) if (name := self.template.currentData()) else None

    def _update(self) -> None:
        if self._has_names and self.format.currentData() in FORM_FORMATS:
            hint = self.tr("One spreadsheet, with a row for each form and a column for each name.")
        else:
            hint = self.tr("One result for each file.")
        self._hint.setText(f"{hint} " + self.tr("No file is ever replaced."))
        self._choices.setEnabled(not self.busy)
        self.go.setEnabled(not self.busy and bool(self.folder.path and self.results.path))
        self._stop.setEnabled(self.busy and not self._watcher.stop.is_set())
        self._show_results.setEnabled(bool(self.results.path and self.results.path.is_dir()))

    def _start(self) -> None:
        folder, results, name = self.folder.path, self.results.path, self.format.currentData()
        assert folder and results
        try:
            self.template_used = self._chosen_template()
        except MirqamError as error:
            self.status.setText(translated(error))
            return
        remember("convert/format", name)
        output = Output(
            results,
            [name],
            skip_existing=self.skip.isChecked(),
            recursive=self.subfolders.isChecked(),
            keep_earlier=True,
        )
        reading = Reading(template=self.template_used, text_layer=recall("text-layer", True))
        self._watcher, self._root, jobs = _Watcher(), folder, max(core_count() - 1, 1)
        self.findings.empty()
        self._timer.start()
        self._show_progress()
        self._update()
        work = call(run_batch, [folder], output, reading, None, jobs, self._watcher)
        self.worker.start(work, on_done=self._finished, on_error=self._broken_off)

    def _show_progress(self) -> None:
        done, total = self._watcher.done, self._watcher.total
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        self.bar.setVisible(self.busy)
        counted = self.tr("Pages read: {0} of {1}.").format(done, total)
        self._show_results.setEnabled(done > 0)
        self.status.setText(counted if total else self.tr("Opening…"))
        while self._watcher.findings:
            self.findings.add(self._watcher.findings.popleft(), self._root)

    def _finished(self, report: Report) -> None:
        counts = (
            (self.tr("Files that failed: {0}."), len(report.failures)),
            (self.tr("Skipped, as they already have a result: {0}."), len(report.skipped)),
        )
        done = self.tr("Done. Pages read: {0}. Results: {1}.")
        parts = [text.format(count) for text, count in counts if count]
        self._end(" ".join([done.format(len(report.pages), len(report.written)), *parts]))

    def _broken_off(self, error: Exception) -> None:
        if not isinstance(error, _Stopped):
            self._end(explained(error))
            return
        self.skip.setChecked(True)
        self._end(self.tr("Stopped. What was done is kept, and Convert carries on from there."))

    def _end(self, text: str) -> None:
        self._timer.stop()
        self._show_progress()
        if self.findings.topLevelItemCount():
            text += " " + self.tr("Click a file in the list to open it.")
        self.status.setText(text)
        self._update()
        self.ended.emit()


def open_in_desktop(path: Path | None) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
