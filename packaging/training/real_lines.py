"""Scanned lines with their transcriptions, and how far each transcription can be believed."""

import re
import zlib
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

import cv2
import numpy as np

from mirqam.core.arabic.alphabet import ALPHABET, LETTERS, normalise, strip_marks
from mirqam.core.arabic.lexicon import load_lexicon
from mirqam.core.image import Grey
from training.synthetic.texts import typed_as_read, with_medallions

HEIGHT = 64
FAITHFUL_SETS = ("old-print", "vowelled", "quran")  # Their truth has the marks that are printed.
# Never trained on: they show progress, and the highlights are fitted on them. Whole books, since
# it is on new books that both matter, and a few lines of each set that is not parted into books.
BOOKS_SET_ASIDE = ("bustan", "mena732040", "8a036d")
SET_ASIDE_EVERY = 40
# Transcribers type the sign ﷺ in these ways, in which books do not print the phrase.
_SPELLED_OUT = re.compile("صل[ىي] الله عليه (?:و ?آله و ?|و )سلم")


class Truth(IntEnum):
    EXACT = 0
    TYPED = 1  # Omits the dagger alef and the tatweel.
    ANY_YEH = 2  # Also has the Persian yeh, which leaves the dots of a last yeh open.
    LOOSE = 3  # Omits vowel marks, and may swap the digit family.


@dataclass(frozen=True)
class RealLine:
    image: Grey
    text: str
    truth: Truth
    source: str  # The name of its set.


def load_real_lines(folder: Path, set_aside: bool = False) -> list[RealLine]:
    """The lines to train on, or those that are set aside."""
    paths = (path for path in sorted(folder.rglob("*.png")) if _is_set_aside(path) == set_aside)
    return [line for path in paths if (line := _load(path))]


def respaced(text: str) -> str:
    """Move the spaces that a typist put at gaps in tight type to between the words."""
    return " ".join(map(_parted, re.sub(r"\b([وفبك]?ا?ل?لأ) ", r"\1", text).split()))


def _parted(word: str) -> str:
    lexicon = load_lexicon()
    if not set(word) <= set(LETTERS) or lexicon.count(word):
        return word
    cut = lexicon.missing_space(word, shortest=2)
    return f"{word[:cut]} {word[cut:]}" if cut else word


def _is_set_aside(path: Path) -> bool:
    if path.parent.name in ("old-print", "vowelled", "office"):
        return path.name.startswith(BOOKS_SET_ASIDE)
    return zlib.crc32(path.name.encode()) % SET_ASIDE_EVERY == 0


def _load(path: Path) -> RealLine | None:
    typed, source = path.with_suffix(".gt.txt").read_text(encoding="utf-8-sig"), path.parent.name
    text = typed_as_read(with_medallions(typed) if source == "quran" else typed)
    if source not in FAITHFUL_SETS:
        text, truth = strip_marks(text), Truth.LOOSE
        text = text if source == "office" else _SPELLED_OUT.sub("ﷺ", text)
    elif source == "quran":
        truth = Truth.EXACT
    else:
        text, truth = respaced(text), Truth.ANY_YEH if "ی" in normalise(typed) else Truth.TYPED
    if not text or not set(text) <= set(ALPHABET):
        return None
    image = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
    assert image is not None, path
    size = max(1, image.shape[1] * HEIGHT // len(image)), HEIGHT
    scaled = np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_AREA), np.uint8)
    return RealLine(scaled, text, truth, source)
