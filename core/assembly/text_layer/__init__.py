"""Uses a PDF's own text where it agrees with the image, and our reading where it does not."""

from mirqam.core.image import Pixels
from mirqam.core.page import Page
from mirqam.core.sources import Scan


def with_text_layer(page: Page, scan: Scan, image: Pixels | None = None) -> Page:
    """Only a page of a PDF can change. Give the scan's `image` if it is at hand."""
    if not page.text or not (glyphs := scan.glyphs(page.frame.source_size)):
        return page
    from mirqam.core.assembly.text_layer.merging import merge  # Most scans never need it.

    return merge(page, glyphs, scan.image() if image is None else image)
