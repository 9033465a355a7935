"""What a page's look takes from its scan: the paper's size, and its rules and shading."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.errors import MirqamError
from mirqam.core.export.typeset.model import A4, BLACK, MARGIN, TWIPS, WHITE, Rule, Shade
from mirqam.core.geometry import Box
from mirqam.core.image import Pixels
from mirqam.core.sheet import Sheet

_INCH = 72 * TWIPS
_SCREEN_DPI = 100  # Cameras and screenshots claim 72 or 96, whatever they show.
_LIKELY_INCHES = 5, 21  # Of the longer side. Word takes no more than 22.
_PAPERS = (A4, (8391, 11906), (16838, 23811), (12240, 15840), (12240, 20160))
_PAPER_SHAPES = 1.2, 1.85
_LARGEST_LINE = 24 * TWIPS  # For a cutting, which would be blown up to fill a sheet.
_FAINTEST = 18  # Grey levels, by which a rule differs from its ground.
_LONGEST_DASH = 60 * TWIPS  # A longer stroke is a rule.


class Scale(NamedTuple):
    """Takes a page's pixels to their place on the paper."""

    paper: tuple[int, int]
    across: float
    down: float
    left: float
    top: float

    def x(self, x: float) -> int:
        return round(self.left + x * self.across)

    def y(self, y: float) -> int:
        return round(self.top + y * self.down)

    def box(self, box: Box) -> Box:
        return Box(self.x(box.left), self.y(box.top), self.x(box.right), self.y(box.bottom))


def scale_of(sheet: Sheet) -> Scale:
    """Lay a page on paper: of the size that its file claims if that is likely, or else on A4."""
    page, dpi = sheet.page, _dpi(sheet)
    size = page.width, page.height
    step = _INCH * page.frame.source_scale / dpi if dpi else 0
    if not _LIKELY_INCHES[0] <= max(size) * step / _INCH <= _LIKELY_INCHES[1]:
        step = min(A4[0] / min(size), A4[1] / max(size))
    paper = round(page.width * step), round(page.height * step)
    if not _PAPER_SHAPES[0] < max(size) / min(size) < _PAPER_SHAPES[1] and (
        not dpi or min(paper) < 4 * _INCH
    ):
        height = float(np.median([line.box.height for line in page.lines] or [1]))
        room = [(side - 2 * MARGIN) / own for side, own in zip(A4, size, strict=True)]
        step = min(*room, _LARGEST_LINE / max(height, 1))
        return Scale(A4, step, step, (A4[0] - page.width * step) / 2, MARGIN)
    # A scan is a little larger or smaller than its sheet, and larger again once it is level.
    for known in (*_PAPERS, *((tall, wide) for wide, tall in _PAPERS)):
        if all(abs(own / side - 1) < 0.025 for own, side in zip(paper, known, strict=True)):
            paper = known
    left, top = ((side - own * step) / 2 for side, own in zip(paper, size, strict=True))
    return Scale(paper, step, step, left, top)


def _dpi(sheet: Sheet) -> float | None:
    try:
        scan = sheet.scan.file.member(sheet.scan.index) or sheet.scan
        dpi = scan.file.dpi(scan.index)
    except MirqamError:
        return None
    return dpi if dpi and (dpi >= _SCREEN_DPI or scan.file.is_pdf) else None


