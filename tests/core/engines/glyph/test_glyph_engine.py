from dataclasses import replace
from functools import cache

import cv2
import numpy as np
import pytest

from mirqam import resources
from mirqam.core import pipeline
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line
from mirqam.core.engines.glyph.samples.fonts import FontSetter, glyphs_from_font
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.engines.registry import GLYPH_ENGINES, create_engine
from mirqam.core.geometry import Box
from tests import printing
from tests.printing import accuracy, printed, read_text

KUFI = "Noto Kufi Arabic"  # Unlike any starter typeface.
TEXT = "خرج الصياد إلى البحر قبل طلوع الشمس"
shipped = cache(create_engine)
each_engine = pytest.mark.parametrize("name", GLYPH_ENGINES)


@pytest.fixture(scope="module")
def sample_lines():
    path = resources.ROOT / "sample" / "sample.png"
    (page,) = pipeline.read(path, shipped("moments-pnn"))
    cleaned = PageImage.of(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE), page)
    assert accuracy([printing.SAMPLE_TEXT.replace("\n\n", "\n")], [page.text]) > 0.96
    return [cut_line(cleaned, line)[0].image for line in list(page.lines)[:4]]


def corrections(text, font, seed=0):
    """A line's glyphs, with boxes up to three pixels off at each side."""
    rng = np.random.default_rng(seed)
    line, glyphs = FontSetter(printing.font_file(font)).set_line(text.split(), 52)
    errors = rng.integers(-3, 4, (len(glyphs), 2)).tolist()
    return [
        GlyphSample(line, Box(box.left + left, box.top, box.right + right, box.bottom), *name)
        for (box, *name), (left, right) in zip(glyphs, errors, strict=True)
    ]


@each_engine
def test_it_reads_the_sample_page_untrained(name, sample_lines):
    read = [read_text(shipped(name), line) for line in sample_lines]
    assert accuracy(printing.SAMPLE_LINES[:4], read) > 0.9
    assert shipped(name).name == name


@each_engine
def test_corrections_teach_it_a_typeface(name):
    unseen = "طلع البدر على الشجر قبل خروج الصقر"
    line = printed(unseen, KUFI, 58)
    engine = create_engine(name, corrections(TEXT + " على جبل صقر بدر الشجر خروج طلع", KUFI))
    assert accuracy([unseen], [read_text(engine, line)]) > 0.9


def test_an_unknown_typeface_is_misread_and_says_so():
    chars = shipped("moments-pnn").read_line(printed(TEXT, KUFI, 58))
    assert accuracy([TEXT], ["".join(char.text for char in chars)]) < 0.85
    assert sum(char.is_suspect() for char in chars) > len(chars) / 4


@pytest.mark.parametrize("name", ["moments-pnn", "accumulative-moments", "bitmap-network"])
def test_one_correction_overrules_the_starter_set(name):
    (qaf,) = (glyph for glyph in corrections(TEXT, printing.NASKH) if glyph.label == "ق")
    engine = create_engine(name, [replace(qaf, label="ڨ")])
    line = printing.printed_by_harfbuzz(TEXT, printing.NASKH, 52)  # As the corrected one was.
    assert read_text(engine, line) == TEXT.replace("ق", "ڨ")


def test_a_font_teaches_it():
    engine = create_engine("moments-pnn", glyphs_from_font(printing.font_file(KUFI)))
    assert read_text(engine, printed(TEXT, KUFI, 58)) == TEXT


def test_samples_that_show_nothing_are_passed_over():
    first, *_ = corrections(TEXT, printing.NASKH)
    useless = [
        replace(first, line=np.full((40, 90), 255, np.uint8)),
        replace(first, box=Box(-90, 0, -80, 9)),
        replace(first, label="\u064e"),
    ]
    assert read_text(create_engine("moments-pnn", useless), printed(TEXT, size=50)) == TEXT


@pytest.mark.parametrize("name", ["moments-pnn", "accumulative-moments"])
@pytest.mark.parametrize(
    ("shown", "text"),
    [
        ("قال الكاتـــــب ذلـــك", "قال الكاتب ذلك"),
        ("طبع الكتاب سنة ١٩٤٨ في الشام", None),
        ("كَتَبَ الطالب الدَرس", "كتب الطالب الدرس"),
        ("من", None),
        ("١٢٣", None),
    ],
)
def test_text_comes_as_it_is_typed(name, shown, text):
    assert read_text(shipped(name), printed(shown, size=50)) == (text or shown)


def test_boxes_run_from_the_right_and_hold_the_ink():
    line = printed(TEXT, size=50)
    chars = shipped("moments-pnn").read_line(line)
    middles = [char.box.centre[0] for char in chars if char.text != " "]
    assert middles == sorted(middles, reverse=True)
    boxed = np.zeros(line.shape, bool)
    for char in chars:
        boxed[char.box.grown(1).slices] = True
    assert boxed[line < 128].mean() > 0.95


def test_a_blot_is_rejected():
    line = np.pad(printed(TEXT, size=50), ((0, 0), (90, 0)), constant_values=255)
    line[4:-4, 10:75] = 0
    last = shipped("moments-pnn").read_line(line)[-1]
    assert (last.text, last.is_suspect()) == ("~", True)


def test_a_faint_word_is_read_at_the_second_attempt(monkeypatch):
    line = printed(TEXT, size=50).copy()
    line[:, :130] = 255 - (255 - line[:, :130]) * 0.43
    assert read_text(shipped("moments-pnn"), line) == TEXT
    monkeypatch.setattr("mirqam.core.engines.glyph.engine._OTHER_WEIGHTS", ())
    assert read_text(shipped("moments-pnn"), line) != TEXT


@each_engine
def test_blanks_and_scribbles_give_no_error(name):
    rng = np.random.default_rng(1)
    for shape, shade in (((0, 5), 0), ((1, 1), 0), ((40, 200), 0), ((40, 200), 255)):
        assert shipped(name).read_line(np.full(shape, shade, np.uint8)) == ()
    line = printed(TEXT, size=50).copy()
    cv2.polylines(line, [rng.integers(0, line.shape[::-1], (9, 2)).astype(np.int32)], False, 0, 3)
    for char in shipped(name).read_line(line):
        assert char.box.area and char.box == char.box.clipped(Box(0, 0, *line.shape[::-1]))
        assert 0 <= char.confidence <= 1
