"""Counts the lexicon of other languages in Arabic script, spelled as the recogniser misreads them.

It serves only to tell that a page is not Arabic or Persian.
"""

import argparse
import random
import re
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from mirqam.core.arabic.alphabet import LETTERS, NON_JOINER, normalise, strip_marks
from mirqam.core.arabic.language import bare_words
from mirqam.core.arabic.lexicon import FOREIGN
from mirqam.core.engines.neural.engine import NeuralEngine
from training.recogniser.count_words import write_lexicon

WORDS_TO_A_LANGUAGE = 40_000
NASTALIQ_LINES, WORDS_TO_A_LINE = 500, 10
# For letters that the recogniser lacks, what it may read instead. "_" stands for nothing.
MISREADINGS = {
    "یۍێ": "ي",
    "ې": "ييپب",
    "ے": "ي__ه",
    "ۓ": "ئي",
    "کڪ": "ك",
    "ګڭݢڬ": "كگ",
    "ڳڱ": "گ",
    "ھۀۃ": "ه",
    "ہۂ": "ههب",
    "ںڻڼݨ": "ن",
    "ٹ": "ثتئ",
    "ټٺٿ": "تث",
    "ٽڽ": "ث",
    "ٻ": "بپ",
    "ڀ": "پ",
    "ڄڃڇ": "جچ",
    "ځڅ": "خ",
    "ډڊڍ": "د",
    "ڈڌڏݙ": "ذد",
    "ڑڙ": "ژز",
    "ڕړږ": "ر",
    "ښ": "شس",
    "ڠ": "غ",
    "ڦ": "ڤق",
    "ڵ": "ل",
    "ۆۇۈۏ": "وؤ",
    "ۋ": "ژؤ",
}
_CHOICES = {letter: read for letters, read in MISREADINGS.items() for letter in letters}


def misread(word: str, rng: random.Random) -> list[str]:
    """The words that one printed word may be read as."""
    # The vowel ە never joins the next letter, so it often reads as a heh that ends a word.
    word = re.sub("ە", lambda _: rng.choice(["ه ", "ه ", "ه"]), word).replace(NON_JOINER, " ")
    text = "".join(rng.choice(_CHOICES.get(letter, letter)) for letter in word)
    return re.findall(f"[{LETTERS}]+", text.replace("_", ""))


def foreign_words(folder: Path) -> Counter[str]:
    """Each language has the same weight, however much text it has."""
    rng, words = random.Random(0), Counter[str]()
    for path in sorted(folder.glob("*.txt")):
        text = strip_marks(normalise(path.read_text(encoding="utf-8"))).split()
        for word in rng.choices(text, k=WORDS_TO_A_LANGUAGE):
            words.update(misread(word, rng))
    return words


def nastaliq_words(urdu: Path, font: Path) -> Counter[str]:
    """Urdu as it is read from Nastaliq type, which is misread in ways that no table can list."""
    rng, engine, words = random.Random(0), NeuralEngine(), Counter[str]()
    text = urdu.read_text(encoding="utf-8").split()
    for _ in range(NASTALIQ_LINES):
        line = " ".join(rng.choices(text, k=WORDS_TO_A_LINE))
        face = ImageFont.truetype(font, rng.randint(28, 44))
        left, top, right, bottom = map(int, face.getbbox(line))
        image = Image.new("L", (right - left + 20, bottom - top + 20), 255)
        ImageDraw.Draw(image).text((10 - left, 10 - top), line, 0, face)
        words.update(bare_words("".join(char.text for char in engine.read_line(np.array(image)))))
    weight = WORDS_TO_A_LANGUAGE // words.total()
    return Counter({word: weight * count for word, count in words.items()})


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild resources/lexicon/foreign.")
    parser.add_argument("text", type=Path, help="folder with a UTF-8 .txt file for each language")
    parser.add_argument("font", type=Path, help="a Nastaliq font, in which urdu.txt is read")
    given = parser.parse_args()
    words = foreign_words(given.text) + nastaliq_words(given.text / "urdu.txt", given.font)
    write_lexicon(FOREIGN, words)


if __name__ == "__main__":
    main()
