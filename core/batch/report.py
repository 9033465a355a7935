"""What a batch reports while it runs, and when it has finished."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from mirqam.core.errors import PasswordNeeded
from mirqam.core.learning.guard import Trial


class PageNote(NamedTuple):
    path: Path
    number: int | None  # From 1; None in a file of one page.
    confidence: float | None  # None where no text was found.


@dataclass
class Report:
    pages: list[PageNote] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    failures: dict[Path, list[str]] = field(default_factory=dict)
    unread: list[PageNote] = field(default_factory=list)  # With ink like text that is in no line.
    foreign: list[PageNote] = field(default_factory=list)  # Not in Arabic or Persian.
    notes: list[tuple[Path | None, str]] = field(default_factory=list)  # As in `export_note`.

    def least_confident(self, count: int = 5) -> list[PageNote]:
        read = (note for note in self.pages if note.confidence is not None)
        return sorted(read, key=lambda note: note.confidence or 0)[:count]


class Observer:
    """Override what you want to hear of. Every call comes on the thread that runs the batch."""

    def progress(self, done: int, total: int) -> None:
        """`done` of `total` source images have been read."""

    def adapting(self, share: float) -> None:
        """This share of learning from the book's own words is done."""

    def adapted(self, outcome: Trial | None) -> None:
        """Learning has ended with this trial, or with None if there were too few lines."""

    def page_read(self, note: PageNote) -> None:
        pass

    def ink_unread(self, note: PageNote, places: int) -> None:
        """The page has this many places that look like text but were not read."""

    def foreign_page(self, note: PageNote) -> None:
        """The page is not Arabic or Persian. This is called before `page_read`."""

    def export_note(self, target: Path | None, message: str) -> None:
        """An output leaves out or changes something. `target` is None for a stream."""

    def failed(self, path: Path, message: str) -> None:
        pass

    def renamed(self, path: Path, target: Path) -> None:
        """An output was named `target`, because its input's stem would replace another file."""

    def kept(self, file: Path, target: Path) -> None:
        """A file of the user's stands where an output would go, so that goes to `target`."""

    def passed_over(self, folder: Path, subfolders: list[Path]) -> None:
        """These subfolders were skipped, because the batch is not recursive."""

    def password(self, error: PasswordNeeded) -> str | None:
        """Return a password to try, or None to skip the file. A wrong one is asked for again."""
        return None
