"""Runs a batch from start to finish. Workers read single images; this process writes the files."""

import filecmp
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

from mirqam.core.batch import outputs
from mirqam.core.batch.inputs import Input, InputFinder, forget_old_journals, open_input
from mirqam.core.batch.outputs import Namer, Output, Targets, stem_for_all, stems
from mirqam.core.batch.reading import (
    Observer,
    PageNote,
    Reading,
    Report,
    adapted,
    engine_for,
    read_scan,
    renew_profile,
)
from mirqam.core.batch.workers import Workers, core_count
from mirqam.core.document import Document
from mirqam.core.document.codec import pack, unpack
from mirqam.core.editing.like_words import sure_words, with_evidence
from mirqam.core.editing.suspects import doubts_of
from mirqam.core.errors import ExportError, Message, MirqamError, message_of
from mirqam.core.export import FORMATS, export, files_replaced, is_exported, write
from mirqam.core.export.formats import format_named
from mirqam.core.export.forms import FORM_FORMATS, as_form, names_in_doubt
from mirqam.core.export.output_files import make_folder
from mirqam.core.geometry import Frame
from mirqam.core.page import Page
from mirqam.core.sheet import Details, Sheet
from mirqam.core.sources import Scan
from mirqam.core.storage import sweep

_Packed = list[tuple[bytes, Scan, Details]]
_Pending = Callable[[], list[bytes]]  # Waits for the packed pages of one image, or raises.
_AHEAD = 8  # Images queued for each worker, so that one slow page holds up no other.
_UNREAD = Page(Frame((2480, 3508), (2480, 3508)))  # Keeps the place of a page that failed.


def run_batch(
    inputs: Iterable[Path | str],
    output: Output,
    reading: Reading | None = None,
    executor: Executor | None = None,
    jobs: int | None = None,
    observer: Observer | None = None,
) -> Report:
    """Read files and folders. What fails is reported, and the rest is still done.

    With no `executor`, `jobs` processes are started. With one, `jobs` says how many workers it
    has, and they must see the inputs and the profile under the same paths.
    """
    batch = _Batch(output, reading or Reading(), observer or Observer())
    batch.run([Path(path) for path in inputs], executor, jobs or core_count())
    return batch.report


@dataclass(frozen=True)
class _Book:
    """The inputs that go into one set of outputs."""

    inputs: list[Input]
    targets: Targets
    stem: str = ""  # That they would have, were no other file in the way.


