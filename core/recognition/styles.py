"""Completes each word's font from the whole page: its size, its colour, and whether it is bold.

The engine gives the other styles, and each word's weight.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from statistics import fmean, median, median_low
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from mirqam.core.geometry import Box
from mirqam.core.image import Flags, Floats, Pixels, Reals, to_grey, weighted_median
from mirqam.core.page import Char, Font, Line, Page, Style, Zone

FEW_LETTERS = 200  # A title page has too little print to show what its ordinary type and ink are.

# Size. An alef's height in ems differs by typeface, and the height of ة against it tells which is
# nearest: DejaVu Sans, the Noto faces and Amiri, or the Arabic of Arial and Times New Roman.
TEH_TO_ALEF, ALEF = (0.68, 0.9, 1.0, 1.08), (0.77, 0.68, 0.68, 0.6)
CAPITAL = 0.71  # In ems.
BODY_TO_ALEF = 1.6
# A letter's box may hold a mark or a rule too. How far it may be from its like, and from its line:
STRAY, FAR = 0.12, 0.4
SAME_SIZE, SIZE_NOISE = 0.02, 0.1  # As shares. The noise is that of one letter.
SHORT_LINE = 3  # In its heights. The detector measures a shorter line only roughly,
UNMEASURED = 0.25  # so its height is worth no more than this share of a measured letter.

# Colour, in levels.
GRID = 12, 24  # The rows and columns at which a word is sampled.
DARKEST = 10  # Of the samples, which show the ink.
COLOURED, SAME_COLOUR = 30, 55
OWN_INK = 0.15  # The share of a page's letters, from the greyest, that is surely in its own ink.

# Weight, as natural logarithms.
BOLDER = 0.33  # Bold against regular.
HEAVY = math.log(0.09)  # Few regular faces are heavier.
OF_STROKES = 0.7  # The share of a word's weight that is taken from its strokes.
RULES = {Style.UNDERLINE: 0.13, Style.STRIKE: 0.26}  # What each adds to a word's weight.
SHORT = 3  # Letters, in a line for which that share is halved.
LEAST_NOISE, LINE_NOISE = 0.04, 0.03
APART, MOST_APART = 2.3, 0.22  # Where bold begins: in the page's noise, and at most.
RIDGE = 0.3  # In words. It damps what a rare letter is taken to add to a word.
FIGURES = 0.13  # How much heavier than its words a page's few figures may be.
# In log odds.
AGREED = 4  # The most for a word, for each unit of noise by which the engine sees it as heavier.
RARE, SWITCH = 1.0, 1.5  # Against each bold word, and each change between bold and regular.

BORDER = 0.4  # In its heights: how near under a line a cell's border looks like an underline.
SLANTED = 0.7  # If so much of a page's Arabic is italic, its typeface or the photograph leans.

_KEPT = ~(Style.BOLD | Style.ITALIC)
_WORD = re.compile(r"\S*[^\W_]\S*")
_ARABIC = re.compile("[ء-يپ-ۓ]")
_ALEF, _TEH, _TALL = map(frozenset, ("ا", "ة", "ABCDEFGHIKLMNOPRSTUVWXYZbdhkl0123456789"))


class _Word(NamedTuple):
    """A word with a letter or digit. Its paragraph and line count through the page."""

    paragraph: int
    line: int
    start: int
    chars: tuple[Char, ...]
    box: Box
    letters: int
    script: str
    font: Font


def with_styles(page: Page, pixels: Pixels, only: int | None = None) -> Page:
    """Complete the fonts of a page that has just been read, or of `only` the zone at that index."""
    lines = [_without_border(line, zone) for zone in page.zones for line in zone.lines]
    paragraphs = list(_paragraphs(page))
    words = [w for n, line in enumerate(lines) for w in _words(line, paragraphs[n], n)]
    if not words:
        return page
    sizes = _sizes(lines, list(_paragraphs(page, whole_tables=True)))
    fonts: list[list[tuple[_Word, Font]]] = [[] for _ in lines]
    strokes = np.array([_stroke(word, pixels) / sizes[word.line] for word in words])
    found = zip(words, _styles(words, strokes), _colours(words, pixels), strict=True)
    for word, styles, colour in found:
        fonts[word.line].append((word, Font(styles, colour, sizes[word.line], word.font.weight)))
    new, zones = iter(map(_with_fonts, lines, fonts, sizes)), []
    for number, zone in enumerate(page.zones):
        own = tuple(next(new) for _ in zone.lines)
        zones.append(replace(zone, lines=own) if only in (None, number) else zone)
    return replace(page, zones=tuple(zones))


def _without_border(line: Line, zone: Zone) -> Line:
    """Drop an underline that is the border of the line's cell, which the engine cannot know."""
    if line.cell is None or line.cell >= len(zone.cells):
        return line
    # Figures have no tails, so their box ends higher than their line does.
    feet = (fmean(t.across) + t.height / 2 for t in line.tracks if not t.quarter_turns)
    if zone.cells[line.cell].box.bottom - max([line.box.bottom, *feet]) > BORDER * line.box.height:
        return line
    fonts = (c.font._replace(styles=c.font.styles & ~Style.UNDERLINE) for c in line.chars)
    return replace(line, chars=tuple(map(Char.in_font, line.chars, fonts)))


