"""Source → clean-up → layout → engine → page."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from mirqam.core.cleanup import CleanPage, clean, find_frames
from mirqam.core.engines.protocol import Engine
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.layout.lines import cut_line, find_lines
from mirqam.core.page import Line, Page, PageSettings, Zone, ZoneKind
from mirqam.core.sources import open_source


@dataclass(frozen=True)
class Progress:
    """A page with the lines read so far."""

    page: Page
    done: int
    total: int


def read(path: Path | str, engine: Engine | None = None) -> list[Page]:
    """Every page of an image or PDF file."""
    source, engine = open_source(path), engine or create_engine()
    return [
        page for index in range(len(source)) for page in read_image(source.image(index), engine)
    ]


def read_image(image: Pixels, engine: Engine, settings: PageSettings | None = None) -> list[Page]:
    """The page in an image, or both pages of a spread."""
    pages = find_pages(image, engine, settings or PageSettings())
    return [list(read_page(image, page, engine))[-1].page for page in pages]


def find_pages(image: Pixels, engine: Engine, settings: PageSettings) -> list[Page]:
    """The pages in an image, framed but not yet read."""
    return [Page(frame, settings=settings) for frame in find_frames(image, settings)]


def read_page(image: Pixels, page: Page, engine: Engine) -> Iterator[Progress]:
    """Read the page's own zones, or find some if it has none. The last step is the whole page."""
    cleaned = clean(image, page.frame, page.settings)
    zones = page.zones or (Zone(ZoneKind.TEXT, Box(0, 0, page.width, page.height)),)
    page = replace(page, zones=())
    yield Progress(page, 0, len(zones))
    for done, zone in enumerate(zones, start=1):
        page = replace(page, zones=(*page.zones, read_zone(cleaned, zone, engine)))
        yield Progress(page, done, len(zones))


def read_zone(cleaned: CleanPage, zone: Zone, engine: Engine) -> Zone:
    """Read one zone alone. A table keeps its cells if it has any."""
    if zone.kind in (ZoneKind.PICTURE, ZoneKind.IGNORE):
        return replace(zone, lines=())
    lines = (read_line(cleaned, Line(box), engine) for box in find_lines(cleaned, zone.box))
    return replace(zone, lines=tuple(lines))


def read_line(cleaned: CleanPage, line: Line, engine: Engine) -> Line:
    """Read one line again, keeping its place in the layout."""
    found = engine.read_line(cut_line(cleaned, line.box))
    chars = tuple(replace(char, box=char.box.moved(line.box.left, line.box.top)) for char in found)
    return replace(line, chars=chars, read="".join(char.text for char in chars), checked=False)
