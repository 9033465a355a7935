"""Picture zones as image files, for the formats that flow."""

import io
from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image

from mirqam.core.cleanup import straighten
from mirqam.core.export.flow import Paragraph, Picture, Table, blocks
from mirqam.core.export.options import Options
from mirqam.core.sheet import Sheet

_LONGEST_SIDE = 2400
_TALLEST = 1.3  # In widths of the text, so that a picture fits on its page.


class Figure(NamedTuple):
    data: bytes
    kind: str  # "png" or "jpeg".
    width: float  # Both in widths of the text.
    height: float


def illustrated_blocks(sheet: Sheet, options: Options) -> Iterator[Paragraph | Table | Figure]:
    """The scan is decoded only for a page that has pictures."""
    page, pixels = sheet.page, None
    for block in blocks(page, options):
        if not isinstance(block, Picture):
            yield block
            continue
        if pixels is None:
            pixels = straighten(sheet.scan.image(), page.frame)
        box = block.box
        width = min(1.0, 1.2 * box.width / page.width, _TALLEST * box.width / box.height)
        data, kind = _encoded(Image.fromarray(pixels[box.slices]))
        yield Figure(data, kind, width, width * box.height / box.width)


def _encoded(image: Image.Image) -> tuple[bytes, str]:
    kind = "png" if image.getcolors(32) else "jpeg"
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    file = io.BytesIO()
    image.save(file, kind, quality=90)
    return file.getvalue(), kind
