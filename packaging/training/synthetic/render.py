"""Draws a line of text piece by piece from the right, so that gaps and fonts can vary."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw
from PIL.ImageFont import FreeTypeFont

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    LATIN,
    LETTERS,
    MARKS,
    NON_JOINER,
    PAUSES,
    TATWEEL,
    VERSE_END,
    strip_marks,
)
from mirqam.core.arabic.language import Language, spell
from mirqam.core.arabic.order import MIRRORED, is_left_to_right, to_scan
from mirqam.core.geometry import Body
from mirqam.core.image import Grey
from training.synthetic.fonts import Face

JOINER, ARABIC_LETTER_MARK = "\u200d", "\u061c"
_PIECE = re.compile(
    f"[{LETTERS}{MARKS}]+|[{ARABIC_DIGITS}]+{VERSE_END}?|[{LATIN}0-9]+|[|]{{2}}|."  # In scan order.
)
_JOIN = re.compile(f"[بتثجحخسشصضطظعغفقكمنهيئ][{MARKS}]*+(?=[{LETTERS[1:]}])")
_UNJOINED = re.compile(f"(?:ل[{MARKS}]*[اأإآ]|[اأإآدذرزوؤ])[{MARKS}]*+(?=[{LETTERS}])")
_LAST_VOWEL = re.compile(f"(?<=[{LETTERS}])[\u064c-\u0652]$")
_FOOTNOTE = re.compile(rf"\([0-9{ARABIC_DIGITS}]{{1,2}}\)")
_FULL_STOP = re.compile(r"(?<=[^ .])\.(?= |$)")
_SPECIMENS = {"[\u0621-\u0669]": "لكل من جمع", "[A-Za-z0-9]": "Hlgp"}
_PRINTED_AS = {
    "-": "---–−", '"': '""“”', "'": "'’", "•": "••●", "■": "■▪", "☐": "☐□❑", "○": "○◦o",
    "✓": "✓✔", "*": "****٭٭✱✱❊✳✶✶❋✷✸✹❁✿✽", "➢": "➢➤►◄", "◆": "◆♦", "||": "‖‖∥",
}  # fmt: skip


@dataclass(frozen=True)
class LineStyle:
    faces: tuple[Face, ...]  # For Arabic: the first that has the piece draws it.
    latin_faces: tuple[Face, ...]  # For Latin, Western digits and Western punctuation.
    size: int = 44
    word_gap: float = 0.28  # Lengths are in ems.
    inner_gap: float = 0.0  # At most, after a letter that does not join the next.
    digit_gap: float = 0.0
    loose_punctuation: bool = False
    zero_stops: bool = False  # Typewriters and line casters use one sort for full stop and zero.
    wide_gap_share: float = 0.0
    tatweel_share: float = 0.0
    footnote_rise: float = 0.0
    marks_beside: bool = False  # Metal type sets a word's last vowel after the letter, not on it.
    swept_fi: bool = False  # في with its tail swept back under the word before.
    language: Language = Language.ARABIC


class Rendering(NamedTuple):
    image: Grey
    body: Body  # Of the typeface, whichever letters the line happens to hold.


class Segment(NamedTuple):
    width: float
    draw: Callable[[ImageDraw.ImageDraw, float, float], None] | None = None  # At left, baseline.


def render_line(text: str, style: LineStyle, rng: Random) -> Rendering:
    size, scanned = style.size, to_scan(text)
    raised = {i for note in _FOOTNOTE.finditer(scanned) for i in range(*note.span())}
    loose = style.loose_punctuation and not is_left_to_right(text)
    placed, right, baseline = [], size / 2, size * 1.8
    for match in _PIECE.finditer(scanned):
        small = style.footnote_rise > 0 and match.start() in raised
        sort = match[0]
        if style.zero_stops and _FULL_STOP.match(scanned, match.start()):
            after_figure = scanned[match.start() - 1].isdigit()
            sort, right = "٠", right + size * rng.uniform(0.22 if after_figure else 0.03, 0.5)
        elif sort == "L" and scanned[: match.start()].endswith("'"):  # Kerned, as in French.
            right -= size * rng.uniform(0, 0.13)
        elif loose and not small and _follows_gap(scanned, match.start()):
            right += size * rng.uniform(0.05, 0.3)
        for piece in _pieces(sort, style, size * 2 // 3 if small else size, rng):
            right += piece.width
            placed.append((piece, right, baseline - size * style.footnote_rise * small))
    canvas = Image.new("L", (round(right + size / 4), round(size * 2.7)), 255)
    draw = ImageDraw.Draw(canvas)
    for piece, offset, level in placed:
        if piece.draw:
            piece.draw(draw, canvas.width - offset, level)
    return Rendering(np.array(canvas), _body(text, style, baseline))


def fitted(rendering: Rendering, body: Body, height: int) -> Grey:
    """A rendering scaled and placed to stand beside a line with this body and height."""
    scale = body.height / rendering.body.height
    move = np.array([[scale, 0, 0], [0, scale, body.top - scale * rendering.body.top]])
    size = round(scale * rendering.image.shape[1]), height
    return np.asarray(cv2.warpAffine(rendering.image, move, size, borderValue=(255,)), np.uint8)


def _body(text: str, style: LineStyle, baseline: float) -> Body:
    specimens = [word for script, word in _SPECIMENS.items() if re.search(script, text)] or ["Hlgp"]
    reaches = [_reach(_font_for(word[:3], style, style.size), word) for word in specimens]
    return Body(
        baseline + min(top for top, _ in reaches), baseline + max(low for _, low in reaches)
    )


def _follows_gap(scanned: str, index: int) -> bool:
    """Whether old print has a gap here: before closing punctuation, or after a bracket."""
    before, char, after = scanned[index - 1], scanned[index], scanned[index + 1 : index + 2]
    return (char in ".:!،؛؟)]»" and not after.isalnum()) or before in "([«"


def _pieces(scanned: str, style: LineStyle, size: int, rng: Random) -> list[Segment]:
    if scanned == " " and rng.random() < style.wide_gap_share:
        return [Segment(size * rng.uniform(0.6, rng.choice([1.5, 4])))]
    if scanned == " ":
        return [Segment(size * style.word_gap * rng.uniform(0.75, 1.3))]
    if scanned == NON_JOINER:
        return [Segment(size * rng.uniform(0, 0.04))]
    if scanned[0] in LETTERS:
        return _word(scanned, style, size, rng)
    if scanned[-1] == VERSE_END:
        return [_medallion(scanned[-2::-1], style, size, rng)]
    if scanned.isdigit() and style.digit_gap:
        gap = Segment(size * style.digit_gap)
        return [part for digit in scanned for part in (gap, _text(digit, style, size))][1:]
    printed = rng.choice(_PRINTED_AS.get(scanned, [scanned[::-1]]))
    if scanned == "*" != printed:  # Ornaments come in all sizes.
        size = round(size * rng.choice([0.45, 0.55, 0.7, 1]))
    return [_text(printed, style, size)]


def _word(word: str, style: LineStyle, size: int, rng: Random) -> list[Segment]:
    if word in ("في", "وفي") and style.swept_fi:
        fi = _swept_fi(_font_for("ف" + TATWEEL, style, size), rng)
        return [fi] if word == "في" else [_text("و", style, size), fi]
    if word[-1] in PAUSES and rng.random() < 0.6:  # On the space, where it is typed.
        return [_text(f"{word[:-1]} {word[-1]}{ARABIC_LETTER_MARK}", style, size)]
    if strip_marks(word)[-3:] == "لله":
        return [_text(word, style, size)]
    if style.marks_beside and (last := _LAST_VOWEL.search(word)):
        return [*_word(word[:-1], style, size, rng), _lone_mark(last[0], style, size, rng)]
    word = _JOIN.sub(lambda join: join[0] + _tatweel(style, rng), word)
    if not style.inner_gap:
        return [_text(word, style, size)]
    parts = _UNJOINED.sub(lambda letter: letter[0] + " ", word).split()
    gaps = [Segment(size * style.inner_gap * (rng.random() ** 2 - 0.15)) for _ in parts]
    pairs = zip(gaps, (_text(part, style, size) for part in parts), strict=True)
    return [piece for pair in pairs for piece in pair][1:]


def _text(text: str, style: LineStyle, size: int) -> Segment:
    text = spell(text, style.language).translate(MIRRORED)
    font, language = _font_for(text.rstrip(ARABIC_LETTER_MARK), style, size), style.language.value
    # Some faces have Arabic forms of these, which they use only in Arabic text.
    text = ARABIC_LETTER_MARK + text if text in ".«»" else text

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        canvas.text((left, baseline), text, 0, font, "ls", direction="ltr", language=language)

    return Segment(font.getlength(text, direction="ltr", language=language), draw)


def _font_for(text: str, style: LineStyle, size: int) -> FreeTypeFont:
    is_arabic = "\u0600" <= text[0] <= "\u06ff" or text[0] >= "\ufb50"
    faces = style.faces if is_arabic else style.latin_faces + style.faces
    return next((face for face in faces if face.covers(text)), faces[-1]).at(size)


@cache
def _reach(font: FreeTypeFont, specimen: str) -> tuple[float, float]:
    _, top, _, bottom = font.getbbox(specimen, anchor="ls")
    return top, bottom


def _lone_mark(mark: str, style: LineStyle, size: int, rng: Random) -> Segment:
    mask = _font_for(mark, style, size).getmask(f"\u00a0{mark}", "L")
    shape = Image.frombytes("L", mask.size, bytes(mask))
    shape = shape.crop(shape.getbbox())
    level = size * (rng.uniform(0, 0.2) if mark in "\u064d\u0650" else rng.uniform(-0.75, -0.45))

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        canvas.bitmap((round(left), round(baseline + level)), shape, 0)

    return Segment(shape.width * rng.uniform(0.3, 1.1), draw)


def _swept_fi(font: FreeTypeFont, rng: Random) -> Segment:
    """Draw في with a raised feh and a tail that runs back. No free font has this ligature."""
    size, head = font.size, "ف" + JOINER
    stroke = font.getmask(TATWEEL).getbbox() or (0, 0, 0, size // 14)  # Some fonts draw none.
    pen = max(2.0, (stroke[3] - stroke[1]) * rng.uniform(0.7, 1.1))
    small = font.font_variant(size=round(size * rng.uniform(0.75, 1)))
    rise, length = pen + size * rng.uniform(0.03, 0.16), size * rng.uniform(0.42, 0.85)
    hook, dots = size * rng.uniform(0.04, 0.12), length * rng.uniform(0.3, 0.6)
    radius, sink = max(0.55 * pen, size * 0.045), size * rng.choice([0, 0, rng.uniform(0, 0.2)])

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        level = baseline + sink - pen / 2
        canvas.text((left + hook, baseline + sink - rise), head, 0, small, "ls")
        neck = [(left + 1.5 * hook, level - rise), (left + hook / 2, level - 0.7 * rise)]
        canvas.line([*neck, (left, level), (left + length, level)], 0, round(pen), "curve")
        for side in (-1.1, 1.1):
            canvas.circle((left + dots + side * radius, level + pen / 2 + 1.8 * radius), radius, 0)

    return Segment(length * rng.uniform(0.8, 1.05), draw)


def _medallion(number: str, style: LineStyle, size: int, rng: Random) -> Segment:
    face = style.faces[0]
    if face.path.name.startswith(("Amiri", "Scheherazade")) and rng.random() < 0.5:
        font = face.at(size)

        def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
            canvas.text((left, baseline), VERSE_END + number, 0, font, "ls")

        return Segment(font.getlength(VERSE_END + number), draw)
    radius = size * rng.uniform(0.5, 0.7)
    font = _font_for(number, style, round(radius * rng.uniform(0.75, 1.3 - 0.1 * len(number))))
    return Segment(2 * radius, partial(_draw_rosette, number, font, radius, Random(rng.random())))


def _draw_rosette(
    number: str,
    font: FreeTypeFont,
    radius: float,
    rng: Random,
    canvas: ImageDraw.ImageDraw,
    left: float,
    baseline: float,
) -> None:
    """Draw a verse's number in a random medallion, since every printer has their own."""
    x, y = left + radius, baseline - radius * rng.uniform(0.25, 0.55)
    points, tall = rng.choice([4, 6, 6, 8, 8, 12, 16]), rng.uniform(1, 1.25)
    bead_size = rng.choice([0, 0.05, 0.09, 0.11])

    def ring(size: float, ripple: float, count: int) -> list[tuple[float, float]]:
        angles = [2 * math.pi * n / count for n in range(count + 1)]
        reaches = [size * (1 + ripple * math.cos(points * angle)) for angle in angles]
        pairs = zip(angles, reaches, strict=True)
        return [(x + r * math.sin(a), y + tall * r * math.cos(a)) for a, r in pairs]

    for size in rng.sample([0.62, 0.7, 0.8, 0.9, 0.97], rng.randint(1, 3)):
        corners = rng.choice([48, 48, max(points, 6), 2 * points])
        outline = ring(radius * size, rng.choice([0, 0.04, 0.1]), corners)
        canvas.line(outline, rng.choice([0, 0, 0, 110]), rng.randint(1, 3))
    for bead in ring(radius * rng.uniform(0.65, 0.95), 0, rng.choice([2, 4, points, points])):
        canvas.circle(bead, radius * bead_size, 0)
    start, top, end, bottom = font.getbbox(number)
    canvas.text((x - (start + end) / 2, y - (top + bottom) / 2), number, 0, font)


def _tatweel(style: LineStyle, rng: Random) -> str:
    return (
        TATWEEL * rng.choice([1, 1, 1, 2, 2, 3, 3, 6, 6, 14])
        if rng.random() < style.tatweel_share
        else ""
    )
