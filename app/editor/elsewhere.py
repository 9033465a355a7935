"""After a correction, offers to make it wherever else the same word was read."""

from collections.abc import Generator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from mirqam.app.editor.blocks import common_ends
from mirqam.app.jobs import Job, Priority, Worker
from mirqam.app.look.language import isolated
from mirqam.app.notices import Notices
from mirqam.app.session.images import page_pixels, to_qimage
from mirqam.app.session.session import Session
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.document import Document, Leaf
from mirqam.core.editing.search import (
    Correction,
    correction,
    misreadings,
    replace_spans,
    whole_word,
)
from mirqam.core.editing.suspects import Span
from mirqam.core.geometry import Box
from mirqam.core.page import Line

_MOST_HITS = 300
_PICTURE = QSize(150, 60)


class Hit(NamedTuple):
    leaf: Leaf
    span: Span
    box: Box
    confidence: float


class FixElsewhere(QObject):
    def __init__(self, session: Session, worker: Worker, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._worker, self._notices, self._window = session, worker, notices, window
        self._before: tuple[int, int, Line] | None = None  # The caret's leaf, line, and that line.
        self._latest: Correction | None = None
        self._search: Job | None = None
        session.caret_moved.connect(self._watch)
        session.page_changed.connect(self._start_watching)
        session.loaded.connect(self._forget)

    def settle(self) -> None:
        """The word at the caret is finished with."""
        if mended := self._pending():
            self._latest = mended
            self._seek(mended, review=False)
        self._before = None
        self._start_watching()

    def review(self) -> None:
        self.settle()
        if self._latest:
            self._seek(self._latest, review=True)
        else:
            text = self.tr("Correct a word first; then its other occurrences can be fixed too.")
            self._notices.show_notice(text, key="elsewhere")

    def _forget(self) -> None:
        self._before = self._latest = None
        if self._search:
            self._search.cancel()

    def _start_watching(self) -> None:
        session = self._session
        if self._before is None and session.leaf and session.line:
            self._before = session.leaf.id, session.caret.line, session.line

    def _pending(self) -> Correction | None:
        if self._before is None:
            return None
        key, number, before = self._before
        leaf = self._session.document.leaf(key)
        after = list(leaf.page.lines)[number : number + 1] if leaf else []
        return correction(before, after[0]) if after and after[0] is not before else None

    def _watch(self) -> None:
        if not self._is_correcting():
            self.settle()

    def _is_correcting(self) -> bool:
        """Whether the caret is still in the words that have been changed."""
        session, line, before = self._session, self._session.line, self._before
        if not (line and session.leaf and before) or before[:2] != (
            session.leaf.id,
            session.caret.line,
        ):
            return False
        text, old = line.text, before[2].text
        head, tail = common_ends(old, text)
        start, end = text.rfind(" ", 0, head) + 1, f"{text} ".find(" ", len(text) - tail)
        return text != old and start <= session.caret.offset <= end

    def _seek(self, mended: Correction, review: bool) -> None:
        if self._search:
            self._search.cancel()
        steps = _find(self._session.document.leaves, mended.wrong)
        then = partial(self._show_dialog if review else self._offer, mended)
        self._search = self._worker.start(steps, on_done=then, on_error=self._notices.show_error)

    def _offer(self, mended: Correction, hits: list[Hit]) -> None:
        if hits:
            text = self.tr("{0} was read in other places too: {1}.")
            self._notices.show_notice(
                text.format(isolated(f"«{mended.wrong}»"), len(hits)),
                {self.tr("Fix them… (F4)"): self.review},
                key="elsewhere",
            )

    def _show_dialog(self, mended: Correction, hits: list[Hit]) -> None:
        self._notices.dismiss("elsewhere")
        if not hits:
            text = self.tr("{0} was not read anywhere else.").format(isolated(f"«{mended.wrong}»"))
            self._notices.show_notice(text, key="elsewhere")
            return
        dialog = ElsewhereDialog(self._session, mended, hits, self._window)
        pictures = self._worker.start(
            _cut_out(self._session.document, hits),
            on_step=dialog.show_picture,
            on_error=self._notices.show_error,
            priority=Priority.URGENT,
        )
        dialog.accepted.connect(lambda: self._fix(mended, dialog.ticked()))
        dialog.finished.connect(pictures.cancel)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _fix(self, mended: Correction, hits: list[Hit]) -> None:
        def alter(leaf: Leaf) -> Leaf:
            ticked = {hit.span for hit in hits if hit.leaf.id == leaf.id}
            spans = ticked.intersection(misreadings(leaf.page, mended.wrong))
            return leaf.with_page(replace_spans(leaf.page, spans, mended.right))

        ids, text = {hit.leaf.id for hit in hits}, self.tr("Words fixed: {0}.").format(len(hits))
        leaves = [leaf for leaf in self._session.document.leaves if leaf.id in ids]
        then = partial(self._notices.show_undoable, text)
        self._session.change_each(self.tr("Fix elsewhere"), leaves, alter, then)


class ElsewhereDialog(QDialog):
    def __init__(
        self, session: Session, mended: Correction, hits: list[Hit], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Fix Elsewhere"))
        self._hits = hits
        self.list = QListWidget(self)
        self.list.setFlow(QListWidget.Flow.LeftToRight)
        self.list.setWrapping(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setIconSize(_PICTURE)
        self.list.setSpacing(3)
        # A real word may well be right elsewhere, so there only the doubtful ones start ticked.
        real = load_lexicon().count(mended.wrong) > 0
        rows = {leaf.id: row for row, leaf in enumerate(session.document.leaves, start=1)}
        for hit in hits:
            item = QListWidgetItem(self.tr("p. {0}").format(rows.get(hit.leaf.id, "")), self.list)
            item.setSizeHint(_PICTURE + QSize(90, 8))
            _tick(item, not real or hit.confidence < session.threshold)
        self.list.setCurrentRow(0)
        text = self.tr(
            "Tick the words that should read {0} instead of {1}. Space ticks; Enter applies."
        )
        label = QLabel(text.format(*(isolated(f"«{word}»") for word in reversed(mended))))
        label.setTextFormat(Qt.TextFormat.PlainText)
        label.setWordWrap(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        fix = buttons.addButton(self.tr("&Fix Ticked"), QDialogButtonBox.ButtonRole.AcceptRole)
        for name, ticked in ((self.tr("Tick &All"), True), (self.tr("Tick &None"), False)):
            button = buttons.addButton(name, QDialogButtonBox.ButtonRole.ResetRole)
            button.setAutoDefault(False)
            button.clicked.connect(lambda _=False, ticked=ticked: self._tick_all(ticked))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (label, self.list, buttons):
            layout.addWidget(widget)
        fix.setDefault(True)
        self.list.setFocus()
        self.resize(800, 420)

    def ticked(self) -> list[Hit]:
        states = (self.list.item(row).checkState() for row in range(len(self._hits)))
        return [
            hit
            for hit, state in zip(self._hits, states, strict=True)
            if state == Qt.CheckState.Checked
        ]

    def show_picture(self, picture: tuple[int, QImage]) -> None:
        row, image = picture
        smooth = Qt.TransformationMode.SmoothTransformation
        pixmap = QPixmap.fromImage(image).scaled(
            _PICTURE * 2, Qt.AspectRatioMode.KeepAspectRatio, smooth
        )
        icon = QIcon(pixmap)
        icon.addPixmap(pixmap, QIcon.Mode.Selected)
        self.list.item(row).setIcon(icon)

    def _tick_all(self, ticked: bool) -> None:
        for row in range(self.list.count()):
            _tick(self.list.item(row), ticked)
        self.list.setFocus()


def _tick(item: QListWidgetItem, ticked: bool) -> None:
    item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)


def _find(leaves: Sequence[Leaf], word: str) -> Generator[None, None, list[Hit]]:
    hits: list[Hit] = []
    wanted = whole_word(word)
    for leaf in leaves:
        if word in leaf.text and len(hits) < _MOST_HITS and wanted.search(leaf.text):
            lines = list(leaf.page.lines)
            for span in misreadings(leaf.page, word):
                chars = lines[span.line].chars[span.start : span.end]
                box = Box.around(char.box for char in chars)
                hits.append(Hit(leaf, span, box, min(char.confidence for char in chars)))
            yield
    return hits


def _cut_out(document: Document, hits: list[Hit]) -> Generator[tuple[int, QImage], None, None]:
    for leaf, numbered in groupby(enumerate(hits), lambda pair: pair[1].leaf):
        pixels = page_pixels(document, leaf)
        for row, hit in numbered:
            yield row, to_qimage(pixels[hit.box.grown(hit.box.height // 6).slices])