def _paragraphs(page: Page, whole_tables: bool = False) -> Iterator[int]:
    """The number of each line's paragraph. With `whole_tables`, a table counts as one."""
    number = 0
    for zone in page.zones:
        for index, line in enumerate(zone.lines):
            number += index == 0 or (line.starts_paragraph and not (whole_tables and zone.cells))
            yield number


def _words(line: Line, paragraph: int, number: int) -> Iterator[_Word]:
    for found in _WORD.finditer(line.text):
        chars = line.chars[found.start() : found.end()]
        solid = [char for char in chars if char.text.isalnum()]
        script = "arabic" if _ARABIC.search(found[0]) else "figure"
        script = "latin" if re.search("[A-Za-z]", found[0]) else script
        box, font = Box.around(char.box for char in solid), solid[0].font
        yield _Word(paragraph, number, found.start(), chars, box, len(solid), script, font)


def _with_fonts(line: Line, words: list[tuple[_Word, Font]], size: float) -> Line:
    """Give words their fonts, and the spaces and signs between them what both sides share."""
    chars: list[Char] = []
    before = words[0][1] if words else Font(size=size)
    for word, font in words:
        colour = font.colour if font.colour == before.colour else ""
        between = before._replace(styles=before.styles & font.styles, colour=colour)
        chars += _in_font(line.chars[len(chars) : word.start], between)
        chars += _in_font(word.chars, font)
        before = font
    chars += _in_font(line.chars[len(chars) :], before)
    return replace(line, chars=tuple(chars))


def _in_font(chars: Sequence[Char], font: Font) -> Iterator[Char]:
    """Put characters in a font. They keep their rules, and stay raised or lowered."""
    for own, run in groupby(chars, lambda char: char.font.styles):
        new = font._replace(styles=own & _KEPT | font.styles) if own else font
        yield from (char.in_font(new) for char in run)