class Ground:
    """The print of a page that is not its text."""

    def __init__(self, pixels: Pixels, scale: Scale) -> None:
        self._point = max(TWIPS / scale.across, 1)  # In pixels.
        self._pixels = pixels if pixels.ndim == 3 else pixels[..., None]
        self._grey = pixels
        if pixels.ndim == 3:
            self._grey = np.asarray(cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY), np.uint8)
        step = max(1, round(4 * self._point))
        small = cv2.dilate(self._pixels[::step, ::step], np.ones((5, 5), np.uint8))
        small = small.reshape(*small.shape[:2], -1)
        down, across = (max(side // 20, 1) for side in small.shape[:2])
        ring = np.vstack([*small[[down - 1, -down]], small[:, across - 1], small[:, -across]])
        low, self._paper, high = np.percentile(ring, (25, 60, 90), axis=0)
        # The less even the paper's own light, the more a shade must differ from it.
        self._least_shade = 8 + 2 * float((high - low).max())

    def shade(self, box: Box) -> Shade | None:
        """What is behind the text in a box, unless it is the paper."""
        step = max(round(box.area**0.5 / 50), 1)
        inside = self._pixels[box.slices][::step, ::step].reshape(-1, self._pixels.shape[2])
        if not len(inside) or self._paper.mean() < 128:
            return None
        colour = np.median(inside, axis=0)
        is_even = (np.abs(inside - colour).max(axis=1) < 24).mean() > 0.5
        if not is_even or (self._paper - colour).max() <= self._least_shade:
            return None
        name, steps = (
            _name(colour * 255 / np.maximum(self._paper, 1)),
            (inside - colour).mean(axis=1),
        )
        is_light = _lightness(name) < 0.35 or (steps > 60).sum() > 2 * (steps < -60).sum() + 5
        return Shade(name, WHITE * bool(is_light and _lightness(name) < 0.7))

    def rule(self, edge: Box) -> Rule | None:
        """The rule that is printed along a cell's edge, which is a box of no height or no width."""
        reach, is_level = round(5 * self._point), edge.width > edge.height
        # An alef would span the middle of a low row, so a wall must run from end to end.
        dx, dy = (-min(reach, edge.width // 4), reach) if is_level else (reach, 0)
        strip = Box(edge.left - dx, edge.top - dy, edge.right + dx, edge.bottom + dy).slices
        grey, pixels = self._grey[strip], self._pixels[strip]
        if not is_level:
            grey, pixels = grey.T, pixels.swapaxes(0, 1)
        if not grey.size:
            return None
        length = round(min(8 * self._point, 0.7 * grey.shape[1]))
        for kind in (cv2.MORPH_BLACKHAT, cv2.MORPH_TOPHAT):
            ridges = self._ridges(np.ascontiguousarray(grey), kind, length)
            if (ridges.max(axis=0) > _FAINTEST).mean() > 0.7:
                rule = self._drawn(ridges, pixels)
                is_light = kind == cv2.MORPH_TOPHAT
                if not is_light or np.median(grey) < self._paper.mean() - self._least_shade:
                    return rule._replace(colour=WHITE) if is_light else rule
        return None

    def lone_rules(self) -> list[tuple[Box, Rule]]:
        """Each long level rule, with its box."""
        step = round(2 * self._point)  # Every so many columns are enough to show a long rule.
        grey, pixels = np.ascontiguousarray(self._grey[:, ::step]), self._pixels[:, ::step]
        length = round(_LONGEST_DASH / TWIPS * self._point / step)
        ridges = self._ridges(grey, cv2.MORPH_BLACKHAT, length)
        strong = (ridges > 2 * _FAINTEST).astype(np.uint8)
        outlines, _ = cv2.findContours(strong, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        boxes = (Box(x, y, x + w, y + h) for x, y, w, h in map(cv2.boundingRect, outlines))
        return [
            (
                box._replace(left=box.left * step, right=box.right * step),
                self._drawn(ridges[box.slices], pixels[box.slices]),
            )
            for box in boxes
            if box.width >= length
        ]

    def _ridges(self, grey: Pixels, kind: int, length: int) -> NDArray[np.uint8]:
        """How far each pixel of a thin level stroke, at least so long, stands out."""
        thin = cv2.morphologyEx(grey, kind, np.ones((round(3.5 * self._point) | 1, 1), np.uint8))
        wavering = cv2.dilate(thin, np.ones((3, 1), np.uint8))
        long = cv2.morphologyEx(wavering, cv2.MORPH_OPEN, np.ones((1, length | 1), np.uint8))
        return np.asarray(np.minimum(thin, long), np.uint8)

    def _drawn(self, ridges: NDArray[np.uint8], pixels: Pixels) -> Rule:
        rows, columns = ridges.argmax(axis=0), np.arange(ridges.shape[1])
        colour = np.median(pixels[rows, columns], axis=0)
        thickness = np.median(ridges.sum(axis=0) / np.maximum(ridges.max(axis=0), 1)) / self._point
        is_black = np.ptp(colour) < 40 and _lightness(_name(colour)) < 0.6  # Blur greys a thin one.
        width = 10 if thickness < 1.2 else min(round(float(thickness) * 2) * 10, 60)
        return Rule(width, BLACK if is_black else _name(colour))


def _name(colour: NDArray[np.float64]) -> str:
    return "#" + np.broadcast_to(colour, 3).clip(0, 255).round().astype(np.uint8).tobytes().hex()


def _lightness(colour: str) -> float:
    """A colour's lightness, from 0 for #000000 to 1 for #ffffff."""
    red, green, blue = bytes.fromhex(colour[1:])
    return (0.3 * red + 0.59 * green + 0.11 * blue) / 255
