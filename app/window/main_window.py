"""The main window: the workspace with its menus and toolbar, from opening to closing."""

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent

from mirqam.app.commands import Need
from mirqam.app.look.icons import application_icon
from mirqam.app.settings import recall, remember
from mirqam.app.training.menu import TrainingMenu
from mirqam.app.window.menus import Menus
from mirqam.app.window.toolbar import Toolbar
from mirqam.app.window.workspace import Workspace


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        self._retired = False
        self.menus, bar = Menus(self), self.menuBar()
        self.addToolBar(Toolbar(bar))
        self.training = TrainingMenu(
            self.page_view, self.images, self.reader, self.notices, self.commands, bar
        )
        bar.insertMenu(self.menus.help.menuAction(), self.training.menu)
        self.steps.visibilityChanged.connect(self.menus.steps.setChecked)
        for signal in (self.session.changed, self.session.turned, self.documents.renamed):
            signal.connect(self._refresh)
        self.setWindowIcon(application_icon())
        self._restore()
        self._refresh()

    def retire(self) -> None:
        """Stop all threads and leave the document open, for the caller to close or pass on."""
        if self._retired:
            return
        self._retired = True
        remember("geometry", self.saveGeometry())
        remember("splitter", self._splitter.saveState())
        self.autosave.stop()
        for worker in (self.images.worker, *self.session.workers):
            worker.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._retired or self.documents.release():
            self.retire()
        else:
            event.ignore()

    def _restore(self) -> None:
        if not self.restoreGeometry(recall("geometry", QByteArray())):
            room = self.screen().availableGeometry()
            self.resize(min(1500, room.width()), min(950, room.height() - 30))
        if not self._splitter.restoreState(recall("splitter", QByteArray())):
            self._splitter.setSizes([4600, 5400])
        self.thumbnails.setVisible(recall("thumbnails", True))

    def _refresh(self) -> None:
        session, name = self.session, self.documents.name
        self.setWindowTitle(f"{name} — {self.tr('Mirqam')}" if name else self.tr("Mirqam"))
        self.commands.set_met(Need.PAGE, session.page is not None)
        self.commands.set_met(Need.TEXT, session.line is not None)
        self.commands.set_met(Need.ZONE, bool(session.page and session.page.zones))
        wanted = self._desk if session.page else self.welcome
        if self._stack.currentWidget() is not wanted:
            self._stack.setCurrentWidget(wanted)
            self.notices.raise_()
            (self.editor if session.page else self.welcome).setFocus()