def _sizes(lines: list[Line], paragraphs: list[int]) -> list[float]:
    """Each line's em. Lines that differ by no more than their noise get the same one."""
    bodies = [fmean([t.height for t in line.tracks] or [line.box.height]) for line in lines]
    alefs, tehs = ([_heights(line, letter) for line in lines] for letter in (_ALEF, _TEH))
    ratios = [body / height for body, own in zip(bodies, alefs, strict=True) for height in own]
    shapes = [teh / median(own) for n, own in enumerate(alefs) if own for teh in tehs[n]]
    ratio = median(ratios or [BODY_TO_ALEF])
    alef = float(np.interp(_middle(shapes or [TEH_TO_ALEF[1]]), TEH_TO_ALEF, ALEF))
    groups: dict[int, list[_Alike]] = {}
    for number, (line, body) in enumerate(zip(lines, bodies, strict=True)):
        ems = [height / alef for height in alefs[number]]
        if not _ARABIC.search(line.text):
            ems = [height / CAPITAL for height in _heights(line, _TALL)]
        usual = max(body, 1) / ratio / alef
        ems = [em for em in ems if abs(em / usual - 1) < FAR]
        usual = median_low(ems or [usual])
        ems = [em for em in ems if abs(em / usual - 1) < STRAY]
        worth = len(ems) or (UNMEASURED if line.box.width < SHORT_LINE * body else 1)
        groups.setdefault(paragraphs[number], []).append(_Alike([number], ems or [usual], [worth]))
    sizes = [0.0] * len(lines)
    for group in _pooled([group for own in groups.values() for group in _pooled(own, 2)], 1):
        size = round(_middle(group.ems), 1)
        for number in group.lines:
            sizes[number] = size
    return sizes


def _heights(line: Line, letters: frozenset[str]) -> list[int]:
    """The heights of these letters, where they are not underlined, raised or lowered."""
    turned = any(track.quarter_turns for track in line.tracks)
    boxes = (c.box for c in line.chars if c.text in letters and not c.font.styles & _KEPT)
    return [(box.width if turned else box.height) or 1 for box in boxes]


class _Alike(NamedTuple):
    """Lines of one size, and what each of their letters says it is."""

    lines: list[int]
    ems: list[float]
    letters: list[float]  # How many were measured in each line.


def _pooled(groups: list[_Alike], leeway: float) -> list[_Alike]:
    """Join each group to the nearest better measured one, if that is near enough."""
    pools: dict[float, _Alike] = {}
    for group in sorted(groups, key=lambda group: -sum(group.letters)):
        size = math.log(_middle(group.ems))
        nearest = min(pools, key=lambda other: abs(other - size), default=size)
        near = abs(nearest - size) < leeway * (SAME_SIZE + SIZE_NOISE / sum(group.letters) ** 0.5)
        pool = pools.setdefault(nearest if near else size, _Alike([], [], []))
        pool.lines.extend(group.lines)
        pool.ems.extend(group.ems)
        pool.letters.extend(group.letters)
    return list(pools.values())


def _middle(values: list[float]) -> float:
    """The mean of the middle half. A median would be a whole number of pixels."""
    quarter = len(values) // 4
    return fmean(sorted(values)[quarter : len(values) - quarter])


def _colours(words: list[_Word], pixels: Pixels) -> list[str]:
    """Each word's colour. Grey is none, since fading makes it too, and nor is light on dark."""
    names = [""] * len(words)
    if pixels.ndim == 2:
        return names
    ink, ground, dark = _inks(words, pixels)
    # A thin or faded stroke takes on some of its ground's tint, by how pale it is.
    paleness = (ink.sum(axis=1) / ground.sum(axis=1).clip(1)).clip(0, 1)
    tints = _beyond(_chroma(ink), _chroma(ground) * (paleness[:, None] + 0.15))
    letters = np.array([word.letters for word in words]) * dark
    strengths = np.linalg.norm(tints, axis=1)
    own = tints[strengths == weighted_median(strengths, letters, OWN_INK)][:1]
    other = np.linalg.norm(_beyond(tints, 1.5 * own), axis=1) > COLOURED
    has_own_ink = letters[~other].sum() > max(FEW_LETTERS, letters.sum() / 2)
    left = dark & (other if has_own_ink else strengths > COLOURED)
    while left.any():  # The longest word of each colour gathers its like.
        alike = left & (np.linalg.norm(ink - ink[np.argmax(letters * left)], axis=1) < SAME_COLOUR)
        tones = ink[alike].sum(axis=1)
        truest = ink[alike][tones == weighted_median(tones, letters[alike], 0.25)][0]
        for index in np.flatnonzero(alike):
            names[index] = "#" + truest.round().astype(np.uint8).tobytes().hex()
        left &= ~alike
    return names


