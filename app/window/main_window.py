"""The main window. It makes the parts and connects them, and does little else."""

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QMainWindow,
    QMenu,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from mirqam.app.commands import Commands, Need
from mirqam.app.editor.editor import Editor
from mirqam.app.editor.elsewhere import FixElsewhere
from mirqam.app.editor.pane import TextPane
from mirqam.app.editor.proofreader import Proofreader
from mirqam.app.editor.words import WordList
from mirqam.app.look.icons import application_icon
from mirqam.app.notices import Notices
from mirqam.app.page.operations import PageOperations
from mirqam.app.page.templates import ZoneTemplates
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.page.view import PageView
from mirqam.app.page.zoning import Zoning
from mirqam.app.samples.training import Training
from mirqam.app.session.images import PageImages
from mirqam.app.session.keeper import Keeper
from mirqam.app.session.reader import Reader
from mirqam.app.session.session import Session
from mirqam.app.settings import recall, remember
from mirqam.app.window.documents import Documents
from mirqam.app.window.exporting import Exporting
from mirqam.app.window.menus import Menus
from mirqam.app.window.opening import Opening
from mirqam.app.window.status import Status
from mirqam.app.window.steps import StepsDock
from mirqam.app.window.toolbar import Toolbar
from mirqam.app.window.welcome import Welcome


class MainWindow(QMainWindow):
    closing = Signal()
    language_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._retired = False
        self._stack = QStackedWidget(self)
        self.session = Session(self)
        self.reader = Reader(self.session)
        self.keeper = Keeper(self.session)
        self.images = PageImages(self.session)
        self.notices = Notices(self.session, self._stack)
        self.commands = Commands(self)
        self._make_panes()
        self._make_controllers()
        self.menus = Menus(self)
        self.addToolBar(Toolbar(self.menuBar()))
        self._connect()
        self._add_extensions()
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self._restore()
        self._refresh()

    def _make_panes(self) -> None:
        session, images = self.session, self.images
        self.zoning = Zoning(session, self.notices)
        self.thumbnails = Thumbnails(session, self.reader, images)
        self.page_view = PageView(session, images, self.zoning)
        self.editor = Editor(session, images)
        self.text_pane = TextPane(self.editor, self.reader, self.notices)
        self.welcome = Welcome()
        self.status = Status(session, self.reader, self.keeper)
        self.steps = StepsDock(session, self)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.page_view)
        self._splitter.addWidget(self.text_pane)
        self._desk = QWidget()
        row = QHBoxLayout(self._desk)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.thumbnails)
        row.addWidget(self._splitter)
        self._stack.addWidget(self.welcome)
        self._stack.addWidget(self._desk)
        self.setCentralWidget(self._stack)
        self.setStatusBar(self.status)
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.steps)

    def _make_controllers(self) -> None:
        session, notices = self.session, self.notices
        self.documents = Documents(session, self.keeper, notices, self)
        self.opening = Opening(session, self.documents, notices, self)
        self.exporting = Exporting(session, self.documents, self.opening, notices, self)
        self.pages = PageOperations(session, self.reader, self.thumbnails, notices)
        self.templates = ZoneTemplates(session, self.pages, self.thumbnails, notices, self)
        self.proofreader = Proofreader(self.editor, notices)
        self.elsewhere = FixElsewhere(session, self.images.worker, notices, self)
        self.words = WordList(session, notices, self)

    def _connect(self) -> None:
        for failing in (self.session.worker, self.images.worker, self.reader):
            failing.failed.connect(self.notices.show_error)
        for signal in (self.session.changed, self.session.turned, self.documents.renamed):
            signal.connect(self._refresh)
        for pane in (self.page_view, self.thumbnails):
            pane.text_wanted.connect(self.editor.setFocus)
        self.proofreader.word_settled.connect(self.elsewhere.settle)
        self.editor.pages_pasted.connect(self.opening.take)
        self.steps.visibilityChanged.connect(self.menus.steps.setChecked)
        self.welcome.open_wanted.connect(self.opening.choose)
        self.welcome.scan_wanted.connect(self.opening.scan)
        self.welcome.sample_wanted.connect(self.opening.open_sample)
        self.welcome.file_wanted.connect(lambda path: self.opening.open([path]))

    def _add_extensions(self) -> None:
        """The parts that bring their own menus."""
        self.training = Training(self)

    def add_menu(self, title: str) -> QMenu:
        menu = QMenu(title, self.menuBar())
        self.menuBar().insertMenu(self.menus.help.menuAction(), menu)
        return menu

    def select_all(self) -> None:
        (self.thumbnails if self.thumbnails.hasFocus() else self.editor).selectAll()

    def show_thumbnails(self, shown: bool) -> None:
        self.thumbnails.setVisible(shown)
        remember("thumbnails", shown)

    def focus_next_pane(self) -> None:
        bar = self.text_pane.find_bar
        every: list[QWidget] = [
            self.editor,
            self.page_view,
            self.thumbnails,
            bar,
            self.text_pane.signs,
            self.notices,
        ]
        panes, focus = [pane for pane in every if pane.isVisible()], QApplication.focusWidget()
        holders = (
            n
            for n, pane in enumerate(panes)
            if focus and (pane is focus or pane.isAncestorOf(focus))
        )
        panes[(next(holders, -1) + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def retire(self) -> None:
        """Stop all threads and leave the document open, for the caller to close or pass on."""
        if self._retired:
            return
        self._retired = True
        remember("geometry", self.saveGeometry())
        remember("splitter", self._splitter.saveState())
        self.closing.emit()
        self.session.worker.stop()
        self.images.worker.stop()
        self.keeper.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._retired or self.documents.release():
            self.retire()
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if data.hasImage() or any(url.isLocalFile() for url in data.urls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)  # A move would delete the user's file.
        event.setAccepted(self.opening.take(event.mimeData()))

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
