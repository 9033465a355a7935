"""Composes pages of every kind, from an old book to a phone's screen, whose truth is exact."""

from dataclasses import replace
from random import Random

import cv2
import numpy as np

from mirqam.core.geometry import Box
from training.synthetic import artwork, blocks, pictures
from training.synthetic.bank import WORD_GAP, Bank
from training.synthetic.canvas import Canvas
from training.synthetic.damage import to_bytes
from training.synthetic.pen import Pen

OLD_SHARE = 0.33
BLOCKS = {
    blocks.paragraphs: 34, blocks.table: 21, blocks.form: 8, blocks.listing: 8, blocks.scattered: 7,
    blocks.screen_rows: 5, blocks.turned_lines: 10, blocks.page_number: 6,
    blocks.columns: 4, blocks.headline: 6, blocks.boxed_digits: 4, pictures.picture: 8,
    pictures.chart: 5, pictures.labelled: 8, pictures.diagram: 11, pictures.signed: 6,
    blocks.bordered: 4,
}  # fmt: skip
OLD_BLOCKS = {
    blocks.paragraphs: 68, blocks.table: 9, blocks.form: 5, blocks.listing: 3, blocks.scattered: 6,
    blocks.turned_lines: 3, blocks.page_number: 9, pictures.picture: 6, blocks.columns: 16,
    blocks.headline: 3, pictures.diagram: 4, pictures.signed: 2,
}  # fmt: skip


def compose(width: int, height: int, size: float, bank: Bank, rng: Random, page: Box) -> Canvas:
    """The part of `page` that a canvas shows. `size` is the usual height of a line's body."""
    old = rng.random() < OLD_SHARE
    paper = _paper(old, rng)
    ink = artwork.ink_for(paper, rng, 1 if old else 0.8)
    if not old and rng.random() < 0.035:
        paper, ink = artwork.of_one_tone(rng)
    canvas = Canvas(width, height, paper)
    pen = Pen(canvas, bank, rng, size, paper, ink, plain=old)
    if rng.random() < 0.12:
        page = _surround(pen, page)
    if not old and rng.random() < 0.13:
        _pattern(pen, canvas.box)
    if rng.random() < (0.25 if old else 0.13):
        _show_through(pen) if old else _watermark(pen)
    if not old and rng.random() < 0.04:  # Hollow letters.
        pen = replace(pen, ink=paper, outline=ink)
    _fill(pen, page, depth=0)
    if artwork.lightness(paper) > 200 and rng.random() < 0.04:
        _highlight(pen)
    for mark, share in (pictures.stamp, 0.08), (pictures.signature, 0.06):
        if rng.random() < share:
            mark(pen, rng.randrange(width), rng.randrange(height))
    return canvas


def _paper(old: bool, rng: Random) -> tuple[int, int, int]:
    if rng.random() < (0.45 if old else 0.65):
        return artwork.grey(255)
    if old:
        return artwork.mixed(
            artwork.grey(rng.randint(190, 255)), (190, 160, 100), rng.random() ** 2
        )
    return artwork.panel_colour(rng)


def _fill(pen: Pen, box: Box, depth: int) -> None:
    rng = pen.rng
    if min(box.width, box.height) < 1.2 * pen.size or not pen.canvas.shows(box):
        return
    pen, box = _decorated(pen, box)
    if min(box.width, box.height) < 1.2 * pen.size:
        return
    if depth < 3 and rng.random() < 0.72 - 0.17 * depth:
        for part in _parts(pen, box):
            scale = rng.choice([1, 1, 1, rng.uniform(0.7, 1.45)])
            _fill(replace(pen, size=max(6.5, pen.size * scale)), part, depth + 1)
    elif rng.random() > 0.04:
        kinds = OLD_BLOCKS if pen.plain else BLOCKS
        rng.choices(list(kinds), list(kinds.values()))[0](pen, box)


def _parts(pen: Pen, box: Box) -> tuple[Box, Box]:
    rng, share = pen.rng, pen.rng.uniform(0.25, 0.75)
    if box.width < 10 * pen.size or rng.random() < 0.55:
        y, gap = box.top + round(share * box.height), pen.lengths(0.1, 0.9)
        return box._replace(bottom=y - gap), box._replace(top=y + gap)
    x, ruled = box.left + round(share * box.width), rng.random() < 0.3
    if ruled:
        pen.canvas.rule(box._replace(left=x, right=x + rng.randint(1, 2)), pen.rule_colour())
    gap = pen.lengths(0.2, 0.8) if ruled else pen.lengths(0.45, 1.6)
    return box._replace(right=x - gap), box._replace(left=x + gap)


