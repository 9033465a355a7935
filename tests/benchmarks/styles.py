"""Styles, colours and sizes by word, on pages that LibreOffice sets, and on worn plain scans.

The truth is read from LibreOffice's PDF, and Mirqam sees only its picture. With --train, the
typefaces, Word files and scans are those on which the thresholds were set.
"""

import ctypes
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import docx
import numpy as np
import pypdfium2 as pdfium
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from pypdfium2 import raw

from mirqam.core.engines.registry import create_engine
from mirqam.core.page import Font, Style
from mirqam.core.pipeline import read_image
from mirqam.core.sources import open_source
from tests.benchmarks.rendering import prose
from tests.benchmarks.running import images_in, print_table
from tests.support import DATA
from training.synthetic import damage

DPI = 200
# Each at the size, in points, that makes its letters about as large as the others'.
HELD_OUT = {"Lateef": 19, "Harmattan": 18, "Tajawal": 13, "Almarai": 13, "IBM Plex Sans Arabic": 13}
TRAINED = {
    "Amiri": 14, "Noto Naskh Arabic": 13, "Noto Sans Arabic": 12, "Scheherazade": 20, "Cairo": 12,
    "KacstOne": 13, "Nazli": 16, "Vazirmatn": 12, "Markazi Text": 17, "FreeSerif": 16,
}  # fmt: skip
SWITCHES = {
    Style.BOLD: "cs_bold", Style.ITALIC: "cs_italic", Style.UNDERLINE: "underline",
    Style.STRIKE: "strike", Style.RAISED: "superscript", Style.LOWERED: "subscript",
}  # fmt: skip
COLOURS = "C00000", "0070C0", "00803C", "1F3864", "7030A0"


def write_styled(path, family, size, seed):
    """A page of prose with a bold heading, in which about one word in four has a style."""
    document, rng = docx.Document(), Random(seed)
    for number, text in enumerate(prose(7, seed, words_a_line=38)):
        paragraph, words = document.add_paragraph(), text.split()[: 38 if number else 4]
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
        while words:
            style = rng.choices([None, *Style], [26, 5, 2, 2, 2, 1, 1])[0] if number else Style.BOLD
            count = 1 if style in (Style.RAISED, Style.LOWERED) else rng.choice([1, 1, 2, 3])
            run, words = paragraph.add_run(" ".join(words[:count])), words[count:]
            if style:
                setattr(run.font, SWITCHES[style], True)
            if rng.random() < 0.06:
                run.font.color.rgb = RGBColor.from_string(rng.choice(COLOURS))
            for part in run, paragraph.add_run(" "):
                _set_type(part, family, size + 4 * (number == 0))
    document.save(path)
    return path


def _set_type(run, family, size):
    run.font.name, run.font.size, run.font.rtl = family, Pt(size), True
    own = run._r.rPr
    own.rFonts.set(qn("w:cs"), family)
    own.sz.addnext(OxmlElement("w:szCs", {qn("w:val"): str(2 * size)}))


def as_pdfs(paths, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [pdfium.PdfDocument(folder / f"{path.stem}.pdf") for path in paths]


def _numbers(function, *arguments, kind=ctypes.c_uint, count=4):
    values = [kind() for _ in range(count)]
    function(*arguments, *values)
    return [value.value for value in values]


def truth_of(page):
    """The middle of each letter and digit, in pixels, with its font."""
    text, height, scale = page.get_textpage(), page.get_height(), DPI / 72
    paths = ((p, p.get_bounds()) for p in page.get_objects([raw.FPDF_PAGEOBJ_PATH]))
    rules = [(_numbers(raw.FPDFPageObj_GetStrokeColor, p)[:3], box) for p, box in paths]
    rules = [(colour, box) for colour, box in rules if box[3] - box[1] < 6]
    letters = [
        i for i in range(text.count_chars()) if chr(raw.FPDFText_GetUnicode(text, i)).isalnum()
    ]
    sizes = np.array([raw.FPDFText_GetFontSize(text, i) for i in letters])
    origin = {"kind": ctypes.c_double, "count": 2}
    feet = np.array([_numbers(raw.FPDFText_GetCharOrigin, text, i, **origin)[1] for i in letters])
    places, fonts = [], []
    for index, size, foot in zip(letters, sizes, feet, strict=True):
        left, bottom, right, top = text.get_charbox(index)
        x, colour = (left + right) / 2, _numbers(raw.FPDFText_GetFillColor, text, index)[:3]
        styles = _face_of(text, index)
        for own, box in rules:
            rise = ((box[1] + box[3]) / 2 - foot) / size
            if own == colour and box[0] < x < box[2] and -0.45 < rise < 0.55:
                styles |= Style.STRIKE if rise > 0.08 else Style.UNDERLINE
        hosts = (sizes > 1.5 * size) & (abs(feet - foot) < sizes * 0.7) & (abs(feet - foot) > 0.5)
        if hosts.any():
            styles |= Style.RAISED if foot > np.median(feet[hosts]) else Style.LOWERED
            size = np.median(sizes[hosts])
        # Greys, and the near-black inks of a template, are no colours. Nor is white on a band.
        name = "#{:02x}{:02x}{:02x}".format(*colour) if np.ptp(colour) > 40 else ""
        places.append((x * scale, (height - (top + bottom) / 2) * scale))
        fonts.append(Font(styles, name, float(size)))
    return np.reshape(places, (-1, 2)), fonts


def _face_of(text, index):
    """Bold and italic, whether they are the face's own or made by outlining and slanting it."""
    name, matrix = ctypes.create_string_buffer(200), raw.FS_MATRIX()
    raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
    raw.FPDFText_GetMatrix(text, index, matrix)
    mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text, index))
    bold = b"Bold" in name.value or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
    italic = abs(matrix.c) > 0.1 or any(w in name.value for w in (b"Italic", b"Obli", b"Slant"))
    return Style(bold * Style.BOLD.value + italic * Style.ITALIC.value)


