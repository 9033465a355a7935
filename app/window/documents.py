"""Opens, saves and closes the document, and offers to recover it after a crash."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDateTime, QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from mirqam.app.look.language import isolated, translated
from mirqam.app.notices import Buttons, Notices
from mirqam.app.session.autosave import Autosave
from mirqam.app.session.session import Session
from mirqam.app.settings import recall, recall_paths, remember, remember_paths
from mirqam.core.document import OWN_PROFILE, SUFFIX, Document, SaveReport, file
from mirqam.core.errors import DocumentError, ProfileError
from mirqam.core.learning.profiles import delete_profile

Button = QMessageBox.StandardButton
_MOST_RECENT = 10
_NAMED_IMAGES = 8
_QUICKLY_READ = 10  # Pages. Reading more than this again is a loss worth asking about.


def remember_recent(path: Path) -> None:
    path = path.absolute()
    remember_paths("recent", list(dict.fromkeys([path, *recall_paths("recent")]))[:_MOST_RECENT])
    remember("folder", str(path.parent))


class Documents(QObject):
    renamed = Signal()

    def __init__(
        self, session: Session, autosave: Autosave, notices: Notices, window: QWidget
    ) -> None:
        super().__init__(window)
        self._session, self._autosave = session, autosave
        self._notices, self._window = notices, window
        self._noted: Path | None = None  # What the settings call open in this window.
        session.loaded.connect(self._note_open)
        autosave.failed.connect(self._report)
        autosave.caveat.connect(self._show_caveat)
        autosave.state_changed.connect(self._clear_report)

    @property
    def name(self) -> str:
        document = self._session.document
        if document.path:
            return document.path.stem
        first = (
            Path(document.source_name(document.stored_pages[0])).stem
            if document.stored_pages
            else ""
        )
        return first and document.setting("title", first)

    @property
    def stem(self) -> Path:
        """Where a save dialog starts, without the suffix."""
        path = self._session.document.path
        return (path.parent if path else Path(recall("folder", str(Path.home())))) / self.name

    def open(self, path: Path) -> bool:
        """Open a document. The current one stays if the new one is refused."""
        current = self._session.document.path
        if current and current.resolve() == path.resolve():
            return True
        try:
            document = Document.open(path)
        except DocumentError as error:
            self._notices.show_error(error)
            return False
        if not (self._unlock(document) and self.release()):
            document.close()
            return False
        self._session.load(document)
        self._session.edited = document.path is None
        if document.read_only:
            text = self.tr(
                "{0} is read-only, or another program is using it. To keep your changes, save it "
                "later or elsewhere."
            )
            self._warn(text.format(isolated(path.name)), "read-only")
        if _has_locked_pages(document):
            text = self.tr(
                "The protected pages are shown without their images. To see them, close {0} and "
                "open it with its password."
            )
            self._notices.show_notice(text.format(isolated(path.name)), key="locked", warning=True)
        return True

    def start_anew(self) -> bool:
        if released := self.release():
            self._session.load(Document())
        return released

    def save(self) -> bool:
        document = self._session.document
        if document.path is None or document.read_only:
            return self.save_as()
        document.upgrade()
        return self._write(None)

    def save_as(self) -> bool:
        kinds = self.tr("Mirqam documents") + f" (*{SUFFIX})"
        name, _ = QFileDialog.getSaveFileName(
            self._window, self.tr("Save As"), f"{self.stem}{SUFFIX}", kinds
        )
        if not name:
            return False
        path = Path(name if name.lower().endswith(SUFFIX) else name + SUFFIX)
        return (path == Path(name) or self.may_write(path)) and self._write(path)

    def may_write(self, path: Path) -> bool:
        """Ask before replacing a file whose suffix was added after the save dialog had closed."""
        if not path.exists():
            return True
        question = self.tr("{0} exists already. Replace it?").format(isolated(path.name))
        return QMessageBox.question(self._window, self.tr("Save As"), question) == Button.Yes

    def release(self) -> bool:
        """Close the document, unless that would lose work and the user would rather not."""
        self._session.finish_edits()
        document, path = self._session.document, self._session.document.path
        if path is None and self._worth_keeping():
            question = self.tr("This document has no name yet. Save it before closing?")
        elif path and isinstance(error := self._autosave.save(None), Exception):
            question = translated(error) + "\n\n" + self.tr("Save the document elsewhere?")
        elif document.path != path:  # The work has gone to another file, which the user must see.
            return False
        else:
            question = ""
        if question:
            buttons = Button.Save | Button.Discard | Button.Cancel
            answer = QMessageBox.question(
                self._window, self.tr("Close Document"), question, buttons, Button.Save
            )
            if answer != Button.Discard and not (answer == Button.Save and self.save_as()):
                return False
        self._session.worker.wait_for_essential()  # Teaching still needs the document's images.
        self._note_closed(document.path)
        self._noted = None
        self._notices.dismiss("read-only")
        self._notices.dismiss("locked")
        if document.is_new and document.path is None:
            with suppress(ProfileError):
                delete_profile(OWN_PROFILE, document.id)
        document.close(discard_draft=True)
        return True

    def offer_recovery(self) -> None:
        """Offer the documents and drafts that were open when Mirqam last crashed."""
        for path in file.abandoned_drafts():
            if name := _name_of_draft(path):
                when = QDateTime.fromSecsSinceEpoch(int(path.stat().st_mtime)).toString(
                    "yyyy-MM-dd HH:mm"
                )
                text = self.tr("Unsaved work on {0} was kept from {1}.").format(
                    isolated(name), isolated(when)
                )
                buttons: Buttons = {
                    self.tr("&Recover"): partial(self.open, path),
                    self.tr("Delete…"): partial(self._discard, path),
                }
                self._offer(path, text, buttons)
                break
        for path in recall_paths("open"):
            if path.exists() and not file.in_use(path):
                text = self.tr("{0} was open when Mirqam last stopped. Your work is in it.")
                buttons = {self.tr("Re&open"): partial(self.open, path)}
                self._offer(path, text.format(isolated(path.name)), buttons)
                self._note_closed(path)

    def _unlock(self, document: Document) -> bool:
        if not _has_locked_pages(document):
            return True
        from mirqam.app.transfer.open_dialogs import unlock_document

        return unlock_document(self._window, document)

    def _offer(self, path: Path, text: str, buttons: Buttons) -> None:
        def holds() -> bool:
            return self._session.document.path != path

        self._notices.show_notice(text, buttons, str(path), warning=True, holds=holds)

    def _discard(self, path: Path) -> None:
        question = self.tr("Delete this unsaved work for good?")
        agreed = QMessageBox.question(self._window, self.tr("Unsaved Work"), question) == Button.Yes
        if agreed and not file.in_use(path):
            file.delete(path)
        self.offer_recovery()

    def _worth_keeping(self) -> bool:
        stored_pages = self._session.document.stored_pages
        read = sum(not stored.waiting for stored in stored_pages)
        return bool(stored_pages) and (self._session.edited or read > _QUICKLY_READ)

    def _write(self, path: Path | None) -> bool:
        outcome = self._autosave.save(path)
        if isinstance(outcome, Exception):
            self._report(outcome, "save-as" if path else "keeping")
            return False
        self._notices.dismiss("save-as")
        self._note_open()
        self._notices.dismiss("read-only")
        if outcome == SaveReport():  # Otherwise its caveat has been shown.
            self._notices.show_notice(self.tr("Saved."), key="saved")
        self._session.saved.emit()
        return True

    def _show_caveat(self, saved: SaveReport) -> None:
        if saved.replaced and (own := self._session.document.path):
            text = self.tr(
                "Another program replaced {0} while it was open. Both versions are kept: "
                "yours is now {1}, in the same folder."
            ).format(isolated(saved.replaced.name), isolated(own.name))
            buttons = {self.tr("Open the Other"): partial(self.open, saved.replaced)}
            self._notices.dismiss("saved")
            self._notices.show_notice(text, buttons, "replaced", warning=True)
            self._note_open()
        if names := saved.without_images:
            text = self.tr(
                "All the text is saved, but these images are damaged or gone, and are not: {0}."
            )
            self._notices.show_notice(text.format(_listed(names)), key="images", warning=True)
        if names := saved.with_removed_pages:
            text = self.tr(
                "The images of removed pages are still in this file, because {0} is locked or "
                "damaged. Open the document with its password, or remove all of those pages."
            )
            self._notices.show_notice(text.format(_listed(names)), key="removed", warning=True)

    def _report(self, error: Exception, key: str = "keeping") -> None:
        if not isinstance(error, DocumentError):
            self._notices.show_error(error)
        self._warn(translated(error) + " " + self.tr("Your work is still here."), key)

    def _warn(self, text: str, key: str) -> None:
        self._notices.show_notice(text, {self.tr("Save As…"): self.save_as}, key, warning=True)

    def _clear_report(self) -> None:
        if self._autosave.problem is None:
            self._notices.dismiss("keeping")

    def _note_open(self) -> None:
        """Record in the settings which document is open, for recovery after a crash."""
        self._note_closed(self._noted)
        self._noted = self._session.document.path
        if self._noted:
            remember_recent(self._noted)
            remember_paths("open", [*recall_paths("open"), self._noted.absolute()])
        self.renamed.emit()

    def _note_closed(self, path: Path | None) -> None:
        if path:
            remember_paths(
                "open", [other for other in recall_paths("open") if other != path.absolute()]
            )


def _has_locked_pages(document: Document) -> bool:
    return any(map(document.is_locked, document.stored_pages))


def _listed(names: tuple[str, ...]) -> str:
    shown = [*map(isolated, names[:_NAMED_IMAGES]), *["…"] * (len(names) > _NAMED_IMAGES)]
    return " · ".join(shown)


def _name_of_draft(path: Path) -> str:
    """A draft's title, or nothing if it cannot be recovered. An empty draft is deleted."""
    with suppress(DocumentError):
        document = Document.open(path)
        name = document.source_name(document.stored_pages[0]) if document.stored_pages else ""
        name = name and document.setting("title", name)
        document.close()
        return name
    return ""
