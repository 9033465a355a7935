"""What `mirqam ocr` says on standard error: progress, problems and a summary."""

import sys
import time
from pathlib import Path
from typing import Any, Self

from mirqam.app.cli.learn import verdict
from mirqam.core.batch import Observer, PageNote, Report
from mirqam.core.errors import PasswordNeeded
from mirqam.core.learning.updating import Trial
from mirqam.core.page import HOPELESS_BELOW

_SECONDS_BETWEEN_LOG_LINES = 10
_NAMED_FOLDERS = 3


class Console(Observer):
    def __init__(self, shares_screen: bool) -> None:
        self._has_bar = sys.stderr.isatty() and not shares_screen  # It would cut into the text.
        self._bar: Any = None
        self._is_adapting = False
        self._foreign: PageNote | None = None
        self._started = self._logged = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def progress(self, done: int, total: int) -> None:
        if total > 1 and self._has_bar:
            if self._bar is None:
                from tqdm import tqdm

                self._bar = tqdm(total=total, unit="page", leave=False, smoothing=0.05)
            self._bar.update(done - self._bar.n)
        elif done < total and time.monotonic() - self._logged > _SECONDS_BETWEEN_LOG_LINES:
            self._logged = time.monotonic()
            if not sys.stderr.isatty():
                self._say(f"{done} of {total} pages ({done / total:.0%})")

    def adapting(self, share: float) -> None:
        if not self._is_adapting:
            self._is_adapting = True
            self._say("Learning the typeface…")

    def adapted(self, outcome: Trial | None) -> None:
        self._say(verdict(outcome) if outcome else "There are too few lines to learn from.")

    def page_read(self, note: PageNote) -> None:
        if note.confidence is None:
            self._say(f"mirqam: Found no text in {_place(note)}.")
        elif note.confidence < HOPELESS_BELOW and note is not self._foreign:
            self._say(f"mirqam: Much of {_place(note)} is doubtful: a sharper scan may help.")

    def foreign_page(self, note: PageNote) -> None:
        self._foreign = note  # A sharper scan would not help it.
        self._say(
            f"mirqam: The text of {_place(note)} is not Arabic or Persian, the languages that "
            "Mirqam reads: letters that those two lack are read wrongly, so check every word."
        )

    def misfit(self, note: PageNote) -> None:
        self._say(f"mirqam: The template was made from another kind of page than {_place(note)}.")

    def values_in_doubt(self, note: PageNote, names: list[str]) -> None:
        self._say(f"mirqam: Check these values in {_place(note)}: {', '.join(names)}")

    def export_note(self, target: Path | None, message: str) -> None:
        where = f"In {target}, from " if target else ""  # A note begins with its source file.
        self._say(f"mirqam: {where}{message}")

    def ink_unread(self, note: PageNote, places: int) -> None:
        where = f"{_counted(places, 'place')} in {_place(note)}"
        self._say(f"mirqam: What may be text was not read at {where}: see it in the window.")

    def failed(self, path: Path, message: str) -> None:
        self._say(f"mirqam: {message}")

    def renamed(self, path: Path, target: Path) -> None:
        self._say(f"mirqam: {path} is written as {target.name}, to replace no other file.")

    def kept(self, file: Path, target: Path) -> None:
        self._say(
            f"mirqam: {file} is kept, as it is not Mirqam's output or has been edited. "
            f"The output is {target.name}; --overwrite replaces the file instead."
        )

    def passed_over(self, folder: Path, subfolders: list[Path]) -> None:
        names = ", ".join(path.name for path in subfolders[:_NAMED_FOLDERS])
        more = ", …" * (len(subfolders) > _NAMED_FOLDERS)
        self._say(
            f"mirqam: Skipped {_counted(len(subfolders), 'subfolder')} of {folder} "
            f"({names}{more}): add --recursive to read subfolders."
        )

    def password(self, error: PasswordNeeded) -> str | None:
        if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
            raise PasswordNeeded(f"{str(error).removesuffix('.')} with --password.")
        from getpass import getpass

        try:
            return getpass(f"{error}\nPassword (or Enter to skip the file): ")
        except EOFError:
            return None

    def summarise(self, report: Report, folder: Path | None) -> None:
        """Print a summary, unless there was only one page or one failure."""
        if report.skipped:
            self._say(f"Skipped {_counted(len(report.skipped), 'file')} already done.")
        if len(report.pages) + len(report.failures) <= 1:
            return
        pages, seconds = _counted(len(report.pages), "page"), time.monotonic() - self._started
        wrote = f"; wrote {_counted(len(report.written), 'file')} to {folder}" if folder else ""
        self._say(f"Read {pages} in {seconds:.1f} s{wrote}.")
        if doubtful := report.least_confident():
            self._say("Least confident pages:")
            for note in doubtful:
                self._say(f"  {note.confidence:6.1%}  {_place(note)}")
        if report.foreign:
            self._say(f"Not Arabic or Persian: {_counted(len(report.foreign), 'page')}.")
        if report.misfits:
            self._say(f"Not of the template's kind: {_counted(len(report.misfits), 'page')}.")
        if report.unread:
            self._say(f"{_counted(len(report.unread), 'page')} may have text that was not read.")
        if report.failures:
            self._say(f"{_counted(len(report.failures), 'file')} failed:")
            for path in report.failures:
                in_part = any(note.path == path for note in report.pages)
                self._say(f"  {path}{' (in part)' * in_part}")

    def _say(self, line: str) -> None:
        if self._bar is None:
            print(line, file=sys.stderr)
        else:
            self._bar.write(line, file=sys.stderr)


def _place(note: PageNote) -> str:
    return f"page {note.number} of {note.path}" if note.number else str(note.path)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
