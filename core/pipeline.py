"""Reads a page by chaining the stages: sources, detection, recognition, layout and assembly."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.framing import find_frames
from mirqam.core.detection.page_image import PageImage
from mirqam.core.engines.protocol import Engine, Recogniser, as_recogniser
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box, Frame
from mirqam.core.image import Pixels, to_grey
from mirqam.core.layout.joining import line_of
from mirqam.core.layout.page import lay_out_page, lay_out_zone, with_lines
from mirqam.core.layout.rows import Row
from mirqam.core.layout.templates import Template
from mirqam.core.page import Line, Page, PageSettings, PageType, Zone
from mirqam.core.recognition.forms import with_form_marks
from mirqam.core.recognition.language import with_language
from mirqam.core.recognition.reading import legibility, read_segments
from mirqam.core.recognition.segments import Segment
from mirqam.core.recognition.styles import with_styles
from mirqam.core.recognition.unread import with_unread
from mirqam.core.sources import Scan, open_source


@dataclass(frozen=True)
class Progress:
    """A page with what has been read so far, after `done` steps of `total`."""

    page: Page
    done: int
    total: int


class _Preview:
    """The lines read so far, in one zone. On a very full page it is renewed less and less often."""

    def __init__(self, page: Page) -> None:
        self.page, self._lines = page, list[Line]()

    def add(self, line: Line) -> None:
        self._lines.append(line)
        if len(self._lines) % (1 + len(self._lines) // 100) == 0:
            self.page = with_lines(self.page, self._lines)


def read(
    path: Path | str,
    engine: Engine | None = None,
    template: Template | None = None,
    text_layer: bool = True,
) -> list[Page]:
    """Read every page of an image, PDF or archive, with a PDF's own text where that is sound."""
    source, engine = open_source(path), engine or create_engine()
    return [
        page
        for scan in (Scan(source, index) for index in range(len(source)))
        for page in read_image(scan.image(), engine, None, template, scan if text_layer else None)
    ]


def read_image(
    image: Pixels,
    engine: Engine,
    settings: PageSettings | None = None,
    template: Template | None = None,
    layer: Scan | None = None,
) -> list[Page]:
    """Read the page in an image, or both pages of a spread.

    `layer` is the scan that the image came from, if its text layer is to be used.
    """
    finder, pages = LineFinder(image), []
    for page in find_pages(finder, settings or PageSettings(), template):
        straight = PageImage.of(image, page, finder)
        if template and template.landmarks:
            pages.append(_read_form(straight, page, engine, template, layer))
        else:
            pages.append(finished(read_page(straight, page, engine, layer)))
    return pages


def survey_page(image: PageImage, page: Page, engine: Engine, layer: Scan | None = None) -> Page:
    """Read all of a page, whatever zones it has, to find a template's landmarks on it."""
    return finished(read_page(image, Page(page.frame, settings=page.settings), engine, layer))


def _read_form(
    image: PageImage, page: Page, engine: Engine, template: Template, layer: Scan | None
) -> Page:
    """Read a page by a template with landmarks. A page of another kind gets no named zones."""
    survey = survey_page(image, page, engine, layer)
    fitted = template.fitted(survey, image.detections)
    if fitted is None and template.names:
        return replace(survey, misfit=True)
    page = fitted.apply(page) if fitted else replace(page, misfit=True)
    return finished(read_page(image, page, engine, layer))


def read_as_line(image: Pixels, engine: Engine, layer: Scan | None = None) -> Page:
    """Read an image of one line, which the engine is given just as it is."""
    grey, engine = to_grey(image), as_recogniser(engine)
    box, chars = Box.of_image(grey), engine.read_line(grey)
    text = "".join(char.text for char in chars)
    line = Line(box, chars, text, starts_paragraph=True, engine=engine.name)
    page = Page(Frame(box[2:], box[2:]), settings=PageSettings(PageType.LINE))
    page = with_styles(with_lines(page, [line] if chars else []), image)
    return _assembled(page, image, engine, layer)


def find_pages(
    finder: LineFinder, settings: PageSettings, template: Template | None = None
) -> list[Page]:
    """Find the pages in the finder's image, and straighten them. They have no text yet."""
    if template:
        settings = replace(settings, page_type=template.page_type)
    frames = find_frames(finder.image, settings, finder.line_map, legibility)
    pages = [Page(frame, settings=settings) for frame in frames]
    return [template.apply(page) for page in pages] if template else pages


def read_page(
    image: PageImage,
    page: Page,
    engine: Engine,
    layer: Scan | None = None,
    only: int | None = None,
) -> Iterator[Progress]:
    """Read a page line by line. The last step holds the whole page.

    A page with no zones has them found. Otherwise its zones are read, or `only` the one at that
    index.
    """
    engine = as_recogniser(engine)
    drawn = {number: zone for number, zone in enumerate(page.zones) if only in (None, number)}
    areas = {number: image.detect(zone) for number, zone in drawn.items()} or {0: image.detect()}
    for number, zone in drawn.items():
        page = _with_zone(page, number, replace(zone, lines=()))
    done, total = 0, 1 + sum(len(found.lines) + len(found.turned) for found in areas.values())
    yield Progress(page, done, total)
    for number, detections in areas.items():
        segments, preview = list[Segment](), _Preview(page)
        for segment in read_segments(image, detections, engine):
            segments.append(segment)
            if segment.chars and not drawn:
                preview.add(line_of(Row((segment,)), engine.name))
            done += 1
            yield Progress(preview.page, done, total)
        segments = with_form_marks(image, segments, detections, drawn.get(number))
        if drawn:
            zone = lay_out_zone(image, drawn[number], segments, detections, engine)
            page = _with_zone(page, number, zone)
        else:
            page = lay_out_page(image, page, segments, detections, engine)
    page = with_unread(image, page)
    page = with_styles(page, image.pixels, only)
    yield Progress(_assembled(page, image.source, engine, layer), total, total)


def finished(steps: Iterable[Progress]) -> Page:
    """Run `read_page` to its end."""
    return deque(steps, maxlen=1)[0].page


def _assembled(page: Page, image: Pixels, engine: Recogniser, layer: Scan | None) -> Page:
    page = with_language(page, engine.language)
    return with_text_layer(page, layer, image) if layer else page


def _with_zone(page: Page, number: int, zone: Zone) -> Page:
    return replace(page, zones=(*page.zones[:number], zone, *page.zones[number + 1 :]))
