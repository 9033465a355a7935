"""Converts a folder behind the window, and opens the files that need a look, one after another."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from mirqam.app.look.language import isolated, translated
from mirqam.app.notices import Notices
from mirqam.app.page.templates import ZoneTemplates
from mirqam.app.session.session import Session
from mirqam.app.window.opening import Opening
from mirqam.core.document import SUFFIX

if TYPE_CHECKING:
    from mirqam.app.transfer.convert_dialog import ConvertDialog, Finding


class Converting(QObject):
    def __init__(
        self,
        session: Session,
        opening: Opening,
        templates: ZoneTemplates,
        notices: Notices,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._session, self._opening, self._templates = session, opening, templates
        self._notices, self._window = notices, window
        self._with_template: str | None = None  # The document that was last given it.
        self.dialog: ConvertDialog | None = None

    @property
    def busy(self) -> bool:
        return self.dialog is not None and self.dialog.busy

    def show(self) -> None:
        if self.dialog is None:
            from mirqam.app.transfer.convert_dialog import ConvertDialog

            self.dialog = ConvertDialog(self._window)
            self.dialog.findings.chosen.connect(self._open)
            self.dialog.ended.connect(self._offer_list)
            self.dialog.rejected.connect(self._offer_progress)
        self._notices.dismiss("converting")
        self.dialog.bring_up()

    def may_stop(self) -> bool:
        if not self.busy:
            return True
        question = self.tr("A folder is being converted. Stop it? What was done is kept.")
        answer = QMessageBox.question(self._window, self.tr("Convert a Folder"), question)
        return answer == QMessageBox.StandardButton.Yes

    def retire(self) -> None:
        if self.dialog:
            self.dialog.stop()
            self.dialog.worker.stop()
            self.dialog.hide()

    def _offer_progress(self) -> None:
        if self.busy:
            self._offer(self.tr("The folder is still being converted."))

    def _offer_list(self) -> None:
        if self.dialog and self.dialog.isHidden():
            self._offer(self.tr("The conversion of the folder has ended."))

    def _offer(self, text: str) -> None:
        assert self.dialog
        findings, buttons = self.dialog.findings, {self.tr("Show the List"): self.show}
        if waiting := findings.unopened():
            buttons[self.tr("Next File")] = lambda: findings.choose(waiting[0])
        self._notices.show_notice(text, buttons, "converting", warning=True, holds=lambda: True)

    def _open(self, finding: "Finding") -> None:
        from mirqam.app.transfer.convert_dialog import open_in_desktop

        assert self.dialog
        if not finding.is_scan:
            open_in_desktop(finding.path)
            return
        self.dialog.hide()  # It would cover the page.
        if self._was_only_looked_at():
            self._session.edited = False
        if self._opening.open_now(finding.path):
            self._session.turn_to((finding.page or 1) - 1)
            template = self.dialog.template_used
            if template and finding.path.suffix.lower() != SUFFIX:
                self._templates.apply(template, self._session.document.stored_pages)
                self._with_template = self._session.document.id
        self._offer(f"{isolated(finding.path.name)}: {translated(finding.reason)}")

    def _was_only_looked_at(self) -> bool:
        """Whether the document's one change is the template that it was opened with."""
        session = self._session
        is_ours = session.document.id == self._with_template and session.undo_stack.count() <= 1
        return is_ours and not any(stored.touched for stored in session.document.stored_pages)
