"""Find and replace, over the whole document."""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from mirqam.app.buttons import icon_button
from mirqam.app.editor.editor import ENTER, Editor
from mirqam.app.notices import Notices
from mirqam.app.settings import recall, remember
from mirqam.core.document import Leaf
from mirqam.core.editing import search
from mirqam.core.editing.text import Place


class FindBar(QWidget):
    def __init__(self, editor: Editor, notices: Notices) -> None:
        super().__init__()
        self._editor, self._session, self._notices = editor, editor.session, notices
        self.query = self._field(self.tr("Find"))
        self.replacement = self._field(self.tr("Replace with"))
        self.ignore_marks = self._option(self.tr("Ignore vowel &marks"), "ignore-marks")
        self.ignore_hamza = self._option(self.tr("Ignore ham&za"), "ignore-hamza")
        self.count = QLabel()
        one, every = QPushButton(self.tr("Rep&lace")), QPushButton(self.tr("Replace &All"))
        one.clicked.connect(self.replace_one)
        every.clicked.connect(self.replace_all)
        self._replacing = self.replacement, one, every
        steps, options, grid = QHBoxLayout(), QHBoxLayout(), QGridLayout(self)
        steps.addWidget(icon_button("up", self.tr("Previous match"), self.find_previous))
        steps.addWidget(icon_button("down", self.tr("Next match"), self.find_next))
        steps.addStretch()
        steps.addWidget(icon_button("close", self.tr("Close"), self.put_away))
        options.addWidget(self.ignore_marks)
        options.addWidget(self.ignore_hamza)
        options.addStretch()
        options.addWidget(self.count)
        grid.setContentsMargins(8, 6, 8, 6)
        grid.addWidget(self.query, 0, 0)
        grid.addLayout(steps, 0, 1, 1, 2)
        for column, widget in enumerate(self._replacing):
            grid.addWidget(widget, 1, column)
        grid.addLayout(options, 2, 0, 1, 3)
        grid.setColumnStretch(0, 1)
        self.setFocusProxy(self.query)
        self.setTabOrder(self.query, self.replacement)
        self.query.textChanged.connect(self._refresh)
        self._session.changed.connect(self._refresh)
        self._counts: dict[tuple[re.Pattern[str], str], int] = {}
        self.hide()

    def bring_up(self, replacing: bool) -> None:
        line, (_, start, end) = self._session.line, self._session.selection
        for widget in self._replacing:
            widget.setVisible(replacing)
        self.show()
        if line and start < end:
            self.query.setText(line.text[start:end])
        self.query.setFocus()
        self.query.selectAll()
        self._refresh()

    def put_away(self) -> None:
        self._editor.setFocus()
        self.hide()

    def find_next(self) -> None:
        self._find(forwards=True)

    def find_previous(self) -> None:
        self._find(forwards=False)

    def replace_one(self) -> None:
        session, span = self._session, self._session.selection
        if session.page and span in search.find(session.page.text, self._pattern()):
            page = search.replace_spans(session.page, [span], self.replacement.text())
            grown = len(page.text) - len(session.page.text)
            session.edit(self.tr("Replace"), page, Place(span.line, span.end + grown))
        self.find_next()

    def replace_all(self) -> None:
        wanted, text = self._pattern(), self.replacement.text()

        def alter(leaf: Leaf) -> Leaf:
            return leaf.with_page(
                search.replace_spans(leaf.page, search.find(leaf.text, wanted), text)
            )

        leaves = [leaf for leaf in self._session.document.leaves if wanted.search(leaf.text)]
        done = self.tr("Replacements made: {0}.").format(self._total(wanted))
        then = partial(self._notices.show_undoable, done)
        self._session.change_each(self.tr("Replace all"), leaves, alter, then)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.put_away()
        elif event.key() not in ENTER:
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self.replace_one()
        else:
            self._find(forwards=not event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def hideEvent(self, event: QHideEvent) -> None:
        self._editor.outline_matches(None)

    def _field(self, name: str) -> QLineEdit:
        field = QLineEdit(placeholderText=name)
        field.setAccessibleName(name)
        field.setCursorMoveStyle(Qt.CursorMoveStyle.VisualMoveStyle)
        return field

    def _option(self, name: str, key: str) -> QCheckBox:
        box = QCheckBox(name)
        box.setChecked(recall(key, False))
        box.toggled.connect(partial(remember, key))
        box.toggled.connect(self._refresh)
        return box

    def _pattern(self) -> re.Pattern[str]:
        options = self.ignore_marks.isChecked(), self.ignore_hamza.isChecked()
        return search.pattern(self.query.text(), *options)

    def _total(self, wanted: re.Pattern[str]) -> int:
        """Only pages whose text has changed are searched again."""
        keys, known = [(wanted, leaf.text) for leaf in self._session.document.leaves], self._counts
        self._counts = {k: known[k] if k in known else len(wanted.findall(k[1])) for k in keys}
        return sum(self._counts[key] for key in keys)

    def _refresh(self) -> None:
        if self.isHidden():
            return
        self._editor.outline_matches(self._pattern())
        total = self._total(self._pattern())
        text = self.tr("Matches: {0}").format(total) if total else self.tr("No matches")
        self.count.setText(text if self.query.text() else "")

    def _find(self, forwards: bool) -> None:
        session, wanted = self._session, self._pattern()
        if not self.query.text() or session.leaf is None:
            self.bring_up(replacing=False)
            return
        line, start, end = session.selection
        spans = search.find(session.leaf.text, wanted)
        after = [span for span in spans if (span.line, span.start) >= (line, end)]
        before = [span for span in spans if (span.line, span.end) <= (line, start)]
        if near := after[:1] if forwards else before[-1:]:
            session.go_to(session.leaf, near[0])
            return
        leaves, row = session.document.leaves, session.row
        others = leaves[row + 1 :] + leaves[:row]
        for leaf in (*(others if forwards else reversed(others)), session.leaf):
            if spans := search.find(leaf.text, wanted):
                session.go_to(leaf, spans[0 if forwards else -1])
                return
        self.show()
        self._refresh()
