"""The blocks that the detector should mark as pictures. Each fills a box."""

from dataclasses import replace

import cv2
import numpy as np

from mirqam.core.detection.detector import Map
from mirqam.core.geometry import Box
from training.synthetic import artwork
from training.synthetic.pen import CENTRE, RIGHT, Pen


def picture(pen: Pen, box: Box) -> None:
    rng, canvas = pen.rng, pen.canvas
    kind = rng.choice(["photo"] * 4 + ["halftone", "code", "logo", "logo", "drawing"])
    if kind in ("code", "logo"):
        side = min(box.width, box.height, rng.randint(36, 200))
        box = Box(box.left, box.top, box.left + side, box.top + side)
    shown = box.clipped(canvas.box)
    if min(shown.width, shown.height) < 4:
        return
    size = shown.width, shown.height
    if kind in ("photo", "halftone"):
        make = artwork.photograph if kind == "photo" else artwork.halftone
        canvas.paste(make(*size, rng), shown.left, shown.top)
    elif kind == "code":
        canvas.paint(artwork.bar_code(box.width, box.height, rng), box.left, box.top, pen.ink)
    for _ in range({"logo": rng.randint(1, 3), "drawing": rng.randint(3, 8)}.get(kind, 0)):
        ink = pen.ink if pen.plain else artwork.ink_for(pen.ground, rng, 0.2)
        if kind == "drawing":
            canvas.paint(artwork.scribble(*size, rng), shown.left, shown.top, ink)
        else:
            emblem = rng.choice([artwork.icon, artwork.ornament])(box.width, rng)
            canvas.paint(emblem, box.left, box.top, ink)
    canvas.mark(box, Map.PICTURE)
    if kind == "photo" and not pen.plain and rng.random() < 0.35:
        _subtitles(pen, box)


def _subtitles(pen: Pen, box: Box) -> None:
    light, dark = artwork.grey(255), artwork.grey(pen.rng.randint(0, 40))
    if pen.rng.random() < 0.5:
        veil = np.full((box.height, box.width), 255, np.uint8)
        pen.canvas.paint(veil, box.left, box.top, dark, pen.rng.uniform(0.5, 0.75))
    titles = replace(pen, ground=dark, ink=light, outline=dark, plain=True)
    for top in range(box.top + 4, box.bottom - round(pen.size), pen.lengths(1.4, 4)):
        titles.write(box.left + 4, box.right - 4, top, CENTRE, 0.4)


def chart(pen: Pen, box: Box) -> None:
    width, colour = pen.lengths(0.8, 2.5), artwork.ink_for(pen.ground, pen.rng, 0.2)
    floor, pitch = box.bottom - pen.lengths(1.4, 1.8), width + pen.lengths(1.5, 3)
    if floor - box.top < 3 * pen.size:
        return
    _scale(pen, box, floor)
    bars = pen.rng.random() < 0.7
    points = []
    for left in range(box.left + pen.lengths(2.5, 3), box.right - pitch, pitch):
        top = pen.rng.randint(box.top + round(1.4 * pen.size), floor)
        pen.canvas.fill(Box(left, top, left + width, floor if bars else top), colour)
        points.append((left + width // 2, top))
        for level in (top - pen.lengths(1.1, 1.3), floor + pen.lengths(0.2, 0.35)):
            pen.write(left - 6, left + width + 6, level, CENTRE)
    if points and not bars:
        cv2.polylines(pen.canvas.pixels, [np.array(points)], False, colour, 2, cv2.LINE_AA)
    pen.canvas.mark(box, Map.PICTURE)


def _scale(pen: Pen, box: Box, floor: int) -> None:
    """A chart's figures up one side, and perhaps its grid."""
    axis, grid = box.left + round(2.2 * pen.size), artwork.mixed(pen.ink, pen.ground, 0.6)
    end = pen.rng.choice([box.right, box.right, axis + 3])
    pen.canvas.fill(Box(axis, box.top, axis + 1, floor), grid)
    pen.canvas.fill(Box(axis, floor, box.right, floor + 1), grid)
    for level in range(floor, box.top + round(pen.size / 2), -pen.lengths(1.3, 3)):
        pen.canvas.fill(Box(axis, level, end, level + 1), grid)
        pen.write(box.left, axis - 4, level - round(pen.size / 2), RIGHT)


def labelled(pen: Pen, box: Box) -> None:
    """A map or a pie chart."""
    rng, shown = pen.rng, box.clipped(pen.canvas.box)
    if min(shown.width, shown.height) < 2 * pen.size:
        return
    if rng.random() < 0.3:
        radius, start = min(box.width, box.height) // 2, 0
        centre = round(box.centre[0]), round(box.centre[1])
        box = Box(*centre, *centre).grown(radius)
        while start < 360:
            end, colour = min(360, start + rng.randint(20, 140)), artwork.panel_colour(rng)
            cv2.ellipse(pen.canvas.pixels, centre, (radius, radius), 0, start, end, colour, -1)
            start = end
    else:
        pen.canvas.paste(artwork.lands(shown.width, shown.height, rng), shown.left, shown.top)
        _graticule(pen, shown)
    pen.canvas.mark(box, Map.PICTURE)
    for top in range(box.top + 2, box.bottom - round(pen.size), pen.lengths(1.6, 4)):
        left = rng.randint(box.left, box.right - 1)
        if pen.canvas.box.contains(left, top):
            red, green, blue = pen.canvas.pixels[top, left].tolist()
            label = replace(pen.on((red, green, blue)), size=max(6.5, 0.8 * pen.size), plain=True)
            label.write(left, min(left + pen.lengths(1, 5), box.right), top, CENTRE)


def _graticule(pen: Pen, box: Box) -> None:
    """Coasts, and lines of latitude that are no table's rules."""
    for _ in range(pen.rng.choice([0, 2, 5])):
        coast = artwork.scribble(box.width, box.height, pen.rng)
        pen.canvas.paint(coast, box.left, box.top, pen.ink, pen.rng.uniform(0.5, 1))
    for top in range(box.top, box.bottom, pen.lengths(1.5, 6)) if pen.rng.random() < 0.4 else ():
        pen.canvas.fill(box._replace(top=top, bottom=top + 1), pen.rule_colour())
