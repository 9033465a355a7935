"""The kinds of block that a page is made of. Each fills a box."""

from dataclasses import replace
from itertools import accumulate, pairwise

import cv2
import numpy as np

from mirqam.core.geometry import Box
from training.synthetic import artwork
from training.synthetic.canvas import Colour
from training.synthetic.pen import CENTRE, LEFT, RIGHT, Pen


def paragraphs(pen: Pen, box: Box) -> None:
    rng = pen.rng
    pitch = rng.choice([1.0, 1.1, 1.2, 1.3, 1.45, 1.6, 1.9, 2.4]) * rng.uniform(0.97, 1.05)
    align = rng.choice([RIGHT] * 6 + [CENTRE, CENTRE, LEFT])
    fill = rng.choice([1, 1, 0.7]) if align == RIGHT else 0.3
    top = box.top
    while top + pen.size < box.bottom:
        chance = rng.random()
        if chance < 0.07 and top + 2.4 * pen.size < box.bottom:
            top = _heading(pen, box, top)
            continue
        if chance < 0.1:
            rule = Box(box.left + rng.choice([0, box.width * 2 // 3]), top, box.right, top + 1)
            pen.canvas.rule(rule, pen.rule_colour())
            top += pen.lengths(0.3, 0.8)
            continue
        pen.write(box.left, box.right, top, align, fill if chance > 0.25 else 0)
        top += round(pitch * pen.size)


def columns(pen: Pen, box: Box) -> None:
    """A journal's columns, or the halves of verses: only the white between them runs straight."""
    rng, gutter = pen.rng, pen.lengths(0.6, pen.rng.choice([1, 1.3, 2]))
    shown, pitch = box.clipped(pen.canvas.box), pen.lengths(1.1, rng.choice([1.5, 2]))
    x = shown.left + round(shown.width * rng.uniform(0.25, 0.75))
    for left, right in (x - pen.lengths(6, 16), x), (x + gutter, x + gutter + pen.lengths(6, 16)):
        drop = rng.choice([0, 0, 0, rng.randrange(pitch // 2 + 1)])
        for top in range(box.top + drop, box.bottom - round(pen.size), pitch):
            fill = rng.choice([1] * 5 + [0.7, 0])
            pen.write(max(left, box.left), min(right, box.right), top, RIGHT, fill)


def _heading(pen: Pen, box: Box, top: int) -> int:
    large = replace(
        pen if pen.plain else pen.on(pen.ground), size=pen.size * pen.rng.uniform(1.1, 2)
    )
    top += large.lengths(0.1, 0.3)
    large.write(box.left, box.right, top, pen.rng.choice([RIGHT, CENTRE]))
    return top + large.lengths(1.2, 1.7)


def listing(pen: Pen, box: Box) -> None:
    """Items with a hanging number or bullet, which may stand in a badge."""
    rng, indent, pitch = pen.rng, pen.lengths(1.3, 2.8), pen.lengths(1.3, 2.4)
    badge = None if pen.plain or rng.random() < 0.5 else artwork.ink_for(pen.ground, rng, 0.15)
    for top in range(box.top, box.bottom - round(pen.size), pitch):
        if rng.random() < 0.7:
            if badge:
                _badge(pen, box.right - round(0.6 * pen.size), top + round(pen.size / 2), badge)
            else:
                pen.write(box.right - min(indent - 2, pen.lengths(0.4, 1.2)), box.right, top, RIGHT)
        pen.write(box.left, box.right - indent, top, RIGHT, rng.choice([0.2, 0.8]))


def scattered(pen: Pen, box: Box) -> None:
    """Page numbers, labels and a title's words, in several sizes with much white round them."""
    rng = pen.rng
    for floor in range(box.top + round(2 * pen.size), box.bottom, pen.lengths(2.6, 6)):
        right = box.right - pen.lengths(0, 4)
        while right > box.left + 2 * pen.size:
            own = replace(pen, size=max(6.5, pen.size * rng.choice([0.6, 0.8, 1, 1, 1, 1.7])))
            left = max(box.left, right - own.lengths(*rng.choice([(0.5, 1.6), (2, 7)])))
            if not pen.plain and rng.random() < 0.2:
                colour, left = artwork.any_colour(rng), right - round(2.2 * own.size)
                _badge(own, (left + right) // 2, floor - round(own.size / 2), colour)
            else:
                own.write(left, right, floor - round(0.75 * own.size), RIGHT)
            right = left - pen.lengths(1.4, rng.choice([3, 14]))


def page_number(pen: Pen, box: Box) -> None:
    """A figure or two all alone, often small and pale."""
    rng, shown = pen.rng, box.clipped(pen.canvas.box)
    pale = artwork.mixed(pen.ink, pen.ground, rng.choice([0, 0, 0.3, 0.55]))
    own = replace(pen, size=max(6.5, pen.size * rng.uniform(0.55, 1.05)), ink=pale, plain=True)
    width = own.lengths(0.5, 1.4)
    left = rng.randint(shown.left, max(shown.left, shown.right - width))
    top = rng.randint(shown.top, max(shown.top, shown.bottom - round(own.size)))
    own.write(left, left + width, top, CENTRE)
    if rng.random() < 0.4:
        _flanks(pen, box, Box(left, top, left + width, top + round(own.size)))


def _flanks(pen: Pen, box: Box, number: Box) -> None:
    """A row of flowers on each side of a page's number."""
    size = max(5, pen.lengths(0.6, 1.3))
    flower, step = artwork.ornament(size, pen.rng), round(size * pen.rng.uniform(1, 1.7))
    gap, top = pen.lengths(0.4, 1.5), round(number.centre[1] - size / 2)
    before = range(number.left - gap - size, box.left, -step)
    for left in *before, *range(number.right + gap, box.right - size, step):
        pen.canvas.paint(flower, left, top, pen.ink)


def bordered(pen: Pen, box: Box) -> None:
    """Text inside a heavy dashed border, whose dashes are as large as a figure 1."""
    shown = box.clipped(pen.canvas.box)
    x = pen.rng.randint(shown.left, shown.right - 1)
    box = box._replace(left=x) if x < shown.centre[0] else box._replace(right=x)
    if min(box.width, box.height) > 4 * pen.size:
        pen.dashed_frame(box, max(2, pen.lengths(0.15, 0.5)))
        paragraphs(pen, box.grown(-pen.lengths(0.8, 1.6)))


def headline(pen: Pen, box: Box) -> None:
    """A title or a figure several lines high, with fine print close over or under it."""
    rng, shown = pen.rng, box.clipped(pen.canvas.box)
    large = replace(pen, size=min(pen.size * rng.uniform(2, 5), 0.7 * shown.height, 85))
    fine = replace(pen, size=max(6.5, min(pen.size, large.size * rng.uniform(0.12, 0.35))))
    if large.size < 2 * fine.size:
        return
    top = round(shown.centre[1] - large.size / 2)
    left = max(shown.left, shown.right - large.lengths(*rng.choice([(0.5, 2), (3, 8)])))
    if title := large.write(left, shown.right, top, CENTRE, 0.4):
        over, under = top - fine.lengths(1.1, 2), title.bottom + fine.lengths(0.1, 1)
        for level in rng.sample([over, under], rng.randint(0, 2)):
            x, reach = rng.randint(title.left, title.right), fine.lengths(1.5, 6)
            fine.write(x - reach, min(x + reach, shown.right), level, CENTRE, 0.5)


def boxed_digits(pen: Pen, box: Box) -> None:
    """A form's labels, each with a row of boxes that hold one figure apiece."""
    rng, width, height = pen.rng, pen.lengths(0.95, 2), pen.lengths(1.2, 2)
    gap, thickness = rng.choice([0, 0, pen.lengths(0.15, 0.4)]), max(1, pen.lengths(0, 0.08))
    for top in range(box.top, box.bottom - height, height + pen.lengths(0.5, 1.5)):
        level, end = top + round((height - pen.size) / 2), box.right - pen.lengths(2, 6)
        pen.write(end + pen.lengths(0.4, 1), box.right, level, RIGHT)
        for right in range(end, box.left + width, -width - gap)[: rng.randint(2, 14)]:
            pen.frame(Box(right - width, top, right, top + height), pen.ink, thickness)
            if rng.random() < 0.9:
                _figure(pen, right - width // 2, level)


def _figure(pen: Pen, x: int, top: int) -> None:
    """The narrowest slugs are lone figures and signs."""
    half = max(2, pen.lengths(0.12, 0.32))
    pen.write(x - half, x + half, top, CENTRE)


def _badge(pen: Pen, x: int, y: int, colour: Colour) -> None:
    """A figure or two on a coloured shape."""
    side = pen.lengths(1.05, 1.7)
    corners = pen.rng.choice([32, 32, 32, 4, 5, 6])
    shape = artwork.polygon(round(side * pen.rng.choice([1, 1, 1.25])), side, corners)
    pen.canvas.paint(shape, x - shape.shape[1] // 2, y - side // 2, colour)
    figures = replace(pen.on(colour), size=max(6.5, pen.size * pen.rng.uniform(0.8, 1)), plain=True)
    half = round(0.4 * shape.shape[1])
    figures.write(x - half, x + half, y - round(0.45 * figures.size), CENTRE)


def form(pen: Pen, box: Box) -> None:
    """Labels with dotted or ruled blanks between them, as in a table of contents too."""
    dotted = pen.rng.random() < 0.7
    for top in range(box.top, box.bottom - round(pen.size), pen.lengths(1.25, 2.4)):
        right = box.right
        while label := pen.write(max(box.left, right - pen.lengths(1, 9)), right, top, RIGHT):
            end = label.left - pen.lengths(0.1, 0.5)
            start = max(box.left, end - pen.lengths(2.2, 14))
            level = top + pen.lengths(0.58, 0.72)
            if dotted:
                pen.leader(start, end, level)
            elif end - start > pen.size:
                pen.canvas.rule(Box(start, level + 2, end, level + 3), pen.ink)
            right = start - pen.lengths(0.1, 0.5)


def table(pen: Pen, box: Box) -> None:
    rng = pen.rng
    xs = _edges(box.left, box.right, [pen.lengths(*rng.choice(_WIDTHS)) for _ in range(30)])
    pitch = rng.uniform(1.15, rng.choice([2, 3]))
    heights = [round(pen.size * (pitch + rng.choice([0] * 6 + [1.3, 2.8]))) for _ in range(40)]
    ys = _edges(box.top, box.bottom, heights)
    across, down = rng.choice([(True, True)] * 5 + [(True, False), (False, False), (False, True)])
    shades = [] if pen.plain else [artwork.panel_colour(rng) for _ in range(rng.choice([0, 1, 2]))]
    aligns = [rng.choice([RIGHT, CENTRE, CENTRE, LEFT]) for _ in xs]
    colour, thickness = pen.rule_colour(), max(1, pen.lengths(0, 0.11))
    cells, figures = [], rng.choice([0.1, 0.1, 0.7])
    for row, (top, bottom) in enumerate(pairwise(ys)):
        shaded = shades and (row == 0 or (len(shades) > 1 and row % 2 == 0))
        row_pen = pen.shade(Box(xs[0], top, xs[-1], bottom), shades[row > 0]) if shaded else pen
        edges = [x for x in xs if x in (xs[0], xs[-1]) or rng.random() > 0.08]
        for (left, right), align in zip(pairwise(edges), aligns, strict=False):
            cells.append(Box(left, top, right, bottom))
            if rng.random() < figures and bottom - top > pen.size:
                _figure(row_pen, (left + right) // 2, round((top + bottom - pen.size) / 2))
            elif rng.random() < 0.9:
                _cell(row_pen, cells[-1], align, (0.1, 0.5) if down else (0.7, 1.0))
    for left, top, right, bottom in cells:
        for y in (top, bottom) if across else ():
            pen.canvas.rule(Box(left, y, right + thickness, y + thickness), colour)
        for x in (left, right) if down else ():
            pen.canvas.rule(Box(x, top, x + thickness, bottom + thickness), colour)


_WIDTHS = [(1.6, 3), (3, 6), (3, 6), (6, 14)]


def _edges(start: int, end: int, sizes: list[int]) -> list[int]:
    edges = [edge for edge in accumulate(sizes, initial=start) if edge <= end]
    return edges if len(edges) > 1 else [start, end]


def _cell(pen: Pen, cell: Box, align: float, padding: tuple[float, float]) -> None:
    if cell.height > 2.6 * pen.size and cell.width < 7 * pen.size and pen.rng.random() < 0.5:
        pen.write_turned(cell.grown(-2))
        return
    margin, pitch = pen.lengths(*padding), round(1.25 * pen.size)
    count = pen.rng.randint(1, max(1, cell.height // pitch))
    top = round(cell.centre[1] - ((count - 1) * pitch + pen.size) / 2)
    for line in range(count if cell.height > pen.size else 0):
        fill = pen.rng.choice([0, 0, 0.5])
        if count == 1 and pen.rng.random() < 0.25:  # Just a figure or a dash.
            margin = max(margin, (cell.width - pen.lengths(0.3, 1)) // 2)
        pen.write(cell.left + margin, cell.right - margin, top + line * pitch, align, fill)


def screen_rows(pen: Pen, box: Box) -> None:
    """Buttons, or the rows of a menu with their icons."""
    rng, height = pen.rng, pen.lengths(1.5, 3)
    buttons, colour = rng.random() < 0.5, artwork.panel_colour(rng)
    for top in range(box.top, box.bottom - height, height + pen.lengths(0.2, 1.2)):
        level = top + round((height - pen.size) / 2)
        if buttons:
            left = max(box.left, box.right - pen.lengths(5, 14))
            pen.canvas.paint(_pill(box.right - left, height), left, top, colour)
            pen.on(colour).write(left + height // 3, box.right - height // 3, level, CENTRE, 0.3)
            continue
        size = pen.lengths(1, 1.7)
        for left in rng.sample([box.left, box.right - size], rng.randint(1, 2)):
            ink = artwork.ink_for(pen.ground, rng, 0.4)
            pen.canvas.paint(artwork.icon(size, rng), left, top + (height - size) // 2, ink)
        room = size + pen.lengths(0.4, 1.2)
        pen.write(box.left + room, box.right - room, level, RIGHT, 0.2)


def _pill(width: int, height: int) -> np.ndarray:
    ink, middle = np.zeros((height, max(width, 1)), np.uint8), height // 2
    cv2.line(ink, (middle, middle), (width - middle, middle), (255,), height - 2, cv2.LINE_AA)
    return ink


def ornaments(pen: Pen, box: Box) -> Box:
    """A border of flowers along some sides of the box. Returns the room inside it."""
    size = max(5, pen.lengths(0.5, 1.8))
    flower = pen.rng.choice([artwork.ornament] * 3 + [artwork.icon])(size, pen.rng)
    step = max(3, round(size * pen.rng.uniform(0.6, 1.2)))
    ink = pen.ink if pen.plain else artwork.ink_for(pen.ground, pen.rng, 0.3)
    places = [
        (x, y)
        for x in range(box.left, box.right - size, step)
        for y in (box.top, box.bottom - size)
    ]
    if pen.rng.random() < 0.6:
        rows = range(box.top, box.bottom - size, step)
        places += [(x, y) for y in rows for x in (box.left, box.right - size)]
    for left, top in places:
        pen.canvas.paint(flower, left, top, ink)
    return box.grown(-size - pen.lengths(0.2, 1))


def turned_lines(pen: Pen, box: Box) -> None:
    pitch = pen.lengths(1.35, pen.rng.choice([2.2, 5]))
    for left in range(box.left, box.right - pitch, pitch):
        inset = pen.rng.choice([0, max(0, box.height - pen.lengths(1.5, 4)) // 2])
        pen.write_turned(Box(left, box.top + inset, left + pitch, box.bottom - inset))
