"""Finds the Arabic fonts on this computer, and makes glyph samples from one."""

import io
import os
import re
import sys
from collections.abc import Iterable
from functools import cache
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
import platformdirs
from PIL import ImageFont

from mirqam import resources
from mirqam.core.arabic.alphabet import ARABIC_DIGITS, DIGITS, WESTERN_DIGITS
from mirqam.core.arabic.forms import Form, form_of, joins_next, joins_previous
from mirqam.core.engines.glyph.samples.shaping import Shaper
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.errors import FontError
from mirqam.core.geometry import Box
from mirqam.core.image import Grey

LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي"
SIGNS = DIGITS + ".،؛:؟!()[]«»-/+=*%"
LIGATURES = ("لا", "لأ", "لإ", "لآ")

# For the specimen, the text in which each letter is drawn in each of its forms.
_GLYPH = re.compile("|".join(("(?<=^ا)لله$", "^لله$", *LIGATURES, ".")))
_WORDS_PER_LINE = 14
_ROUNDS = 5  # Times that each glyph is drawn.
_BEFORE = "للللمممنييتتببعهفقسكحج"  # Its neighbours are drawn from these two.
_AFTER = "ااالللممنييتبعهدررةوقحج"
_OFTEN_STACKED = "لبتنيفسمكع", "جحخمهري"
# The commonest words, where many typefaces have ligatures.
_COMMON = """الله لله في من على إلى أن التي الذي عن ما لم لما ثم بن كان قال هذا هذه ذلك بين كل
له لها بها به هو هي حتى محمد عليه منهم فيها كما عند غير بعد لي بي يجب تحت نحو الحق المجلس أكثر
لهم بهم نحن لكن""".split()  # noqa: SIM905

_JOINER = "\u200d"
_NO_CHARACTER = "\uffff"
_BASIC_LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي"
_TELLING_LETTERS = "بعيه"  # A font that has these is listed as Arabic.
_SUFFIXES = (".ttf", ".otf", ".ttc")


class InstalledFont(NamedTuple):
    name: str
    path: Path


@cache
def installed_fonts() -> list[InstalledFont]:
    """The Arabic fonts on this computer, by name, with those that come with Mirqam."""
    return find_fonts([*_font_folders(), resources.ROOT / "fonts"])


def find_fonts(folders: list[Path]) -> list[InstalledFont]:
    found: dict[str, Path] = {}
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.suffix.lower() in _SUFFIXES and (name := _name_if_arabic(path)):
                found.setdefault(name, path)
    return [InstalledFont(name, found[name]) for name in sorted(found, key=str.casefold)]


def _font_folders() -> list[Path]:
    home = Path.home()
    if sys.platform == "win32":
        windows = Path(os.environ.get("WINDIR", "C:/Windows"))
        return [windows / "Fonts", platformdirs.user_data_path() / "Microsoft/Windows/Fonts"]
    if sys.platform == "darwin":
        return [root / "Library/Fonts" for root in (home, Path("/"), Path("/System"))]
    shared = platformdirs.site_data_dir(multipath=True).split(os.pathsep)
    roots = [platformdirs.user_data_path(), *map(Path, shared), Path("/usr/share")]
    return [home / ".fonts", *(root / "fonts" for root in dict.fromkeys(roots))]


def _name_if_arabic(path: Path) -> str | None:
    try:
        font = ImageFont.FreeTypeFont(path, 16, layout_engine=ImageFont.Layout.BASIC)
        if len(drawable(font, _TELLING_LETTERS)) < len(_TELLING_LETTERS):
            return None
    except (OSError, ValueError):
        return None
    family, style = font.getname()
    return f"{family or path.stem} {style or 'Regular'}".removesuffix(" Regular")


def glyphs_from_font(path: Path | str) -> list[GlyphSample]:
    """Draw some 2,500 samples: every letter, digit and common sign that the font has."""
    typesetter = FontSetter(Path(path))
    rng = Random(0)
    samples = []
    for words in specimen():
        line, glyphs = typesetter.set_line(words, size=rng.randint(38, 72))
        line = _inked(line, level=rng.uniform(118, 160))
        samples += [GlyphSample(line, *glyph) for glyph in glyphs]
    return samples


