"""What a profile takes from an open document besides its corrections: names, and anchors."""

import hashlib
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from mirqam.core.cleanup import clean
from mirqam.core.document import Document, Leaf, Stage
from mirqam.core.engines.neural.model import shipped_digest
from mirqam.core.errors import DocumentError, SourceError
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.sample import LineSample
from mirqam.core.learning.samples import anchors
from mirqam.core.work import Work

MOST_PAGES = 40  # Looked at in search of lines: a book of plates has few.


class ScanNames:
    """The same for the same image in any document, so that samples of it replace each other."""

    def __init__(self) -> None:
        self._digests: dict[tuple[str, int], str] = {}

    def of(self, document: Document, leaf: Leaf) -> str:
        key = document.id, leaf.source
        if key not in self._digests:
            self._digests[key] = hashlib.sha1(document.scan(leaf).source.data()).hexdigest()
        return f"{self._digests[key]}-{leaf.index}"


class Removal(NamedTuple):
    profile: Profile
    samples: int
    tuned: bool  # Whether the profile's network has seen any of them.


def remove_samples(profile: Profile, ids: Collection[int]) -> Removal:
    if not ids:
        return Removal(profile, 0, False)
    tuned = not profile.history.untuned_lines(shipped_digest()).issuperset(ids)
    profile.remove(ids)
    return Removal(profile, len(ids), tuned)


def gather_anchors(
    profile: Profile, document: Document, names: ScanNames, wanted: int, source: str
) -> Work[None]:
    """From all over the document, unless the profile holds half as many of its lines already."""
    if 2 * (held := profile.count_book_lines(document.id)) >= wanted:
        return
    read = [n for n in document.leaves if n.stage is Stage.READ and n.text and not n.checked]
    chosen, count = [], 0
    for leaf in anchors.spread_out(read)[:MOST_PAGES]:
        yield 0.0
        if count < wanted and (fit := len(anchors.fit_lines(leaf.page))):
            chosen.append(leaf)
            count += fit
    if 2 * held >= min(count, wanted):
        return
    lines: list[LineSample] = []
    for done, leaf in enumerate(chosen):
        yield done / len(chosen)
        with suppress(DocumentError, SourceError):  # The page says so itself when it is turned to.
            page, scan = leaf.page, names.of(document, leaf)
            cleaned = clean(document.scan(leaf).image(), page.frame, page.settings)
            lines += anchors.lines_of_page(cleaned, page, scan, document.id)
    yield 1.0
    anchors.keep_lines(profile, lines, source)
