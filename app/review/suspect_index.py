"""Which words are suspects in the whole book. Only pages that have changed are looked at again."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from mirqam.app.review.tiles import Tile
from mirqam.app.session.session import Session
from mirqam.core.document import Leaf
from mirqam.core.editing.occurrences import suspect_cores, suspect_occurrences, text_at
from mirqam.core.editing.suspects import Span, doubts_of

Start = tuple[int, Span]  # A page's row, and a place on it.
BEGINNING = 0, Span(0, 0, 0)


class _PageSuspects:
    def __init__(self, leaf: Leaf, threshold: float) -> None:
        self.leaf, self.threshold = leaf, threshold
        self.cores = suspect_cores(leaf.text, _doubts(leaf), threshold)

    @cached_property
    def spans(self) -> dict[Span, int]:
        return suspect_occurrences(self.leaf.text, _doubts(self.leaf), self.threshold)

    def named(self) -> Iterator[tuple[str, tuple[Span, int]]]:
        return zip(self.cores, self.spans.items(), strict=True)


class SuspectIndex:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._pages: dict[int, _PageSuspects] = {}  # By leaf, in the book's order.
        self.counts: Counter[str] = Counter()

    def update(self) -> None:
        stale, self._pages, threshold = self._pages, {}, self._session.threshold
        for leaf in self._session.document.leaves:
            page = stale.get(leaf.id)
            if page and page.leaf is leaf and page.threshold == threshold:
                del stale[leaf.id]
            else:
                page = _PageSuspects(leaf, threshold)
                self.counts.update(page.cores)
            self._pages[leaf.id] = page
        for core in (core for page in stale.values() for core in page.cores):
            self.counts[core] -= 1
            if not self.counts[core]:
                del self.counts[core]

    def is_suspect(self, leaf: Leaf, word: Span) -> bool:
        return word in _PageSuspects(leaf, self._session.threshold).spans

    def leaves_with(self, word: str) -> Iterator[Leaf]:
        return (page.leaf for page in self._pages.values() if word in page.cores)

    def places_of(self, word: str) -> list[tuple[Leaf, Span]]:
        """The least sure first, where they will be seen."""
        found = [
            (percent, page.leaf, span)
            for page in self._pages.values()
            if word in page.cores
            for core, (span, percent) in page.named()
            if core == word
        ]
        return [(leaf, span) for _, leaf, span in sorted(found, key=lambda place: place[0])]

    def tiles_of(self, word: str) -> list[Tile]:
        return [_tile(*place) for place in self.places_of(word)]

    def met_once(self, start: Start) -> Iterator[Tile]:
        """In the book's order."""
        for row, page in enumerate(self._pages.values()):
            if row >= start[0] and any(self.counts[core] == 1 for core in page.cores):
                for core, (span, _) in page.named():
                    if self.counts[core] == 1 and (row, span) >= start:
                        yield _tile(page.leaf, span)


def _tile(leaf: Leaf, span: Span) -> Tile:
    return Tile(leaf, span, text_at(leaf.text, span))


def _doubts(leaf: Leaf) -> bytes:
    """Documents of version 1 stored none for the words of checked lines."""
    if not leaf.touched or len(leaf.doubts) == (count := len(leaf.text.split())):
        return leaf.doubts
    return doubts_of(leaf.page) if leaf.doubts else bytes([100] * count)
