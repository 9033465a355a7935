"""Draws a line of text piece by piece from the right, so that gaps and fonts can vary."""

import re
from dataclasses import dataclass
from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from mirqam.core.arabic.alphabet import (
    ARABIC_DIGITS,
    LATIN,
    LETTERS,
    MARKS,
    TATWEEL,
    strip_marks,
)
from mirqam.core.arabic.order import MIRRORED, is_left_to_right, to_scan
from mirqam.core.image import Grey
from mirqam.core.training.fonts import Face

_PIECE = re.compile(f"[{LETTERS}{MARKS}]+|[{ARABIC_DIGITS}]+|[{LATIN}0-9]+|.")
_JOIN = re.compile(f"[بتثجحخسشصضطظعغفقكمنهيئ][{MARKS}]*+(?=[{LETTERS[1:]}])")
_FOOTNOTE = re.compile(rf"\([0-9{ARABIC_DIGITS}]{{1,2}}\)")
_PRINTED_AS = {"-": "--–", '"': '""“”', "'": "'’"}


@dataclass(frozen=True)
class Style:
    faces: tuple[Face, ...]  # For Arabic: the first that has the piece draws it.
    latin_faces: tuple[Face, ...]  # For Latin, Western digits and Western punctuation.
    size: int = 44
    word_gap: float = 0.28  # In ems.
    loose_punctuation: bool = False
    tatweel_share: float = 0.0
    footnote_rise: float = 0.0  # In ems.


def render_line(text: str, style: Style, rng: Random) -> Grey:
    size = style.size
    scanned = to_scan(text)
    raised = {i for note in _FOOTNOTE.finditer(scanned) for i in range(*note.span())}
    loose = style.loose_punctuation and not is_left_to_right(text)
    placed = []
    right = size / 4
    for match in _PIECE.finditer(scanned):
        if match[0] == " ":
            right += size * style.word_gap * rng.uniform(0.8, 1.25)
            continue
        small = style.footnote_rise > 0 and match.start() in raised
        piece, font = _printed(match[0], style, size * 2 // 3 if small else size, rng)
        if loose and not small and _follows_gap(scanned, match.start()):
            right += size * rng.uniform(0.05, 0.3)
        right += font.getlength(piece, language="ar")
        placed.append((piece, font, right, size * (1.8 - style.footnote_rise * small)))
    canvas = Image.new("L", (round(right + size / 4), round(size * 2.7)), 255)
    draw = ImageDraw.Draw(canvas)
    for piece, font, offset, baseline in placed:
        draw.text((canvas.width - offset, baseline), piece, 0, font, "ls", language="ar")
    return np.array(canvas)


def _follows_gap(scanned: str, index: int) -> bool:
    """Old print leaves a gap before closing punctuation and after opening brackets."""
    before, char, after = scanned[index - 1], scanned[index], scanned[index + 1 : index + 2]
    return (char in ".:!،؛؟)]»" and not after.isalnum()) or before in "([«"


def _printed(
    piece: str, style: Style, size: int, rng: Random
) -> tuple[str, ImageFont.FreeTypeFont]:
    """What to draw for a piece in scan order, and in which font."""
    if piece[0] in LETTERS:
        if strip_marks(piece)[-3:] != "لله":
            piece = _JOIN.sub(lambda join: join[0] + _tatweel(style, rng), piece)
    else:
        piece = rng.choice(_PRINTED_AS.get(piece, [piece[::-1].translate(MIRRORED)]))
    is_arabic = "\u0600" <= piece[0] <= "\u06ff" or piece[0] >= "\ufb50"
    faces = style.faces if is_arabic else style.latin_faces + style.faces
    return piece, next((face for face in faces if face.covers(piece)), faces[-1]).at(size)


def _tatweel(style: Style, rng: Random) -> str:
    return TATWEEL * rng.choice([1, 1, 2, 3, 6]) if rng.random() < style.tatweel_share else ""
