"""Finds a document's images, in its file or wherever else they are, and cuts them down to store.

A source is in up to three places: its own file until it is copied in, the document's file with
only the pages in use, and a temporary copy with the pages that Undo may bring back.
"""

import threading
from collections.abc import Iterable, Mapping
from contextlib import suppress

from cachetools import LRUCache

from mirqam.core.document.file import DocumentFile
from mirqam.core.document.sources import (
    KeptPages,
    Originals,
    SourceFile,
    SourceOnDisk,
    all_pages,
    digest_of,
    includes,
    pages_used,
)
from mirqam.core.document.stored_page import StoredPage
from mirqam.core.errors import DocumentError, MirqamError, PasswordNeeded
from mirqam.core.sources import Scan, Source, source_from_bytes
from mirqam.core.sources.source import as_file_source

_OPEN_SOURCES = 3


class SourceLibrary:
    """The sources of one document, by key."""

    def __init__(self, store: DocumentFile | None) -> None:
        self.store = store
        self.lock = threading.RLock()  # For each use of the store, so images load during a save.
        self.names = dict(store.source_names) if store else {}
        self.unstored: dict[int, Source] = {}
        self.originals = Originals()
        self.uncut: set[int] = set()  # Those that are locked or damaged, and so stay as they are.
        # By key, or by key, index and erased areas. With the pages that each holds.
        self._opened: LRUCache[object, tuple[Source, KeptPages]] = LRUCache(_OPEN_SOURCES)
        self._passwords: dict[int, str] = {}
        self._digests: dict[int, str] = {}

    def add(self, key: int, source: Source) -> None:
        if password := as_file_source(source).password:
            self._passwords[key] = password
        self.names[key] = source.name
        self.unstored[key] = source

    def put(self, store: DocumentFile, key: int, wanted: KeptPages) -> bool:
        """Store a source with only these pages. False if it cannot be read."""
        if file := self._cut(key, wanted):
            with self.lock:
                store.put_source(key, self.names[key], file)
                if store is self.store:
                    self._opened.pop(key, None)
        return file is not None

    def close(self) -> None:
        self.store, self.unstored = None, {}
        self._opened.clear()
        self.originals.close()

    def is_locked(self, source: int) -> bool:
        """Whether this is a protected PDF whose password has not been given."""
        facts = self.store.facts.get(source) if self.store else None
        return bool(facts and facts.protected and source not in self._passwords)

    def unlock(self, passwords: Iterable[str | None]) -> None:
        given, locked = list(filter(None, passwords)), list(filter(self.is_locked, self.names))
        refusals = [error for key in locked if (error := self._try_passwords(key, given))]
        if refusals and self.is_locked(locked[0]):
            raise refusals[0]
        if refusals:  # The password was right for the first, so it is not called wrong.
            raise _locked(self.names[next(filter(self.is_locked, locked))])

    def scan(self, stored: StoredPage) -> Scan:
        key, wanted = stored.source, pages_used([stored])[stored.source]
        with self.lock:
            opened = self._opened.get(key)
            if opened is None or not includes(opened[1], wanted):
                opened = self._opened[key] = self._open(key, wanted)
            source, pages = opened
            if not (to_erase := wanted[stored.index] - pages.get(stored.index, frozenset())):
                return Scan(source, stored.index)
            opened = self._opened.get(erased_key := (key, stored.index, to_erase))
        if opened is None:
            from mirqam.core.sources.excerpt import excerpt

            data = excerpt(source, {stored.index: to_erase})
            opened = source_from_bytes(source.name, data, self._passwords.get(key)), wanted
            with self.lock:
                self._opened[erased_key] = opened
        return Scan(opened[0], stored.index)

    def scan_name(self, stored: StoredPage) -> str:
        key = stored.source
        if key not in self._digests:
            if not (facts := self.store and self.store.facts.get(key)):
                data, facts = self._file(key, {})
            self._digests[key] = facts.digest if facts else digest_of(data)
        return f"{self._digests[key]}-{stored.index}"

    def too_full(self, store: DocumentFile, used: Mapping[int, KeptPages]) -> list[int]:
        """The stored sources that hold, or may hold, more than the `used` pages."""

        def is_too_full(key: int) -> bool:
            if key in self.uncut or not store.has_data(key):
                return False
            return key not in store.facts or not includes(used[key], store.facts[key].pages)

        return [key for key in store.source_names if key not in used or is_too_full(key)]

    def _cut(self, key: int, wanted: KeptPages) -> SourceFile | None:
        """A source with only these pages, or whole if it cannot be cut. None if it is lost."""
        try:
            whole = self._file(key, wanted)
        except MirqamError:
            return None
        try:
            file = whole.cut_to(wanted, self.names[key], self._passwords.get(key))
        except (MirqamError, MemoryError):
            self.uncut.add(key)
            return whole
        if file.data is not whole.data:
            self.originals.keep(key, whole)
        return file

    def keep_for_undo(self, key: int) -> bool:
        """Copy aside a source that is about to leave the file. False if it cannot be read."""
        with suppress(MirqamError):
            if key not in self.originals:
                self.originals.keep(key, self._file(key, {}))
        return key in self.originals

    def forget_unstored(self, key: int) -> None:
        """Take a source's images from the document from now on, and not from its own file."""
        if self.unstored.pop(key, None):
            self._opened.pop(key, None)

    def _try_passwords(self, key: int, passwords: list[str]) -> PasswordNeeded | None:
        """Unlock one source. Returns the refusal if no password fits."""
        refusal = _locked(self.names[key])
        for password in passwords:
            try:
                source_from_bytes(self.names[key], self._file(key, {}).data, password)
            except PasswordNeeded as error:
                refusal = error
                continue
            except MirqamError:  # It is damaged, which its pages will say.
                pass
            self._passwords[key] = password
            self.uncut.discard(key)
            return None
        return refusal

    def _file(self, key: int, wanted: KeptPages) -> SourceFile:
        """The smallest copy of a source that has these pages, wherever it can still be had."""
        if source := self.unstored.get(key):
            return SourceFile.of(source)
        with self.lock:
            if (store := self.store) is None:
                raise DocumentError("The document has been closed. Open it again.")
            facts, opened = store.facts.get(key), self._opened.get(key)
            has_spare = key in self.originals or opened is not None
            if not has_spare or facts is None or includes(facts.pages, wanted):
                try:
                    return SourceFile(store.source_data(key), facts)
                except DocumentError:
                    if not has_spare:
                        raise
            if opened is None or key in self.originals:
                return self.originals.get(key)
            return SourceFile(
                SourceFile.of(opened[0]).data, facts and facts._replace(pages=opened[1])
            )

    def _open(self, key: int, wanted: KeptPages) -> tuple[Source, KeptPages]:
        if source := self.unstored.get(key):
            source = source.opened() if isinstance(source, SourceOnDisk) else source
            return source, all_pages(source)
        if self.is_locked(key):
            raise _locked(self.names[key])
        data, facts = self._file(key, wanted)
        source = source_from_bytes(self.names.get(key, ""), data, self._passwords.get(key))
        return source, facts.pages if facts else all_pages(source)


def _locked(name: str) -> PasswordNeeded:
    return PasswordNeeded("{name} is protected: give its password.", name=name)
