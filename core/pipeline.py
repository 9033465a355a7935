"""Source → clean-up → lines → engine → layout → assembly → page."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from mirqam.core.assembly.language import with_language
from mirqam.core.assembly.lines.boxed import with_boxes_noted
from mirqam.core.assembly.lines.cells import with_cells_filled
from mirqam.core.assembly.lines.joining import line_of
from mirqam.core.assembly.lines.junk import pictures_among, without_dots_as_zeros, without_junk
from mirqam.core.assembly.lines.lone import with_figures_guessed
from mirqam.core.assembly.lines.reading import leader_pieces, read_pieces, read_strip
from mirqam.core.assembly.lines.rereading import read_letters
from mirqam.core.assembly.lines.scrubbed import with_pale_words
from mirqam.core.assembly.lines.stored import detections_within
from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.assembly.unread import looking_like_text, with_unread
from mirqam.core.assembly.zones import fill_zone, find_zones
from mirqam.core.cleanup import CleanPage, clean, frames_seen
from mirqam.core.cleanup.raster import to_grey
from mirqam.core.engines import registry
from mirqam.core.engines.neural.classes import BLANK, SPACE
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.protocol import Engine
from mirqam.core.geometry import Body, Box, Frame
from mirqam.core.image import Grey, Pixels
from mirqam.core.layout.lines.detections import Detections
from mirqam.core.layout.lines.finder import LineFinder, detections_of
from mirqam.core.layout.lines.mending import mended
from mirqam.core.layout.lines.strips import plain_strip
from mirqam.core.layout.page_types import HINTS
from mirqam.core.layout.regions.rows import Piece, Row, find_rows
from mirqam.core.layout.templates import Template
from mirqam.core.page import Line, Page, PageSettings, PageType, Zone, ZoneKind
from mirqam.core.sources import Scan, open_source
from mirqam.core.work import finish

FEWEST_LETTERS = 1.2  # To each length of a line image that equals its height.


@dataclass(frozen=True)
class Progress:
    """A page with what has been read so far, after `done` steps of `total`."""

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
    finder = LineFinder(image)
    pages = find_pages(image, engine, settings or PageSettings(), template, finder)
    return [deque(read_page(image, page, engine, finder), maxlen=1)[0].page for page in pages]


def read_as_line(image: Pixels, engine: Engine) -> Page:
    """An image of one line, given to the engine just as it is."""
    grey = to_grey(image)
    box, chars = Box.of_image(grey), engine.read_line(grey)
    text = "".join(char.text for char in chars)
    line = Line(box, chars, text, starts_paragraph=True, engine=registry.name_of(engine))
    zones = (Zone(ZoneKind.TEXT, box, (line,)),) if chars else ()
    return Page(Frame(box[2:], box[2:]), zones, PageSettings(PageType.LINE))


def find_pages(
    image: Pixels,
    engine: Engine,
    settings: PageSettings,
    template: Template | None = None,
    finder: LineFinder | None = None,
) -> list[Page]:
    """The pages in an image, framed but not yet read. `read_page` can share the finder."""
    if template:
        settings = replace(settings, page_type=template.page_type)
    look = (finder or LineFinder(image)).view
    frames = frames_seen(image, settings, look, lambda line, body: legibility(line, engine, body))
    pages = [Page(frame, settings=settings) for frame in frames]
    return [template.apply(page) for page in pages] if template else pages


def find_frames(
    image: Pixels, settings: PageSettings, judge: Callable[[Grey], float] | None = None
) -> list[Frame]:
    if judge is None:
        return [page.frame for page in find_pages(image, _shipped_engine(), settings)]
    return frames_seen(image, settings, LineFinder(image).view, lambda line, _: judge(line))


def read_page(
    image: Pixels, page: Page, engine: Engine, finder: LineFinder | None = None
) -> Iterator[Progress]:
    """Read the page's own zones, or find some if it has none. The last step is the whole page."""
    cleaned = clean(image, page.frame, page.settings)
    detections = mended(detections_of(cleaned, finder))
    if page.zones:
        yield from _read_drawn_page(cleaned, page, engine)
        return
    page, name = replace(page, unread=()), registry.name_of(engine)
    total = len(detections.lines) + len(detections.turned)
    pieces: list[Piece] = []
    lines: list[Line] = []
    yield Progress(page, 0, total + 1)
    for done, piece in enumerate(read_pieces(cleaned, detections, engine), start=1):
        pieces += with_pale_words(cleaned, piece, engine)
        lines += [line_of(Row((piece,)), name)] if piece.chars else []
        yield Progress(_with_lines(page, lines), done, total + 1)
    yield Progress(_assembled(cleaned, page, pieces, detections, engine), total + 1, total + 1)


def read_zone(cleaned: CleanPage, zone: Zone, engine: Engine) -> Zone:
    """Read one zone alone. A table keeps its cells if it has any."""
    return finish(_read_zone(cleaned, zone, engine))