def _decorated(pen: Pen, box: Box) -> tuple[Pen, Box]:
    """Perhaps give a box a ground or a border. Returns the pen and the room for its text."""
    rng, inner = pen.rng, box.grown(-pen.lengths(0.25, 1.2))
    if not pen.plain and rng.random() < 0.16:
        pen = pen.shade(box, artwork.panel_colour(rng))
        if rng.random() < 0.4:
            _pattern(pen, box)
        if rng.random() < 0.1:
            pen = replace(
                pen, outline=artwork.mixed(pen.ground, artwork.ink_for(pen.ink, rng), 0.6)
            )
        return pen, inner
    chance = rng.random()
    if chance > 0.965:
        pen.dashed_frame(box, max(1, pen.lengths(0, rng.choice([0.1, 0.45]))))
        return pen, inner.grown(-round(0.45 * pen.size))
    if chance < 0.07:
        for inset in range(rng.choice([1, 1, 2])):
            pen.frame(box.grown(-4 * inset), pen.rule_colour(), rng.randint(1, 3))
        return pen, inner.grown(-4)
    return pen, blocks.ornaments(pen, box) if chance < 0.11 else box


def _pattern(pen: Pen, box: Box) -> None:
    rng, shown = pen.rng, box.clipped(pen.canvas.box)
    pattern = artwork.pattern(shown.width, shown.height, rng)
    colour = rng.choice([pen.ink, artwork.any_colour(rng)])
    pen.canvas.paint(pattern, shown.left, shown.top, colour, rng.uniform(0.08, 0.33))


def _surround(pen: Pen, page: Box) -> Box:
    """The table that the page lies on, or a scanner's black lid, along a side or two."""
    rng, canvas = pen.rng, pen.canvas
    if rng.random() < 0.6:
        canvas.paste(artwork.photograph(canvas.box.width, canvas.box.height, rng), 0, 0)
    else:
        canvas.fill(canvas.box, artwork.grey(rng.randint(0, 90)))
    for side in rng.sample(range(4), rng.randint(1, 2)):
        inset = round(
            rng.uniform(0.03, 0.3) * (canvas.box.height if side % 2 else canvas.box.width)
        )
        page = page._replace(
            **{page._fields[side]: canvas.box[side] + inset * (1 if side < 2 else -1)}
        )
    canvas.fill(page, pen.ground)
    return page.grown(-pen.lengths(0.3, 2))


def _show_through(pen: Pen) -> None:
    opacity = pen.rng.uniform(0.05, 0.33)
    for top in range(0, pen.canvas.box.height, pen.lengths(1.3, 2)):
        words = pen.words(pen.canvas.box.width / pen.size, pen.size)
        blurred = np.asarray(cv2.blur(words[:, ::-1], (3, 3)), np.uint8)
        pen.canvas.paint(blurred, 0, top, pen.ink, opacity)


def _watermark(pen: Pen) -> None:
    rng = pen.rng
    if rng.random() < 0.5:
        mark = rng.choice([artwork.icon, artwork.ornament])(rng.randint(100, 320), rng)
    else:
        words = pen.words(6, min(80, pen.size * rng.uniform(1.5, 4)))
        mark = artwork.turned(words, rng.choice([1, -1]) * rng.uniform(22, 60))
    colour = artwork.ink_for(pen.ground, rng, 0.5)
    place = _somewhere(pen, mark)
    if rng.random() < 0.25:
        edge = to_bytes(cv2.morphologyEx(mark, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8)))
        pen.canvas.paint(edge, *place, artwork.any_colour(rng), rng.uniform(0.4, 0.9))
    pen.canvas.paint(mark, *place, colour, rng.uniform(0.1, 0.4))


def _highlight(pen: Pen) -> None:
    """Put a word here and there on a patch of colour."""
    rng, canvas = pen.rng, pen.canvas
    tint = np.maximum(rng.choice([(255, 255, 0), artwork.any_colour(rng)]), (110, 150, 0)) / 255
    for slug, body, left, right in canvas.lines:
        edges = [0, *(sum(gap) // 2 for gap in slug.gaps(WORD_GAP)), slug.ink.shape[1]]
        word, reach = rng.randrange(len(edges) - 1), body.height * rng.uniform(0.05, 0.3)
        start, end = (left + x * (right - left) // edges[-1] for x in edges[word : word + 2])
        box = Box(start, round(body.top - reach), end, round(body.bottom + reach))
        patch = canvas.pixels[box.clipped(canvas.box).slices]
        if rng.random() < 0.5:
            patch[:] = patch * tint


def _somewhere(pen: Pen, ink: np.ndarray) -> tuple[int, int]:
    _, _, width, height = pen.canvas.box
    return pen.rng.randrange(width) - ink.shape[1] // 2, pen.rng.randrange(height) - len(ink) // 2
