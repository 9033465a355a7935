"""The tabs beside the text: the page, and the views of the whole book."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from mirqam.app.review.changes import Changes


class Tabs(QTabWidget):
    text_wanted = Signal()

    def __init__(
        self, page: QWidget, suspects: QWidget, letters: QWidget, find: QWidget, marks: QWidget
    ) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName(self.tr("Views"))
        self.tabBar().setAccessibleName(self.tr("Views"))
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setUsesScrollButtons(False)
        self.addTab(page, self.tr("Page"))
        self.addTab(suspects, self.tr("All Suspects"))
        self.addTab(letters, self.tr("Letters"))
        self.addTab(find, self.tr("Find"))
        self.addTab(marks, self.tr("Bookmarks and Queries"))
        self.tabBarClicked.connect(self._clicked, Qt.ConnectionType.QueuedConnection)

    def add_changes(self, view: Changes) -> None:
        """Add the tab of proposed changes, which shows only while it has some or is open."""
        index = self.addTab(view, "")

        def follow() -> None:
            count = len(view.proposals)
            self.setTabText(index, self.tr("Changes ({0})").format(count))
            self.setTabVisible(index, bool(count) or self.currentIndex() == index)

        view.proposals.changed.connect(follow)
        self.currentChanged.connect(lambda: follow())
        follow()

    def show_page(self) -> None:
        self.setCurrentIndex(0)

    def show_view(self, view: QWidget) -> None:
        self.setCurrentWidget(view)
        view.setFocus()

    def back_to_text(self) -> None:
        self.show_page()
        self.text_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.back_to_text()
        else:
            super().keyPressEvent(event)

    def _clicked(self, index: int) -> None:
        if index > 0:
            self.show_view(self.currentWidget())
        elif index == 0:
            self.back_to_text()
