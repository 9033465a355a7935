"""Shows the whole book's suspects, the most frequent first. One key settles all that are shown."""

from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from mirqam.app.editor.choices import ChoiceBar
from mirqam.app.keyboard import ENTER, Modifier, is_typing, modifiers_of, picked_number
from mirqam.app.look.language import isolated, text_font
from mirqam.app.review.book_list import PerPage
from mirqam.app.review.gallery import Gallery, WordImages
from mirqam.app.review.tiles import TEXT_SIZE, WORD, WORD_AND_CHOICES, Tile, WordCropper
from mirqam.app.session.session import Session
from mirqam.app.session.undo import UndoStep
from mirqam.core.document import StoredPage
from mirqam.core.editing.choices import Choice, Vocabulary, choices
from mirqam.core.editing.digits import in_family, regrouped
from mirqam.core.editing.search import Correction
from mirqam.core.editing.suspects import (
    Span,
    core_span,
    doubted_words,
    doubts_of,
    follow_span,
    suspect_cores,
    suspect_occurrences,
    text_at,
    without_punctuation,
)
from mirqam.core.editing.text import TextPlace
from mirqam.core.editing.words import accept_words, amended, retyped, with_spare_space

Start = tuple[int, Span]  # A page's row, and a place on it.
BEGINNING = 0, Span(0, 0, 0)
ONCE = ""  # The list's last row: the words that are suspects only once, a screenful at a time.
_PREPARED_PAGES = 24


class _PageSuspects:
    """A page's suspect words, without their punctuation, and where they are."""

    def __init__(self, stored: StoredPage, session: Session) -> None:
        self.stored_page, self._threshold = stored, session.threshold
        self._doubts = _doubts(stored, session.marks_too)
        self.cores = suspect_cores(stored.text, self._doubts, session.threshold)

    @cached_property
    def spans(self) -> dict[Span, int]:
        """Where each suspect is, and its confidence in percent."""
        return suspect_occurrences(self.stored_page.text, self._doubts, self._threshold)


class _SuspectIndex:
    """Counts the suspects of the whole book, and finds their tiles."""

    def __init__(self, session: Session) -> None:
        self._session, self._wanted = session, (session.threshold, session.marks_too)
        self._pages = PerPage(lambda stored: _PageSuspects(stored, session))
        self.counts: Counter[str] = Counter()

    def update(self) -> None:
        wanted = self._session.threshold, self._session.marks_too
        anew, self._wanted = self._wanted != wanted, wanted
        gone, new = self._pages.update(self._session.document.stored_pages, anew)
        self.counts.update(core for page in new for core in page.cores)
        self.counts -= Counter(core for page in gone for core in page.cores)

    def pages_with(self, word: str) -> Iterator[_PageSuspects]:
        return (page for page in self._pages if word in page.cores)

    def tiles_of(self, word: str) -> list[Tile]:
        """The word's tiles, with the least sure first, where they will be seen."""
        found = [
            (percent, page.stored_page, span)
            for page in self.pages_with(word)
            for core, (span, percent) in zip(page.cores, page.spans.items(), strict=True)
            if core == word
        ]
        return [_tile(stored, span) for _, stored, span in sorted(found, key=lambda hit: hit[0])]

    def met_once(self, start: Start) -> Iterator[Tile]:
        """Yield the words that are suspects only once, in the book's order from `start`."""
        for row, page in enumerate(self._pages):
            if row >= start[0] and any(self.counts[core] == 1 for core in page.cores):
                for core, span in zip(page.cores, page.spans, strict=True):
                    if self.counts[core] == 1 and (row, span) >= start:
                        yield _tile(page.stored_page, span)


