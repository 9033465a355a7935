"""A document: its pages in memory, and the writing of each change to its file."""

import base64
import itertools
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from mirqam.core import storage
from mirqam.core.document.arranging import with_other_half_erased
from mirqam.core.document.file import (
    DocumentFile,
    delete,
    is_draft,
    is_writable,
    is_write_refused,
    new_document_file,
    new_draft_path,
    open_to_write,
)
from mirqam.core.document.source_library import SourceLibrary
from mirqam.core.document.sources import (
    LostSource,
    SourceFile,
    includes,
    pages_used,
    union,
)
from mirqam.core.document.stored_page import Stage, StoredPage
from mirqam.core.errors import DocumentError, MirqamError
from mirqam.core.geometry import Frame
from mirqam.core.page import Page
from mirqam.core.sheet import Details, Sheet
from mirqam.core.sources import Scan, Source
from mirqam.core.sources.source import as_file_source

# The pages made from each scan, by group: one, two for a spread, or none once it is removed.
PagesByScan = Mapping[int, tuple[StoredPage, ...]]
# As the "profile" setting: the document learns for itself. No profile can have this name. Where
# the setting is absent, as in the first release's documents, the default profile is meant.
OWN_PROFILE = "*"


class SaveReport(NamedTuple):
    """What the user must be told after a save. The text itself is always saved."""

    replaced: Path | None = None  # Another program's version is there now, and ours beside it.
    without_images: tuple[str, ...] = ()  # The sources that could not be read, by name.
    with_removed_pages: tuple[str, ...] = ()  # Those that could not be cut down, by name.


