"""How a batch reads one image or learns its book, and what it reports."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from mirqam.core import pipeline
from mirqam.core.arabic.language import Language
from mirqam.core.detection.page_image import PageImage
from mirqam.core.document.codec import pack
from mirqam.core.editing.zones import without_overlaps
from mirqam.core.engines.protocol import Engine
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.errors import MirqamError, PasswordNeeded
from mirqam.core.image import to_grey
from mirqam.core.layout.templates import Template
from mirqam.core.learning import anchors, open_engine, open_profile
from mirqam.core.learning.profiles import SUFFIX
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.updating import Trial, adapt, is_outdated, tune
from mirqam.core.sources import PageRanges, Scan
from mirqam.core.work import finish

MOST_SCANS = 400  # Looked at in search of lines: a book of plates has few.


class PageNote(NamedTuple):
    """A page that a batch has read, and its confidence."""

    path: Path
    number: int | None  # From 1; None in a file of one page.
    confidence: float | None  # None where no text was found.


@dataclass
class Report:
    """What a batch has read, written, skipped and failed on."""

    pages: list[PageNote] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)
    failures: dict[Path, list[str]] = field(default_factory=dict)
    unread: list[PageNote] = field(default_factory=list)  # With ink like text that is in no line.
    foreign: list[PageNote] = field(default_factory=list)  # Not in Arabic or Persian.
    notes: list[tuple[Path | None, str]] = field(default_factory=list)  # As in `export_note`.
    misfits: list[PageNote] = field(default_factory=list)  # Not of the template's kind.

    def least_confident(self, count: int = 5) -> list[PageNote]:
        """The `count` pages with text that have the lowest confidence, worst first."""
        read = (note for note in self.pages if note.confidence is not None)
        return sorted(read, key=lambda note: note.confidence or 0)[:count]


class Observer:
    """Hears how a batch goes. Override any method: each is called on the batch's own thread."""

    def progress(self, done: int, total: int) -> None:
        """`done` of `total` source images have been read."""

    def adapting(self, share: float) -> None:
        """This share of learning a typeface is done."""

    def adapted(self, outcome: Trial | None) -> None:
        """Learning has ended with this trial, or with None if there were too few lines."""

    def page_read(self, note: PageNote) -> None:
        """A page has been read."""

    def ink_unread(self, note: PageNote, places: int) -> None:
        """The page has this many places that look like text but were not read."""

    def foreign_page(self, note: PageNote) -> None:
        """The page is not Arabic or Persian. This is called before `page_read`."""

    def misfit(self, note: PageNote) -> None:
        """The page is not of the kind that the template was made from."""

    def values_in_doubt(self, note: PageNote, names: list[str]) -> None:
        """The values of these named zones are to be checked."""

    def export_note(self, target: Path | None, message: str) -> None:
        """An output leaves out or changes something. `target` is None for a stream."""

    def failed(self, path: Path, message: str) -> None:
        """Something has failed for this path, and `message` says why. The batch goes on."""

    def renamed(self, path: Path, target: Path) -> None:
        """An output was named `target`, because its input's stem would replace another file."""

    def kept(self, file: Path, target: Path) -> None:
        """A file of the user's stands where an output would go, so that goes to `target`."""

    def passed_over(self, folder: Path, subfolders: list[Path]) -> None:
        """These subfolders were skipped, because the batch is not recursive."""

    def password(self, error: PasswordNeeded) -> str | None:
        """Return a password to try, or None to skip the file. A wrong one is asked for again."""
        return None


@dataclass(frozen=True)
class Reading:
    """How to read. It travels to the workers, so a function given as `engine` must pickle."""

    engine: str | Callable[[], Engine] = DEFAULT_ENGINE
    profile: str | Path | None = None
    template: Template | None = None
    as_lines: bool = False
    pages: PageRanges = field(default_factory=PageRanges)
    password: str | None = field(default=None, repr=False)
    text_layer: bool = True  # Use a PDF's own text where it agrees with the image.
    language: str = Language.AUTOMATIC
    adapt: bool = False  # First learn from the inputs' own surest words, as one book.
    # Tells a long-lived worker when to open its engine again, as the profile may have learnt more.
    token: bytes = field(default_factory=lambda: os.urandom(8), init=False, repr=False)


_engines: dict[bytes, Engine] = {}
_engines_lock = threading.Lock()


def engine_for(reading: Reading) -> Engine:
    with _engines_lock:
        if reading.token not in _engines:
            kind = reading.engine
            engine = (
                open_engine(kind, reading.profile, reading.language)
                if isinstance(kind, str)
                else kind()
            )
            _engines.clear()
            _engines[reading.token] = engine
        return _engines[reading.token]


def read_scan(scan: Scan, reading: Reading) -> list[bytes]:
    """The pages in an image, packed, so that a whole book takes little memory."""
    engine, image = engine_for(reading), scan.image()
    layer = scan if reading.text_layer else None
    if reading.as_lines:
        return [pack(pipeline.read_as_line(image, engine, layer))]
    pages = pipeline.read_image(image, engine, None, reading.template, layer)
    has_zones = reading.template and reading.template.zones  # A field may be drawn over a table.
    return [pack(without_overlaps(page) if has_zones else page) for page in pages]


def adapted(
    reading: Reading, scans: Sequence[Scan], observer: Observer, stack: ExitStack
) -> Reading:
    """Learn the scans into a profile, and return a reading that uses it.

    A profile that the user did not name is deleted when `stack` closes.
    """
    if reading.engine != DEFAULT_ENGINE:
        raise MirqamError("Only the neural engine can learn a book by itself. Choose that one.")
    name = reading.profile or Path(stack.enter_context(TemporaryDirectory()), f"book{SUFFIX}")
    profile = open_profile(name, create=True)
    observer.adapting(0)
    engine, chosen = engine_for(reading), anchors.spread_out(scans)[:MOST_SCANS]
    lines = (line for scan in chosen for line in _lines_of(scan, reading, engine))
    work = adapt(profile, list(islice(lines, anchors.MOST_LINES)), scans[0].source.name)
    observer.adapted(finish(work, observer.adapting))
    return replace(reading, profile=profile.path)


def renew_profile(reading: Reading, observer: Observer) -> None:
    """Tune the reading's profile again, if its network is that of another release."""
    named = reading.engine == DEFAULT_ENGINE and reading.profile
    if named and is_outdated(profile := open_profile(named)):
        observer.adapted(finish(tune(profile), observer.adapting))


def _lines_of(scan: Scan, reading: Reading, engine: Engine) -> Iterator[LineSample]:
    with suppress(Exception):  # A page that fails is named when its turn comes to be read.
        image = scan.image()
        if reading.as_lines:
            yield LineSample(to_grey(image), (), Kind.BOOK)
            return
        for page in pipeline.read_image(image, engine, template=reading.template):
            yield from anchors.lines_of_page(PageImage.of(image, page), page)
