"""Keeps a profile's samples in step with an open document: what it gains, and what must go."""

from collections import defaultdict
from collections.abc import Collection, Generator, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from mirqam.core.detection.page_image import PageImage
from mirqam.core.document import OWN_PROFILE, Document, PagesByScan, Stage, StoredPage
from mirqam.core.errors import DocumentError, ProfileError, SourceError
from mirqam.core.geometry import Box
from mirqam.core.learning import anchors
from mirqam.core.learning.corrections import Lesson, teach_scan, undone_samples, vouched_states
from mirqam.core.learning.engines import model_of
from mirqam.core.learning.profile import Profile
from mirqam.core.learning.profiles import open_profile, profile_names, profile_path
from mirqam.core.learning.sample import Kind, LineSample, Place
from mirqam.core.work import Work

MOST_PAGES = 40  # Looked at in search of anchors: a book of plates has few lines.
_FROM_PAGES = Kind.CORRECTION, Kind.DRAWN, Kind.BOOK


class Removal(NamedTuple):
    """What was taken out of a profile."""

    profile: Profile
    samples: int
    tuned: bool  # Whether the profile's network had been tuned on any of them.


class _Taught(NamedTuple):
    """A scan as it was last taught: a hash of its pages, its name, and the samples it gave."""

    state: int
    scan: str
    places: dict[int, Place]


class DocumentSamples:
    """Adds and removes the samples of one document. The work is slow: do it on a worker thread."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._taught: dict[tuple[Path, int], _Taught] = {}

    @property
    def title(self) -> str:
        """What the history of lessons calls the document."""
        document = self.document
        first = document.source_name(document.stored_pages[0]) if document.stored_pages else ""
        return document.path.name if document.path else document.setting("title", first)

    def teach(
        self, stored_pages: Sequence[StoredPage], path: Path
    ) -> Generator[None, None, Lesson]:
        """Store the lines that were proofread since the last call, in the profile at `path`."""
        profile = cache(partial(open_profile, path, create=True))
        model, total, groups = cache(lambda: model_of(profile())), Lesson(), defaultdict(list)
        for stored in stored_pages:
            groups[stored.group].append(stored)
        for group, members in groups.items():
            state = hash(tuple(stored.packed for stored in members if stored.touched))
            if last := self._taught.get((path, group)):
                # The profile is asked too, since it may have been deleted or replaced meanwhile.
                if state == last.state and profile().places(last.scan) == last.places:
                    continue
            elif not any(stored.touched for stored in members):
                continue
            yield
            with suppress(DocumentError, SourceError):  # A lost image teaches nothing.
                scan, name = self.document.scan(members[0]), self.document.scan_name(members[0])
                pages, key = [stored.page for stored in members], self.document.id
                total += teach_scan(profile(), model(), pages, scan.image, name, key, self.title)
                self._taught[path, group] = _Taught(state, name, profile().places(name))
        return total

    def gather_anchors(self, profile: Profile, wanted: int) -> Work[None]:
        """Store unchecked lines from all over the book, unless the profile has half as many."""
        document = self.document
        if 2 * (held := profile.count_book_lines(document.id)) >= wanted:
            return
        read = [
            n for n in document.stored_pages if n.stage is Stage.READ and n.text and not n.checked
        ]
        chosen, count = [], 0
        for stored in anchors.spread_out(read)[:MOST_PAGES]:
            yield 0.0
            if count < wanted and (fit := len(anchors.fit_lines(stored.page))):
                chosen.append(stored)
                count += fit
        if 2 * held >= min(count, wanted):
            return
        lines: list[tuple[int, LineSample]] = []
        for done, stored in enumerate(chosen):
            yield done / len(chosen)
            with suppress(DocumentError, SourceError):  # The window reports it when it is shown.
                page, scan = stored.page, self.document.scan_name(stored)
                cleaned = PageImage.of(document.scan(stored).image(), page)
                found = anchors.lines_of_page(cleaned, page, scan, document.id)
                lines += [(stored.id, line) for line in found]
        yield 1.0
        # A page may have been removed meanwhile.
        anchors.keep_lines(
            profile, [line for key, line in lines if document.stored_page(key)], self.title
        )

    def remove_undone(self, profile: Profile, before: PagesByScan, after: PagesByScan) -> Removal:
        """Remove the corrections that an Undo took back."""
        ids = []
        for key, stored_pages in before.items():
            with suppress(DocumentError, SourceError):
                old, new = (
                    [stored.page for stored in group] for group in (stored_pages, after[key])
                )
                ids += undone_samples(profile, old, new, self.document.scan_name(stored_pages[0]))
        return _remove(profile, ids)

    def remove_pages(
        self, removed: Sequence[StoredPage], kept: Sequence[StoredPage], current: str
    ) -> tuple[Removal, dict[str, list[LineSample]]]:
        """Remove what pages gave to the `current` profile, and to any that the document had before.

        Returns the current one's removal, and by profile name the samples that Undo restores.
        """
        key, restorable = self.document.id, {}
        result = Removal(Profile(profile_path(current, key)), 0, False)
        for name in (OWN_PROFILE, *profile_names()):
            if not (path := profile_path(name, key)).exists():
                continue
            try:
                profile = open_profile(path)
                ids = self._off_the_pages(profile, removed, kept, None if name == current else key)
                restorable[name] = [s for _, s in profile.samples(ids) if s.kind is not Kind.BOOK]
                removal = _remove(profile, ids)
            except ProfileError:
                if name == current:
                    raise
                continue  # A damaged profile that is not in use must not stop the others.
            result = removal if name == current else result
        return result, restorable

    def restore(self, samples: dict[str, list[LineSample]]) -> None:
        """Put back what `remove_pages` returned."""
        for name, own in samples.items():
            if own and (path := profile_path(name, self.document.id)).exists():
                open_profile(path).add(own, source=self.title)

    def remove_outdated(
        self, profile: Profile, stored_pages: Sequence[StoredPage], taught: bool
    ) -> Removal:
        """Remove every sample of a page, line or correction that the document no longer has.

        If it has just been `taught`, the corrections of edited pages need no second look.
        """
        key, ids, edited = self.document.id, [], []
        is_own = profile.path == profile_path(OWN_PROFILE, key)
        by_scan = defaultdict(list)
        for kind in _FROM_PAGES:
            for line, place in profile.places_with_images(kind).items():
                if is_own or place.document == key:
                    by_scan[place.scan].append((line, kind, place))
        pages = self._by_scan(stored_pages) if by_scan else {}
        for scan, samples in by_scan.items():
            if scan not in pages and "" in pages:
                continue  # It may be the page whose image cannot be read just now.
            members = pages.get(scan, [])
            current = taught and any(stored.touched for stored in members)
            samples = [s for s in samples if not current or s[1] != Kind.CORRECTION]
            gone, worked_on = _outdated(samples, members)
            ids += gone
            edited += worked_on
        if edited:  # Their lines are still there, so the tuning can stay.
            profile.remove(edited)
        return _remove(profile, ids)

    def _off_the_pages(
        self,
        profile: Profile,
        removed: Sequence[StoredPage],
        kept: Sequence[StoredPage],
        owner: str | None,
    ) -> list[int]:
        """The samples from `removed` pages, but for those that a `kept` page shows too."""
        scans = self._by_scan(removed).keys() - {""}
        places = {
            line: place
            for kind in _FROM_PAGES
            for line, place in profile.places_with_images(kind).items()
            if place.scan in scans and owner in (None, place.document)
        }
        pages = self._by_scan(kept) if places else {}
        return [line for line, at in places.items() if not _shown(at, pages.get(at.scan, []))]

    def _by_scan(self, stored_pages: Iterable[StoredPage]) -> dict[str, list[StoredPage]]:
        """Pages by the name of their scan. Those whose image cannot be read are under ""."""
        pages = defaultdict(list)
        for stored in stored_pages:
            try:
                pages[self.document.scan_name(stored)].append(stored)
            except (DocumentError, SourceError):
                pages[""].append(stored)
        return dict(pages)


def _shown(place: Place, stored_pages: Sequence[StoredPage]) -> bool:
    """Whether one of a scan's pages shows the place. Half of a spread may have been removed."""
    frames = [stored.page.frame for stored in stored_pages]
    return any(stored.stage is Stage.NEW for stored in stored_pages) or any(
        frame.box_to_source(Box(0, 0, *frame.size)).contains(*place.box.centre) for frame in frames
    )