class Document:
    """Changes are made in memory and written by `flush`, which may run on another thread."""

    def __init__(self, store: DocumentFile | None = None, read_only: bool = False) -> None:
        self._sources = SourceLibrary(store)
        self.read_only, self.is_new = read_only, store is None
        self._settings = {"id": uuid.uuid4().hex} | store.settings() if store else _new_settings()
        self._order(store.stored_pages() if store else [])
        used = [
            *self._sources.names,
            *(key for stored in self.stored_pages for key in (stored.id, stored.group)),
        ]
        self._ids = itertools.count(max(used, default=0) + 1)
        self._stored = self._state()
        self._used = pages_used(self.stored_pages)  # By the pages that are in the file.
        # A crash may have come between writing the pages and cutting the sources.
        self._cutting_due = bool(
            store
            and not read_only
            and not store.is_older_format
            and self._sources.too_full(store, self._used)
        )
        self._closed = False
        self._saving_lock = threading.RLock()  # For the whole of a save.

    @classmethod
    def open(cls, path: Path | str, read_only: bool = False) -> "Document":
        path = Path(path)
        read_only = read_only or not is_writable(path)
        try:
            store = DocumentFile(path, "read") if read_only else open_to_write(path)
        except DocumentError as error:
            if read_only or not is_write_refused(error):
                raise
            store, read_only = DocumentFile(path, "read"), True
        if not read_only:
            storage.sweep(path.parent)
        try:
            return cls(store, read_only)
        except BaseException:
            store.close()
            raise

    @property
    def _store(self) -> DocumentFile | None:
        return self._sources.store

    @property
    def id(self) -> str:
        """A random id, which stays the same when the file is renamed."""
        return self._settings["id"]

    @property
    def path(self) -> Path | None:
        """The document's file, or None until the user has named it."""
        store = self._store
        return store.path if store and not is_draft(store.path) else None

    @property
    def flushed(self) -> bool:
        return self._stored == self._state() and not (self._sources.unstored or self._cutting_due)

    @property
    def details(self) -> Details:
        title, author, language, cover = map(self.setting, ("title", "author", "language", "cover"))
        return Details(title, author, language * (language != "auto"), base64.b64decode(cover))

    def set_id(self, key: str) -> None:
        """Give the document another id. A read-only one keeps it only until it is closed."""
        self.set_setting("id", key)
        if self.read_only:
            self._stored = self._stored[0], self._stored[1] | {"id": key}

    def is_locked(self, stored: StoredPage) -> bool:
        """Whether the page's image is in a protected PDF whose password has not been given."""
        return self._sources.is_locked(stored.source)

    def unlock(self, *passwords: str | None) -> None:
        """Open each protected PDF that a password fits. Raises PasswordNeeded if any is left."""
        self._sources.unlock(passwords)

    def upgrade(self) -> None:
        """Have the next flush take out what an older release left in, even if nothing changed."""
        self._cutting_due = self._store is not None and not self.read_only

    def stored_page(self, key: int) -> StoredPage | None:
        return self._by_id.get(key)

    def group(self, group: int) -> tuple[StoredPage, ...]:
        return tuple(stored for stored in self.stored_pages if stored.group == group)

    def new_id(self) -> int:
        return next(self._ids)

    def swap(self, groups: PagesByScan) -> PagesByScan:
        """Replace the pages of these groups. Returns the old ones, which undo it if swapped in."""
        before: dict[int, tuple[StoredPage, ...]] = dict.fromkeys(groups, ())
        for stored in self.stored_pages:
            if stored.group in groups:
                before[stored.group] += (stored,)
        kept = [stored for stored in self.stored_pages if stored.group not in groups]
        new = (
            with_other_half_erased(stored_pages, before[key])
            for key, stored_pages in groups.items()
        )
        self._order([*kept, *itertools.chain(*new)])
        return before

    def setting(self, key: str, default: str = "") -> str:
        return self._settings.get(key, default)

    def set_setting(self, key: str, value: str) -> None:
        self._settings = self._settings | {key: value}

    def add_source(self, source: Source, indices: Iterable[int] | None = None) -> list[StoredPage]:
        """A new page for each image. They join the document when they are placed and swapped in."""
        key = self.new_id()
        self._sources.add(key, source)
        ids = ((self.new_id(), i) for i in (range(len(source)) if indices is None else indices))
        return [StoredPage(id_, id_, key, index, Fraction(0)) for id_, index in ids]

    def source_name(self, stored: StoredPage) -> str:
        return self._sources.names.get(stored.source, "")

    def scan(self, stored: StoredPage) -> Scan:
        """The page's image, without its erased areas. It works for a removed page too."""
        return self._sources.scan(stored)

    def scan_name(self, stored: StoredPage) -> str:
        """A name for the page's image that is the same in any document, and never changes."""
        return self._sources.scan_name(stored)

    def sheets(self, stored_pages: Iterable[StoredPage] | None = None) -> Iterator[Sheet]:
        """The pages to export. One that was never read has no text.

        Where only one page of a spread is asked for, the other is erased from its image.
        """
        chosen = list(self.stored_pages if stored_pages is None else stored_pages)
        asked, whole = _by_group(chosen), _by_group(self.stored_pages)
        details = self.details
        for stored in chosen:
            if len(asked[stored.group]) == 1:
                [stored] = with_other_half_erased([stored], whole.get(stored.group, []))
            try:
                scan = self.scan(stored)
            except MirqamError as error:
                scan = Scan(
                    LostSource(self.source_name(stored), stored.index + 1, error), stored.index
                )
            page = stored.page
            if stored.stage in (Stage.NEW, Stage.FAILED) and not stored.text:
                page = Page(page.frame)
                with suppress(MirqamError):
                    height, width = scan.image().shape[:2]
                    page = Page(Frame((width, height), (width, height)))
            yield Sheet(page, scan, details)

    def flush(self) -> SaveReport:
        """Write what has changed, and make sure that the file is still ours.

        If that fails, it all stays in memory for the next try.
        """
        with self._saving_lock:
            if self._closed or (self.flushed and (self._store is None or self.read_only)):
                return SaveReport()
            if (store := self._store) is None:
                store = DocumentFile(new_draft_path(), "create", "the unsaved document")
                self._sources.store = store
            elif self.read_only:
                raise DocumentError("{name} is read-only. Save it elsewhere.", name=store.path.name)
            unreadable = []
            if self._is_ours(store):
                unreadable = self._write_sources(store)
                self._write_pages(store)
                self._cut_sources(store)
            if self._is_ours(store):
                return self._saved(store, unreadable)
            return self.save_as(_conflict_path(store.path))._replace(replaced=store.path)

    def save_as(self, path: Path | None) -> SaveReport:
        """Write a new file and carry on in it. With None, the new file is a draft."""
        with self._saving_lock:
            path, old = path or new_draft_path(), self._store
            if old and path.exists() and old.path.exists() and path.samefile(old.path):
                with self._sources.lock:
                    if self.read_only and old.reopen_to_write():
                        self.read_only, self._stored = False, (self._stored[0], old.settings())
                return self.flush()
            with suppress(DocumentError):  # The images are read from the old file as it is now.
                if old and not self.read_only:
                    self._is_ours(old)
            state, unstored = self._state(), self._sources.unstored.copy()
            used, names = pages_used(state[0].values()), self._sources.names.copy()
            unreadable = []
            with new_document_file(path) as new:
                for key in names:
                    if key not in used:
                        self._sources.keep_for_undo(key)
                    elif not self._sources.put(new, key, used[key]):
                        unreadable.append(key)
                new.name_sources({key: names.get(key, "") for key in used})
                new.write(*state)
            with self._sources.lock:
                store = self._sources.store = open_to_write(path)
                self.read_only, self._stored = False, state
                self._used, self._cutting_due = used, False
                for key in unstored:
                    if store.has_data(key) or key in self._sources.originals:
                        self._sources.forget_unstored(key)
                if old:
                    old.close()
            if old and is_draft(old.path):
                delete(old.path)
            return self._saved(store, unreadable)

    def close(self, discard_draft: bool = False) -> None:
        """Close the file, without flushing."""
        self._closed = True  # A flush that is copying images stops at the next one.
        with self._saving_lock, self._sources.lock:
            store, self._stored, self._cutting_due = self._store, self._state(), False
            self._sources.close()
            if store is None:
                return
            store.close()
            if is_draft(store.path) and (discard_draft or not self.stored_pages):
                delete(store.path)

    def _is_ours(self, store: DocumentFile) -> bool:
        """False if another program has put a different version in the file's place."""
        with self._sources.lock:
            return not store.is_replaced() or store.rejoin(*self._stored)

    def _write_sources(self, store: DocumentFile) -> list[int]:
        """Copy new sources in. Returns those that cannot be read, for the next flush to try."""
        unreadable = []
        for key in list(self._sources.unstored):
            if self._closed:
                break
            own = (stored for stored in self.stored_pages if stored.source == key)
            wanted = pages_used(own).get(key)
            if wanted and self._sources.put(store, key, wanted):
                self._cutting_due = True  # Its pages may have been removed meanwhile.
            elif wanted or not self._sources.keep_for_undo(key):
                unreadable.append(key)
                continue
            with self._sources.lock:
                self._sources.forget_unstored(key)
            self._write_pages(store)  # What is typed does not wait for a whole folder.
        return unreadable

    def _write_pages(self, store: DocumentFile) -> None:
        """Write the changed pages, after any image that Undo has brought back for them."""
        state = stored_pages, settings = self._state()
        if state == self._stored:
            return
        before, used = self._stored[0], pages_used(stored_pages.values())
        changed = {key: stored_pages.get(key) for key in before.keys() | stored_pages.keys()}
        changed = {key: stored for key, stored in changed.items() if stored is not before.get(key)}
        for key in filter(self._sources.originals.__contains__, used):
            held = store.facts[key].pages if key in store.facts else {}
            if not includes(held, used[key]):
                self._sources.put(store, key, union(held, used[key]))
        with self._sources.lock:
            store.name_sources({key: self._sources.names.get(key, "") for key in used})
            store.write(changed, settings)
        self._cutting_due |= bool(changed)
        self._stored, self._used = state, used

    def _cut_sources(self, store: DocumentFile) -> None:
        """Take out of the file the images that its pages no longer show."""
        if self._cutting_due:
            with self._sources.lock:
                store.upgrade()
        while self._cutting_due and not self._closed:
            if not (keys := self._sources.too_full(store, self._used)):
                self._cutting_due = False
            if unused := [key for key in keys if key not in self._used]:
                for key in unused:
                    self._sources.keep_for_undo(key)
                with self._sources.lock:
                    store.remove_sources(unused)
            for key in keys:
                if self._closed or key not in self._used:
                    continue
                if not self._sources.put(store, key, self._used[key]):
                    self._sources.uncut.add(key)
                self._write_pages(store)

    def _saved(self, store: DocumentFile, unreadable: list[int]) -> SaveReport:
        used = self._used
        held = {key: facts.pages for key, facts in store.facts.items() if key in used}
        short = [key for key in held if not includes(held[key], used[key])]
        uncut = [
            key for key in held if key in self._sources.uncut and not includes(used[key], held[key])
        ]
        return SaveReport(
            without_images=tuple(
                self._sources.names[key] for key in (*unreadable, *short) if key in used
            ),
            with_removed_pages=tuple(self._sources.names[key] for key in uncut),
        )

    def _order(self, stored_pages: list[StoredPage]) -> None:
        # Replaced and never altered, so that other threads always see a whole state.
        self.stored_pages = tuple(sorted(stored_pages, key=_rank))
        self._by_id = {stored.id: stored for stored in self.stored_pages}

    def _state(self) -> tuple[dict[int, StoredPage], dict[str, str]]:
        return self._by_id, self._settings


