"""Which words are suspects in the whole book. Only pages that have changed are looked at again."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from mirqam.app.review.tiles import Tile
from mirqam.app.session.session import Session
from mirqam.core.document import Leaf
from mirqam.core.editing.occurrences import suspect_cores, suspect_occurrences, text_at
from mirqam.core.editing.suspects import Span, doubts_of

Start = tuple[int, Span]  # A page's row, and a place on it.
BEGINNING = 0, Span(0, 0, 0)


class SuspectIndex:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._cores: dict[int, tuple[object, list[str]]] = {}
        self.counts: Counter[str] = Counter()

    def update(self) -> None:
        known, self._cores, threshold = self._cores, {}, self._session.threshold
        for leaf in self._session.document.leaves:
            state, found = (leaf.text, leaf.doubts, threshold), known.get(leaf.id)
            if found is None or found[0] != state:
                found = state, suspect_cores(leaf.text, _doubts(leaf), threshold)
            self._cores[leaf.id] = found
        self.counts = Counter(chain.from_iterable(cores for _, cores in self._cores.values()))

    def spans(self, leaf: Leaf) -> dict[Span, int]:
        """A page's suspects, each with its percent confidence."""
        return suspect_occurrences(leaf.text, _doubts(leaf), self._session.threshold)

    def leaves_with(self, word: str) -> Iterator[Leaf]:
        return (leaf for leaf in self._session.document.leaves if word in self._cores[leaf.id][1])

    def tiles_of(self, word: str) -> list[Tile]:
        """The least sure first, where they will be seen."""
        found = [
            (percent, _tile(leaf, span))
            for leaf in self.leaves_with(word)
            for core, (span, percent) in self._named(leaf)
            if core == word
        ]
        return [tile for _, tile in sorted(found, key=lambda pair: pair[0])]

    def met_once(self, start: Start) -> Iterator[Tile]:
        """In the book's order."""
        for row, leaf in enumerate(self._session.document.leaves[start[0] :], start[0]):
            if any(self.counts[core] == 1 for core in self._cores[leaf.id][1]):
                for core, (span, _) in self._named(leaf):
                    if self.counts[core] == 1 and (row, span) >= start:
                        yield _tile(leaf, span)

    def _named(self, leaf: Leaf) -> Iterator[tuple[str, tuple[Span, int]]]:
        return zip(self._cores[leaf.id][1], self.spans(leaf).items(), strict=True)


def _tile(leaf: Leaf, span: Span) -> Tile:
    return Tile(leaf, span, text_at(leaf.text, span))


def _doubts(leaf: Leaf) -> bytes:
    """Documents of version 1 stored none for the words of checked lines."""
    if not leaf.touched or len(leaf.doubts) == (count := len(leaf.text.split())):
        return leaf.doubts
    return doubts_of(leaf.page) if leaf.doubts else bytes([100] * count)
