import unicodedata
from itertools import pairwise

import cv2
import numpy as np
import pytest

from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.engines.neural.model import LineModel
from mirqam.core.engines.spelling import with_persian_spaces
from mirqam.core.geometry import Box
from mirqam.core.learning.tuning import weights_of, with_weights
from mirqam.core.page import Char, Line
from tests.printing import face, read_text
from tests.teaching import line_image


@pytest.fixture(scope="module")
def engine():
    return NeuralEngine()


@pytest.mark.parametrize("font", ["Amiri", "Noto Sans Arabic"])
@pytest.mark.parametrize(
    "text",
    [
        "خرج المسافر من القرية، ولم يعد إلا بعد سنة.",
        "في الصفحة ٢٤٧ من طبعة 1983 حاشية طويلة",
        "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ",
    ],
)
def test_clean_print_is_read_exactly(engine, font, text):
    assert read_text(engine, line_image(text, font)) == unicodedata.normalize("NFC", text)


@pytest.mark.parametrize(
    "text", ["تعمل شركة Modern Paper في المدينة", "قال المؤلف (في المقدمة): «هل بقي شيء؟»"]
)
def test_latin_and_brackets_come_in_logical_order(engine, text):
    assert read_text(engine, line_image(text)) == text


@pytest.mark.parametrize(
    "word",
    # Misprints one slip from a common word, old spellings, names and nonsense.
    "الكثاب المدرصة الحكومه يسنطيع التاريح مدينت الصلوة مائتين غرمشتان بخنوفر طسغك".split(),  # noqa: SIM905
)
def test_clearly_printed_non_words_are_never_corrected(engine, word):
    text = f"قال في {word} ثم سكت"
    assert read_text(engine, line_image(text, "Noto Sans Arabic")) == text


def test_a_footnote_figure_above_all_the_letters_is_read(engine):
    words, note = line_image("ثم دخل الرجل"), line_image("(٤)", size=36)
    image = np.full((len(words) + 30, words.shape[1] + note.shape[1]), 255, np.uint8)
    image[30:, note.shape[1] :], image[: len(note), : note.shape[1]] = words, note
    assert read_text(engine, image).replace(" (", "(") == "ثم دخل الرجل(٤)"


def test_tatweel_is_seen_but_not_written(engine):
    assert (
        read_text(engine, line_image("الفصـــل الثــانــي من الكتـــاب"))
        == "الفصل الثاني من الكتاب"
    )


def test_boxes_run_from_right_to_left_and_cover_the_ink(engine):
    image = line_image("دخل الرجل داره ونام")
    chars = engine.read_line(image)
    assert all(this.box.centre[0] > after.box.centre[0] for this, after in pairwise(chars))
    covered = np.zeros(image.shape, bool)
    for char in chars:
        covered[char.box.slices] = True
    assert covered[image < 100].mean() > 0.98


def test_each_box_lies_on_its_own_letter(engine):
    """This fails if new weights name their letters earlier or later than PEAK_OFFSET says."""
    text, font = "يستطيع محمد تعليم صنعته", "Noto Sans Arabic"
    image = line_image(text, font)
    joiners = ("\u200d" * (0 < n < len(text) and text[n] != " ") for n in range(len(text) + 1))
    widths = [face(font, 56).getlength(text[:n] + joiner) for n, joiner in enumerate(joiners)]
    middles = [image.shape[1] - 56 // 5 - (near + far) / 2 for near, far in pairwise(widths)]
    pairs = zip(engine.read_line(image), middles, strict=True)
    assert abs(np.mean([char.box.centre[0] - x for char, x in pairs if char.text != " "])) < 2


def test_most_blotted_words_are_suspect_and_clean_ones_are_not(engine):
    image = line_image("وصل المسافر إلى المدينة مع أصحابه").copy()
    clean = engine.read_line(image)
    assert not any(char.is_suspect() for char in clean)
    blots = [
        cv2.circle(image.copy(), tuple(map(int, c.box.centre)), 18, 0, -1) for c in clean[4:11]
    ]
    marked = [any(char.is_suspect() for char in engine.read_line(blot)) for blot in blots]
    assert np.mean(marked) > 0.5  # Not all: a blot can make another word.


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (40, 300), (300, 1)])
@pytest.mark.parametrize("shade", [0, 255])
def test_an_empty_image_has_no_text(engine, shape, shade):
    assert engine.read_line(np.full(shape, shade, np.uint8)) == ()


