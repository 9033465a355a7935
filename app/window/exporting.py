"""The window's commands that export, and the notices that follow them."""

from collections.abc import Sequence
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.jobs import call
from mirqam.app.look.language import isolated, translated
from mirqam.app.notices import Notices
from mirqam.app.session.session import Session
from mirqam.app.window.documents import Documents
from mirqam.app.window.opening import Opening
from mirqam.core.document.document import settings_of
from mirqam.core.errors import Message

if TYPE_CHECKING:
    from mirqam.app.transfer import Pages

_NOTES_SHOWN = 3  # In a notice. The rest are in a list that it opens.
_LONGEST_PART = 80  # Characters.


def _shortened(note: Message) -> Message:
    """The note with its lists of pages and of lines cut short, to fit in a notice."""
    parts = {
        name: _shortened(part)
        if isinstance(part, Message)
        else shorten(part, _LONGEST_PART, placeholder="…")
        for name, part in note.arguments.items()
    }
    return Message(note.key, **parts)


class Exporting(QObject):
    def __init__(
        self,
        session: Session,
        documents: Documents,
        opening: Opening,
        notices: Notices,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._session, self._documents, self._opening = session, documents, opening
        self._notices, self._window = notices, window

    def save_as_text(self) -> None:
        from mirqam.core.export import export

        start, kinds = f"{self._documents.stem}.txt", self.tr("Text") + " (*.txt)"
        name, _ = QFileDialog.getSaveFileName(self._window, self.tr("Save as Text"), start, kinds)
        if not name:
            return
        self._session.finish_edits()
        path, document = Path(name), self._session.document
        if path.suffix.lower() != ".txt":  # So the text can never land on a scan or a document.
            path = path.with_name(f"{path.name}.txt")
            if not self._documents.may_write(path):
                return
        unread = sum(stored.waiting for stored in document.stored_pages)
        self._session.edit_worker.start(
            call(export, document.sheets(document.stored_pages), path, "txt"),
            on_done=lambda _: self._saved(path, unread),
            title=self.tr("Saving the text…"),
            essential=True,
        )

    def export(self) -> None:
        from mirqam.app import transfer

        if paths := transfer.export_pages(self._window, self._pages()):
            shown = paths[0] if len(paths) == 1 else paths[0].parent
            buttons = {
                self.tr("Open"): lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(shown)))
            }
            self._notices.show_notice(
                self.tr("Exported to {0}.").format(isolated(shown.name)), buttons, "saved"
            )
            self._session.saved.emit()

    def edit_details(self, parent: QWidget) -> None:
        from mirqam.app.transfer.details_dialog import DetailsDialog

        pages, old = self._pages(), self._session.document.details
        dialog = DetailsDialog(parent, old, lambda: next(iter(pages.sheets([pages.current]))))
        if dialog.exec():
            before, after = settings_of(old), settings_of(dialog.details())
            if changed := {key: own for key, own in after.items() if own != before[key]}:
                self._session.change(self.tr("Set Title and Cover"), [], settings=changed)
        dialog.deleteLater()

    def open_in_word_processor(self) -> None:
        from mirqam.app import transfer

        if transfer.open_in_word_processor(self._window, self._pages()):
            self._session.saved.emit()

    def copy_rich_text(self) -> None:
        from mirqam.app import transfer

        if transfer.copy_rich_text(self._window, self._pages()):
            self._notices.show_notice(self.tr("The page is on the clipboard."), key="saved")

    def _saved(self, path: Path, unread: int) -> None:
        text = self.tr("The text is saved in {0}.").format(isolated(path.name))
        if unread:
            text += " " + self.tr("Pages that were not read yet: {0}.").format(unread)
        self._notices.show_notice(text, key="saved", warning=bool(unread))
        self._session.saved.emit()

    def _pages(self) -> "Pages":
        from mirqam.app import transfer

        session, document = self._session, self._session.document
        session.finish_edits()
        stored_pages = document.stored_pages
        return transfer.Pages(
            count=len(stored_pages),
            sheets=lambda indices: document.sheets([stored_pages[index] for index in indices]),
            current=session.row,
            stem=self._documents.stem,
            inputs=[*self._opening.inputs, *filter(None, [document.path])],
            threshold=session.threshold,
            unread=sum(stored.waiting for stored in stored_pages),
            tell=self._show_notes,
            edit_details=self.edit_details,
        )

    def _show_notes(self, notes: Sequence[Message]) -> None:
        """Show what an export left out or changed, until the user closes it or exports again."""
        self._notices.dismiss("export notes")
        if not notes:
            return
        lines = [translated(note) for note in notes]
        shown = [translated(_shortened(note)) for note in notes[:_NOTES_SHOWN]]
        whole = "\n\n".join(lines)
        buttons = {self.tr("Show All ({0})").format(len(lines)): lambda: self._show_list(whole)}
        self._notices.show_notice(
            "\n".join(shown), buttons if shown != lines else None, "export notes", warning=True
        )

    def _show_list(self, text: str) -> None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle(self.tr("Notes on the Export"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(dialog.reject)
        column = QVBoxLayout(dialog)
        column.addWidget(QPlainTextEdit(text, readOnly=True))
        column.addWidget(buttons)
        dialog.resize(720, 420)
        dialog.open()
