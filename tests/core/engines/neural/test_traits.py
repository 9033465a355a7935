"""Styles, case, powers and the signs of Islamic books, on lines that the tests set themselves."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw

from mirqam import resources
from mirqam.core.engines.neural.classes import Trait
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.traits import fonts_of
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Style
from tests.printing import DEJAVU, NASKH, SANS, font_file, read_text
from tests.shaping import shaping_font
from tests.teaching import line_image

EM, BASELINE = 56, 90
PLAIN = Style(0)
SIGNS = resources.ROOT / "fonts" / "NotoNaskhHonorifics.ttf"


@pytest.fixture(scope="module")
def engine():
    return NeuralEngine()


def piece(text, style=PLAIN):
    """A piece of a line as a word processor prints it, cut close at both ends."""
    rise = {Style.RAISED: 0.38 * EM, Style.LOWERED: -0.2 * EM}.get(style, 0)
    file = SIGNS if "\ufd40" <= text != "ﷺ" else font_file(DEJAVU if text.isascii() else SANS)
    face = shaping_font(file, 36 if rise else EM)
    image = Image.new("L", (round(face.getlength(text)) + 2, 140), 255)
    ImageDraw.Draw(image).text(
        (1, BASELINE - rise), text, 0, face, "ls", stroke_width=1.0 * (style is Style.BOLD)
    )
    ink = np.array(image)
    if level := {Style.UNDERLINE: BASELINE + 9, Style.STRIKE: BASELINE - 15}.get(style):
        ink[level : level + 3] = 0
    if style is Style.ITALIC:
        slant = np.array([[1, -0.25, 0.25 * BASELINE], [0, 1, 0]])
        ink = cv2.warpAffine(ink, slant, (ink.shape[1] + 10, 140), borderValue=255)
    return ink


def read(engine, *pieces):
    """Read pieces that are set from the right."""
    parts = [piece(part) if isinstance(part, str) else piece(*part) for part in reversed(pieces)]
    image = np.pad(np.hstack(parts), ((0, 0), (20, 20)), constant_values=255)
    return Line(Box.of_image(image), engine.read_line(image))


@pytest.mark.parametrize("style", [Style.UNDERLINE, Style.STRIKE, Style.ITALIC])
def test_a_styled_word_is_read_with_its_style(engine, style):
    line = read(engine, "يدفع المستأجر مبلغ", " ", ("ثلاثة", style), " ", "ستة آلاف دينار")
    assert line.text == "يدفع المستأجر مبلغ ثلاثة ستة آلاف دينار"
    assert [word.font.styles for word in line.words] == [*[PLAIN] * 3, style, *[PLAIN] * 3]


def test_a_rule_runs_on_under_the_space_between_its_words(engine):
    line = read(engine, "قال", " ", ("في كتابه", Style.UNDERLINE), " ", "القديم")
    ruled = "".join(char.text for char in line.chars if char.font.styles)
    assert ruled == "في كتابه"


def test_a_bold_word_weighs_more_than_its_line(engine):
    line = read(engine, "وصلت القافلة إلى", " ", ("الواحة", Style.BOLD), " ", "قبل غروب الشمس")
    weights = [word.font.weight for word in line.words]
    assert weights.pop(3) > 1.12 * max(weights)


@pytest.mark.parametrize(
    ("pieces", "typed"),
    [
        ([("6", Style.RAISED), "10"], "10⁶"),
        ([("5", Style.RAISED), "2"], "2⁵"),
        ([("2", Style.LOWERED), "CO"], "CO₂"),
        (["O", ("2", Style.LOWERED), "H"], "H₂O"),
        (["الكتاب", ("12", Style.RAISED)], "الكتاب¹²"),
        (["١٤٤٥", ("٣", Style.RAISED)], "١٤٤٥ ٣"),
        (["106"], "106"),
    ],
)
def test_a_power_an_index_or_a_mark_never_joins_its_number(engine, pieces, typed):
    line = read(engine, "في العينة نحو", " ", *pieces, " ", "خلية حية")
    assert line.text == f"في العينة نحو {typed} خلية حية"


def test_a_mark_in_brackets_is_raised_but_keeps_its_figures(engine):
    line = read(engine, "ثم دخل الرجل", ("(4)", Style.RAISED), " ", "داره")
    assert "".join(char.text for char in line.chars if Style.RAISED in char.font.styles) == "(4)"


@pytest.mark.parametrize(
    ("text", "trait", "place", "doubtful"),
    [("601", Trait.RAISED, 0, [0]), ("ب 6 ت", Trait.RAISED, 2, []), ("ب", Trait.STRIKE, 0, [0])],
)
def test_a_style_in_doubt_is_marked_where_it_changes_the_sense(text, trait, place, doubtful):
    traits = np.full((len(text), len(Trait)), -6.0)
    assert fonts_of(text, traits)[1] == []
    traits[place, trait] = -0.5
    assert fonts_of(text, traits)[1] == doubtful


@pytest.mark.parametrize("sign", "ﷺ\ufd40\ufd41\ufd42\ufd47\ufdff")
def test_each_honorific_is_read_as_itself(engine, sign):
    pieces = "وذكر الشيخ", " ", sign, " ", "ذلك في كتابه"
    assert read(engine, *pieces).text == "".join(pieces)


@pytest.mark.parametrize("font", [NASKH, SANS])
@pytest.mark.parametrize("text", ["توفي سنة ٧٢٨هـ في دمشق", "صدر عام 1445 هـ وعرف بـ «الدليل»"])
def test_a_tatweel_that_ends_a_short_word_is_written(engine, font, text):
    assert read_text(engine, line_image(text, font)) == text


@pytest.mark.parametrize("text", ["Account is now closed", "Swiss cows consume coarse grass"])
def test_small_latin_letters_are_not_taken_for_the_capitals_of_their_shape(engine, text):
    assert read(engine, text).text == text