def _inks(words: list[_Word], pixels: Pixels) -> tuple[Floats, Floats, Flags]:
    """The colours of each word's ink and ground, and whether the ink is the darker."""
    boxes = np.array([word.box.grown(2) for word in words])
    ys, xs = (
        np.linspace(boxes[:, first], boxes[:, first + 2], count, axis=1)
        .astype(int)
        .clip(0, end - 1)
        for first, count, end in zip((1, 0), GRID, pixels.shape, strict=False)
    )
    places = (ys[:, :, None] * pixels.shape[1] + xs[:, None]).reshape(len(words), -1)
    samples = pixels.reshape(-1, 3).take(places, axis=0)
    order = np.argsort(samples[..., 0].astype(np.int16) + samples[..., 1] + samples[..., 2])
    middle, rows = order.shape[1] // 2, np.arange(len(words))[:, None]
    ink, ground, light = (
        samples[rows, order[:, start:][:, :DARKEST]].mean(axis=1, dtype=np.float32)
        for start in (0, middle, -DARKEST)
    )
    return ink, ground, (ground - ink).sum(axis=1) > (light - ground).sum(axis=1)


def _chroma(colours: Floats) -> Floats:
    return np.asarray(colours - colours.mean(axis=1, keepdims=True))


def _beyond(tints: Floats, most: Floats) -> Floats:
    """What is left of each tint, once up to the whole of another is taken out of it."""
    share = (tints * most).sum(axis=1) / (most * most).sum(axis=1).clip(1)
    return np.asarray(tints - share.clip(0, 1)[:, None] * most)


def _styles(words: list[_Word], strokes: Reals) -> list[Style]:
    """Whether each word is bold, and whether it is italic."""
    arabic = [word for word in words if word.script == "arabic"]
    slanted = [word.letters for word in arabic if Style.ITALIC in word.font.styles]
    leans = sum(slanted) > max(SLANTED * sum(word.letters for word in arabic), FEW_LETTERS / 2)
    odds, styles = _odds_of_bold(words, strokes).tolist(), list[Style]()
    for _, run in groupby(words, lambda word: word.paragraph):
        own = list(run)
        for word, bold in zip(own, _likeliest(odds[len(styles) :][: len(own)]), strict=True):
            italic = Style(0) if leans else word.font.styles & Style.ITALIC
            styles.append(italic | Style.BOLD if bold else italic)
    return styles


def _odds_of_bold(words: list[_Word], strokes: Reals) -> Reals:
    """The log odds that each word is bold, by its weight against the page's regular type."""
    weights, lines = np.array([w.font.weight for w in words]), np.array([w.line for w in words])
    letters, seen = np.array([w.letters for w in words]) * (weights > 0), np.log(weights.clip(1e-3))
    # Strokes tell words apart better than the engine does, but only its weight allows for wear.
    # They count for less in a short line, whose size is less sure.
    apart, length = np.log(strokes.clip(1e-3)) - seen, np.bincount(lines, letters)[lines]
    apart = (apart - weighted_median(apart, letters)) * (strokes > 0)
    rules = np.array([_of_rules(word.font.styles) for word in words])
    both = seen + apart * OF_STROKES * length / (length + SHORT) - rules
    scripts, spellings = np.array([word.script for word in words]), _spellings(words)
    unruled = letters * (rules == 0)
    (excess, noise), (own, own_noise) = (
        _excess(one - _of_spelling(one, spellings, unruled, scripts), unruled, scripts)
        for one in (both, seen)
    )
    # The more evenly a page is printed, the slighter the bold that can be told on it.
    limit = min(APART * noise, MOST_APART)
    variance = noise**2 * (0.5 + 2 / letters.clip(1)) + rules**2 / 2
    # Part of the error is shared by a line, and its regular words show that part.
    trust = (abs(excess) < limit) * (weights > 0) / variance
    shared = np.bincount(lines, excess * trust) / (np.bincount(lines, trust) + LINE_NOISE**-2)
    odds = (excess - shared[lines] - limit) * 2 * limit / variance
    # Thick strokes in which the engine sees nothing are heavy inking.
    odds = np.minimum(odds, AGREED * own / own_noise)
    return np.asarray(odds * (weights > 0) - RARE)


