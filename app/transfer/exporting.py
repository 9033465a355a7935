"""Writes the document's pages to a file, or straight into the user's word processor."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from PySide6.QtCore import QCoreApplication, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from mirqam.app.look.language import isolated
from mirqam.app.settings import remember
from mirqam.app.transfer.export_dialog import ExportDialog
from mirqam.app.transfer.pages import Pages, recall_options, remember_options
from mirqam.app.transfer.progress import ItemCounter, wait_for, warn
from mirqam.core.errors import Message
from mirqam.core.export import FORMATS, Options, export, in_the_way
from mirqam.core.export.output_files import identity, make_folder
from mirqam.core.folders import user_folder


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
    path = next(path for path in paths if identity(path) is None)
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

    def work(progress: ItemCounter) -> list[Path]:
        make_folder(path.parent)
        return export(progress.counting(pages.sheets(indices)), path, name, options, notes.append)

    title = QCoreApplication.translate("Transfer", "Exporting…")
    if paths := wait_for(parent, title, len(indices), work):
        pages.tell(notes)
    return paths or []


def _ask_path(parent: QWidget, pages: Pages, name: str, label: str, total: int) -> Path | None:
    suffix, inputs = FORMATS[name].suffix, {identity(path) for path in pages.inputs} - {None}
    start = Path(f"{pages.stem}{suffix}")
    if identity(start) in inputs:
        start = Path(f"{pages.stem}.ocr{suffix}")
    title = QCoreApplication.translate("Transfer", "Export")
    kind = f"{label} (*{suffix})"
    while chosen := QFileDialog.getSaveFileName(parent, title, str(start), kind)[0]:
        fitting = chosen.lower().endswith(suffix[suffix.rindex(".") :])
        path = Path(chosen if fitting else chosen + suffix)
        replaced = in_the_way(path, name, total)
        confirmed = fitting and replaced == [path]  # By the file dialog itself.
        if identity(path) in inputs:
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
