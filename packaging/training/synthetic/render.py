"""Draws a line of text piece by piece from the right, so that gaps and fonts can vary."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw
from PIL.ImageFont import FreeTypeFont

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    DIGITS,
    HONORIFICS,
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
from mirqam.core.engines.neural.classes import USUAL_WEIGHT, Trait
from mirqam.core.geometry import Body
from mirqam.core.image import Floats, Grey
from mirqam.core.page import SHIFTED, Style
from training.synthetic.emphasis import (
    Emphasis,
    choose_styles,
    draw_rules,
    slanted,
    stroke_of,
    thickened,
)
from training.synthetic.fonts import Face, is_slanted

JOINER, ARABIC_LETTER_MARK = "\u200d", "\u061c"
_UNPRINTED = JOINER + ARABIC_LETTER_MARK
BASELINE, USUAL_SMEAR = 1.8, 0.028  # In ems.
_PIECE = re.compile(
    f"[{LETTERS}{MARKS}]+{TATWEEL}?|[{ARABIC_DIGITS}]+{VERSE_END}?|[{LATIN}0-9]+|[|]{{2}}|."
)  # In scan order.
_JOIN = re.compile(f"[بتثجحخسشصضطظعغفقكمنهيئ][{MARKS}]*+(?=[{LETTERS[1:]}])")
_UNJOINED = re.compile(f"(?:ل[{MARKS}]*[اأإآ]|[اأإآدذرزوؤ])[{MARKS}]*+(?=[{LETTERS}])")
_LAST_VOWEL = re.compile(f"(?<=[{LETTERS}])[\u064c-\u0652]$")
# Not a dot of an ellipsis: printed as ٠, that would teach the network to drop an amount's zeros.
_FULL_STOP = re.compile(r"(?<=[^ .])\.(?= |$)")
_ELLIPSIS = re.compile(r"(?<=\.)\.|\.\.")
_SPECIMENS = {"[\u0621-\u0669]": "لكل من جمع", "[A-Za-z0-9]": "Hlgp"}
_PRINTED_AS = {
    "-": "---–−", '"': '""“”', "'": "'’", "•": "••●", "■": "■▪", "☐": "☐□❑", "○": "○◦o",
    "✓": "✓✔", "*": "****٭٭✱✱❊✳✶✶❋✷✸✹❁✿✽", "➢": "➢➤►◄", "◆": "◆♦", "||": "‖‖∥",
}  # fmt: skip


@dataclass(frozen=True)
class LineStyle:
    faces: tuple[Face, ...]  # For Arabic: the first that has the piece draws it.
    latin_faces: tuple[Face, ...]  # For Latin, Western digits and Western punctuation.
    honorific_face: Face | None = None  # Without it, such a sign is made of small words.
    size: int = 44
    word_gap: float = 0.28  # Lengths are in ems.
    inner_gap: float = 0.0  # At most, after a letter that does not join the next.
    digit_gap: float = 0.0
    loose_punctuation: bool = False
    zero_stops: bool = False  # Typewriters and line casters use one sort for full stop and zero.
    zero_rise: float = 0.0  # With it, ٠ is a full stop raised so far, and only its height tells.
    dot_size: float = 1.0  # In an ellipsis, against that of its typeface.
    dot_gap: float = 0.0  # Before each of those dots.
    wide_gap_share: float = 0.0
    tatweel_share: float = 0.0
    styled_words: bool = False
    shifted_figures: bool = False  # Notes' marks, powers and indices stand off the baseline.
    marks_beside: bool = False  # Metal type sets a word's last vowel after the letter, not on it.
    swept_fi: bool = False  # في with its tail swept back under the word before.
    language: Language = Language.ARABIC


class Rendering(NamedTuple):
    image: Grey
    body: Body  # Of the typeface, whichever letters the line happens to hold.
    traits: Floats  # Each character's, in scan order. NaN where one does not apply.


class Segment(NamedTuple):
    width: float
    draw: Callable[[ImageDraw.ImageDraw, float, float], None] | None = None  # At left, baseline.
    font: FreeTypeFont | None = None


class _Placed(NamedTuple):
    piece: Segment
    styles: Style
    end: float  # From the right.


def render_line(text: str, style: LineStyle, rng: Random) -> Rendering:
    size, scanned, how = style.size, to_scan(text), Emphasis.at_random(rng)
    styles = choose_styles(scanned, style.styled_words, style.shifted_figures, rng)
    bold = _in_bold(style) if any(Style.BOLD in own for own in styles) and not how.smear else style
    how = replace(how, smear=0 if bold.faces[0] != style.faces[0] else how.smear or USUAL_SMEAR)
    loose = style.loose_punctuation and not is_left_to_right(text)
    placed, right = list[_Placed](), size / 2
    traits = np.full((len(scanned), len(Trait)), np.nan, np.float32)
    for start, end in _sorts(scanned, styles):
        sort, own = scanned[start:end], styles[start]
        if style.zero_stops and _FULL_STOP.match(scanned, start):
            after_figure = scanned[start - 1].isdigit()
            sort, right = "٠", right + size * rng.uniform(0.22 if after_figure else 0.03, 0.5)
        elif sort == "L" and scanned[:start].endswith("'"):  # Kerned, as in French.
            right -= size * rng.uniform(0, 0.13)
        elif style.dot_gap and _ELLIPSIS.match(scanned, start):
            right += size * style.dot_gap
        elif loose and not own & SHIFTED and _follows_gap(scanned, start):
            right += size * rng.uniform(0.05, 0.3)
        em = round(size * how.small) if own & SHIFTED else size
        em = round(em * style.dot_size) if _ELLIPSIS.match(scanned, start) else em
        for piece in _pieces(sort, bold if Style.BOLD in own and not how.smear else style, em, rng):
            right += piece.width
            placed.append(_Placed(piece, own, right))
            if piece.font:
                traits[start:end] = _traits(scanned[start], piece.font, own, how)
    image = _painted(placed, size, how, rng)
    return Rendering(image, _body(text, style, BASELINE * size), traits)


def _sorts(scanned: str, styles: list[Style]) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch that is drawn in one go."""
    for piece in _PIECE.finditer(scanned):
        for _, run in groupby(range(*piece.span()), key=styles.__getitem__):
            places = list(run)
            yield places[0], places[-1] + 1


