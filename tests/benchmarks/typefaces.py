"""Strict error on degraded pages in the font families that training never sees.

The pages are set by Pillow's own bidi layout, not by the training renderer. Tesseract runs
beside Mirqam unless --alone is given.
"""

import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw

from tests.benchmarks.rendering import prose
from tests.benchmarks.running import print_table, run_mirqam, run_tesseract
from tests.support import score
from tests.teaching import page_of
from training.synthetic import damage
from training.synthetic.fonts import HELD_OUT, find_faces

LINES_A_PAGE = 20
NUMBER = re.compile(r"\d+(?:[.,/:]\d+)*")
SPOILERS = {
    "worn": lambda page, rng: damage.wear(page, rng, strength=0.6),
    "photographed": lambda page, rng: damage.photograph(page, rng, smallest=0.5),
    "faxed": damage.fax,
}


def with_numbers(text, rng):
    words = text.split()
    for place in rng.sample(range(1, len(words), 3), 2):
        shape = rng.choice(["##", "###", "19##", "#.#", "##,###", "20##/##/##", "#####"])
        number = re.sub("#", lambda _: str(rng.randrange(10)), shape)
        arabic = number.translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩"))
        words[place] = rng.choice([number, arabic])
    return " ".join(words)


KINDS = {
    "Prose": lambda seed: prose(LINES_A_PAGE, seed),
    "Vowelled": lambda seed: prose(LINES_A_PAGE, seed, "vocalised-books", vowelled=True),
    "With numbers": lambda seed: [
        with_numbers(text, Random(text)) for text in prose(LINES_A_PAGE, seed)
    ],
}


def printed(text, face):
    """Scaled so that alef is as high in every face as in 12-point Naskh at 300 dpi."""
    _, top, _, bottom = face.at(100).getbbox("ا")
    font = face.at(round(3400 / (bottom - top)))
    image = Image.new("L", (round(font.getlength(text, direction="rtl")) + 20, 100), 255)
    ImageDraw.Draw(image).text((10, 62), text, 0, font, "ls", direction="rtl", language="ar")
    return np.array(image)


def make_pages(folder, texts_of):
    pages = {}
    for font in HELD_OUT:
        face = find_faces(font)[0]
        for spoil in SPOILERS.values():
            seed = len(pages)
            words = (text.split() for text in texts_of(seed))
            texts = [" ".join(filter(face.covers, line)) for line in words]
            page = spoil(page_of([printed(text, face) for text in texts]), Random(seed))
            pages[folder / f"{seed}.png"] = "\n".join(texts)
            cv2.imwrite(str(folder / f"{seed}.png"), page)
    return pages


def numbers_exact(truths, texts):
    wanted = [Counter(NUMBER.findall(truth)) for truth in truths]
    found = (Counter(NUMBER.findall(text)) for text in texts)
    right = sum((a & b).total() for a, b in zip(wanted, found, strict=True))
    return 100 * right / sum(numbers.total() for numbers in wanted)


def measure(kind):
    with tempfile.TemporaryDirectory() as folder:
        pages = make_pages(Path(folder), KINDS[kind])
        runs = [run_mirqam(list(pages))]
        if "--alone" not in sys.argv:
            runs.append(run_tesseract(list(pages)))
    errors = [score(zip(pages.values(), run.texts, strict=True), "strict")["cer"] for run in runs]
    yield [f"{kind}: character error", " / ".join(f"{error:.2f}%" for error in errors)]
    if kind == "With numbers":
        shares = (numbers_exact(pages.values(), run.texts) for run in runs)
        yield ["Numbers read exactly", " / ".join(f"{share:.1f}%" for share in shares)]


if __name__ == "__main__":
    print_table(["Pages", "Mirqam / Tesseract"], [row for kind in KINDS for row in measure(kind)])
