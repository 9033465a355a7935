"""The main window: the workspace with its menus and toolbar, from opening to closing."""

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent

from mirqam.app.commands import Need
from mirqam.app.keyboard import LatinShortcuts
from mirqam.app.learning.menu import LearningMenu
from mirqam.app.look.theme import application_icon, resize_within_screen
from mirqam.app.settings import recall, remember
from mirqam.app.window.menus import Menus
from mirqam.app.window.toolbar import ContextMenus, Toolbars
from mirqam.app.window.workspace import Workspace
from mirqam.core.page import Role


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        self._retired = False
        self.closing = False  # From the user's command to close, unless they then cancel it.
        self.menus = Menus(self)
        self.toolbars = Toolbars(self, self.menus)
        ContextMenus(self, self.menus)
        LatinShortcuts(self)
        self.learning = LearningMenu(
            self.page_view,
            self.images,
            self.reader,
            self.changes.proposals,
            self.notices,
            self.commands,
            self.menus.proofread,
        )
        self.learning.changes_wanted.connect(lambda: self.tabs.show_view(self.changes))
        self.documents.renamed.connect(self.learning.learner.separate_copy)
        self.status.insertPermanentWidget(3, self.learning.status)
        self.learning.status.hide()
        self.menus.proofread.addSeparator()
        self.menus.proofread.addMenu(self.learning.menu)
        self.steps.visibilityChanged.connect(self.menus.steps.setChecked)
        for signal in (self.session.changed, self.session.turned, self.documents.renamed):
            signal.connect(self._refresh)
        self.session.caret_moved.connect(self._refresh_for_caret)
        self.setWindowIcon(application_icon())
        self._restore()
        self._refresh()

    def retire(self) -> None:
        """Stop all threads and leave the document open, for the caller to close or pass on."""
        if self._retired:
            return
        self._retired = self.closing = True
        remember("geometry", self.saveGeometry())
        remember("splitter", self._splitter.saveState())
        self.autosave.stop()
        self.converting.retire()
        self.session.undo_stack.blockSignals(True)  # It empties itself when its listeners are gone.
        for worker in (self.images.worker, self.cropper.worker, *self.session.workers):
            worker.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closing = True
        if self._retired or (self.converting.may_stop() and self.documents.release()):
            self.retire()
        else:
            self.closing = False
            event.ignore()

    def _restore(self) -> None:
        if not self.restoreGeometry(recall("geometry", QByteArray())):
            resize_within_screen(self, 1500, 950)
        if not self._splitter.restoreState(recall("splitter", QByteArray())):
            self._splitter.setSizes([5300, 4700])
        self.thumbnails.setVisible(recall("thumbnails", True))

    def _refresh(self) -> None:
        session, name = self.session, self.documents.name
        self.setWindowTitle((f"{name} — " if name else "") + self.tr("Mirqam"))
        self.commands.set_met(Need.PAGE, session.page is not None)
        self.commands.set_met(Need.TEXT, session.line is not None)
        self.commands.set_met(Need.ZONE, bool(session.page and session.page.zones))
        self._refresh_for_caret()
        self.menus.page_checked.setChecked(
            bool(session.stored_page and session.stored_page.checked)
        )
        self.menus.bookmark.setChecked(bool(session.stored_page and session.stored_page.bookmark))
        wanted = self._splitter if session.page else self._start
        if self._stack.currentWidget() is not wanted:
            self._stack.setCurrentWidget(wanted)
            if column := (self.text_pane if session.page else self._start).layout():
                column.addWidget(self.notices)
            self.notices.setVisible(bool(self.notices.texts))
            (self.editor if session.page else self.welcome).setFocus()

    def _refresh_for_caret(self) -> None:
        self.commands.set_met(Need.TABLE, self.editor.cells is not None)
        self.commands.set_met(Need.PARAGRAPH, self.structure.role is not None)
        roles = {zone.role for zone in self.session.page.zones} if self.session.page else set()
        self.commands.set_met(Need.NOTES, Role.FOOTNOTE in roles - {self.structure.role})
