"""A document in memory, and the keeping of it in its file."""

import itertools
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from mirqam.core.document.drafts import is_draft, new_draft_path
from mirqam.core.document.leaf import Leaf, Stage
from mirqam.core.document.sources import LostSource, SourceOnDisk
from mirqam.core.document.store import Store, delete, is_writable, replacing
from mirqam.core.errors import DocumentError, MirqamError
from mirqam.core.geometry import Frame
from mirqam.core.page import Page
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, Source, source_from_bytes
from mirqam.core.storage import atomic

# The leaves made from each scan, by group: one, two for a spread, or none once it is removed.
Groups = Mapping[int, tuple[Leaf, ...]]
# As the "profile" setting: the document learns for itself. No profile can have this name. Where
# the setting is absent, as in the first release's documents, the default profile is meant.
OWN_PROFILE = "*"
_OPEN_SOURCES = 3


class Saved(NamedTuple):
    """All text is in the document's file. This is what else its owner has to know."""

    replaced: Path | None = None  # Another program's version is there now, and ours beside it.
    without_images: tuple[str, ...] = ()  # The sources that could not be read, by name.


class Document:
    """Changes are made in memory and written by `flush`, which may run on another thread."""

    def __init__(self, store: Store | None = None, read_only: bool = False) -> None:
        self._store = store
        self.read_only, self.is_new = read_only, store is None
        self._names = dict(store.source_names) if store else {}
        self._settings = {"id": uuid.uuid4().hex} | store.settings() if store else _new_settings()
        self._order(store.leaves() if store else [])
        used = [*self._names, *(key for leaf in self.leaves for key in (leaf.id, leaf.group))]
        self._ids = itertools.count(max(used, default=0) + 1)
        self._stored = self._state()
        self._unstored_sources: dict[int, Source] = {}
        self._open_sources: dict[int, Source] = {}
        self._closed = False
        self._saving_lock = threading.RLock()  # For the whole of a save.
        self._file_lock = threading.RLock()  # For each use of the store, so images load meanwhile.

    @classmethod
    def open(cls, path: Path | str, read_only: bool = False) -> "Document":
        path = Path(path)
        read_only = read_only or not is_writable(path)
        store = Store(path, "read" if read_only else "write")
        if not read_only:
            atomic.sweep(path.parent)
        try:
            return cls(store, read_only)
        except BaseException:
            store.close()
            raise

    @property
    def id(self) -> str:
        """Tells this document from all others, whatever it is renamed to."""
        return self._settings["id"]

    @property
    def path(self) -> Path | None:
        """None until the user has named the document."""
        store = self._store
        return store.path if store and not is_draft(store.path) else None

    @property
    def flushed(self) -> bool:
        return self._stored == self._state() and not self._unstored_sources

    def leaf(self, key: int) -> Leaf | None:
        return self._by_id.get(key)

    def group(self, group: int) -> tuple[Leaf, ...]:
        return tuple(leaf for leaf in self.leaves if leaf.group == group)

    def new_id(self) -> int:
        return next(self._ids)

    def swap(self, groups: Groups) -> Groups:
        """Put these in the place of the groups' leaves. Swapping the result back undoes it."""
        before: dict[int, tuple[Leaf, ...]] = dict.fromkeys(groups, ())
        for leaf in self.leaves:
            if leaf.group in groups:
                before[leaf.group] += (leaf,)
        kept = [leaf for leaf in self.leaves if leaf.group not in groups]
        self._order([*kept, *itertools.chain(*groups.values())])
        return before

    def setting(self, key: str, default: str = "") -> str:
        return self._settings.get(key, default)

    def set_setting(self, key: str, value: str) -> None:
        self._settings = self._settings | {key: value}

    def add_source(self, source: Source, indices: Iterable[int] | None = None) -> list[Leaf]:
        """A new leaf for each image. They join the document when they are placed and swapped in."""
        key = self.new_id()
        self._unstored_sources[key] = source
        self._names[key] = source.name
        ids = ((self.new_id(), i) for i in (range(len(source)) if indices is None else indices))
        return [Leaf(id_, id_, key, index, Fraction(0)) for id_, index in ids]

    def source_name(self, leaf: Leaf) -> str:
        return self._names.get(leaf.source, "")

    def scan(self, leaf: Leaf) -> Scan:
        with self._file_lock:
            source = self._open_sources.get(leaf.source) or self._open(leaf.source)
            self._keep_open(leaf.source, source)
        return Scan(source, leaf.index)

    def sheets(self, leaves: Iterable[Leaf] | None = None) -> Iterator[Sheet]:
        """For exporting. A page that was never read has no text."""
        for leaf in self.leaves if leaves is None else leaves:
            try:
                scan = self.scan(leaf)
            except MirqamError as error:
                scan = Scan(LostSource(self.source_name(leaf), leaf.index + 1, error), leaf.index)
            page = leaf.page
            if leaf.stage in (Stage.NEW, Stage.FAILED) and not leaf.text:
                page = Page(page.frame)
                with suppress(MirqamError):
                    height, width = scan.image().shape[:2]
                    page = Page(Frame((width, height), (width, height)))
            yield Sheet(page, scan)

    def flush(self) -> Saved:
        """Write what has changed, and make sure that the file is still ours.

        If that fails, it all stays in memory for the next try.
        """
        with self._saving_lock:
            if self._closed or (self.flushed and (self._store is None or self.read_only)):
                return Saved()
            if self._store is None:
                self._store = Store(new_draft_path(), "create", "the unsaved document")
            elif self.read_only:
                raise DocumentError(
                    "{name} is read-only. Save it elsewhere.", name=self._store.path.name
                )
            store, unreadable = self._store, []
            if self._is_ours(store):
                unreadable = self._write_sources(store)
                self._write_leaves(store)
            if self._is_ours(store):
                return Saved(without_images=self._in_use(unreadable))
            return self.save_as(_conflict_path(store.path))._replace(replaced=store.path)

    def save_as(self, path: Path | None) -> Saved:
        """Carry on in a new file, or with None as an unnamed document."""
        with self._saving_lock:
            path, old = path or new_draft_path(), self._store
            if old and path.exists() and old.path.exists() and path.samefile(old.path):
                return self.flush()
            with suppress(DocumentError):  # The images are read from the old file as it is now.
                if old and not self.read_only:
                    self._is_ours(old)
            state, names, unreadable = self._state(), self._names.copy(), []
            with replacing(path) as new:
                for key, name in names.items():
                    if (data := self._data(key)) is None:
                        unreadable.append(key)
                    else:
                        new.add_source(key, name, data)
                new.name_sources(names)
                new.write(*state)
            with self._file_lock:
                self._store, self.read_only, self._stored = Store(path, "write"), False, state
                for key in names.keys() - unreadable:
                    self._forget_unstored(key)
                if old:
                    old.close()
            if old and is_draft(old.path):
                delete(old.path)
            return Saved(without_images=self._in_use(unreadable))

    def close(self, discard_draft: bool = False) -> None:
        """Let go of the file, without flushing."""
        self._closed = True  # A flush that is copying images stops at the next one.
        with self._saving_lock, self._file_lock:
            store, self._store = self._store, None
            self._stored, self._unstored_sources, self._open_sources = self._state(), {}, {}
            if store is None:
                return
            with suppress(DocumentError):  # Removed pages' images were kept only for undoing.
                unused = store.source_names.keys() - {leaf.source for leaf in store.leaves()}
                if unused and not self.read_only:
                    store.remove_sources(unused)
            store.close()
            if is_draft(store.path) and (discard_draft or not self.leaves):
                delete(store.path)

    def _is_ours(self, store: Store) -> bool:
        with self._file_lock:
            return not store.is_replaced() or store.rejoin(*self._stored)

    def _write_sources(self, store: Store) -> list[int]:
        """Returns those that cannot be read just now. They are tried again by the next flush."""
        unreadable = []
        for key, source in list(self._unstored_sources.items()):
            if self._closed:
                break
            if (data := self._data(key)) is None:
                unreadable.append(key)
                continue
            with self._file_lock:
                store.add_source(key, source.name, data)
                self._forget_unstored(key)
            self._write_leaves(store)  # What is typed does not wait for a whole folder.
        return unreadable

    def _write_leaves(self, store: Store) -> None:
        state = leaves, settings = self._state()
        if state == self._stored:
            return
        before = self._stored[0]
        changed = {key: leaves.get(key) for key in before.keys() | leaves.keys()}
        changed = {key: leaf for key, leaf in changed.items() if leaf is not before.get(key)}
        with self._file_lock:
            store.name_sources(self._names.copy())
            store.write(changed, settings)
        self._stored = state

    def _open(self, key: int) -> Source:
        if source := self._unstored_sources.get(key):
            return source.opened() if isinstance(source, SourceOnDisk) else source
        if self._store is None:
            raise DocumentError("The document has been closed. Open it again.")
        return source_from_bytes(self._names.get(key, ""), self._store.source_data(key))

    def _data(self, key: int) -> bytes | None:
        """The bytes of a source, from wherever they can still be had."""
        for source in (self._open_sources.get(key), self._unstored_sources.get(key)):
            with suppress(MirqamError):
                if source:
                    return source.data()
        with self._file_lock, suppress(MirqamError):
            return self._store.source_data(key) if self._store else None
        return None

    def _forget_unstored(self, key: int) -> None:
        """From now on its images come from the document, whatever becomes of its own file."""
        if self._unstored_sources.pop(key, None):
            self._open_sources.pop(key, None)

    def _in_use(self, sources: list[int]) -> tuple[str, ...]:
        used = {leaf.source for leaf in self.leaves}
        return tuple(self._names[key] for key in sources if key in used)

    def _order(self, leaves: list[Leaf]) -> None:
        # Replaced and never altered, so that other threads always see a whole state.
        self.leaves = tuple(sorted(leaves, key=_rank))
        self._by_id = {leaf.id: leaf for leaf in self.leaves}

    def _state(self) -> tuple[dict[int, Leaf], dict[str, str]]:
        return self._by_id, self._settings

    def _keep_open(self, key: int, source: Source) -> None:
        self._open_sources.pop(key, None)
        self._open_sources[key] = source
        if len(self._open_sources) > _OPEN_SOURCES:
            del self._open_sources[next(iter(self._open_sources))]


