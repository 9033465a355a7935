"""After a correction, offers to make it wherever else the same word was read."""

from collections.abc import Generator, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QVBoxLayout, QWidget

from mirqam.app.editor.blocks import common_ends
from mirqam.app.jobs import LatestJob
from mirqam.app.look.language import isolated
from mirqam.app.look.theme import resize_within_screen
from mirqam.app.notices import Notices
from mirqam.app.review.gallery import WordImages
from mirqam.app.review.tiles import LINE, Tile, WordCropper
from mirqam.core.document import StoredPage
from mirqam.core.editing.choices import Vocabulary
from mirqam.core.editing.search import Correction, correction, misreadings, whole_word
from mirqam.core.editing.words import accept_words
from mirqam.core.page import Line

_MOST_HITS = 300


class FixElsewhere(QObject):
    def __init__(self, cropper: WordCropper, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self._session = session = cropper.session
        self._cropper, self._notices, self._window = cropper, notices, window
        self._before: tuple[int, int, Line] | None = None  # The caret's page, line, and that line.
        self._latest: Correction | None = None
        self._search = LatestJob(cropper.worker)
        session.caret_moved.connect(self._watch)
        session.page_changed.connect(self._start_watching)
        session.loaded.connect(self._forget)

    def settle(self) -> None:
        """Offer the correction of the word at the caret, which the user has finished with."""
        if mended := self._pending():
            self.offer(mended)
        self._before = None
        self._start_watching()

    def offer(self, mended: Correction) -> None:
        self._latest = mended
        self._seek(mended, review=False)

    def review(self) -> None:
        self.settle()
        if self._latest:
            self._seek(self._latest, review=True)
        else:
            text = self.tr("Correct a word first; then its other occurrences can be fixed too.")
            self._notices.show_notice(text, key="elsewhere")

    def _forget(self) -> None:
        self._before = self._latest = None
        self._search.cancel()

    def _start_watching(self) -> None:
        session = self._session
        if self._before is None and session.stored_page and session.line:
            self._before = session.stored_page.id, session.caret.line, session.line

    def _pending(self) -> Correction | None:
        if self._before is None:
            return None
        key, number, before = self._before
        stored = self._session.document.stored_page(key)
        after = list(stored.page.lines)[number : number + 1] if stored else []
        return correction(before, after[0]) if after and after[0] is not before else None

    def _watch(self) -> None:
        if not self._is_correcting():
            self.settle()

    def _is_correcting(self) -> bool:
        """Whether the caret is still in the words that have been changed."""
        session, line, before = self._session, self._session.line, self._before
        here = session.stored_page and (session.stored_page.id, session.caret.line)
        if not (line and before) or before[:2] != here:
            return False
        text, old = line.text, before[2].text
        head, tail = common_ends(old, text)
        start, end = text.rfind(" ", 0, head) + 1, f"{text} ".find(" ", len(text) - tail)
        return text != old and start <= session.caret.offset <= end

    def _seek(self, mended: Correction, review: bool) -> None:
        session = self._session
        vocabulary = Vocabulary(session.words, session.language)
        steps = _find(session.document.stored_pages, mended, vocabulary, session.threshold)
        then = partial(self._show_dialog if review else self._announce, mended)
        self._search.start(steps, on_done=then)

    def _announce(self, mended: Correction, hits: list[Tile]) -> None:
        self._notices.dismiss("elsewhere")
        if hits:
            text = self.tr("{0} was read in other places too: {1}.")
            stack = self._session.undo_stack
            made = stack.index()
            self._notices.show_notice(
                text.format(isolated(f"«{mended.wrong}»"), len(hits)),
                {self.tr("Fix them… (F4)"): self.review},
                key="elsewhere",
                holds=lambda: stack.index() >= made,
            )

    def _show_dialog(self, mended: Correction, hits: list[Tile]) -> None:
        self._notices.dismiss("elsewhere")
        if not hits:
            text = self.tr("{0} was not read anywhere else.").format(isolated(f"«{mended.wrong}»"))
            self._notices.show_notice(text, key="elsewhere")
            return
        dialog = ElsewhereDialog(self._cropper, mended, hits, self._window)
        dialog.accepted.connect(lambda: self._fix(mended, [hit for hit in hits if hit.ticked]))
        dialog.finished.connect(dialog.images.stop)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _fix(self, mended: Correction, hits: list[Tile]) -> None:
        def alter(stored: StoredPage) -> StoredPage:
            ticked = {hit.span for hit in hits if hit.stored_page.id == stored.id}
            spans = ticked.intersection(misreadings(stored.page, mended.wrong))
            return stored.with_page(accept_words(stored.page, spans, mended.right))

        ids = {hit.stored_page.id for hit in hits}
        stored_pages = [page for page in self._session.document.stored_pages if page.id in ids]
        text = self.tr("Words fixed: {0}.").format(len(hits))
        then = partial(self._notices.show_undoable, text)
        self._session.change_each(self.tr("Fix elsewhere"), stored_pages, alter, then)


class ElsewhereDialog(QDialog):
    def __init__(
        self, cropper: WordCropper, mended: Correction, hits: list[Tile], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Fix Elsewhere"))
        self.images = WordImages(cropper)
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
        for widget in (label, self.images, buttons):
            layout.addWidget(widget)
        fix.setDefault(True)
        resize_within_screen(self, 860, min(120 + LINE.height * max(len(hits), 2), 620))
        self.images.show_tiles(hits, LINE)
        self.images.setFocus()

    def _tick_all(self, ticked: bool) -> None:
        self.images.tick(self.images.tiles, ticked)
        self.images.setFocus()


def _find(
    stored_pages: Sequence[StoredPage], mended: Correction, vocabulary: Vocabulary, threshold: float
) -> Generator[None, None, list[Tile]]:
    """A job that returns the places where the same word was read.

    A real word may well be right there, so then only the doubtful ones start ticked.
    """
    hits: list[Tile] = []
    word, wanted = mended.wrong, whole_word(mended.wrong)
    for stored in stored_pages:
        if word in stored.text and len(hits) < _MOST_HITS and wanted.search(stored.text):
            lines = list(stored.page.lines)
            for span in misreadings(stored.page, word):
                line = lines[span.line]
                doubtful = any(span.start <= at < span.end for at in line.suspects(threshold))
                ticked = doubtful or not vocabulary.for_line(line).knows(word)
                hits.append(Tile(stored, span, mended.right, before=word, ticked=ticked))
            yield
    return hits