def _in_bold(style: LineStyle) -> LineStyle:
    arabic, latin = (tuple(map(Face.bold, faces)) for faces in (style.faces, style.latin_faces))
    return replace(style, faces=arabic, latin_faces=latin)


def _traits(first: str, font: FreeTypeFont, styles: Style, how: Emphasis) -> list[float]:
    """The traits of a piece that begins with the character `first`."""
    weight = italic = math.nan
    if first in LETTERS + DIGITS + LATIN:
        italic = Style.ITALIC in styles or is_slanted(font)
        stroke, height = stroke_of(font, _specimens(first)[0])
        weight = math.log((stroke + how.smear * (Style.BOLD in styles)) / height / USUAL_WEIGHT)
    return [weight, italic, *(Style[trait.name] in styles for trait in list(Trait)[2:])]


def _painted(placed: list[_Placed], em: int, how: Emphasis, rng: Random) -> Grey:
    """Draw the pieces. Those that are thickened or slanted alike share a layer."""
    width, height, baseline = round(placed[-1].end + em / 2), round(em * 2.7), BASELINE * em
    layers: dict[Style, Image.Image] = defaultdict(lambda: Image.new("L", (width, height), 255))
    for piece, styles, end in placed:
        shift = how.drop * (Style.LOWERED in styles) - how.rise * (Style.RAISED in styles)
        if piece.draw:
            layer = layers[styles & (Style.BOLD | Style.ITALIC)]
            piece.draw(ImageDraw.Draw(layer), width - end, baseline + em * shift)
    line = np.full((height, width), 255, np.uint8)
    for styles, layer in layers.items():
        heavy = thickened(np.asarray(layer), em * how.smear * (Style.BOLD in styles))
        np.minimum(line, slanted(heavy, how.slant * (Style.ITALIC in styles), baseline), out=line)
    ends = [(styles, width - end, width - end + piece.width) for piece, styles, end in placed]
    draw_rules(line, ends, em, baseline, how, rng)
    return line


def fitted(rendering: Rendering, body: Body, height: int) -> Grey:
    """A rendering scaled and placed to stand beside a line with this body and height."""
    scale = body.height / rendering.body.height
    move = np.array([[scale, 0, 0], [0, scale, body.top - scale * rendering.body.top]])
    size = round(scale * rendering.image.shape[1]), height
    return np.asarray(cv2.warpAffine(rendering.image, move, size, borderValue=(255,)), np.uint8)


def _body(text: str, style: LineStyle, baseline: float) -> Body:
    reaches = [_reach(_font_for(word[:3], style, style.size), word) for word in _specimens(text)]
    return Body(
        baseline + min(top for top, _ in reaches), baseline + max(low for _, low in reaches)
    )


