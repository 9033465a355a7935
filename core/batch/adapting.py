"""Learns a book from its own surest words, before the batch reads it."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from mirqam.core import pipeline
from mirqam.core.batch.reading import Reading, engine_for
from mirqam.core.batch.report import Observer
from mirqam.core.cleanup.cleaning import CleanPage
from mirqam.core.cleanup.raster import to_grey
from mirqam.core.engines.protocol import DEFAULT_ENGINE, Engine
from mirqam.core.errors import MirqamError
from mirqam.core.learning import open_profile
from mirqam.core.learning.profiles import SUFFIX
from mirqam.core.learning.sample import Kind, LineSample
from mirqam.core.learning.samples import anchors
from mirqam.core.learning.updating import tune
from mirqam.core.sources import Scan
from mirqam.core.work import finish

MOST_SCANS = 400  # Looked at in search of lines: a book of plates has few.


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
    anchors.keep_lines(profile, list(islice(lines, anchors.MOST_LINES)), scans[0].source.name)
    outcome = finish(tune(profile), observer.adapting)
    observer.adapted(outcome)
    return replace(reading, profile=profile.path)


def _lines_of(scan: Scan, reading: Reading, engine: Engine) -> Iterator[LineSample]:
    with suppress(Exception):  # A page that fails is named when its turn comes to be read.
        image = scan.image()
        if reading.as_lines:
            yield LineSample(to_grey(image), (), Kind.BOOK)
            return
        for page in pipeline.read_image(image, engine, template=reading.template):
            yield from anchors.lines_of_page(CleanPage.of(image, page), page)