def _spellings(words: list[_Word]) -> Reals:
    """For each word, the share of it that each of the page's characters makes up."""
    signs: dict[str, int] = {}
    places = [[signs.setdefault(char.text, len(signs)) for char in word.chars] for word in words]
    return np.array([np.bincount(own, minlength=len(signs)) / len(own) for own in places])


def _of_spelling(
    weights: Reals, spellings: Reals, letters: Reals, scripts: NDArray[np.str_]
) -> Reals:
    """What each word's letters add to its weight. The page's regular words show how much."""
    added, prior = np.zeros(len(weights)), RIDGE * np.eye(spellings.shape[1])
    for _ in range(2):  # The first round leaves less noise, in which the second finds more bold.
        excess, noise = _excess(weights - added, letters, scripts)
        regular = (abs(excess) < APART * noise) & (letters > 0)
        known, due = spellings[regular], (excess + added)[regular]
        added = spellings @ np.linalg.solve(known.T @ known + prior, known.T @ due)
    return added


@cache
def _of_rules(styles: Style) -> float:
    return sum(RULES.get(style, 0) for style in styles)


def _excess(weights: Reals, letters: Reals, scripts: NDArray[np.str_]) -> tuple[Reals, float]:
    """How much heavier each word is than its script's regular type, and the noise in that."""
    usual, excess = _regular(weights, letters, HEAVY - BOLDER / 2), weights.copy()
    for script in set(scripts.tolist()):
        own = scripts == script
        expected = usual + FIGURES * (script == "figure")
        excess[own] -= _regular(weights[own], letters[own], expected)
    return excess, max(1.5 * weighted_median(-excess, letters * (excess <= 0)), LEAST_NOISE)


def _stroke(word: _Word, pixels: Pixels) -> float:
    """The mean thickness of a word's strokes in pixels: twice their area over their outline."""
    box = word.box.grown(1).clipped(Box.of_image(pixels))
    if min(box.width, box.height) < 2:
        return 0.0
    mask = cv2.threshold(to_grey(pixels[box.slices]), 0, 1, cv2.THRESH_OTSU)[1]
    light = cv2.countNonZero(mask)
    outline = cv2.norm(mask[1:], mask[:-1], cv2.NORM_L1)
    outline += cv2.norm(mask[:, 1:], mask[:, :-1], cv2.NORM_L1)
    return 2 * min(light, box.area - light) / max(outline, 1)


def _regular(weights: Reals, letters: Reals, expected: float) -> float:
    """The weight of regular type. It is the commonest, unless that is heavy and some is lighter."""
    if not letters.any():
        return expected
    usual = weighted_median(weights, letters, 0.3)
    lighter = letters * (weights < usual - BOLDER * 2 / 3)
    if usual > HEAVY and lighter.sum() > 0.1 * letters.sum():
        usual = weighted_median(weights, lighter)
    usual = weighted_median(weights, letters * (abs(weights - usual) < BOLDER / 2))
    is_bold = letters.sum() < FEW_LETTERS and usual > expected + BOLDER / 2
    return expected if is_bold else usual


def _likeliest(odds: list[float]) -> list[bool]:
    """Which words of a paragraph are bold, given that bold comes in runs (Viterbi)."""
    leads: list[float] = []  # Of the best path that ends in bold, over the best that does not.
    for own in odds:
        leads.append(own + (min(max(leads[-1], -SWITCH), SWITCH) if leads else 0))
    bold = [leads.pop() > 0]
    for lead in reversed(leads):
        bold.append(lead > (-SWITCH if bold[-1] else SWITCH))
    return bold[::-1]
