"""The panes of the window and the controllers behind them: all that a menu can act on."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.commands import ButtonRow, Commands
from mirqam.app.editor.editor import Editor
from mirqam.app.editor.pane import TextPane
from mirqam.app.editor.proofreader import Proofreader, WordList
from mirqam.app.editor.structure import Structure
from mirqam.app.notices import Notices
from mirqam.app.page.operations import PageOperations
from mirqam.app.page.overlay import Legend
from mirqam.app.page.templates import ZoneTemplates
from mirqam.app.page.thumbnails import Thumbnails
from mirqam.app.page.view import PageView
from mirqam.app.page.zoning import Zoning
from mirqam.app.review.changes import Changes
from mirqam.app.review.doubts import Doubts
from mirqam.app.review.elsewhere import FixElsewhere
from mirqam.app.review.find import FindView
from mirqam.app.review.letters import Letters
from mirqam.app.review.outline import Outline
from mirqam.app.review.proposals import Proposals
from mirqam.app.review.suspects import SuspectWords
from mirqam.app.review.tiles import WordCropper
from mirqam.app.session.autosave import Autosave
from mirqam.app.session.images import ShownImages
from mirqam.app.session.reader import BackgroundReader
from mirqam.app.session.session import Session
from mirqam.app.settings import remember
from mirqam.app.window.converting import Converting
from mirqam.app.window.documents import Documents
from mirqam.app.window.exporting import Exporting
from mirqam.app.window.opening import Opening
from mirqam.app.window.status import Status
from mirqam.app.window.steps import StepsDock
from mirqam.app.window.tabs import Checks, Tabs
from mirqam.app.window.welcome import Welcome


class Workspace(QMainWindow):
    language_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._stack = QStackedWidget(self)
        self.session = Session(self)
        self.reader = BackgroundReader(self.session)
        self.autosave = Autosave(self.session)
        self.images = ShownImages(self.session)
        self.cropper = WordCropper(self.session)
        self.notices = Notices(self.session, self)
        self.commands = Commands(self)
        self._make_panes()
        self._lay_out()
        self._make_controllers()
        self._connect()
        self.setAcceptDrops(True)

    def _make_panes(self) -> None:
        session, images = self.session, self.images
        self.zoning = Zoning(session, self.notices)
        self.thumbnails = Thumbnails(session, self.reader, images)
        self.page_view = PageView(session, images, self.zoning)
        self.editor = Editor(session, images)
        self.text_pane = TextPane(self.editor, self.reader)
        self.welcome = Welcome()
        self.status = Status(session, self.reader, self.autosave)
        self.steps = StepsDock(session, self)
        self.toolbar = ButtonRow(self.tr("Toolbar"))
        self.page_tools = ButtonRow(self.tr("Page tools"))
        self.legend = Legend(session)
        self.suspects, self.letters = SuspectWords(self.cropper), Letters(self.cropper)
        self.structure = Structure(self.editor, self.notices)
        self.doubts = Doubts(self.structure, self.zoning, images, self.cropper.worker)
        self.search = FindView(self.editor, self.cropper.worker, self.notices)
        self.outline = Outline(self.structure, self.cropper.worker)
        self.changes = Changes(self.cropper, Proposals(session))

    def _lay_out(self) -> None:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.thumbnails, 0, 0, 3, 1)
        for row, widget in enumerate((self.page_tools, self.page_view, self.legend)):
            grid.addWidget(widget, row, 1)
        grid.setRowStretch(1, 1)
        checks = Checks(
            {
                self.tr("Words"): self.suspects,
                self.tr("Structure"): self.doubts,
                self.tr("Letters"): self.letters,
            }
        )
        self.tabs = Tabs(page, checks, self.outline, self.search)
        self.tabs.add_changes(self.changes)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.tabs)
        self._splitter.addWidget(self.text_pane)
        self._start = QWidget()
        column = QVBoxLayout(self._start)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.welcome, 1)
        column.addWidget(self.notices)
        self._stack.addWidget(self._start)
        self._stack.addWidget(self._splitter)
        self.addToolBar(self.toolbar)
        self.setCentralWidget(self._stack)
        self.setStatusBar(self.status)
        self.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.steps)

    def _make_controllers(self) -> None:
        session, notices = self.session, self.notices
        self.documents = Documents(session, self.autosave, notices, self)
        self.opening = Opening(session, self.documents, notices, self)
        self.exporting = Exporting(session, self.documents, self.opening, notices, self)
        self.pages = PageOperations(session, self.reader, self.thumbnails, notices)
        self.templates = ZoneTemplates(session, self.pages, self.thumbnails, notices, self)
        self.converting = Converting(session, self.opening, self.templates, notices, self)
        self.proofreader = Proofreader(self.editor, notices)
        self.elsewhere = FixElsewhere(self.cropper, notices, self)
        self.words = WordList(session, notices, self)

    def _connect(self) -> None:
        for failing in (
            *self.session.workers,
            self.images.worker,
            self.cropper.worker,
            self.reader,
        ):
            failing.failed.connect(self.notices.show_error)
        for pane in (self.page_view, self.thumbnails, self.tabs):
            pane.text_wanted.connect(self.editor.setFocus)
        self.proofreader.word_settled.connect(self.elsewhere.settle)
        self.suspects.corrected.connect(self.elsewhere.offer)
        self.page_view.word_clicked.connect(self.proofreader.review_at_caret)
        self.page_view.tool_changed.connect(self._show_tool)
        self.tabs.currentChanged.connect(self.proofreader.end_review)
        self.tabs.currentChanged.connect(self._dismiss_review_offer)
        self.search.wanted.connect(lambda: self.tabs.show_view(self.search))
        self.outline.page_wanted.connect(self.tabs.back_to_text)
        self.session.loaded.connect(self.tabs.show_page)
        self.status.unchecked_wanted.connect(self.go_to_unchecked_page)
        self.structure.cell_entered.connect(self.zoning.note_empty_line)
        self.structure.role_changed.connect(self.changes.roles.learn)
        self.changes.roles.found.connect(self._offer_roles)
        self.editor.cell_wanted.connect(self.zoning.place_caret)
        self.editor.pages_pasted.connect(self.opening.take)
        self.welcome.open_wanted.connect(self.opening.choose)
        self.welcome.scan_wanted.connect(self.opening.scan)
        self.welcome.convert_wanted.connect(self.converting.show)
        self.welcome.sample_wanted.connect(self.opening.open_sample)
        self.welcome.file_wanted.connect(lambda path: self.opening.open([path]))

    def _offer_roles(self, count: int) -> None:
        text = self.tr("Other blocks that are set alike, and could take the same role: {0}.")
        buttons = {self.tr("Re&view"): lambda: self.tabs.show_view(self.changes)}
        roles = self.changes.roles
        self.notices.show_notice(
            text.format(count), buttons, "changes", holds=lambda: len(roles) > 0
        )

    def _dismiss_review_offer(self) -> None:
        if self.tabs.currentWidget() is self.changes:
            self.notices.dismiss("changes")

    def _show_tool(self) -> None:
        if not self.page_view.isVisible():
            self.tabs.show_page()
            self.page_view.setFocus()

    def go_to_unchecked_page(self) -> None:
        self.tabs.show_page()
        self.proofreader.next_unchecked_page()

    def select_all(self) -> None:
        (self.thumbnails if self.thumbnails.hasFocus() else self.editor).selectAll()

    def show_thumbnails(self, shown: bool) -> None:
        self.thumbnails.setVisible(shown)
        remember("thumbnails", shown)

    def focus_next_pane(self) -> None:
        every: list[QWidget] = [
            self.editor,
            self.page_view,
            self.thumbnails,
            *(self.suspects, self.doubts, self.letters, self.search, self.outline, self.changes),
            self.text_pane.query_bar,
            self.text_pane.signs,
            self.notices,
            self.toolbar,
            self.tabs.tabBar(),
            self.page_tools,
            self.text_pane.tools,
            self.status.sensitivity,
        ]
        panes, focus = [pane for pane in every if pane.isVisible()], QApplication.focusWidget()
        holders = (
            n
            for n, pane in enumerate(panes)
            if focus and (pane is focus or pane.isAncestorOf(focus))
        )
        panes[(next(holders, -1) + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if data.hasImage() or any(url.isLocalFile() for url in data.urls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)  # A move would delete the user's file.
        event.setAccepted(self.opening.take(event.mimeData()))