def legibility(line: Grey, engine: Engine, body: Body | None = None) -> float:
    """How much an image looks like a line of print, from 0 to 1."""
    # Other engines take any blot for its nearest letter, so only the network can judge.
    model = (engine if isinstance(engine, NeuralEngine) else _shipped_engine()).model
    frames = model.run(line, body=body)
    if frames is None:
        return 0.0
    best, sureness = frames.probabilities.argmax(axis=1), frames.probabilities.max(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    peaks = np.maximum.reduceat(sureness, starts)[(best[starts] != BLANK) & (best[starts] != SPACE)]
    # A line that is upside down may read as just a few sure characters.
    return float(peaks.sum() / max(len(peaks), FEWEST_LETTERS * line.shape[1] / line.shape[0]))


def _assembled(
    cleaned: CleanPage, page: Page, read: list[Piece], detections: Detections, engine: Engine
) -> Page:
    """Sorts what was read into text, pictures and junk, and lists any text that is left out."""
    pictures = pictures_among(read, detections, cleaned)
    leaders = leader_pieces(detections, cleaned.box)
    pieces = with_boxes_noted([without_dots_as_zeros(p, leaders) for p in read], detections.down)
    pieces = with_figures_guessed(cleaned, pieces)
    if page.settings.page_type is PageType.LINE:
        page = _with_lines(page, _longest_line(cleaned, pieces, engine))
    else:
        name, hints = registry.name_of(engine), HINTS[page.settings.page_type]
        text = without_junk(pieces + leaders, pictures, cleaned, hints)
        zones = find_zones(text, replace(detections, pictures=pictures), cleaned.box, hints, name)
        page = replace(page, zones=tuple(with_cells_filled(cleaned, z, engine) for z in zones))
    candidates = replace(page, unread=tuple(looking_like_text(pieces)))
    return with_language(with_unread(cleaned, candidates, drawn=False), engine)


def _read_drawn_page(cleaned: CleanPage, page: Page, engine: Engine) -> Iterator[Progress]:
    zones = [replace(zone, lines=()) for zone in page.zones]
    for index, zone in enumerate(zones):
        steps = _read_zone(cleaned, zone, engine)
        try:
            while True:
                yield Progress(replace(page, zones=tuple(zones)), index, len(zones))
                next(steps)
        except StopIteration as end:
            zones[index] = end.value
    page = with_language(replace(page, zones=tuple(zones)), engine)
    yield Progress(with_unread(cleaned, page), len(zones), len(zones))


def _read_zone(cleaned: CleanPage, zone: Zone, engine: Engine) -> Generator[float, None, Zone]:
    box = zone.box.clipped(cleaned.box)
    if zone.kind in (ZoneKind.PICTURE, ZoneKind.IGNORE) or not box.area:
        return replace(zone, lines=())
    if zone.kind is ZoneKind.LETTERS:
        return replace(zone, lines=read_letters(cleaned, box, engine))
    detections, pieces = detections_within(cleaned, box, zone.cells), []
    for done, piece in enumerate(read_pieces(cleaned, detections, engine), start=1):
        # What lies between given cells is a row or a column that the user has deleted.
        wanted = not zone.cells or any(cell.box.contains(*piece.box.centre) for cell in zone.cells)
        pieces += with_pale_words(cleaned, piece, engine) if wanted else []
        yield done / (len(detections.lines) + len(detections.turned))
    pieces = with_boxes_noted(pieces, detections.down)
    # Whatever the user has drawn round is worth reading. But no junk is taken out of a zone, so a
    # stray mark is a figure only if it is all that was drawn round.
    pieces = with_figures_guessed(cleaned, pieces, strays=len(pieces) == 1)
    pieces = [piece for piece in pieces if piece.chars]
    if not pieces and zone.kind is ZoneKind.TEXT:
        return replace(zone, lines=tuple(_whole_box(cleaned, box, engine)))
    leaders = leader_pieces(detections, box)
    pieces = [without_dots_as_zeros(piece, leaders) for piece in pieces]
    pieces = [piece for piece in pieces if piece.chars] + leaders
    zone = fill_zone(zone, pieces, detections, cleaned.box, registry.name_of(engine))
    return with_cells_filled(cleaned, zone, engine)


def _with_lines(page: Page, lines: list[Line]) -> Page:
    if not lines:
        return page
    zone = Zone(ZoneKind.TEXT, Box.around(line.box for line in lines), tuple(lines))
    return replace(page, zones=(zone,))


def _longest_line(cleaned: CleanPage, pieces: list[Piece], engine: Engine) -> list[Line]:
    rows = find_rows(piece for piece in pieces if piece.chars)
    if not rows:
        return _whole_box(cleaned, cleaned.box, engine)
    longest = max(rows, key=lambda row: sum(piece.box.area for piece in row.pieces))
    return [line_of(longest, registry.name_of(engine), starts_paragraph=True)]


def _whole_box(cleaned: CleanPage, box: Box, engine: Engine) -> list[Line]:
    piece = read_strip(cleaned, plain_strip(cleaned, box), engine)
    return [line_of(Row((piece,)), registry.name_of(engine), True)] if piece.chars else []


@cache
def _shipped_engine() -> NeuralEngine:
    return NeuralEngine()
