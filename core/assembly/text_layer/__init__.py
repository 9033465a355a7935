"""Uses a PDF's own text where it agrees with the image, and our reading where it does not."""

from mirqam.core.image import Pixels
from mirqam.core.page import Page
from mirqam.core.sources import Scan


def with_text_layer(page: Page, scan: Scan, image: Pixels | None = None) -> Page:
    """The page, corrected by the text of its PDF.

    Give the `image` that the page was read from, so that what was painted out of it stays out.
    """
    glyphs = scan.glyphs(page.frame.source_size) if page.text else []
    if all(glyph.hidden for glyph in glyphs):
        return page
    from mirqam.core.assembly.text_layer.merging import merge  # Most scans never need it.

    return merge(page, glyphs, image)