def _by_group(stored_pages: Iterable[StoredPage]) -> dict[int, list[StoredPage]]:
    groups: dict[int, list[StoredPage]] = {}
    for stored in stored_pages:
        groups.setdefault(stored.group, []).append(stored)
    return groups


def _rank(stored: StoredPage) -> tuple[float, Fraction]:
    """The key that sorts pages. Fractions are slow to compare, so they only break ties."""
    return stored.position.numerator / stored.position.denominator, stored.position


def _conflict_path(path: Path) -> Path:
    marks = ("conflict" if number == 1 else f"conflict {number}" for number in itertools.count(1))
    paths = (path.with_stem(f"{path.stem} ({mark})") for mark in marks)
    return next(other for other in paths if not other.exists())


def _new_settings() -> dict[str, str]:
    return {"id": uuid.uuid4().hex, "profile": OWN_PROFILE}


def settings_of(details: Details) -> dict[str, str]:
    """The settings in which a document keeps its details."""
    return vars(details) | {"cover": base64.b64encode(details.cover).decode()}


def write_document(path: Path | str, sheets: Iterable[Sheet]) -> None:
    """Write pages that have been read as a new document, with no images but theirs.

    The file appears whole or not at all.
    """
    with new_document_file(Path(path)) as store:
        stored_pages: dict[int, StoredPage] = {}
        details = Details()
        for _, run in itertools.groupby(sheets, lambda sheet: sheet.scan.source):
            first, group = len(stored_pages) + 1, 0
            for key, sheet in enumerate(run, start=first):
                source, index = sheet.scan.source, sheet.scan.index
                details = details.over(sheet.details)
                group = group if key > first and index == stored_pages[key - 1].index else key
                stored = StoredPage(key, group, first, index, Fraction(key), Stage.READ)
                stored = replace(stored, drawn=any(zone.name for zone in sheet.page.zones))
                stored_pages[key] = stored.with_page(sheet.page)
            if isinstance(source, LostSource):
                store.name_sources({first: source.name})
                continue
            own = (stored_pages[key] for key in range(first, len(stored_pages) + 1))
            wanted = pages_used(own)[first]
            file = SourceFile.of(source).cut_to(
                wanted, source.name, as_file_source(source).password
            )
            store.put_source(first, source.name, file)
        known = {key: value for key, value in settings_of(details).items() if value}
        store.write(stored_pages, _new_settings() | known)


def read_document(path: Path | str, password: str | Iterable[str] | None = None) -> Iterator[Sheet]:
    """The pages of a document with their corrections. The file is not changed.

    A document that holds protected PDFs raises PasswordNeeded unless each one's password is given.
    """
    with closing(Document.open(path, read_only=True)) as document:
        document.unlock(*([password] if isinstance(password, str) else password or ()))
        yield from document.sheets()