def test_any_image_gives_boxes_inside_it(engine):
    rng = np.random.default_rng(0)
    for _ in range(25):
        height, width = rng.integers(1, 60), rng.integers(1, 200)
        image = (255 * (rng.random((height, width)) > rng.random())).astype(np.uint8)
        for char in engine.read_line(image):
            left, top, right, bottom = char.box
            assert 0 <= left < right <= width and 0 <= top < bottom <= height
            assert 0 <= char.confidence <= 1


@pytest.mark.parametrize(
    ("printed", "gap", "typed"),
    [
        ("او می رود", 3, "او می\u200cرود"),
        ("جام می ناب", 12, "جام می ناب"),
        ("گفته اند", 3, "گفته\u200cاند"),
        ("آمد ودر زد", 12, "آمد و در زد"),
        ("آمد ودست داد", 12, "آمد و دست داد"),
        ("کرم وَلُطفِ او", 12, "کرم وَ لُطفِ او"),
        ("مَردمانِ وُرودی", 12, "مَردمانِ وُرودی"),
        ("وزیر وارد شد", 12, "وزیر وارد شد"),
    ],
)
def test_tight_persian_is_spaced_as_it_is_typed(printed, gap, typed):
    chars = [Char(sign, Box(0, 0, gap, 40)) for sign in printed]
    assert "".join(char.text for char in with_persian_spaces(chars)) == typed


def test_the_integer_network_sees_what_the_exact_one_does():
    image = line_image("خرج المسافر من القرية، ولم يعد إلا بعد سنة.")
    exact, rough = (LineModel(integers=integers).run(image) for integers in (False, True))
    assert rough.plain_reading == exact.plain_reading
    assert 0 < np.abs(rough.features - exact.features).mean() < 0.05 * exact.features.mean()


def test_the_integer_network_follows_tuned_weights():
    image, weights = line_image("خرج المسافر"), weights_of(LineModel())
    weights[0] *= 1.5
    tuned = with_weights(LineModel(), weights).onnx
    exact, rough = (LineModel(tuned, integers).run(image).features for integers in (False, True))
    untuned = LineModel(integers=True).run(image).features
    assert np.abs(rough - exact).mean() < np.abs(untuned - exact).mean() / 3


@pytest.mark.parametrize("pale", [0, 1, 2])
def test_a_pale_word_is_read_and_boxed_like_a_dark_one(engine, pale):
    image = line_image("دخل المسافر داره")
    dark = Line(Box.of_image(image), engine.read_line(image)).words[pale].box
    faded, part = image.copy(), np.s_[:, dark.left - 2 : dark.right + 2]
    faded[part] = 255 - 0.4 * (255 - image[part])
    found = Line(Box.of_image(image), engine.read_line(faded)).words[pale].box
    assert np.abs(np.subtract(found, dark)).max() <= 3


@pytest.mark.parametrize("amount", ["٧٠٠٠", "١٥٬٠٠٠", "٣٥٠", "٨٨٠٬٠٠٠"])
def test_the_last_zero_of_an_amount_is_no_full_stop_after_the_word_before(engine, amount):
    read = engine.read_line(line_image(f"بلغت الكلفة {amount} دينار"))
    assert "".join(char.text for char in read if char.text in ".٬٠١٢٣٤٥٦٧٨٩") == amount


@pytest.mark.parametrize("dots", ["..", "..."])
def test_an_ellipsis_has_no_zero(engine, dots):
    text = f"وقال الفتى{dots} ثم سكت"
    assert "".join(char.text for char in engine.read_line(line_image(text))) == text