class _Batch:
    def __init__(self, output: Output, reading: Reading, observer: Observer) -> None:
        self.report = Report()
        self._output, self._reading, self._observer = output, reading, observer
        self._done = self._total = 0
        for name in output.formats:
            format_named(name)
        # With named zones, these formats get one output, with a row for each page of every input.
        names = reading.template.names if reading.template else []
        self._of_forms = [name for name in output.formats if names and name in FORM_FORMATS]
        self._of_books = [name for name in output.formats if name not in self._of_forms]
        self._rows: _Packed = []

    def run(self, paths: list[Path], executor: Executor | None, jobs: int) -> None:
        files = InputFinder(self._output, self._observer, self._fail).find(paths)
        self._namer = Namer(files, self._output.keep_earlier)
        forms = self._plan_forms(paths) if files else _Book([], {})
        books = list(self._plan(files, bool(forms.targets)))
        inputs = [item for book in books for item in book.inputs]
        scans = [scan for item in inputs for scan in item.scans()]
        self._total = sum(len(item.indices) for item in inputs)
        with ExitStack() as stack:
            if self._reading.adapt and scans:
                self._reading = adapted(self._reading, scans, self._observer, stack)
            elif scans:
                renew_profile(self._reading, self._observer)
            if executor is None and len(scans) > 1:
                executor = Workers(min(jobs, len(scans)), partial(engine_for, self._reading))
                stack.callback(executor.shutdown, cancel_futures=True)
            elif scans:
                engine_for(self._reading)  # A wrong engine or profile stops the batch here.
            results = _results_of(scans, self._reading, executor, jobs)
            stack.enter_context(closing(results))
            self._observer.progress(0, self._total)
            for book in books:
                self._write(book, results, bool(forms.targets))
        if self._rows:
            self._export(replace(forms, inputs=inputs), self._rows)
            self._forget(inputs)
        forget_old_journals()

    def _plan_forms(self, paths: list[Path]) -> _Book:
        if not (isinstance(folder := self._output.to, Path) and self._of_forms):
            return _Book([], {})
        stem = self._output.merge or stem_for_all(paths)
        targets = self._namer.targets(folder, stem, self._of_forms)
        # An earlier spreadsheet may lack some forms, so where it is safe it is no reason to skip.
        return _Book([], targets if self._output.keep_earlier else self._missing(targets), stem)

    def _missing(self, targets: Targets) -> Targets:
        if not self._output.skip_existing:
            return targets
        return {name: path for name, path in targets.items() if not is_exported(path, name)}

    def _plan(self, files: dict[Path, Path], has_rows: bool) -> Iterator[_Book]:
        """Group the files into books, and name their outputs. `files` gives their subfolders."""
        output = self._output
        if not isinstance(output.to, Path):
            yield _Book(self._opened(list(files), False), {})
            return
        groups = [list(files)] if output.merge else [[file] for file in files]
        folders = [output.to] if output.merge else [output.to / below for below in files.values()]
        names = [output.merge] if output.merge else stems(files)
        places = zip(folders, names, strict=True)
        planned = [self._missing(self._namer.targets(*place, self._of_books)) for place in places]
        for folder in set(folders):
            sweep(folder)
        for group, folder, targets in zip(groups, folders, planned, strict=True):
            if not (targets or has_rows):
                self.report.skipped += group
            elif inputs := self._opened(group, has_rows or bool(output.merge)):
                make_folder(folder if targets else output.to)
                yield _Book(inputs, targets, output.merge or inputs[0].path.stem)

    def _opened(self, files: Sequence[Path], is_merged: bool) -> list[Input]:
        inputs, output, reading = [], self._output, self._reading
        for path in files:
            try:
                inputs.append(open_input(path, output, reading, self._observer, is_merged))
            except Exception as error:
                self._fail(path, error, Message("{name} could not be opened", name=path.name))
        return inputs

    def _write(self, book: _Book, results: Iterator[_Pending], has_rows: bool) -> None:
        output = self._output
        sheets = (sheet for item in book.inputs for sheet in self._sheets(item, results))
        if not isinstance(output.to, Path):
            if output.formats[0] in self._of_forms:
                sheets = (replace(sheet, page=as_form(sheet.page)) for sheet in sheets)
            if first := next(sheets, None):
                tell = partial(self._tell, None)
                write(chain([first], sheets), output.to, output.formats[0], output.options, tell)
        elif kept := [(pack(sheet.page), sheet.scan, sheet.details) for sheet in sheets]:
            self._export(book, kept)
            if has_rows:
                self._rows += [(pack(as_form(unpack(p))), scan, about) for p, scan, about in kept]
            else:
                self._forget(book.inputs)

    def _forget(self, inputs: list[Input]) -> None:
        """Delete the journals, unless the first input, which answers for the export, has failed."""
        for item in inputs:
            if item.journal and inputs[0].path not in self.report.failures:
                item.journal.forget()

    def _export(self, book: _Book, kept: _Packed) -> None:
        first = book.inputs[0].path
        for name, path in book.targets.items():
            try:
                written = self._export_one(kept, path, name)
            except Exception as error:
                self._fail(first, error, Message("{name} could not be written", name=path.name))
                continue
            self.report.written += written
            for file in written:
                outputs.record(file)
            if path.name != book.stem + FORMATS[name].suffix:
                self._observer.renamed(first, path)

    def _export_one(self, kept: _Packed, path: Path, name: str) -> list[Path]:
        sheets = (Sheet(unpack(page), scan, details) for page, scan, details in kept)
        if name == "mirqam" and not self._output.keep_earlier:
            _refuse_to_lose_corrections(path)
        if self._output.overwrite or not (theirs := self._namer.users_files(path, name, len(kept))):
            return export(sheets, path, name, self._output.options, partial(self._tell, path))
        other = self._namer.beside(path, name, len(kept))
        was_free = not files_replaced(other, name, len(kept))
        written = export(sheets, other, name, self._output.options, partial(self._tell, other))
        if was_free and theirs == [path] and _are_alike(path, other):
            other.unlink()  # Written by another account or an older release, and still right.
            return [path]
        self._observer.kept(theirs[0], other)
        return written

    def _sheets(self, item: Input, results: Iterator[_Pending]) -> Iterator[Sheet]:
        """Yield an input's pages. One that fails is left empty; if all fail, none is yielded."""
        if item.source is None:
            yield from self._document_sheets(item)
            return
        waiting: list[Sheet] = []
        any_read, sure = False, Counter[str]()
        for index in item.indices:
            scan = Scan(item.source, index)
            try:
                packed = item.recalled.pop(index, None) or next(results)()
                pages = [unpack(page) for page in packed]
            except Exception as error:
                place = item.source.content.page_name(index, item.count)
                lead = Message("{name} could not be read", name=place)
                if type(error) is MirqamError:  # Unlike a source's errors, it names no file.
                    error = MirqamError("{lead}. {error}", lead=lead, error=message_of(error))
                self._fail(item.path, error, lead)
                waiting.append(Sheet(_UNREAD, scan))
            else:
                any_read = True
                if item.journal:
                    item.journal.keep(index, packed)
                for page in pages:
                    sure.update(sure_words(page.text, doubts_of(page, marks=True)))
                    sheet = Sheet(with_evidence(page, [sure]), scan)
                    waiting.append(self._noted(sheet, item, index))
            self._step()
            if any_read:
                yield from waiting
                waiting = []

    def _document_sheets(self, item: Input) -> Iterator[Sheet]:
        try:
            for index, sheet in zip(item.indices, item.document_sheets(), strict=True):
                yield self._noted(sheet, item, index)
                self._step()
        except MirqamError as error:
            self._fail(item.path, error)

    def _noted(self, sheet: Sheet, item: Input, index: int) -> Sheet:
        confidence = sheet.page.confidence if sheet.page.text.strip() else None
        self.report.pages.append(note := PageNote(item.path, item.number(index), confidence))
        if sheet.page.foreign:
            self.report.foreign.append(note)
            self._observer.foreign_page(note)
        self._observer.page_read(note)
        if sheet.page.misfit:
            self.report.misfits.append(note)
            self._observer.misfit(note)
        if names := names_in_doubt(sheet.page, self._output.options.threshold):
            self._observer.values_in_doubt(note, names)
        if sheet.page.unread and self._of_books:  # A form's row needs only its named zones.
            self.report.unread.append(note)
            self._observer.ink_unread(note, len(sheet.page.unread))
        return sheet

    def _tell(self, target: Path | None, message: str) -> None:
        self.report.notes.append((target, message))
        self._observer.export_note(target, message)

    def _step(self) -> None:
        self._done += 1
        self._observer.progress(self._done, self._total)

    def _fail(self, path: Path, error: Exception, lead: str = "") -> None:
        message = message_of(error)
        if not isinstance(error, MirqamError):
            reason = str(error) or type(error).__name__
            message = Message("{lead} ({reason}).", lead=lead, reason=reason)
        self.report.failures.setdefault(path, []).append(message)
        self._observer.failed(path, message)


