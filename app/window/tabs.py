"""The tabs beside the text: the page, and the views of the whole book."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.review.changes import Changes


class Checks(QWidget):
    """The views that check the whole book, one at a time, under a row of their names."""

    def __init__(self, views: dict[str, QWidget]) -> None:
        super().__init__()
        self._stack, self._buttons = QStackedWidget(), dict[QWidget, QToolButton]()
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for name, view in views.items():
            self._buttons[view] = button = QToolButton(autoRaise=True)
            button.setText(name)
            button.setCheckable(True)
            button.setAutoExclusive(True)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(partial(self._enter, view))
            row.addWidget(button)
            self._stack.addWidget(view)
        row.addStretch()
        row.setContentsMargins(6, 3, 6, 3)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(row)
        column.addWidget(self._stack, 1)
        self.choose(next(iter(views.values())))

    def choose(self, view: QWidget) -> None:
        self._buttons[view].setChecked(True)
        self._stack.setCurrentWidget(view)
        self.setFocusProxy(view)

    def _enter(self, view: QWidget, _: bool = True) -> None:
        self.choose(view)
        view.setFocus()


class Tabs(QTabWidget):
    text_wanted = Signal()

    def __init__(self, page: QWidget, checks: Checks, outline: QWidget, find: QWidget) -> None:
        super().__init__(documentMode=True)
        self._checks = checks
        self.setAccessibleName(self.tr("Views"))
        self.tabBar().setAccessibleName(self.tr("Views"))
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setUsesScrollButtons(False)
        self.addTab(page, self.tr("Page"))
        self.addTab(checks, self.tr("Check"))
        self.addTab(outline, self.tr("Outline"))
        self.addTab(find, self.tr("Find"))
        self.tabBarClicked.connect(self._clicked, Qt.ConnectionType.QueuedConnection)

    def add_changes(self, view: Changes) -> None:
        """Add the tab of proposed changes, which shows only while it has some or is open."""
        index = self.addTab(view, "")

        def follow() -> None:
            count = len(view.proposals) + len(view.roles)
            self.setTabText(index, self.tr("Changes ({0})").format(count))
            self.setTabVisible(index, bool(count) or self.currentIndex() == index)

        view.proposals.changed.connect(follow)
        view.roles.changed.connect(follow)
        self.currentChanged.connect(lambda: follow())
        follow()

    def show_page(self) -> None:
        self.setCurrentIndex(0)

    def show_view(self, view: QWidget) -> None:
        if is_check := self.indexOf(view) < 0:
            self._checks.choose(view)
        self.setCurrentWidget(self._checks if is_check else view)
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