def _outdated(
    samples: Sequence[tuple[int, Kind, Place]], stored_pages: Sequence[StoredPage]
) -> tuple[list[int], list[int]]:
    """Of one scan's samples, those that its pages no longer have, and anchors of edited lines."""
    if not samples or any(stored.waiting for stored in stored_pages):
        return [], []
    pages = [stored.page for stored in stored_pages]
    states, scan = vouched_states(pages), samples[0][2].scan
    lines = [(Place(scan, p.frame.box_to_source(n.box)), n.touched) for p in pages for n in p.lines]
    gone: list[int] = []
    edited: list[int] = []
    for key, kind, place in samples:
        if kind is Kind.BOOK:
            middle = place.box.centre  # Half a verse, with its margins, overlaps its line little.
            touched = [own for at, own in lines if place.overlaps(at) or at.box.contains(*middle)]
            if all(touched):
                (edited if touched else gone).append(key)
        elif not (
            place.state in states if kind is Kind.CORRECTION else _shown(place, stored_pages)
        ):
            gone.append(key)
    return gone, edited


def _remove(profile: Profile, ids: Collection[int]) -> Removal:
    """Delete samples, and with them a network that was tuned on any."""
    tuned = bool(ids) and profile.history.forget_tuning_on(ids)
    if ids:
        profile.remove(ids)
    return Removal(profile, len(ids), tuned)
