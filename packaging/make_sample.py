"""Prints resources/sample/sample.gt.txt on a page, and ages it to look like a scan."""

from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw

from mirqam import resources
from mirqam.core.image import Grey
from training.synthetic import damage
from training.synthetic.fonts import find_faces

FOLDER = resources.ROOT / "sample"
WIDTH, HEIGHT, MARGIN = 1600, 2260, 170
SIZE, LEADING, INDENT = 58, 96, 70
SKEW = 0.7  # Degrees.
BROKEN_LETTER = 1049, 628  # So that a new user has a doubtful word to try the keys on.


def typeset(heading: str, paragraphs: list[str]) -> Grey:
    page = Image.new("L", (WIDTH, HEIGHT), 255)
    draw = ImageDraw.Draw(page)
    bold = find_faces("NotoNaskhArabic-Bold*")[0].at(70)
    draw.text((WIDTH / 2, 260), heading, 0, bold, "ms")
    baseline = 430
    for paragraph in paragraphs:
        lines = paragraph.splitlines()
        for number, line in enumerate(lines):
            right = WIDTH - MARGIN - (INDENT if number == 0 else 0)
            draw_line(draw, line, right, baseline, justified=number < len(lines) - 1)
            baseline += LEADING
        baseline += LEADING // 5
    return np.array(page)


def draw_line(
    draw: ImageDraw.ImageDraw, line: str, right: float, baseline: int, justified: bool
) -> None:
    font = find_faces("NotoNaskhArabic-Regular*")[0].at(SIZE)
    words = line.split()
    widths = [font.getlength(word, direction="rtl") for word in words]
    gap = (right - MARGIN - sum(widths)) / (len(words) - 1) if justified else SIZE / 3
    for word, width in zip(words, widths, strict=True):
        draw.text((right, baseline), word, 0, font, "rs", direction="rtl")
        right -= width + gap


def age(page: Grey, rng: Random) -> Grey:
    ink = 255 - damage.wear(page, rng, strength=0.5).astype(np.float32)
    for _ in range(60):  # Places where the type took too little ink.
        centre = rng.randrange(MARGIN, WIDTH - MARGIN), rng.randrange(380, HEIGHT - 200)
        cv2.circle(ink, centre, rng.randint(4, 9), (0,), -1)
    cv2.circle(ink, BROKEN_LETTER, 11, (0,), -1)
    turn = cv2.getRotationMatrix2D((WIDTH / 2, HEIGHT / 2), SKEW, 1)
    soft = cv2.GaussianBlur(cv2.warpAffine(ink, turn, (WIDTH, HEIGHT)), (0, 0), 0.8)
    light = 240 - 45 * np.exp((np.arange(WIDTH) - WIDTH) / 70)  # The gutter's shadow.
    grain = np.random.default_rng(0).normal(0, 1, (HEIGHT // 4, WIDTH // 4))
    scan = light * (1 - 0.86 * soft / 255) + cv2.resize(grain, (WIDTH, HEIGHT)) * 1.2
    return np.asarray(np.clip(scan, 0, 255) // 4 * 4, np.uint8)


if __name__ == "__main__":
    title, *body = (FOLDER / "sample.gt.txt").read_text(encoding="utf-8").strip().split("\n\n")
    sample = Image.fromarray(age(typeset(title, body), Random(3)))
    sample.save(FOLDER / "sample.png", dpi=(275, 275), optimize=True)
