"""Forms filled in with separate letters, and scanned."""

from dataclasses import replace

import cv2
import numpy as np

from mirqam.core import pipeline
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.page_image import PageImage
from mirqam.core.geometry import Box
from mirqam.core.page import PageSettings, Zone, ZoneKind
from tests import printing

STYLES = ("grid", "boxes", "comb", "lines", "plain")
CELL, MARGIN = 100, 120


def filled_form(rows, style, rng, turn=0.5):
    """Each row holds a picture for each box from the right, or None to leave it empty."""
    columns, step = max(map(len, rows)), CELL if style == "grid" else CELL + 40
    form = np.full((len(rows) * step + 2 * MARGIN, columns * CELL + 2 * MARGIN), 255, np.uint8)
    for row, pictures in enumerate(rows):
        for column, picture in enumerate(pictures):
            left, top = MARGIN + (columns - 1 - column) * CELL, MARGIN + row * step
            _print_box(form, style, left, top)
            if picture is not None:
                side = rng.integers(62, 80)
                x, y = np.array([left, top]) + (CELL - side) // 2 + rng.integers(-7, 8, 2)
                place = form[y : y + side, x : x + side]
                np.minimum(place, cv2.resize(picture, (side, side)), out=place)
    return printing.scan(form, 1, rng, turn)


def read_form(image, engine):
    """Its text, with one letters zone drawn over the whole page."""
    (page,) = pipeline.find_pages(LineFinder(image), PageSettings())
    zone = Zone(ZoneKind.LETTERS, Box(0, 0, page.width, page.height))
    *_, last = pipeline.read_page(PageImage.of(image, page), replace(page, zones=(zone,)), engine)
    return last.page.text


def _print_box(form, style, left, top):
    right, bottom = left + CELL, top + CELL
    if style in ("grid", "boxes"):
        gap = 5 * (style == "boxes")
        cv2.rectangle(form, (left + gap, top), (right - gap, bottom), 0, 2)
    if style in ("comb", "lines"):
        cv2.line(form, (left, bottom), (right, bottom), 0, 2)
    for x in (left, right) if style == "comb" else ():
        cv2.line(form, (x, bottom - CELL // 3), (x, bottom), 0, 2)