class WordField(QLineEdit):
    """The field in which the text under a word's image is typed."""

    closed = Signal(bool)  # Whether by Enter.

    def __init__(self, images: WordImages) -> None:
        super().__init__(images.viewport())
        self._images, self._read, self._keys = images, "", ""
        self.setAccessibleName(self.tr("Correction"))
        self.setFont(text_font(TEXT_SIZE))
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCursorMoveStyle(Qt.CursorMoveStyle.VisualMoveStyle)
        self.hide()

    def open(self, text: str, at: QPoint | None = None) -> None:
        """Show the field on the current tile, with the caret at a click or else at the end."""
        self._read, self._keys = text, ""
        room = self._images.parts(self._images.rows.row).text
        self.setGeometry(room.toRect().adjusted(-24, 0, 24, 0))
        self.setText(text)
        self.show()
        self.setFocus()
        if at is not None:
            self.repaint()  # Only painting centres the text.
            self.setCursorPosition(self.cursorPositionAt(at - self.pos()))

    def finish(self, entered: bool = False) -> None:
        if not self.isHidden():
            focused = self.hasFocus()
            self.blockSignals(True)  # Losing the keyboard would finish it again.
            if focused:
                self._images.setFocus()
            self.hide()
            self.blockSignals(False)
            self.closed.emit(entered)

    def event(self, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab:
            self.finish()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER, Qt.Key.Key_Escape):
            self.finish(entered=event.key() in ENTER)
        elif is_typing(event):
            start = self.selectionStart() if self.hasSelectedText() else self.cursorPosition()
            end = start + self.selectionLength()
            self.insert(in_family(event.text(), self.text(), start, end, self._read, self._keys))
            self._keys += event.text()
            typed = self.text()[: self.cursorPosition()]
            if (mended := regrouped(typed, self._keys)) != typed:
                self.setSelection(0, len(typed))
                self.insert(mended)
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        passing = Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason
        if event.reason() not in passing and not self.signalsBlocked():
            self.finish()


