"""The blocks that the detector should mark as pictures. Each fills a box."""

import math
from dataclasses import replace
from itertools import product

import cv2
import numpy as np

from mirqam.core.detection.detector import Map
from mirqam.core.geometry import Box
from mirqam.core.image import Grey
from training.synthetic import artwork
from training.synthetic.canvas import Colour
from training.synthetic.pen import CENTRE, RIGHT, Pen

STAMP_INKS = (30, 60, 190), (30, 60, 190), (100, 50, 160), (200, 40, 40), (40, 120, 70)
CLEAR = 0.03  # Of the page under a stamp, the share that lines and rules may take.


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
    points, second = [], pen.rng.choice([None, artwork.any_colour(pen.rng)])
    for left in range(box.left + pen.lengths(2.5, 3), box.right - pitch, pitch):
        top = pen.rng.randint(box.top + round(1.4 * pen.size), floor)
        pen.canvas.fill(Box(left, top, left + width, floor if bars else top), colour)
        if bars and second:
            other = pen.rng.randint(top, floor)
            pen.canvas.fill(Box(left + width, other, left + width * 3 // 2, floor), second)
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
    for top in range(box.top + 2, box.bottom - round(pen.size), pen.lengths(1.2, 3)):
        left = rng.randint(box.left, box.right - 1)
        if pen.canvas.box.contains(left, top):
            red, green, blue = pen.canvas.pixels[top, left].tolist()
            label = replace(pen.on((red, green, blue)), size=max(6.5, 0.8 * pen.size), plain=True)
            label.write(
                left, min(left + pen.lengths(1, rng.choice([5, 12])), box.right), top, CENTRE
            )


def _graticule(pen: Pen, box: Box) -> None:
    """Coasts, and lines of latitude that are no table's rules."""
    for _ in range(pen.rng.choice([0, 2, 5])):
        coast = artwork.scribble(box.width, box.height, pen.rng)
        pen.canvas.paint(coast, box.left, box.top, pen.ink, pen.rng.uniform(0.5, 1))
    for top in range(box.top, box.bottom, pen.lengths(1.5, 6)) if pen.rng.random() < 0.4 else ():
        pen.canvas.fill(box._replace(top=top, bottom=top + 1), pen.rule_colour())


def diagram(pen: Pen, box: Box) -> None:
    """Shapes with a few words in each, joined by lines or arrows."""
    rng = pen.rng
    across, down = pen.lengths(1.2, rng.choice([2.5, 6])), pen.lengths(1, 2.5)
    width, height = pen.lengths(3, 7), pen.lengths(1.7, rng.choice([3, 6.5]))
    lefts = range(box.left, box.right - width, width + across)
    tops = range(box.top, box.bottom - height, height + down)
    nodes = [Box(x, y, x + width, y + height) for y, x in product(tops, lefts)]
    nodes = [node for node in nodes if len(nodes) < 4 or rng.random() < 0.8]
    if len(nodes) < 2:
        return
    for number, node in enumerate(nodes[1:], 1):
        nearest = min(nodes[:number], key=lambda o: np.hypot(*np.subtract(o.centre, node.centre)))
        _link(pen, nearest, node)
    corners, colour = rng.choice([0, 0, 4, 4, 4, 6]), artwork.panel_colour(rng)
    filled = not pen.plain and rng.random() < 0.7
    for node in nodes:
        colour = artwork.panel_colour(rng) if rng.random() < 0.2 else colour
        _node(pen, node, corners, colour if filled else pen.ground)
    pen.canvas.mark(Box.around(nodes), Map.PICTURE)


def _link(pen: Pen, start: Box, end: Box) -> None:
    """One or two arrows between the facing sides of two shapes, perhaps with a label."""
    rng, level = pen.rng, start.top == end.top
    for shift in rng.choice([[0], [0], [-start.height // 4, start.height // 4]]):
        (x, y), (other_x, _) = (map(round, node.centre) for node in (start, end))
        ends = [(x + shift, start.bottom), (other_x + shift, end.top)]
        if level:
            ends = [(start.right, y + shift), (end.left, y + shift)]
        length = max(1.0, math.dist(*ends))
        tip = min(1, rng.choice([0.01, 0.4, 0.4]) * pen.size / length)
        thickness = rng.choice([1, 1, 2, 4])
        first, last = rng.sample(ends, 2)
        cv2.arrowedLine(pen.canvas.pixels, first, last, pen.ink, thickness, cv2.LINE_AA, 0, tip)
        if level and length > 3 * pen.size and rng.random() < 0.6:
            label = replace(pen.on(pen.ground), size=max(6.5, 0.8 * pen.size))
            label.write(start.right + 4, end.left - 4, y + shift - label.lengths(1.2, 2), CENTRE)


def _node(pen: Pen, box: Box, corners: int, colour: Colour) -> None:
    """A shape with its words. With no corners it is an ellipse."""
    shape = artwork.polygon(box.width, box.height, corners or 48)
    edged = colour == pen.ground or pen.rng.random() < 0.5
    pen.canvas.paint(shape, box.left, box.top, pen.ink if edged else colour)
    inner = artwork.polygon(box.width - 2, box.height - 2, corners or 48)
    pen.canvas.paint(inner, box.left + 1, box.top + 1, colour)
    label = replace(pen.on(colour), size=max(6.5, pen.size * pen.rng.uniform(0.7, 1)))
    pitch, margin = label.lengths(1.2, 1.6), box.width // (12 if corners == 4 else 6)
    count = pen.rng.randint(1, max(1, int(0.8 * box.height / pitch)))
    for line in range(count):
        top = round(box.centre[1] + (line - (count - 1) / 2) * pitch - label.size / 2)
        label.write(box.left + margin, box.right - margin, top, CENTRE, 0.4)


def signed(pen: Pen, box: Box) -> None:
    """The foot of a letter: a signer's name, with a signature or a stamp beside or under it."""
    shown = box.clipped(pen.canvas.box)
    x, y = map(round, shown.centre)
    if pen.rng.random() < 0.7:
        pen.write(x - pen.lengths(0, 5), shown.right, shown.top, pen.rng.choice([RIGHT, CENTRE]))
    for make in pen.rng.sample([stamp, signature, signature], pen.rng.choice([1, 1, 2])):
        make(pen, x + pen.lengths(-4, 4), y + pen.lengths(0, 1))


def signature(pen: Pen, x: int, y: int) -> None:
    draw = pen.rng.choice([artwork.scribble, artwork.flourish])
    ink = draw(pen.lengths(3, 10), pen.lengths(1.4, 5), pen.rng)
    _press(pen, ink, x, y, artwork.ink_for(pen.ground, pen.rng, 0.4))


def stamp(pen: Pen, x: int, y: int) -> None:
    """A round, oval or square stamp or seal."""
    rng, radius = pen.rng, pen.lengths(2.2, 4.5)
    side, thickness = 2 * radius + 4, max(1, pen.lengths(0.04, 0.12))
    ink, is_round = np.zeros((side, side), np.uint8), rng.random() < 0.8
    if is_round:
        band = pen.words(24, radius / 4.5)[: radius // 2]
        polar = np.zeros((band.shape[1], radius), np.uint8)
        polar[:, radius - len(band) :] = np.rot90(band, -1)
        flags = cv2.WARP_INVERSE_MAP | cv2.WARP_FILL_OUTLIERS | cv2.INTER_LINEAR
        ink |= cv2.warpPolar(polar, (side, side), (side / 2, side / 2), radius, flags).astype(
            np.uint8
        )
        for share in 1, rng.choice([0.62, 0.95]):
            cv2.circle(ink, (side // 2,) * 2, round(radius * share), (255,), thickness, cv2.LINE_AA)
    else:
        cv2.rectangle(ink, (2, radius // 2), (side - 3, side - radius // 2), (255,), thickness)
    middle = [pen.words(3.5, radius / 3.2)[: radius // 2, : radius * 5 // 4] for _ in range(2)]
    if is_round and rng.random() < 0.4:
        middle = [artwork.icon(radius, rng)]
    for part, top in zip(middle, (radius // 2, radius), strict=False):
        left = (side - part.shape[1]) // 2
        ink[top : top + len(part), left : left + part.shape[1]] |= part
    ink = np.asarray(cv2.resize(ink, None, fx=rng.choice([1, 1, 1.4]), fy=1), np.uint8)
    ink = artwork.turned(ink, rng.choice([1, -1]) * rng.uniform(8, 70))
    _press(pen, ink, x, y, pen.ink if pen.plain else rng.choice(STAMP_INKS))


def _press(pen: Pen, ink: Grey, x: int, y: int, colour: Colour) -> None:
    """Lay a mark on the page. Over text it is no picture, since the text matters more."""
    left, top = x - ink.shape[1] // 2, y - len(ink) // 2
    pen.canvas.paint(ink, left, top, colour, pen.rng.uniform(0.45, 0.95))
    start, first, width, height = cv2.boundingRect(ink)
    box = Box(start, first, start + width, first + height).moved(left, top).clipped(pen.canvas.box)
    if box.area and np.mean(pen.canvas.marks[box.slices] > 0) < CLEAR:
        pen.canvas.mark(box, Map.PICTURE)
