"""Worn lines and pages of exact text, in typefaces that the model never saw."""

from random import Random

from mirqam.core.arabic.alphabet import ALPHABET, strip_marks
from tests.support import DATA
from training.synthetic import damage
from training.synthetic.fonts import find_faces
from training.synthetic.render import LineStyle, render_line
from training.synthetic.texts import typed_as_read


def style_of(font, size=44):
    face = find_faces(font)[0]
    fallbacks = find_faces("LiberationSerif-Regular*") + find_faces("Amiri-Regular*")
    return LineStyle((face, *fallbacks), (face, *fallbacks), size=size)


def prose(count, seed, book="modern-books", words_a_line=9, vowelled=False):
    """Consecutive lines of a book, from a place that the seed chooses."""
    text = (DATA / "text" / f"{book}.txt").read_text(encoding="utf-8")
    start = Random(seed).randrange(len(text) - 400 * count)
    text = text[start : start + 400 * count]
    text = typed_as_read(text if vowelled else strip_marks(text))
    words = [word for word in text.split()[1:] if set(word) <= set(ALPHABET)]
    return [" ".join(words[n * words_a_line :][:words_a_line]) for n in range(count)]


def worn_lines(font, texts, seed):
    """(image, text) pairs, all printed with the same worn type and heavy ink."""
    style, rng = style_of(font), Random(seed)
    lines = (render_line(text, style, rng).image for text in texts)
    return [(damage.wear(line, rng), text) for line, text in zip(lines, texts, strict=True)]