class SuspectWords(Gallery):
    corrected = Signal(object)  # A `Correction`, which surer readings of the word may need too.

    def __init__(self, cropper: WordCropper) -> None:
        super().__init__(cropper, self.tr("Suspect words"))
        self.word: str | None = None  # The current row of the list.
        self._index = _SuspectIndex(self.session)
        self._start = BEGINNING  # Of the screenful.
        self._done: list[tuple[UndoStep, str, Start]] = []  # Undo returns to what it restores.
        self.count_list.names = {ONCE: self.tr("Only once")}
        self.field, self.choice_bar = WordField(self.images), ChoiceBar(self)
        self.choice_bar.setFont(text_font(16))
        self.choice_bar.setFixedHeight(38)
        self.column.insertWidget(1, self.choice_bar)
        self.accept_button = self.add_button(self.tr("Accept"), self._confirm)
        self.skip_button = self.add_button(self.tr("Skip"), self.skip)
        self.images.installEventFilter(self)
        self.images.rows.chosen.connect(self._offer)
        self.images.ticks_changed.connect(self._describe)
        self.images.images_changed.connect(self._describe)
        self.images.choice_clicked.connect(self.pick)
        self.images.text_clicked.connect(self._open_field)
        self.choice_bar.picked.connect(self.pick)
        self.field.textEdited.connect(self._typed)
        self.field.closed.connect(self._field_closed)
        self.session.undo_stack.indexChanged.connect(self._return_to_undone)
        self.session.loaded.connect(self._forget)
        self.session.edit_worker.changed.connect(self._describe)

    @property
    def _busy(self) -> bool:
        return bool(self.session.edit_worker.jobs)

    def begin(self) -> None:
        self._index.update()
        keys = [key for key, _ in self._entries()]
        self.show_key(self.word if self.word in keys else next(iter(keys), None), self._start)

    def recount(self) -> None:
        had_none = not self.count_list.entries
        self._index.update()
        self.count_list.show_entries(self._entries(), self.word)
        if had_none and self.count_list.entries:  # Reading has brought the first.
            self._show(self.count_list.entries[0][0], BEGINNING, follow=self.images.hasFocus())
        if self._busy or not self.field.isHidden():
            return
        if self.word and _places(self._index.tiles_of(self.word)) != _places(self.images.tiles):
            left_out = _places(tile for tile in self.images.tiles if not tile.ticked)
            self._show(self.word, self._start, follow=False)
            for tile in self.images.tiles:
                tile.ticked = (tile.stored_page.id, tile.span) not in left_out
        self._describe()

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        tile.settled = tile.span not in _PageSuspects(tile.stored_page, self.session).spans
        if self.word == ONCE and (tile.settled or tile.text != old_text or not tile.choices):
            tile.choices = () if tile.settled else _texts(self._choices(tile))
        if tile is self.images.tile:
            self._offer()

    def show_key(self, key: str | None, start: Start = BEGINNING) -> None:
        self._index.update()
        self._show(key, start, follow=True)

    def skip(self) -> None:
        if not self._busy:
            self._go_on(self._following())

    def settle(self, correction: str | None = None) -> None:
        """Accept the ticked words, or correct them all to one."""
        if self._busy or not (self.images.tiles and (self.images.ready or correction is not None)):
            return
        word, start, following = self.word or ONCE, self._start, self._following()
        by_page: dict[int, list[Tile]] = {}
        for tile in self._to_settle():
            by_page.setdefault(tile.stored_page.id, []).append(replace(tile))

        def alter(stored: StoredPage) -> StoredPage:
            spans = []
            for tile in by_page[stored.id]:
                span = follow_span(tile.stored_page.text, stored.text, tile.span, True)
                if tile.text and text_at(stored.text, span) == tile.text:
                    spans.append(span)
            return stored.with_page(accept_words(stored.page, spans, correction))

        def then(step: UndoStep | None) -> None:
            self._done += [(step, word, start)] if step else []
            if self.isVisible() and self.word == word:
                self._index.update()
                self._go_on((word, start) if word and self._index.counts[word] else following)
            if correction and correction != word:
                self.corrected.emit(Correction(word, correction))

        name = self.tr("Accept words") if correction is None else self.tr("Correct words")
        stored_pages = [tiles[0].stored_page for tiles in by_page.values()]
        self.session.change_each(name, stored_pages, alter, then)

    def pick(self, index: int) -> None:
        self.field.finish()
        tile, offered = self.images.tile, self.choice_bar.choices
        if tile is None or index >= len(offered):
            return
        if self.word:
            self.settle(offered[index])
            return
        for start, end, text in self._choices(tile):
            if text == offered[index]:
                self._retype(self.tr("Pick a reading"), Span(tile.span.line, start, end), text)
                return

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        return pressed and isinstance(event, QKeyEvent) and self._handle(event)

    def _handle(self, event: QKeyEvent) -> bool:
        key, modifiers, tile = event.key(), modifiers_of(event), self.images.tile
        if tile is None:
            return False
        if key in ENTER and not modifiers:
            if not event.isAutoRepeat():  # A key that is held down must not accept the book.
                self.settle()
        elif key == Qt.Key.Key_Tab and not modifiers:
            self.skip()
        elif number := picked_number(event, tile.text, len(self.choice_bar.choices)):
            self.pick(number - 1)
        elif key == Qt.Key.Key_Backspace and modifiers == Modifier.NoModifier:
            self._open_field()
        elif key == Qt.Key.Key_Delete and self.word == ONCE and tile.text:
            number, start, end = tile.span
            edges = with_spare_space(tile.stored_page.text.split("\n")[number], start, end)
            self._retype(self.tr("Delete word"), Span(number, *edges), "")
        elif is_typing(event) and key != Qt.Key.Key_Space:
            self._open_field()
            start, end = core_span(self.field.text())
            self.field.setSelection(start, end - start)
            self.field.keyPressEvent(event)
        else:
            return False
        return True

    def _confirm(self) -> None:
        """Do what the button says: make the correction that is being typed, or else accept."""
        correcting = bool(self.word) and not self.field.isHidden()
        self.field.finish(entered=True)
        if not correcting:
            self.settle()

    def _entries(self) -> list[tuple[str, int]]:
        counts = self._index.counts
        repeated = [entry for entry in counts.items() if entry[1] > 1 or entry[0] == self.word]
        once = sum(count == 1 for count in counts.values())
        return [*sorted(repeated, key=lambda entry: -entry[1]), *[(ONCE, once)] * bool(once)]

    def _following(self) -> tuple[str | None, Start]:
        """The next row of the list, or the first word of the next screenful."""
        images = self.images
        if self.word == ONCE and images.tiles:
            unseen = [row for row in range(len(images.tiles)) if row not in images.seen]
            resumed = bool(unseen and images.seen)
            tile = images.tiles[unseen[0] if resumed else -1]
            start = tile.span.start + (not resumed)
            return ONCE, (images.page_number(tile) - 1, Span(tile.span.line, start, start))
        keys = self.count_list.keys
        later = keys[keys.index(self.word) + 1 :] if self.word in keys else keys
        return next(iter(later), None), BEGINNING

    def _go_on(self, place: tuple[str | None, Start]) -> None:
        self.show_key(*place)
        self.images.setFocus()

    def _show(self, word: str | None, start: Start, follow: bool) -> None:
        self.field.finish()
        index, room = self._index, self.images.room_for(WORD_AND_CHOICES)
        coming = [] if word else list(islice(index.met_once(start), 3 * room))
        tiles = index.tiles_of(word) if word else coming[:room] if word == ONCE else []
        self.word, self._start = (word, start) if tiles else (None, BEGINNING)
        self.count_list.show_entries(self._entries(), self.word)
        self.images.show_tiles(tiles, WORD if word else WORD_AND_CHOICES, quietly=not follow)
        self._offer()
        self.job.cancel()
        if self.word == ONCE:
            copies = [(tile, replace(tile)) for tile in tiles]
            self.job.start(self._choose(copies), self._show_choices)
        next_word = self._following()[0] if word else None
        ahead = index.pages_with(next_word) if next_word else coming
        by_id = {place.stored_page.id: place.stored_page for place in ahead}
        self.cropper.prepare(islice(by_id.values(), _PREPARED_PAGES))

    def _choose(
        self, copies: list[tuple[Tile, Tile]]
    ) -> Generator[tuple[Tile, str, tuple[str, ...]], None, None]:
        """A job that yields each tile's other readings. It reads a copy, as tiles may change."""
        for tile, copy in copies:
            yield tile, copy.text, _texts(self._choices(copy))

    def _show_choices(self, found: tuple[Tile, str, tuple[str, ...]]) -> None:
        tile, text, texts = found
        if tile.text == text and not tile.settled:
            tile.choices = texts
            self.images.viewport().update()

    def _choices(self, tile: Tile) -> list[Choice]:
        """A tile's other readings. For a repeated word, only those that fit wherever it stands."""
        (number, start, end), session = tile.span, self.session
        line = list(tile.stored_page.page.lines)[number]
        vocabulary = Vocabulary(session.words, session.language)
        if self.word:
            core = tuple(start + edge for edge in core_span(tile.text))
            found = choices(line, core[0], core[1], vocabulary)
            return [choice for choice in found if choice[:2] == core or not choice.text]
        words = doubted_words(line, session.threshold, marks=True)
        word = next((word for word in words if start < word.stop and word.start < end), None)
        return choices(line, word.start, word.stop, vocabulary) if word else []

    def _offer(self) -> None:
        tile = self.images.tile
        texts = _texts(self._choices(tile)) if tile and self.word is not None else ()
        self.choice_bar.show_choices(without_punctuation(tile.text) if tile else "", list(texts))

    def _to_settle(self) -> list[Tile]:
        """The ticked tiles. Of words that occur once, only those that were in sight count."""
        tiles = enumerate(self.images.tiles)
        shown = (tile for row, tile in tiles if self.word or row in self.images.seen)
        return [tile for tile in shown if tile.ticked and not tile.settled]

    def _describe(self) -> None:
        images, counts = self.images, self._index.counts
        self.accept_button.setEnabled(bool(images.tiles) and images.ready and not self._busy)
        self.skip_button.setEnabled(bool(images.tiles))
        waiting = sum(bool(tile.ticked) and not tile.settled for tile in images.tiles)
        correcting = any(tile.before for tile in images.tiles)
        action = self.tr("Correct {0}") if correcting else self.tr("Accept {0}")
        self.accept_button.setText(action.format(waiting))
        if self.word:
            quoted = isolated(f"«{self.word}»")
            title = self.tr("Read as {0}: {1}").format(quoted, len(images.tiles))
            hint = self.tr(
                "Enter accepts all that are ticked. A digit, or typing and Enter, corrects them "
                "all. Space leaves one out. Tab skips."
            )
        elif self.word == ONCE:
            title = self.tr("Words that are in doubt only once")
            hint = self.tr(
                "Correct the wrong ones: click a reading, or click the text and type. "
                "Then Enter accepts the rest. Space leaves one out."
            )
        elif counts:
            title = self.tr("That was the end of the list.")
            hint = self.tr("Suspects that are left: {0}.").format(counts.total())
        else:
            title, hint = self.tr("No suspects are left."), ""
            if any(stored.waiting for stored in self.session.document.stored_pages):
                title = self.tr("No suspects are left in the pages that have been read so far.")
        self.title.setText(title)
        self.hint.setText(hint)

    def _open_field(self, at: QPoint | None = None) -> None:
        if tile := self.images.tile:
            self.show_in_text()
            self.field.open(without_punctuation(tile.text) if self.word else tile.text, at)

    def _typed(self, text: str) -> None:
        """Change a single word as it is typed. Repeated words show a preview until Enter."""
        if self.word:
            self._preview(text)
        elif tile := self.images.tile:
            self._retype(self.tr("Typing"), tile.span, text, typing=True)

    def _field_closed(self, entered: bool) -> None:
        if self.word:
            self._preview(None)
            if entered:
                self.settle(self.field.text().strip())
        elif entered and self.field.isModified() and (tile := self.images.tile):
            page = accept_words(tile.stored_page.page, [tile.span])
            self.session.edit(self.tr("Typing"), page, typing=True)

    def _preview(self, text: str | None) -> None:
        for tile in self.images.tiles:
            old = text_at(tile.stored_page.text, tile.span)
            changed = text is not None and tile.ticked and text != self.word
            tile.before = without_punctuation(old) if changed else ""
            tile.text = (text or "") if changed else old
        self._describe()
        self.images.viewport().update()

    def _retype(self, name: str, span: Span, text: str, typing: bool = False) -> None:
        session, tile = self.session, self.images.tile
        if tile is None:
            return
        if session.stored_page is not tile.stored_page:
            self.show_in_text()
        page, placed = (amended if typing else retyped)(tile.stored_page.page, span, text)
        session.edit(name, page, TextPlace(placed.line, placed.end), typing=typing)
        if typing:  # It may have become no word, or two.
            tile.span, tile.text = placed, text_at(tile.stored_page.text, placed)

    def _return_to_undone(self) -> None:
        if self._done and not self._done[-1][0].applied:
            _, word, start = self._done.pop()
            if self.isVisible():
                self.show_key(word, start)

    def _forget(self) -> None:
        self.word, self._start, self._done = None, BEGINNING, []


def _texts(found: list[Choice]) -> tuple[str, ...]:
    return tuple(choice.text for choice in found)


def _places(tiles: Iterable[Tile]) -> set[tuple[int, Span]]:
    return {(tile.stored_page.id, tile.span) for tile in tiles}


def _tile(stored: StoredPage, span: Span) -> Tile:
    return Tile(stored, span, text_at(stored.text, span))


def _doubts(stored: StoredPage, marks: bool) -> bytes:
    """The confidence of each word. Version 1 stored none for the words of checked lines."""
    if not stored.touched or len(stored.doubts) == (count := len(stored.text.split())):
        return stored.doubts_with(marks)
    return doubts_of(stored.page, marks) if stored.doubts else bytes([100] * count)
