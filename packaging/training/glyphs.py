"""Builds resources/glyphs: `python packaging/train.py glyphs [--handwriting AHCD.npz]`."""

import argparse
from pathlib import Path

import numpy as np

from mirqam.core.engines.glyph.samples.exemplars import find_exemplars
from mirqam.core.engines.glyph.samples.fonts import glyphs_from_font
from mirqam.core.engines.glyph.samples.shapes import FOLDER, TrainingSet, write_exemplars
from mirqam.core.engines.letters.engine import RULES_PATH, LetterRules, describe, to_tile
from training.synthetic.fonts import find_faces

TYPEFACES = {
    "naskh": "NotoNaskhArabic-Regular.ttf",
    "naskh-heavy": "NotoNaskhArabic-Bold.ttf",
    "sans": "NotoSansArabic-Regular.ttf",
    "sans-dejavu": "DejaVuSans.ttf",
    "traditional": "Scheherazade-Regular.ttf",
    "traditional-amiri": "Amiri-Regular.ttf",
    "typewriter": "Thabit.ttf",
}


def write_typefaces() -> None:
    for name, font in TYPEFACES.items():
        exemplars = find_exemplars(glyphs_from_font(find_faces(font)[0].path))
        write_exemplars(FOLDER / f"{name}.glyphs.npz", TrainingSet(exemplars).exemplars)


def write_rules(handwriting: Path) -> None:
    with np.load(handwriting) as data:
        tiles = np.stack([to_tile(255 - image) for image in data["train_images"]])
        LetterRules.learn(describe(tiles), data["train_labels"].astype(np.int64)).save(RULES_PATH)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--handwriting", type=Path, help="learn the fuzzy rules instead")
    handwriting = parser.parse_args().handwriting
    FOLDER.mkdir(exist_ok=True)
    if handwriting:
        write_rules(handwriting)
    else:
        write_typefaces()


if __name__ == "__main__":
    main()
