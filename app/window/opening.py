"""Brings pages in from files, folders, the clipboard and the scanner."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from mirqam import resources
from mirqam.app.jobs import Advance, Priority
from mirqam.app.look.language import isolated, translated
from mirqam.app.notices import Notices
from mirqam.app.session.session import START, Session
from mirqam.app.session.undo import Location
from mirqam.app.settings import recall, remember
from mirqam.app.window.documents import Documents, remember_recent
from mirqam.core import sources
from mirqam.core.document import SUFFIX, arranging
from mirqam.core.document.sources import SourceOnDisk
from mirqam.core.errors import MirqamError, PasswordNeeded
from mirqam.core.sources import Source

SAMPLE = resources.ROOT / "sample" / "sample.png"
Pages = tuple[Source, Sequence[int] | None]
Outcome = tuple[Path, Source | MirqamError]
_NAMED_FAULTS = 3


class Opening(QObject):
    def __init__(
        self, session: Session, documents: Documents, notices: Notices, window: QWidget
    ) -> None:
        super().__init__(window)
        self._session, self._documents = session, documents
        self._notices, self._window = notices, window
        self.inputs: list[Path] = []  # No export may be written over these.
        session.loaded.connect(self.inputs.clear)

    def choose(self, adding: bool = False) -> None:
        title = self.tr("Add Pages") if adding else self.tr("Open")
        names, _ = QFileDialog.getOpenFileNames(
            self._window, title, recall("folder", ""), self._filters(not adding)
        )
        self.open(list(map(Path, names)), adding)

    def choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, self.tr("Open Folder"), recall("folder", "")
        ):
            self.open([Path(name)])

    def choose_range(self) -> None:
        from mirqam.app import transfer

        title = self.tr("Add Some Pages of a File")
        name, _ = QFileDialog.getOpenFileName(
            self._window, title, recall("folder", ""), self._filters(False)
        )
        if name and (pages := transfer.open_pages(self._window, Path(name), ask_range=True)):
            self.inputs.append(Path(name))
            self._add([pages])

    def scan(self) -> None:
        from mirqam.app import transfer

        transfer.scan_pages(self._window, self._add_unfiled)

    def open_sample(self) -> None:
        self.open([SAMPLE])

    def take(self, data: QMimeData) -> bool:
        """Add what was dropped or pasted to the document. False if it holds no pages."""
        from mirqam.app import transfer

        items = transfer.pasted(data)
        self.open([item for item in items if isinstance(item, Path)], adding=True)
        for item in items:
            if not isinstance(item, Path):
                self._add_unfiled(item)
        return bool(items)

    def open(self, paths: Sequence[Path], adding: bool = False) -> None:
        """Open files as a new document, or add them if `adding`. A .mirqam file is never added."""
        documents = [path for path in paths if path.suffix.lower() == SUFFIX and not path.is_dir()]
        scans = [path for path in paths if path not in documents]
        if documents and not self._documents.open(documents[0]):
            return
        if len(documents) > 1:
            text = self.tr("A window holds one document, so only {0} is opened.")
            self._notices.show_notice(text.format(isolated(documents[0].name)), warning=True)
        if scans:
            self._start(scans, adding or bool(documents))

    def open_now(self, path: Path) -> bool:
        """Open one file as a new document before returning. False if it was not opened."""
        from mirqam.app import transfer

        if path.suffix.lower() == SUFFIX:
            return self._documents.open(path)
        try:
            pages = transfer.open_pages(self._window, path)
        except MirqamError as error:
            self._notices.show_error(error)
            return False
        if not (pages and self._documents.start_anew()):
            return False
        self.inputs.append(path)
        self._add([pages])
        remember_recent(path)
        return True

    def _start(self, scans: list[Path], adding: bool, recursive: bool = False) -> None:
        then, title = partial(self._opened, scans, adding, recursive), self.tr("Opening…")
        self._session.worker.start(
            _open_all(scans, recursive), on_done=then, priority=Priority.URGENT, title=title
        )

    def _opened(
        self, chosen: list[Path], adding: bool, recursive: bool, outcomes: list[Outcome]
    ) -> None:
        found: list[Pages] = []
        faults: list[str] = []
        for path, outcome in outcomes:
            try:
                found += self._unlocked(path, outcome)
            except MirqamError as error:
                faults.append(translated(error))
        if taken := bool(found and (adding or self._documents.start_anew())):
            self.inputs += [path for path, _ in outcomes]
            self._name_after_folder(chosen)
            self._add(found)
            if len(chosen) > 1:
                remember("folder", str(chosen[0].absolute().parent))
            elif chosen != [SAMPLE]:
                remember_recent(chosen[0])
        if len(faults) > _NAMED_FAULTS:
            more = self.tr("Other files that could not be opened: {0}.")
            faults[_NAMED_FAULTS:] = [more.format(len(faults) - _NAMED_FAULTS)]
        if not outcomes:
            faults = [
                self.tr("There are no images or PDFs in {0}.").format(isolated(chosen[0].name))
            ]
        if faults:
            self._notices.show_notice("\n".join(faults), key="opening", warning=True)
        if not recursive and (taken or not found):
            self._offer_subfolders(chosen, adding or taken)

    def _name_after_folder(self, chosen: list[Path]) -> None:
        """Title a new document after its folder, since a name such as 002 says nothing."""
        from mirqam.core.export.options import printable

        first = chosen[0].absolute()
        folder = first if first.is_dir() else first.parent
        numbered = len(chosen) > 1 and not any(map(str.isalpha, first.stem))
        if not self._session.document.stored_pages and folder.name and (first.is_dir() or numbered):
            self._session.set_setting("title", printable(folder.resolve().name))

    def _offer_subfolders(self, chosen: list[Path], adding: bool) -> None:
        left: list[Path] = []
        for folder in filter(Path.is_dir, chosen):
            with suppress(MirqamError):
                left += sources.subfolders_of(folder)
        if left:
            text = self.tr("Subfolders that were not opened: {0}.").format(len(left))
            buttons = {self.tr("Open Them &Too"): lambda: self._start(left, adding, recursive=True)}
            self._notices.show_notice(text, buttons, "subfolders", warning=True)

    def _unlocked(self, path: Path, outcome: Source | MirqamError) -> list[Pages]:
        if isinstance(outcome, PasswordNeeded):
            from mirqam.app import transfer

            pages = transfer.open_pages(self._window, path)
            return [pages] if pages else []
        if isinstance(outcome, MirqamError):
            raise outcome
        return [(outcome, None)]

    def _add_unfiled(self, source: Source) -> None:
        self._add([(source, None)])
        self._session.edited = True  # This image exists nowhere else.

    def _add(self, found: Iterable[Pages]) -> None:
        session, document = self._session, self._session.document
        new = [stored for pages in found for stored in document.add_source(*pages)]
        placed = arranging.inserted_at(new, document.stored_pages, len(document.stored_pages))
        if not session.undo_stack.count() and not document.stored_pages:
            # No undo step, or one Ctrl+Z too many would empty the document.
            session.swap({stored.group: (stored,) for stored in placed})
        elif placed:
            edited = session.edited
            session.change(
                self.tr("Add pages"), placed, location=Location(placed[0].id, START, START)
            )
            session.edited = edited

    def _filters(self, documents: bool) -> str:
        scans = " ".join(f"*{suffix}" for suffix in sorted(sources.EXTENSIONS))
        first = self.tr("Images and PDFs") + f" ({scans})"
        if documents:
            first = self.tr("Images, PDFs and Mirqam documents") + f" (*{SUFFIX} {scans})"
        return first + ";;" + self.tr("All files") + " (*)"


def _open_all(chosen: list[Path], recursive: bool) -> Generator[Advance, None, list[Outcome]]:
    if recursive:
        chosen = [folder for item in chosen for folder in sources.folders_under(item)]
    paths = [
        path for item in chosen for path in (sources.files_in(item) if item.is_dir() else [item])
    ]
    outcomes: list[Outcome] = []
    for done, path in enumerate(paths):
        yield Advance(done, len(paths))
        try:
            source = SourceOnDisk.of(path) if len(paths) > 1 else sources.open_source(path)
            outcomes.append((path, source))
        except MirqamError as error:
            outcomes.append((path, error))
    return outcomes