def specimen() -> list[list[str]]:
    """Make lines of words that show each glyph in each form. They are the same every time."""
    rng = Random(0)
    words = [*_COMMON, *_COMMON[:16], *SIGNS * _ROUNDS]
    for glyph in (*LETTERS, *LIGATURES) * _ROUNDS:
        befores = ["", _BEFORE] if joins_previous(glyph[0]) else [""]
        # Arabic has ى only at the end of a word; elsewhere it would pass for any bare tooth.
        afters = ["", _AFTER] if joins_next(glyph[-1]) and glyph != "ى" else [""]
        words += [
            _one_of(before, rng) + glyph + _one_of(after, rng)
            for before in befores
            for after in afters
        ]
    for first, second in product(*_OFTEN_STACKED):
        words += [first + second + _one_of(_AFTER, rng)] * joins_next(second)
        words += [_one_of(rng.choice(["", _BEFORE]), rng) + first + second] * (second in "مري")
    rng.shuffle(words)
    starts = range(0, len(words), _WORDS_PER_LINE)
    # The tall letters of the added words tell the size of the line.
    return [[*words[start : start + _WORDS_PER_LINE], "الأبواب", "الدار"] for start in starts]


def split_glyphs(word: str) -> list[tuple[int, int]]:
    """The start and end of each letter, or of each ligature that is printed as one shape."""
    return [glyph.span() for glyph in _GLYPH.finditer(word)]


def _one_of(letters: str, rng: Random) -> str:
    return rng.choice(letters) if letters else ""


def drawable(font: ImageFont.FreeTypeFont, chars: Iterable[str]) -> dict[str, bytes]:
    """The picture of each of the characters that the font has."""
    missing = bytes(font.getmask(_NO_CHARACTER))
    pictures = {char: bytes(font.getmask(char)) for char in chars}
    return {char: seen for char, seen in pictures.items() if any(seen) and seen != missing}


class FontSetter:
    """Draws words and knows where each letter went."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        try:
            # Read here, since Pillow would quietly take a system font of the same name.
            self._file = path.read_bytes()
            self._covered = self._find_coverage()
            Shaper(self._file, 1)  # Pillow opens more kinds of font than HarfBuzz does.
        except FileNotFoundError:
            raise FontError("There is no file {path}. Check the font's name.", path=path) from None
        except (OSError, ValueError) as error:
            raise self._unreadable(error) from error
        self._check_letters()

    def set_line(self, words: list[str], size: int) -> tuple[Grey, list[tuple[Box, str, Form]]]:
        """Draw the words that the font can write, and give each glyph's box, label and form."""
        words = [word for word in words if self._covered.issuperset(word)]
        shaper = Shaper(self._file, size)
        gap, height = size // 2, size * 9 // 4
        right = length = sum(map(shaper.width, words)) + gap * (len(words) + 1)
        placed, glyphs = [], []
        for word in words:
            edge = right = right - gap
            for start, end in split_glyphs(word):
                joins_on = form_of(word, end - 1) in (Form.INITIAL, Form.MEDIAL)
                left = min(right - shaper.width(word[:end] + _JOINER * joins_on), edge - 1)
                box = Box(left, 0, edge, height)
                glyphs.append((box, word[start:end], form_of(word, start, end)))
                edge = left
            right -= shaper.width(word)
            placed.append((right, word))
        return shaper.draw(placed, length, height, base=round(size * 1.4)), glyphs

    def _find_coverage(self) -> set[str]:
        font = ImageFont.truetype(io.BytesIO(self._file), 40, layout_engine=ImageFont.Layout.BASIC)
        pictures = drawable(font, (*LETTERS, *SIGNS))
        # Some fonts draw Arabic-Indic digits in the place of Western ones.
        twins = zip(WESTERN_DIGITS, ARABIC_DIGITS, strict=True)
        return set(pictures) - {one for one, own in twins if pictures.get(one) == pictures.get(own)}

    def _check_letters(self) -> None:
        lacking = [letter for letter in _BASIC_LETTERS if letter not in self._covered]
        if len(lacking) > len(_BASIC_LETTERS) // 4:
            raise FontError(
                "{name} has no Arabic alphabet. Choose an Arabic font.", name=self._name
            )

    def _unreadable(self, error: Exception) -> FontError:
        cause = getattr(error, "strerror", None) or error
        return FontError(
            "{name} cannot be read as a font ({reason}). Choose a .ttf or .otf file.",
            name=self._name,
            reason=cause,
        )


def _inked(line: Grey, level: float) -> Grey:
    """Make a line look like a lighter or heavier impression."""
    soft = cv2.GaussianBlur(line.astype(np.float32), (0, 0), 0.7)
    return np.asarray(np.clip((soft - level) * 2 + 128, 0, 255).astype(np.uint8))
