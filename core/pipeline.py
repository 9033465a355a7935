"""Source → clean-up → layout → engine → page."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from mirqam.core.assembly.language import with_language
from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.cleanup import CleanPage, clean, find_frames
from mirqam.core.cleanup.raster import to_grey
from mirqam.core.engines import registry
from mirqam.core.engines.letters.sheet import find_rows as find_letter_rows
from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.protocol import Engine
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.layout.junk import settle
from mirqam.core.layout.line_reading import plain_cut, read_chars
from mirqam.core.layout.page_types import HABITS
from mirqam.core.layout.survey import survey_of
from mirqam.core.layout.templates import Template
from mirqam.core.layout.unread import with_unread
from mirqam.core.layout.zones import find_zones, lay_out
from mirqam.core.page import Char, Line, Page, PageSettings, PageType, Zone, ZoneKind
from mirqam.core.sources import Scan, open_source


@dataclass(frozen=True)
class Progress:
    """A page with all its zones and the lines read so far; `done` and `total` count lines."""

    page: Page
    done: int
    total: int


def read(
    path: Path | str,
    engine: Engine | None = None,
    template: Template | None = None,
    text_layer: bool = True,
) -> list[Page]:
    """Every page of an image, PDF or archive, with a PDF's own text where that is sound."""
    source, engine, pages = open_source(path), engine or _shipped_engine(), []
    for scan in (Scan(source, index) for index in range(len(source))):
        image = scan.image()
        for page in read_image(image, engine, template=template):
            pages.append(with_text_layer(page, scan, image) if text_layer else page)
    return pages


def read_image(
    image: Pixels,
    engine: Engine,
    settings: PageSettings | None = None,
    template: Template | None = None,
) -> list[Page]:
    """The page in an image, or both pages of a spread."""
    pages = find_pages(image, engine, settings or PageSettings(), template)
    return [deque(read_page(image, page, engine), maxlen=1)[0].page for page in pages]


def read_as_line(image: Pixels, engine: Engine) -> Page:
    """An image of one line, given to the engine just as it is."""
    grey = to_grey(image)
    size = grey.shape[1], grey.shape[0]
    whole = Line(Box(0, 0, *size), starts_paragraph=True)
    line = _with_chars(whole, engine.read_line(grey), engine)
    zones = (Zone(ZoneKind.TEXT, line.box, (line,)),) if line.chars else ()
    return Page(Frame(size, size), zones, PageSettings(PageType.LINE))


def find_pages(
    image: Pixels, engine: Engine, settings: PageSettings, template: Template | None = None
) -> list[Page]:
    """The pages in an image, framed but not yet read."""
    if template:
        settings = replace(settings, page_type=template.page_type)
    frames = find_frames(image, settings, lambda line: legibility(line, engine))
    pages = [Page(frame, settings=settings) for frame in frames]
    return [template.apply(page) for page in pages] if template else pages


def read_page(image: Pixels, page: Page, engine: Engine) -> Iterator[Progress]:
    """Read the page's own zones, or find some if it has none. The last step is the whole page."""
    cleaned, page_type = clean(image, page.frame, page.settings), page.settings.page_type
    plan = [_lay_out(cleaned, zone) for zone in page.zones] or find_zones(cleaned, page_type)
    zones = [replace(zone, lines=()) for zone in plan]
    done, total = 0, sum(len(zone.lines) for zone in plan)
    for index, zone in enumerate(plan):
        for place in zone.lines:
            yield Progress(replace(page, zones=tuple(zones), unread=()), done, total)
            line = read_line(cleaned, place, engine, zone.kind)
            if line.chars:
                zones[index] = replace(zone, lines=(*zones[index].lines, line))
            done += 1
    if not page.zones and page_type is not PageType.LINE:
        zones = settle(survey_of(cleaned), zones, HABITS[page_type])
    page = with_language(replace(page, zones=tuple(zones)), engine)
    yield Progress(with_unread(cleaned, page), done, total)


def read_zone(cleaned: CleanPage, zone: Zone, engine: Engine) -> Zone:
    """Read one zone alone. A table keeps its cells if it has any."""
    zone = _lay_out(cleaned, zone)
    lines = (read_line(cleaned, line, engine, zone.kind) for line in zone.lines)
    return replace(zone, lines=tuple(line for line in lines if line.chars))


def read_line(
    cleaned: CleanPage, line: Line, engine: Engine, kind: ZoneKind = ZoneKind.TEXT
) -> Line:
    """Read one line of a zone of the given kind, keeping its place in the layout."""
    if kind is not ZoneKind.LETTERS:
        return _with_chars(line, read_chars(cleaned, line, engine.read_line), engine)
    # The dots of handwriting stray too far for anything to be painted out.
    letters = registry.create_letters_engine(registry.name_of(engine))
    return _with_chars(line, plain_cut(cleaned, line.box).read(letters.read_line), engine)


def legibility(line: Grey, engine: Engine) -> float:
    """How much an image looks like a line of print, from 0 to 1."""
    # Other engines take any blot for its nearest letter, so only the network can judge.
    frames = (engine if isinstance(engine, NeuralEngine) else _shipped_engine()).model.run(line)
    if frames is None:
        return 0.0
    best, sureness = frames.probabilities.argmax(axis=1), frames.probabilities.max(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    peaks = np.maximum.reduceat(sureness, starts)[(best[starts] != BLANK) & (best[starts] != SPACE)]
    # A line that is upside down may read as just a few sure characters.
    return float(peaks.sum() / max(len(peaks), 1.2 * line.shape[1] / line.shape[0]))


def _with_chars(line: Line, chars: tuple[Char, ...], engine: Engine) -> Line:
    text = "".join(char.text for char in chars)
    return replace(line, chars=chars, read=text, checked=False, engine=registry.name_of(engine))


def _lay_out(cleaned: CleanPage, zone: Zone) -> Zone:
    box = zone.box.clipped(Box.of_image(cleaned.grey))
    if zone.kind is not ZoneKind.LETTERS or not box.area:
        return lay_out(cleaned, zone)
    rows = (row.moved(box.left, box.top) for row in find_letter_rows(cleaned.grey[box.slices]))
    return replace(zone, lines=tuple(Line(row, starts_paragraph=True) for row in rows))


@cache
def _shipped_engine() -> NeuralEngine:
    return NeuralEngine()
