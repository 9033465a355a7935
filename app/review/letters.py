"""Shows all that was read as one letter or digit side by side, so that a wrong one stands out."""

from collections import Counter
from collections.abc import Generator, Iterable, Sequence

import numpy as np
from PySide6.QtGui import QKeyEvent

from mirqam.app.keyboard import is_typing
from mirqam.app.look.language import isolated
from mirqam.app.review.book_list import PerPage
from mirqam.app.review.gallery import Gallery
from mirqam.app.review.tiles import LETTER, Tile, WordCropper
from mirqam.core.arabic.alphabet import is_arabic_letter
from mirqam.core.arabic.forms import Form, form_of
from mirqam.core.document import StoredPage
from mirqam.core.editing.digits import in_family
from mirqam.core.editing.search import replace_spans
from mirqam.core.editing.suspects import letter_occurrences
from mirqam.core.editing.text import TextPlace
from mirqam.core.page import Origin

# A long book is shown in parts, each of which ends at one of these.
_ENOUGH_LETTERS, _ENOUGH_PAGES = 300, 40


class Letters(Gallery):
    whole_words = False

    def __init__(self, cropper: WordCropper) -> None:
        super().__init__(cropper, self.tr("Letters and digits"))
        self.letter = ""
        self._counts: Counter[str] = Counter()
        self._texts = PerPage(lambda stored: stored.text)
        self._starts, self._end = [0], 0  # Rows of pages: of each part so far, and after this one.
        self.back_button = self.add_button(self.tr("Earlier Pages"), self._go_back)
        self.on_button = self.add_button(self.tr("Later Pages"), self._go_on)
        self.hint.setText(
            self.tr(
                "Like shapes stand together, the least sure first. Click a wrong one and type "
                "the right letter, or Delete. Enter goes on to later pages."
            )
        )

    def begin(self) -> None:
        self.recount()
        letters = self.count_list.keys
        self.show_key(self.letter if self.letter in letters else next(iter(letters), ""))

    def recount(self) -> None:
        gone, new = self._texts.update(self.session.document.stored_pages)
        self._counts.subtract(_counted(gone))
        self._counts.update(_counted(new))
        entries = [entry for entry in (+self._counts).items() if entry[0].isalnum()]
        self.count_list.show_entries(sorted(entries, key=_rank), self.letter)

    def tile_changed(self, tile: Tile, old_text: str) -> None:
        tile.settled = tile.text != self.letter
        tile.doubtful = tile.doubtful and tile.text == old_text

    def show_key(self, key: str) -> None:
        self.letter, self._starts = key, [0]
        self.count_list.show_entries(self.count_list.entries, key)
        self._show_part()

    def correct(self, text: str) -> None:
        """Replace the current letter with `text`."""
        if tile := self.images.tile:
            self.show_in_text()
            line, start, end = tile.span
            text = in_family(text, tile.stored_page.text.split("\n")[line], start, end)
            page = replace_spans(tile.stored_page.page, [(tile.span, text)])
            self.session.edit(self.tr("Correct letter"), page, TextPlace(line, start + len(text)))

    def on_enter(self, event: QKeyEvent) -> None:
        self.on_button.click()

    def on_delete(self, event: QKeyEvent) -> None:
        self.correct("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_typing(event) and self.images.hasFocus():
            self.correct(event.text())
        else:
            super().keyPressEvent(event)

    def _go_on(self) -> None:
        self._starts.append(self._end)
        self._show_part()

    def _go_back(self) -> None:
        self._starts.pop()
        self._show_part()

    def _show_part(self) -> None:
        stored_pages, letter = self.session.document.stored_pages, self.letter
        start, self._end, count = self._starts[-1], len(stored_pages), 0
        part: list[StoredPage] = []
        for row, stored in enumerate(stored_pages[start:], start):
            if letter and letter in stored.text:
                if count >= _ENOUGH_LETTERS or len(part) >= _ENOUGH_PAGES:
                    self._end = row
                    break
                part.append(stored)
                count += stored.text.count(letter)
        self.back_button.setEnabled(len(self._starts) > 1)
        self.on_button.setEnabled(self._end < len(stored_pages))
        title = self.tr("{0} on pages {1} to {2}")
        self.title.setText(title.format(isolated(f"«{letter}»"), start + 1, self._end) * bool(part))
        self.images.show_tiles([], LETTER)
        self.job.start(_tiles(part, letter, self.session.threshold), on_done=self._show_tiles)

    def _show_tiles(self, tiles: list[Tile]) -> None:
        now = self.session.document.stored_page
        if any(now(tile.stored_page.id) is not tile.stored_page for tile in tiles):
            self._show_part()
        elif self.isVisible():
            self.images.show_tiles(tiles, LETTER)


def _counted(texts: Iterable[str]) -> dict[str, int]:
    counts = np.bincount(np.frombuffer("".join(texts).encode("utf-32-le", "replace"), np.int32))
    return {chr(code): int(counts[code]) for code in np.flatnonzero(counts).tolist()}


def _rank(entry: tuple[str, int]) -> tuple[bool, bool, str]:
    letter = entry[0]
    return not is_arabic_letter(letter), not letter.isdecimal(), letter


def _tiles(
    stored_pages: Sequence[StoredPage], letter: str, threshold: float
) -> Generator[None, None, list[Tile]]:
    """A job that returns the letter's tiles, by positional form and then the least sure first."""
    found = []
    for stored in stored_pages:
        yield
        lines, texts = list(stored.page.lines), stored.text.split("\n")
        for span in letter_occurrences(stored.text, letter):
            line, form = lines[span.line], form_of(texts[span.line], span.start)
            char = line.chars[span.start]
            sureness = char.confidence if char.origin is Origin.ENGINE and not line.checked else 1
            tile = Tile(stored, span, letter, ticked=None, doubtful=sureness < threshold)
            found.append((list(Form).index(form), sureness, tile))
    return [tile for *_, tile in sorted(found, key=lambda ranked: ranked[:2])]
