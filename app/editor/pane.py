"""The text side of the window: the editor, what it has to say about the page, and its tools."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from mirqam.app.buttons import ButtonRow
from mirqam.app.editor.editor import Editor
from mirqam.app.editor.query_bar import QueryBar
from mirqam.app.editor.signs import SignPalette
from mirqam.app.look.messages import translated
from mirqam.app.session.reader import BackgroundReader
from mirqam.core.document import Stage
from mirqam.core.page import HOPELESS_BELOW


class TextPane(QWidget):
    def __init__(self, editor: Editor, reader: BackgroundReader) -> None:
        super().__init__()
        self._session, self._reader = editor.session, reader
        self.tools = ButtonRow(self.tr("Text tools"))
        self.query_bar = QueryBar(editor)
        self.signs = SignPalette(editor)
        self.remark = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._resume = QPushButton(self.tr("Continue Reading"))
        self._resume.clicked.connect(lambda: reader.resume())
        self._banner = QWidget(autoFillBackground=True)
        self._banner.setBackgroundRole(QPalette.ColorRole.Midlight)
        row = QHBoxLayout(self._banner)
        row.addWidget(self.remark, 1)
        row.addWidget(self._resume)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        column.addWidget(self.tools)
        column.addWidget(self._banner)
        column.addWidget(editor, 1)
        column.addWidget(self.query_bar)
        column.addWidget(self.signs)
        self.setFocusProxy(editor)
        self._session.page_changed.connect(self._refresh)
        reader.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        leaf = self._session.leaf
        stopped = bool(leaf and leaf.waiting and self._reader.is_held(leaf))
        self.remark.setText(self.tr("Reading was stopped.") if stopped else self._describe())
        self._resume.setVisible(stopped)
        self._banner.setVisible(bool(self.remark.text()))

    def _describe(self) -> str:
        leaf, page = self._session.leaf, self._session.page
        if leaf is None or page is None:
            return ""
        if leaf.stage is Stage.FAILED:
            return translated(leaf.problem) or self.tr(
                "This page could not be read. Help ▸ Open Log has the details."
            )
        if leaf.waiting:
            return "" if leaf.text else self.tr("Reading the page…")
        if next(page.lines, None) is None and not page.unread:
            return self.tr("No text was found on this page. If it has some, draw a zone round it.")
        if page.foreign and not leaf.checked:
            return self.tr(
                "This page is not Arabic or Persian, the languages that Mirqam reads. "
                "Letters that those two lack are read wrongly, so every word is highlighted."
            )
        if page.confidence < HOPELESS_BELOW and not leaf.checked:
            return self.tr(
                "This page is very hard to read, and much of its text is probably wrong. "
                "Check that it is the right way up, or scan it again at 300 dpi."
            )
        if page.unread and not leaf.checked:
            return self.tr(
                "Some ink that looks like text was not read. It has a dashed frame on the page: "
                "click it to read it."
            )
        return ""
