"""Opens a file, asking for its password and for the pages that are wanted."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.look.language import isolated, translated
from mirqam.app.transfer.range_field import RangeField
from mirqam.core.document import Document
from mirqam.core.errors import PasswordNeeded
from mirqam.core.sources import Source, open_source

_Button = QDialogButtonBox.StandardButton


class Question(QDialog):
    """A dialog that asks for one line of text."""

    def __init__(self, parent: QWidget, title: str, text: str, field: QLineEdit) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.field, self.hint = field, QLabel()
        self.label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.label.setBuddy(field)
        self.buttons = buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(_Button.Ok)
        layout = QVBoxLayout(self)
        for widget in (self.label, field, self.hint, buttons):
            layout.addWidget(widget)

    def ask(self) -> bool:
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def open_pages(
    parent: QWidget, path: Path, ask_range: bool = False
) -> tuple[Source, list[int]] | None:
    """A file with the indices of its chosen pages; None if the user cancels. Raises SourceError."""
    if (source := _unlocked(parent, path)) is None:
        return None
    if not ask_range or len(source) == 1:
        return source, list(range(len(source)))
    field = RangeField(len(source))
    title = QCoreApplication.translate("Transfer", "Choose Pages")
    text = QCoreApplication.translate("Transfer", "Which pages of {0}?")
    question = Question(parent, title, text.format(isolated(path.name)), field)
    field.textChanged.connect(lambda: question.ok.setEnabled(bool(field.indices())))
    field.textChanged.connect(lambda: question.hint.setText(field.verdict()))
    field.setText(f"1-{len(source)}")
    field.selectAll()
    return (source, field.indices()) if question.ask() else None


def _unlocked(parent: QWidget, path: Path) -> Source | None:
    password = None
    while True:
        try:
            return open_source(path, password)
        except PasswordNeeded as error:
            question = _password_question(parent, error)
            if not question.ask():
                return None
            password = question.field.text()


def unlock_document(parent: QWidget, document: Document) -> bool:
    """Ask for the password of each protected PDF in a document. False if the user cancels.

    A forgotten password must not cost the proofreading, so the text can be opened alone.
    """
    password = None
    while True:
        try:
            document.unlock(password)
            return True
        except PasswordNeeded as error:
            question = _password_question(parent, error)
        hint = QCoreApplication.translate(
            "Transfer", "The password protects the images in this document, but not its text."
        )
        question.hint.setText(hint)
        question.hint.setWordWrap(True)
        label = QCoreApplication.translate("Transfer", "Open &Without the Images")
        skip = question.buttons.addButton(label, QDialogButtonBox.ButtonRole.ActionRole)
        skip.setCheckable(True)
        skip.setAutoDefault(False)
        skip.clicked.connect(question.accept)
        if not question.ask():
            return False
        if skip.isChecked():
            return True
        password = question.field.text()


def _password_question(parent: QWidget, error: PasswordNeeded) -> Question:
    field = QLineEdit(echoMode=QLineEdit.EchoMode.Password)
    title = QCoreApplication.translate("Transfer", "Password")
    return Question(parent, title, translated(error), field)
