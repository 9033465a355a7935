"""Asks for the format, the pages and the options of an export."""

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QWidget,
)

from mirqam.app.settings import recall
from mirqam.app.transfer.pages import Pages, recall_options
from mirqam.app.transfer.range_field import RangeField
from mirqam.core.export import Digits, Options

_MAY_BE_BOOKS, _BOOKS = ("docx", "odt", "html"), ("epub", "md")
_FLOWING = (*_MAY_BE_BOOKS, *_BOOKS, "txt", "xlsx")
_REFLOW = (None, True, False)
ALL, CURRENT, SOME = range(3)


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
        self._lay_out(buttons)
        self.range.textEdited.connect(lambda: self.scope.setCurrentIndex(SOME))
        self.form.activated.connect(self._choose_form)
        for box in (self.format, self.scope):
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
            reflow=_REFLOW[self.lines.currentIndex()],
            strip_marks=self.strip_marks.isChecked(),
            digits=list(Digits)[self.digits.currentIndex()],
            running_heads=not self.no_heads.isChecked(),
            mark_suspects=self.mark_suspects.isChecked(),
            threshold=self._pages.threshold,
            straighten=self.straighten.isChecked(),
            book=self._wants_book,
        )

    def _describe_formats(self) -> dict[str, tuple[str, str]]:
        flowing = self.tr("Right-to-left paragraphs, headings, tables and pictures, for editing.")
        boxes = self.tr("Every word with its place on the scan, for archives and other programs.")
        return {
            "docx": (self.tr("Word document"), flowing),
            "pdf": (self.tr("Searchable PDF"), self.tr("The scan, with text to search and copy.")),
            "txt": (self.tr("Plain text"), self.tr("The words alone.")),
            "odt": (self.tr("LibreOffice document"), flowing),
            "xlsx": (self.tr("Excel workbook"), self.tr("A worksheet for each table.")),
            "html": (self.tr("Web page"), self.tr("One file that opens in any browser.")),
            "epub": (self.tr("E-book (EPUB)"), self.tr("For reading on a phone or an e-reader.")),
            "md": ("Markdown", self.tr("Plain text that keeps headings, lists and footnotes.")),
            "hocr": ("hOCR", boxes),
            "alto": ("ALTO XML", boxes),
            "page": ("PAGE XML", boxes),
            "json": ("JSON", boxes),
        }

    def _make_options(self, options: Options) -> None:
        self._wants_book = options.book
        self.form = _choices(self.tr("Page by page"), self.tr("One continuous book"))
        self.lines = _choices(
            self.tr("As suits the format"),
            self.tr("Join into paragraphs"),
            self.tr("Keep as printed"),
        )
        self.lines.setCurrentIndex(_REFLOW.index(options.reflow))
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

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        form, scope = QFormLayout(self), QHBoxLayout()
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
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
        for switch in (self.strip_marks, self.no_heads, self.mark_suspects, self.straighten):
            form.addRow("", switch)
        form.addRow(self.warning)
        form.addRow(buttons)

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
        self.straighten.setEnabled(self.name == "pdf")
        self.ok.setEnabled(bool(self.indices()))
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
