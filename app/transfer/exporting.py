"""The Export dialog, and writing the document's pages to a file or a word processor."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QWidget,
)

from mirqam.app.look.language import isolated
from mirqam.app.settings import recall, remember
from mirqam.app.transfer.preview import Preview
from mirqam.app.transfer.progress import ItemCounter, wait_for, warn
from mirqam.app.transfer.range_field import RangeField
from mirqam.core.errors import Message
from mirqam.core.export import FORMATS, Digits, Options, export, files_replaced
from mirqam.core.export.options import ExportNotes, place_of
from mirqam.core.export.output_files import file_identity, make_folder
from mirqam.core.folders import user_folder
from mirqam.core.page import SUSPECT_BELOW
from mirqam.core.sheet import Sheet

_SWITCHES = (
    "strip_marks",
    "running_heads",
    "mark_suspects",
    "straighten",
    "book",
    "small",
    "spell_honorifics",
    "contents",
    "note_numbers",
)
_REFLOW = {"reflow": True, "keep": False}

_MAY_BE_BOOKS, _BOOKS = ("docx", "odt", "html"), ("epub", "md")
_FLOWING = (*_MAY_BE_BOOKS, *_BOOKS, "txt", "xlsx", "csv")
_REFLOW_CHOICES = (None, True, False)
_BOOK_PREVIEW = 3  # Pages, so that running heads show themselves and the first page fills.
ALL, CURRENT, SOME = range(3)


@dataclass(frozen=True)
class Pages:
    count: int
    sheets: Callable[[Sequence[int]], Iterable[Sheet]]  # Iterated on a worker thread.
    current: int
    stem: Path  # Where the save dialog starts, less the suffix.
    inputs: Sequence[Path] = ()  # Never written over.
    threshold: float = SUSPECT_BELOW
    unread: int = 0
    # Called after an export, with its notes on what was left out or changed.
    tell: Callable[[Sequence[Message]], None] = lambda _: None
    edit_details: Callable[[QWidget], None] = lambda _: None  # Over the widget that it is given.


def recall_options(threshold: float) -> Options:
    digits = {family.value: family for family in Digits}.get(recall("export/digits", ""))
    template = recall("export/template", "") if recall("export/book", False) else ""
    return Options(
        reflow=_REFLOW.get(recall("export/lines", "")),
        digits=digits or Digits.PRINTED,
        threshold=threshold,
        word_template=Path(template) if template else None,
        **{name: recall(f"export/{name}", getattr(Options, name)) for name in _SWITCHES},
    )


def remember_options(options: Options) -> None:
    remember("export/lines", next((key for key, on in _REFLOW.items() if on is options.reflow), ""))
    remember("export/digits", options.digits.value)
    remember("export/template", str(options.word_template or ""))
    for name in _SWITCHES:
        remember(f"export/{name}", getattr(options, name))


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, pages: Pages, name: str | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Export"))
        self._pages, self._formats = pages, self._describe_formats()
        self.format = QComboBox()
        for key, (label, _) in self._formats.items():
            self.format.addItem(label, key)
        self.format.setCurrentIndex(
            max(self.format.findData(name or recall("export/format", "")), 0)
        )
        self.about, self.warning = QLabel(wordWrap=True), QLabel(wordWrap=True)
        self.about.setMinimumSize(400, 2 * self.fontMetrics().lineSpacing())
        self.scope = _choices(self.tr("All"), self.tr("This page"), self.tr("These:"))
        self.range = RangeField(pages.count)
        self._make_options(recall_options(pages.threshold))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton(self.tr("&Export…"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        details = buttons.addButton(
            self.tr("Title and Co&ver…"), QDialogButtonBox.ButtonRole.ResetRole
        )
        details.clicked.connect(self._edit_details)
        self.preview = Preview(pages.sheets)
        self._lay_out(buttons)
        details.setAutoDefault(False)
        self.ok.setDefault(True)
        self.format.setFocus()  # Or Cancel has the focus, and takes Enter.
        self.template.activated.connect(self._choose_template)
        for switch in self.findChildren(QCheckBox):
            switch.toggled.connect(self._update)
        self.range.textEdited.connect(lambda: self.scope.setCurrentIndex(SOME))
        self.form.activated.connect(self._choose_form)
        for box in (self.format, self.scope, self.lines, self.digits):
            box.currentIndexChanged.connect(self._update)
        self.range.textChanged.connect(self._update)
        self._update()

    @property
    def name(self) -> str:
        return str(self.format.currentData())

    def indices(self) -> list[int]:
        if self.scope.currentIndex() == SOME:
            return self.range.indices()
        everything = list(range(self._pages.count))
        return everything if self.scope.currentIndex() == ALL else [self._pages.current]

    def options(self) -> Options:
        return Options(
            reflow=_REFLOW_CHOICES[self.lines.currentIndex()],
            strip_marks=self.strip_marks.isChecked(),
            digits=list(Digits)[self.digits.currentIndex()],
            running_heads=not self.no_heads.isChecked(),
            mark_suspects=self.mark_suspects.isChecked(),
            threshold=self._pages.threshold,
            straighten=self.straighten.isChecked(),
            book=self._wants_book,
            small=self.small.isChecked(),
            spell_honorifics=self.honorifics.isChecked(),
            contents=self.contents.isChecked(),
            note_numbers=self.note_numbers.isChecked(),
            word_template=self._template if self._wants_book else None,
        )

    def _describe_formats(self) -> dict[str, tuple[str, str]]:
        flowing = self.tr("Paragraphs, lists, tables and pictures with their styles, for editing.")
        boxes = self.tr("Every word with its place on the scan, for archives and other programs.")
        return {
            "docx": (self.tr("Word document"), flowing),
            "pdf": (self.tr("Searchable PDF"), self.tr("The scan, with text to search and copy.")),
            "txt": (self.tr("Plain text"), self.tr("The words alone.")),
            "odt": (self.tr("LibreOffice document"), flowing),
            "xlsx": (self.tr("Excel workbook"), self.tr("A worksheet for each table.")),
            "csv": ("CSV", self.tr("The tables, for other programs.")),
            "html": (self.tr("Web page"), self.tr("One file that opens in any browser.")),
            "epub": (self.tr("E-book (EPUB)"), self.tr("For reading on a phone or an e-reader.")),
            "md": ("Markdown", self.tr("Plain text that keeps headings, lists and footnotes.")),
            "hocr": ("hOCR", boxes),
            "alto": ("ALTO XML", boxes),
            "page": ("PAGE XML", boxes),
            "json": ("JSON", boxes),
        }

    def _make_options(self, options: Options) -> None:
        self._wants_book, self._template = options.book, options.word_template
        self.template = QComboBox()
        self._list_templates()
        self.form = _choices(self.tr("Page by page"), self.tr("One continuous book"))
        self.lines = _choices(
            self.tr("As suits the format"),
            self.tr("Join into paragraphs"),
            self.tr("Keep as printed"),
        )
        self.lines.setCurrentIndex(_REFLOW_CHOICES.index(options.reflow))
        self.digits = _choices(
            self.tr("As printed"), self.tr("Arabic (١٢٣)"), self.tr("Western (123)")
        )
        self.digits.setCurrentIndex(list(Digits).index(options.digits))
        self.strip_marks = _switch(self.tr("Leave out &vowel marks"), options.strip_marks)
        self.no_heads = _switch(
            self.tr("Leave out &running heads and page numbers"), not options.running_heads
        )
        self.mark_suspects = _switch(self.tr("&Mark the remaining suspects"), options.mark_suspects)
        self.straighten = _switch(self.tr("Show crooked scans &straight"), options.straighten)
        self.small = _switch(self.tr("Make a sm&all file"), options.small)
        self.honorifics = _switch(self.tr("Spell out &honorific signs"), options.spell_honorifics)
        self.contents = _switch(self.tr("Add a table of &contents"), options.contents)
        self.note_numbers = _switch(
            self.tr("Keep the printed &numbers of notes"), options.note_numbers
        )

    def _list_templates(self) -> None:
        self.template.clear()
        self.template.addItem(self.tr("None"))
        if self._template:
            self.template.addItem(self._template.name)
            self.template.setCurrentIndex(1)
        self.template.addItem(self.tr("Choose…"))

    def _choose_template(self, index: int) -> None:
        if index == self.template.count() - 1:
            kinds = self.tr("Word templates and documents") + " (*.dotx *.docx)"
            name, _ = QFileDialog.getOpenFileName(
                self, self.tr("Choose a Word Template"), "", kinds
            )
            self._template = Path(name) if name else self._template
        elif index == 0:
            self._template = None
        self._list_templates()
        self._update()

    def _edit_details(self) -> None:
        self._pages.edit_details(self)
        self._update()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        whole, scope = QGridLayout(self), QHBoxLayout()
        whole.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        whole.addLayout(form := QFormLayout(), 0, 0)
        whole.addWidget(self.preview, 0, 1)
        whole.addWidget(buttons, 1, 0, 1, 2)
        self._rows = form
        scope.addWidget(self.scope)
        scope.addWidget(self.range)
        pages = QLabel(self.tr("&Pages:"))
        pages.setBuddy(self.scope)
        form.addRow(self.tr("&Format:"), self.format)
        form.addRow("", self.about)
        form.addRow(pages, scope)
        form.addRow(self.tr("La&yout:"), self.form)
        form.addRow(self.tr("&Lines:"), self.lines)
        form.addRow(self.tr("&Digits:"), self.digits)
        form.addRow(self.tr("&Template:"), self.template)
        for switch in (self.strip_marks, self.honorifics, self.no_heads, self.mark_suspects):
            form.addRow("", switch)
        for switch in (self.contents, self.note_numbers, self.straighten, self.small):
            form.addRow("", switch)
        form.addRow(self.warning)

    def _choose_form(self, index: int) -> None:
        self._wants_book = bool(index)
        self._update()

    def _update(self) -> None:
        is_book = self.name in _BOOKS or (self._wants_book and self.name in _MAY_BE_BOOKS)
        self.form.setCurrentIndex(is_book)
        self.form.setEnabled(self.name in _MAY_BE_BOOKS)
        self.about.setText(self._formats[self.name][1])
        self.lines.setEnabled(self.name in _FLOWING)
        self.mark_suspects.setEnabled(self.name in (*_FLOWING, "pdf"))
        for row, applies in {
            self.template: is_book and self.name == "docx",
            self.contents: is_book and self.name in _MAY_BE_BOOKS,
            self.note_numbers: is_book and self.name != "md",
            self.straighten: self.name == "pdf",
            self.small: self.name == "pdf",
        }.items():
            self._rows.setRowVisible(row, applies)
        self.ok.setEnabled(bool(chosen := self.indices()))
        start = chosen.index(self._pages.current) if self._pages.current in chosen else 0
        shown = chosen[start : start + (_BOOK_PREVIEW if is_book else 1)]
        self.preview.ask_for(shown, self.name, self.options())
        notes = [self.range.verdict()] if self.scope.currentIndex() == SOME else []
        if is_book:
            notes.append(
                self.tr(
                    "Paragraphs run on across pages, and footnotes are tied to their marks. "
                    "Running heads are left out, and page numbers become markers."
                )
            )
        if self._pages.unread:
            text = self.tr("Pages that are not read yet, and will have no text: {0}")
            notes.append(text.format(self._pages.unread))
        self.warning.setText("\n".join(notes))


def _choices(*labels: str) -> QComboBox:
    box = QComboBox()
    box.addItems(labels)
    return box


def _switch(text: str, on: bool) -> QCheckBox:
    switch = QCheckBox(text)
    switch.setChecked(on)
    return switch


def export_pages(parent: QWidget, pages: Pages, format: str | None = None) -> list[Path]:
    """Ask how to export, and do it. Returns the files: none if cancelled or after an error."""
    dialog = ExportDialog(parent, pages, format)
    accepted = dialog.exec()
    name, options, indices = dialog.name, dialog.options(), dialog.indices()
    label = dialog.format.currentText()
    dialog.deleteLater()
    if not accepted or not (path := _ask_path(parent, pages, name, label, len(indices))):
        return []
    remember("export/format", name)
    remember_options(options)
    return _write(parent, pages, indices, path, name, options)


def open_in_word_processor(parent: QWidget, pages: Pages) -> Path | None:
    """Export to Word and open it, under a new name in case the user has edited the last."""
    if pages.unread:
        text = QCoreApplication.translate(
            "Transfer", "Pages that are not read yet, and will have no text: {0}\nGo on?"
        )
        if not _agrees(parent, text.format(pages.unread)):
            return None
    folder, stem = user_folder("exports"), pages.stem.name
    paths = (folder / f"{stem}{f' ({n})' * (n > 1)}.docx" for n in count(1))
    path = next(path for path in paths if file_identity(path) is None)
    options = recall_options(pages.threshold)
    if not _write(parent, pages, range(pages.count), path, "docx", options):
        return None
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
        text = QCoreApplication.translate(
            "Transfer",
            "No word processor was found. Install one, such as LibreOffice, and open {0}",
        )
        warn(parent, text.format(isolated(str(path))))
    return path


def _write(
    parent: QWidget, pages: Pages, indices: Sequence[int], path: Path, name: str, options: Options
) -> list[Path]:
    notes: list[Message] = []
    gaps = ExportNotes()

    def work(progress: ItemCounter) -> list[Path]:
        make_folder(path.parent)
        sheets = _noting_gaps(pages.sheets(indices), gaps)
        return export(progress.counting(sheets), path, name, options, notes.append)

    title = QCoreApplication.translate("Transfer", "Exporting…")
    if paths := wait_for(parent, title, len(indices), work):
        pages.tell([*gaps.messages(), *notes])
    return paths or []


def _noting_gaps(sheets: Iterable[Sheet], notes: ExportNotes) -> Iterator[Sheet]:
    """Note the pages with unread ink, unless the user has checked them."""
    for sheet in sheets:
        if sheet.page.unread and {line.checked for line in sheet.page.lines} != {True}:
            notes.add(Message("What may be text was not read."), place_of(sheet.scan))
        yield sheet


def _ask_path(parent: QWidget, pages: Pages, name: str, label: str, total: int) -> Path | None:
    suffix, inputs = FORMATS[name].suffix, {file_identity(path) for path in pages.inputs} - {None}
    start = Path(f"{pages.stem}{suffix}")
    if file_identity(start) in inputs:
        start = Path(f"{pages.stem}.ocr{suffix}")
    title = QCoreApplication.translate("Transfer", "Export")
    kind = f"{label} (*{suffix})"
    while chosen := QFileDialog.getSaveFileName(parent, title, str(start), kind)[0]:
        fitting = chosen.lower().endswith(suffix[suffix.rindex(".") :])
        path = Path(chosen if fitting else chosen + suffix)
        replaced = files_replaced(path, name, total)
        confirmed = fitting and replaced == [path]  # By the file dialog itself.
        if file_identity(path) in inputs:
            text = QCoreApplication.translate(
                "Transfer", "{0} is a scan of this document, so it is kept. Choose another name."
            )
            warn(parent, text.format(isolated(path.name)))
        elif confirmed or not replaced:
            return path
        else:
            text = QCoreApplication.translate("Transfer", "{0} exists already. Replace it?")
            if _agrees(parent, text.format(isolated(replaced[0].name))):
                return path
    return None


def _agrees(parent: QWidget, text: str) -> bool:
    """Ask a question. It is plain text, as a file's name may look like markup."""
    answers = QMessageBox.StandardButton
    box = QMessageBox(QMessageBox.Icon.Question, "Mirqam", text, answers.Yes | answers.No, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(answers.No)
    agreed = box.exec() == answers.Yes
    box.deleteLater()
    return agreed
