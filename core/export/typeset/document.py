"""Sets a whole document, page by page or as a book."""

import io
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from PIL import Image

from mirqam.core.export import flow
from mirqam.core.export.options import ExportNotes, Options, language_of
from mirqam.core.export.typeset.book import USUAL_PAGE, set_book
from mirqam.core.export.typeset.model import Float, Section, Typescript, space, texts_in
from mirqam.core.export.typeset.pages import set_pages
from mirqam.core.geometry import Box
from mirqam.core.sheet import Sheet


def typeset(
    sheets: Iterable[Sheet], options: Options, notes: ExportNotes, page: Section = USUAL_PAGE
) -> Typescript:
    """Set the sheets page by page, or as a book with the paper and margins of `page`."""
    if options.book:
        blocks = flow.whole_book(sheets, options, notes)
        script = set_book(blocks, page, flow.contents_title(blocks, options))
    else:
        script = set_pages(sheets, options, notes)
    script.sections = script.sections or [Section(page.paper, page.area, [space()])]
    languages = Counter(["ar"])
    for text in texts_in(chain(*(section.blocks for section in script.sections))):
        languages[language_of(text.paragraph.text)] += len(text.paragraph.text)
    script.language = options.details.language or languages.most_common(1)[0][0]
    script.note_numbers = options.note_numbers
    if options.details.cover:
        script.sections.insert(0, _cover(options.details.cover, script.sections[0]))
    return script


def _cover(jpeg: bytes, first: Section) -> Section:
    """A page with the picture as large as it fits."""
    size = Image.open(io.BytesIO(jpeg)).size
    step = min(side / own for side, own in zip(first.paper, size, strict=True))
    width, height = (round(own * step) for own in size)
    left, top = (first.paper[0] - width) // 2, (first.paper[1] - height) // 2
    box = Box(left, top, left + width, top + height)
    picture = Float(box, flow.Figure(jpeg, "jpeg", 1, height / width))
    return Section(first.paper, first.area, [replace(space(), floats=[picture])], is_cover=True)
