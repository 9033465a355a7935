"""Asks for a glyph's label and form, and for a new glyph its exact box."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.training.box_editor import BoxEditor
from mirqam.app.training.glyph_check import GlyphCheck
from mirqam.app.training.labels import LabelField, form_names
from mirqam.core.arabic.forms import Form
from mirqam.core.page import Char


class GlyphDialog(QDialog):
    def __init__(self, parent: QWidget, label: str, form: Form, editor: BoxEditor | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Add Glyph") if editor else self.tr("Relabel"))
        self.editor, self.field, self._forms = editor, LabelField(label), QComboBox()
        self.check = GlyphCheck(editor, self.field) if editor else None
        self.field.setToolTip(self.tr("A letter, a ligature or any sign."))
        self._forms.addItems(list(form_names().values()))
        self._forms.setCurrentIndex(list(form_names()).index(form))
        self._typed = self._form_chosen = False
        self.field.textEdited.connect(self._note_typing)
        self._forms.activated.connect(self._note_form)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        name = self.tr("&Add to Training Set") if editor else self.tr("&Relabel")
        self._accept = buttons.addButton(name, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.field.textChanged.connect(self._check)
        fields = QFormLayout()
        fields.addRow(self.tr("&Label:"), self.field)
        fields.addRow(self.tr("&Form:"), self._forms)
        layout = QVBoxLayout(self)
        if editor and self.check:
            hint = self.tr(
                "Drag the edges until the box holds just the glyph. In the picture, the arrow "
                "keys move the top and right edges, and with Shift the other two."
            )
            layout.addWidget(QLabel(hint, wordWrap=True))
            pictures = QHBoxLayout()
            pictures.addWidget(editor, 1)
            pictures.addWidget(self.check)
            layout.addLayout(pictures, 1)
            layout.addWidget(self.check.warning)
        layout.addLayout(fields)
        layout.addWidget(buttons)
        self._accept.setDefault(True)
        self._check()
        self.field.setFocus()
        self.finished.connect(self.deleteLater)

    @property
    def form(self) -> Form:
        return list(form_names())[self._forms.currentIndex()]

    def propose(self, label: str, form: Form) -> None:
        """Follow the box, but leave a label or a form that the user has given."""
        if not self._typed:
            self.field.setText(label)
            self.field.selectAll()
        if not self._form_chosen:
            self._forms.setCurrentIndex(list(form_names()).index(form))

    def set_reading(self, chars: tuple[Char, ...]) -> None:
        if self.check:
            self.check.set_reading(chars)

    def _note_typing(self, text: str) -> None:
        self._typed = bool(text)

    def _note_form(self) -> None:
        self._form_chosen = True

    def _check(self) -> None:
        self._accept.setEnabled(bool(self.field.label))
