"""A page being painted, with the truth about what is on it."""

from typing import NamedTuple

import cv2
import numpy as np

from mirqam.core.detection.detector import CORE_BOTTOM, CORE_TOP, Map
from mirqam.core.geometry import Body, Box
from mirqam.core.image import Grey, Pixels
from training.synthetic.bank import ABOVE, BODY_HEIGHT, Slug

Colour = tuple[int, int, int]

PARTING_GAP = 1.3  # In body heights. A wider blank ends a core, as a gutter or a column's gap must.
MARKED_WIDTH = 4  # Pixels, however thin the rule.


class Placed(NamedTuple):
    slug: Slug
    body: Body
    left: int
    right: int


class Canvas:
    def __init__(self, width: int, height: int, paper: Colour) -> None:
        self.pixels: Pixels = np.empty((height, width, 3), np.uint8)
        self.box = Box(0, 0, width, height)
        self.marks = np.zeros((height, width), np.uint8)  # One bit for each `Map`.
        self.owners = np.zeros((height, width), np.int16)  # On a core, its line's number from 1.
        self.lines: list[Placed] = []
        self.fill(self.box, paper)

    def shows(self, box: Box) -> bool:
        return box.clipped(self.box).area > 0

    def fill(self, box: Box, colour: Colour) -> None:
        if box.area > 0:
            cv2.rectangle(self.pixels, box[:2], (box.right - 1, box.bottom - 1), colour, -1)

    def mark(self, box: Box, kind: Map) -> None:
        self.marks[box.clipped(self.box).slices] |= 1 << kind

    def paste(self, pixels: Pixels, left: int, top: int) -> None:
        here, there = self._overlap(pixels, left, top)
        self.pixels[here.slices] = pixels[there.slices]

    def paint(self, ink: Grey, left: int, top: int, colour: Colour, opacity: float = 1) -> None:
        here, there = self._overlap(ink, left, top)
        if here.area:
            under = self.pixels[here.slices]
            cover = ink[there.slices] * np.float32(opacity / 255)
            paint = cv2.add(np.zeros_like(under), np.array([*colour, 0], np.float64))
            under[:] = cv2.blendLinear(paint, under, cover, 1 - cover)

    def rule(self, box: Box, colour: Colour | None) -> None:
        """Draw a rule, or with no colour only mark an edge that is there already."""
        if colour:
            self.fill(box, colour)
        x, y = (round(middle - MARKED_WIDTH / 2) for middle in box.centre)
        if box.width > box.height:
            self.mark(box._replace(top=y, bottom=y + MARKED_WIDTH), Map.RULE_ACROSS)
        else:
            self.mark(box._replace(left=x, right=x + MARKED_WIDTH), Map.RULE_DOWN)

    def add_line(self, slug: Slug, left: int, width: int, body: Body) -> None:
        self.lines.append(Placed(slug, body, left, left + width))
        top, bottom = (round(body.top + share * body.height) for share in (CORE_TOP, CORE_BOTTOM))
        edges = [0, *np.ravel(slug.gaps(PARTING_GAP)), slug.ink.shape[1]]
        columns = [left + round(edge * width / slug.ink.shape[1]) for edge in edges]
        for start, end in zip(columns[::2], columns[1::2], strict=True):
            # A lone alef or zero needs a core that can be seen.
            lack = max(0, round((0.4 * body.height - (end - start)) / 2))
            core = Box(start - lack, top, end + lack, bottom)
            self.mark(core, Map.CORE)
            self.owners[core.clipped(self.box).slices] = len(self.lines)

    def _overlap(self, image: Pixels, left: int, top: int) -> tuple[Box, Box]:
        here = Box.of_image(image).moved(left, top).clipped(self.box)
        return here, here.moved(-left, -top) if here.area else Box(0, 0, here.width, here.height)


def scaled_ink(slug: Slug, width: int, height: float) -> tuple[Grey, Body]:
    """A slug at the size at which it is printed, and its body's place in it."""
    rows = max(2, round(len(slug.ink) * height / BODY_HEIGHT))
    method = cv2.INTER_AREA if height < BODY_HEIGHT else cv2.INTER_LINEAR
    ink = np.asarray(cv2.resize(slug.ink, (width, rows), interpolation=method), np.uint8)
    scale = rows / len(slug.ink)
    return ink, Body(ABOVE * scale, (ABOVE + BODY_HEIGHT) * scale)