def _results_of(
    scans: Sequence[Scan], reading: Reading, executor: Executor | None, jobs: int
) -> Generator[_Pending, None, None]:
    """Yield a function for each scan, in order, that returns its pages.

    With no executor, the scan is read when the function is called.
    """
    if executor is None:
        yield from (partial(read_scan, scan, reading) for scan in scans)
        return
    queued: deque[Future[list[bytes]]] = deque()
    try:
        for scan in scans:
            queued.append(_submit(executor, scan, reading))
            if len(queued) > jobs * _AHEAD:
                yield queued.popleft().result
        while queued:
            yield queued.popleft().result
    finally:
        for future in queued:
            future.cancel()


def _submit(executor: Executor, scan: Scan, reading: Reading) -> Future[list[bytes]]:
    try:
        return executor.submit(read_scan, scan, reading)
    except Exception as error:  # The caller's executor has broken down.
        future: Future[list[bytes]] = Future()
        future.set_exception(error)
        return future


def _are_alike(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return filecmp.cmp(one, other, shallow=False)
    return False


def _refuse_to_lose_corrections(path: Path) -> None:
    if not path.exists():
        return
    with closing(Document.open(path, read_only=True)) as document:
        corrected = any(stored.touched for stored in document.stored_pages)
    if corrected:
        raise ExportError(
            "{path} holds corrections, so it is kept: move it or write elsewhere.", path=path
        )
