import shutil

import cv2
import numpy as np
import pytest
from PIL import ImageFont

from mirqam.core.engines.glyph.samples import fonts
from mirqam.core.engines.glyph.samples.exemplars import find_exemplars
from mirqam.core.engines.glyph.samples.fonts import InstalledFont, find_fonts, installed_fonts
from mirqam.core.engines.glyph.samples.shapes import read_exemplars, write_exemplars
from mirqam.core.engines.glyph.segmentation.normaliser import clip
from mirqam.core.engines.protocol import GlyphSample
from mirqam.core.errors import FontError
from tests import printing

WORDS = ["الباب", "سلام", "يكتب"]


@pytest.fixture
def latin_font(tmp_path_factory):
    path = tmp_path_factory.mktemp("latin") / "latin.ttf"
    path.write_bytes(ImageFont.load_default(16).font_bytes)
    return path


def typeset():
    return fonts.FontSetter(printing.font_file(printing.DEJAVU)).set_line(WORDS, 50)


def test_a_font_gives_every_form_of_every_letter():
    samples = fonts.glyphs_from_font(printing.font_file(printing.SANS))
    kinds = {(sample.label, sample.form.value) for sample in samples}
    for form in ("isolated", "initial", "medial", "final"):
        assert {(letter, form) for letter in "بتثجحخسشصضطظعغفقكلمنهي"} <= kinds
    assert {("لا", "final"), ("٣", "isolated"), ("؟", "isolated")} <= kinds
    assert all(sample.line[sample.box.slices].min() < 128 for sample in samples)


@pytest.mark.parametrize("font", ["Amiri", printing.SANS, printing.DEJAVU])
@pytest.mark.parametrize("word", [*WORDS, "("])
def test_letters_are_joined_as_pillow_joins_them_with_fribidi(font, word):
    line, glyphs = fonts.FontSetter(printing.font_file(font)).set_line([word], 160)
    if not glyphs:
        pytest.skip("the font has no brackets")
    ours, theirs = (
        cv2.resize(clip(255 - image), (32, 32), interpolation=cv2.INTER_AREA).ravel()
        for image in (line, printing.printed(word, font))
    )
    assert np.corrcoef(ours, theirs)[0, 1] > 0.9


def test_letters_are_joined_and_boxed_with_no_help_from_the_system():
    line, glyphs = fonts.FontSetter(printing.font_file("Amiri")).set_line(["سلم"], 80)
    assert cv2.connectedComponents((line < 128).view(np.uint8))[0] == 2  # The paper and the word.
    left, _, width, _ = cv2.boundingRect(255 - line)
    assert (glyphs[-1][0].left, glyphs[0][0].right) == pytest.approx((left, left + width), abs=6)


@pytest.mark.parametrize("content", [b"", b"not a font", None])
def test_a_bad_font_file_is_named(tmp_path, content):
    path = tmp_path / "DejaVuSans.ttf"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(FontError, match="DejaVuSans"):
        fonts.glyphs_from_font(path)


def test_a_font_without_arabic_is_refused(latin_font):
    with pytest.raises(FontError, match="no Arabic"):
        fonts.glyphs_from_font(latin_font)


def test_only_arabic_fonts_are_listed(tmp_path, latin_font):
    shutil.copy(latin_font, tmp_path)
    (tmp_path / "broken.ttf").write_bytes(b"\0" * 99)
    arabic = tmp_path / "خط.TTF"
    shutil.copy(printing.font_file("Amiri"), arabic)
    assert find_fonts([tmp_path, tmp_path / "absent"]) == [InstalledFont("Amiri", arabic)]
    assert {"Amiri", printing.SANS} <= {font.name for font in installed_fonts()}


def test_exemplars_survive_the_starter_file(tmp_path):
    line, glyphs = typeset()
    written = find_exemplars([GlyphSample(line, *glyph) for glyph in glyphs])
    write_exemplars(tmp_path / "set.npz", written)
    read = read_exemplars(tmp_path / "set.npz")
    assert "".join(exemplar.label for exemplar in read).startswith("".join(WORDS))
    for before, after in zip(written, read, strict=True):
        assert (before.glyph.pixels == after.glyph.pixels).all()
        assert (before.glyph.box, before.form) == (after.glyph.box, after.form)
