"""Which words are suspects in the whole book. Only pages that have changed are looked at again."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from mirqam.app.review.tiles import Tile
from mirqam.app.session.session import Session
from mirqam.core.document import StoredPage
from mirqam.core.editing.suspects import (
    Span,
    doubts_of,
    suspect_cores,
    suspect_occurrences,
    text_at,
)

Start = tuple[int, Span]  # A page's row, and a place on it.
BEGINNING = 0, Span(0, 0, 0)


class _PageSuspects:
    def __init__(self, stored: StoredPage, threshold: float) -> None:
        self.stored_page, self.threshold = stored, threshold
        self.cores = suspect_cores(stored.text, _doubts(stored), threshold)

    @cached_property
    def spans(self) -> dict[Span, int]:
        return suspect_occurrences(self.stored_page.text, _doubts(self.stored_page), self.threshold)

    def named(self) -> Iterator[tuple[str, tuple[Span, int]]]:
        return zip(self.cores, self.spans.items(), strict=True)


class SuspectIndex:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._pages: dict[int, _PageSuspects] = {}  # By page, in the book's order.
        self.counts: Counter[str] = Counter()

    def update(self) -> None:
        stale, self._pages, threshold = self._pages, {}, self._session.threshold
        for stored in self._session.document.stored_pages:
            page = stale.get(stored.id)
            if page and page.stored_page is stored and page.threshold == threshold:
                del stale[stored.id]
            else:
                page = _PageSuspects(stored, threshold)
                self.counts.update(page.cores)
            self._pages[stored.id] = page
        for core in (core for page in stale.values() for core in page.cores):
            self.counts[core] -= 1
            if not self.counts[core]:
                del self.counts[core]

    def is_suspect(self, stored: StoredPage, word: Span) -> bool:
        return word in _PageSuspects(stored, self._session.threshold).spans

    def pages_with(self, word: str) -> Iterator[StoredPage]:
        return (page.stored_page for page in self._pages.values() if word in page.cores)

    def places_of(self, word: str) -> list[tuple[StoredPage, Span]]:
        """The least sure first, where they will be seen."""
        found = [
            (percent, page.stored_page, span)
            for page in self._pages.values()
            if word in page.cores
            for core, (span, percent) in page.named()
            if core == word
        ]
        return [(stored, span) for _, stored, span in sorted(found, key=lambda place: place[0])]

    def tiles_of(self, word: str) -> list[Tile]:
        return [_tile(*place) for place in self.places_of(word)]

    def met_once(self, start: Start) -> Iterator[Tile]:
        """In the book's order."""
        for row, page in enumerate(self._pages.values()):
            if row >= start[0] and any(self.counts[core] == 1 for core in page.cores):
                for core, (span, _) in page.named():
                    if self.counts[core] == 1 and (row, span) >= start:
                        yield _tile(page.stored_page, span)


def _tile(stored: StoredPage, span: Span) -> Tile:
    return Tile(stored, span, text_at(stored.text, span))


def _doubts(stored: StoredPage) -> bytes:
    """Documents of version 1 stored none for the words of checked lines."""
    if not stored.touched or len(stored.doubts) == (count := len(stored.text.split())):
        return stored.doubts
    return doubts_of(stored.page) if stored.doubts else bytes([100] * count)