def _rank(leaf: Leaf) -> tuple[float, Fraction]:
    """Fractions are slow to compare, so they only break ties."""
    return leaf.position.numerator / leaf.position.denominator, leaf.position


def _conflict_path(path: Path) -> Path:
    marks = ("conflict" if number == 1 else f"conflict {number}" for number in itertools.count(1))
    paths = (path.with_stem(f"{path.stem} ({mark})") for mark in marks)
    return next(other for other in paths if not other.exists())


def _new_settings() -> dict[str, str]:
    return {"id": uuid.uuid4().hex, "profile": OWN_PROFILE}


def write_document(path: Path | str, sheets: Iterable[Sheet]) -> None:
    """Write pages that have been read as a new document. The file appears whole or not at all."""
    with replacing(Path(path)) as store:
        leaves: dict[int, Leaf] = {}
        last: Scan | None = None
        source = group = 0
        for key, sheet in enumerate(sheets, start=1):
            scan = sheet.scan
            if last is None or scan.source is not last.source:
                source = key
                if isinstance(scan.source, LostSource):
                    store.name_sources({source: scan.source.name})
                else:
                    store.add_source(source, scan.source.name, scan.source.data())
            if source == key or scan != last:
                group = key
            leaf = Leaf(key, group, source, scan.index, Fraction(key))
            leaves[key], last = replace(leaf.with_page(sheet.page), stage=Stage.READ), scan
        store.write(leaves, _new_settings())


def read_document(path: Path | str) -> Iterator[Sheet]:
    """The pages of a document with their corrections. The file is not changed."""
    with closing(Document.open(path, read_only=True)) as document:
        yield from document.sheets()