def drawn(page):
    return np.array(page.render(DPI / 72).to_pil().convert("RGB"))


def samples(folder, training):
    """Each page's set, image and truth. A page with no truth has no styles."""
    faces = enumerate((TRAINED if training else HELD_OUT).items())
    styled = [write_styled(folder / f"face{n}.docx", *face, n) for n, face in faces]
    files = sorted((DATA / "word").glob("*.docx"))[not training :: 2]
    pdfs = as_pdfs([*styled, *files], folder)
    for seed, pdf in enumerate(pdfs[: len(styled)]):
        image, (places, fonts) = drawn(pdf[0]), truth_of(pdf[0])
        yield "Typefaces", image, (places, fonts)
        grey = [font._replace(colour="") for font in fonts]
        yield "Typefaces, worn", damage.wear(image.min(axis=2), Random(seed), 0.5), (places, grey)
    for seed, pdf in enumerate(pdfs[len(styled) :]):
        for index in Random(seed).sample(range(len(pdf)), 2):
            yield "Word files", drawn(pdf[index]), truth_of(pdf[index])
    for path in [] if training else images_in(DATA / "pages" / "muqtabas")[::3]:
        yield "muqtabas", open_source(path).image(0), None


def judged(page, truth):
    """Each word of letters or digits, with its true font. One that is on no print is left out."""
    for word in (word for line in page.lines for word in line.words):
        if not any(map(str.isalnum, word.text)):
            continue
        if truth is None:
            yield word, Font()
            continue
        (x, y), box = truth[0].T, page.frame.box_to_source(word.box)
        inside = (box.left <= x) & (x <= box.right) & (box.top <= y) & (y <= box.bottom)
        if fonts := Counter(truth[1][index] for index in np.flatnonzero(inside)):
            yield word, fonts.most_common(1)[0][0]


def tally(page, truth):
    """Counts of (measure, whether it holds)."""
    counts = Counter()
    for word, true in judged(page, truth):
        font = word.font
        for style in true.styles:
            counts[style.name.title(), style in font.styles] += 1
        if true.styles:
            counts["Styled words found", true.styles in font.styles] += 1
        else:
            counts["Plain words styled", bool(font.styles)] += 1
        counts["Colours found" if true.colour else "False colours", bool(font.colour)] += 1
        if true.size:
            points = font.size * page.frame.source_scale * 72 / DPI
            counts["Size within a point", bool(abs(points - true.size) <= 1)] += 1
    return counts


def report(sets):
    def share(counts, name):
        total = counts[name, True] + counts[name, False]
        return f"{counts[name, True] / total:.1%} of {total}" if total else ""

    names = ["Styled words found", *(style.name.title() for style in Style), "Plain words styled"]
    names += ["Colours found", "False colours", "Size within a point"]
    print_table(["", *sets], [[name, *(share(c, name) for c in sets.values())] for name in names])


if __name__ == "__main__":
    engine, sets = create_engine(), {}
    with tempfile.TemporaryDirectory() as folder:
        for name, image, truth in samples(Path(folder), "--train" in sys.argv):
            for page in read_image(image, engine):
                sets.setdefault(name, Counter()).update(tally(page, truth))
    report(sets)