def _specimens(text: str) -> list[str]:
    return [word for script, word in _SPECIMENS.items() if re.search(script, text)] or ["Hlgp"]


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
    if scanned in HONORIFICS and (scanned != "ﷺ" or rng.random() < 0.4):
        return [_honorific(scanned, style, size, rng)]
    if scanned[-1] == VERSE_END:
        return [_medallion(scanned[-2::-1], style, size, rng)]
    if scanned.isdigit() and (style.digit_gap or (style.zero_rise and "٠" in scanned)):
        gap = Segment(size * style.digit_gap)
        return [part for digit in scanned for part in (gap, _digit(digit, style, size))][1:]
    printed = rng.choice(_PRINTED_AS.get(scanned, [scanned[::-1]]))
    if scanned == "*" != printed:  # Ornaments come in all sizes.
        size = round(size * rng.choice([0.45, 0.55, 0.7, 1]))
    return [_text(printed, style, size)]


def _digit(digit: str, style: LineStyle, size: int) -> Segment:
    if digit != "٠" or not style.zero_rise:
        return _text(digit, style, size)
    font = _font_for(".", style, round(size * style.dot_size**0.5))

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        canvas.text((left, baseline - size * style.zero_rise), ".", 0, font, "ls")

    return Segment(font.getlength("."), draw, font)


def _word(word: str, style: LineStyle, size: int, rng: Random) -> list[Segment]:
    if word in ("في", "وفي") and style.swept_fi:
        fi = _swept_fi(_font_for("ف" + TATWEEL, style, size), rng)
        return [fi] if word == "في" else [_text("و", style, size), fi]
    if word[-1] in PAUSES and rng.random() < 0.6:  # On the space, where it is typed.
        return [_text(f"{word[:-1]} {word[-1]}{ARABIC_LETTER_MARK}", style, size)]
    if word == "ه" + TATWEEL and rng.random() < 0.3:  # Just the letter's joined form.
        return [_text("ه" + JOINER, style, size)]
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
    font, language = _font_for(text.rstrip(_UNPRINTED), style, size), style.language.value
    # Some faces have Arabic forms of these, which they use only in Arabic text.
    text = ARABIC_LETTER_MARK + text if text in ".«»" else text

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        canvas.text((left, baseline), text, 0, font, "ls", direction="ltr", language=language)

    return Segment(font.getlength(text, direction="ltr", language=language), draw, font)


def _font_for(text: str, style: LineStyle, size: int) -> FreeTypeFont:
    is_arabic = "\u0600" <= text[0] <= "\u06ff" or text[0] >= "\ufb50"
    faces = style.faces if is_arabic else style.latin_faces + style.faces
    return next((face for face in faces if face.covers(text)), faces[-1]).at(size)


@cache
def _reach(font: FreeTypeFont, specimen: str) -> tuple[float, float]:
    _, top, _, bottom = font.getbbox(specimen, anchor="ls")
    return top, bottom


def _lone_mark(mark: str, style: LineStyle, size: int, rng: Random) -> Segment:
    shape = _shape(f"\u00a0{mark}", _font_for(mark, style, size))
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


def _honorific(sign: str, style: LineStyle, size: int, rng: Random) -> Segment:
    """Draw an honorific sign in any proportions, since every printer has their own."""
    if style.honorific_face:
        shape = _shape(sign, style.honorific_face.at(2 * size))
    else:
        words = HONORIFICS[sign].split()
        upper = words.pop(words.index("الله") if "الله" in words else rng.choice([0, -1]))
        rows = [_shape(row, _font_for(row, style, size)) for row in (upper, " ".join(words))]
        top = round(rows[0].height * rng.uniform(0.5, 0.9))
        shape = Image.new("L", (max(row.width for row in rows), top + rows[1].height))
        for row, y in zip(rows, (0, top), strict=True):
            shape.paste(255, ((shape.width - row.width) // 2, y), row)
    height = size * rng.uniform(0.65, 1.45)
    width = min(height * shape.width / shape.height, 2 * size) * rng.uniform(0.8, 1.2)
    scaled = shape.resize((round(width), round(height)), Image.Resampling.BOX)
    level = height * rng.uniform(0.65, 0.95)

    def draw(canvas: ImageDraw.ImageDraw, left: float, baseline: float) -> None:
        canvas.bitmap((round(left), round(baseline - level)), scaled, 0)

    return Segment(width, draw)


def _shape(text: str, font: FreeTypeFont) -> Image.Image:
    mask = font.getmask(text, "L")
    shape = Image.frombytes("L", mask.size, bytes(mask))
    return shape.crop(shape.getbbox())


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
