import numpy as np
import pytest

from mirqam.core.arabic.alphabet import strip_marks
from mirqam.core.arabic.forms import Form
from mirqam.core.engines.neural.classes import CLASS_OF, CLASSES
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.geometry import Box
from mirqam.core.learning import labelling, open_engine
from mirqam.core.learning.alignment import frame_targets
from mirqam.core.learning.labelling import label_line
from mirqam.core.learning.pnn import within_reach
from mirqam.core.learning.profile import GlyphId
from mirqam.core.learning.sample import Kind, LineSample, SampleGlyph
from mirqam.core.learning.transcriptions import confirmed_runs
from mirqam.core.learning.updating import admit
from mirqam.core.work import finish
from tests.printing import read_text
from tests.teaching import FIRST_PAGE, SECOND_PAGE, line_image, odd_line


def teach(profile, model, texts, draw=odd_line, kind=Kind.CORRECTION):
    ids = profile.add([label_line(model, draw(text), text, kind) for text in texts])
    finish(admit(profile))
    return ids


def read(profile, texts, draw=odd_line):
    engine = open_engine(profile=profile)
    return [read_text(engine, draw(text)) for text in texts]


def confirmed_text(sample):
    return "".join(glyph.label if glyph.confirmed else "_" for glyph in sample.glyphs)


def test_corrected_lines_mend_the_next_page(profile, model):
    assert read(profile, SECOND_PAGE) != SECOND_PAGE
    teach(profile, model, FIRST_PAGE)
    assert read(profile, SECOND_PAGE) == SECOND_PAGE


def test_one_corrected_glyph_mends_most_of_its_like(profile, model):
    texts = [f"ثم {word} الرجل" for word in ("قفز", "قرأ", "قبل", "قعد", "قتل", "قدم", "قصد")]
    assert not set(read(profile, texts)) & set(texts)
    text = "ولما قطع من البيت"
    only_the_word = [4 <= index <= 8 for index in range(len(text))]
    profile.add([label_line(model, odd_line(text), text, Kind.CORRECTION, only_the_word)])
    assert len(set(read(profile, texts)) & set(texts)) >= 5


def test_ordinary_print_reads_as_before(profile, model):
    teach(profile, model, FIRST_PAGE)
    assert read(profile, SECOND_PAGE, line_image) == SECOND_PAGE


def test_glyphs_are_stored_with_their_forms(model):
    sample = label_line(model, line_image("كتب له"), "كتب له", Kind.CORRECTION)
    assert [(glyph.label, glyph.form) for glyph in sample.glyphs[:3]] == [
        ("ك", Form.INITIAL),
        ("ت", Form.MEDIAL),
        ("ب", Form.FINAL),
    ]
    assert sample.glyphs[0].box.left >= sample.glyphs[2].box.right


@pytest.mark.parametrize(
    ("typed", "unlearnt"),
    [
        ("ثم دخل الرجل منزله ونام طويلا", "منزله"),
        ("ثم دخل الرجل [كذا] داره ونام طويلا", "[كذا]"),
        ("هذا نص آخر لا صلة له بالصورة", "هذا نص آخر لا صلة له بالصورة"),
    ],
)
def test_what_the_image_does_not_show_is_not_learnt(model, typed, unlearnt):
    sample = label_line(model, line_image("ثم دخل الرجل داره ونام طويلا"), typed, Kind.CORRECTION)
    start = typed.index(unlearnt)
    assert set(confirmed_text(sample)[start : start + len(unlearnt)]) == {"_"}
    assert unlearnt == typed or confirmed_text(sample).startswith("ثم دخل")


@pytest.mark.parametrize("kind", [Kind.PAIR, Kind.CORRECTION])
def test_truths_without_vowel_marks_do_not_teach_dropping_them(profile, model, kind):
    text = "ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ ١٢"
    before = read(profile, [text], line_image)
    typed = strip_marks(text).replace("١٢", "12")
    profile.add([label_line(model, line_image(text), typed, kind)] * 5)
    assert before[0] != strip_marks(before[0])
    assert read(profile, [text], line_image) == before


@pytest.mark.parametrize("sign", ["ﷻ", "۩"])
def test_a_drawn_sign_outside_the_alphabet_is_found_elsewhere(profile, sign):
    image = line_image(f"قال الله {sign} في كتابه")
    right = image.shape[1] - line_image("قال الله ").shape[1] + 11
    box = Box(line_image(" في كتابه").shape[1] - 11, 0, right, len(image))
    profile.add([LineSample(image, (SampleGlyph(sign, Form.ISOLATED, box),), Kind.DRAWN)])
    texts = [f"ومن يتوكل على ربه {sign} فهو حسبه", "جل من لا يسهو وله الجلال كله"]
    assert read(profile, texts, line_image) == texts


def test_boxing_a_letter_that_was_read_right_teaches_no_error(model):
    image = line_image(text := "الجماعة التي كتبت")
    frames = model.run(image)
    assert frames.plain_reading.strip() == text
    for char in NeuralEngine(model).read_line(image):
        if char.text != " ":
            sample = LineSample(image, (SampleGlyph(char.text, Form.MEDIAL, char.box),), Kind.DRAWN)
            targets = frame_targets(frames, sample)
            assert targets.known.any()
            assert np.abs(targets.wanted - frames.probabilities).max() < 0.5


def test_a_typed_letter_outside_the_alphabet_is_found_elsewhere(profile, model):
    teach(profile, model, ["ذهب إلى هولێر في الصيف", "أقام في هولێر سنة"], line_image)
    assert read(profile, ["وعاد من هولێر مع أهله"], line_image) == ["وعاد من هولێر مع أهله"]


def test_an_honorific_in_a_shape_that_is_misread_is_learnt_from_one_correction(profile, model):
    def draw(text):
        return line_image(text.replace("\ufd40", "۩"))

    teach(profile, model, ["قال الشيخ \ufd40 في كتابه"], draw)
    assert read(profile, ["وكان أبوه \ufd40 من العلماء"], draw) == ["وكان أبوه \ufd40 من العلماء"]


def test_deleting_the_samples_undoes_their_lesson(profile, model):
    before = read(profile, SECOND_PAGE)
    ids = teach(profile, model, FIRST_PAGE)
    assert read(profile, SECOND_PAGE) != before
    profile.change_glyphs(
        {
            GlyphId(line, position): SampleGlyph(
                glyph.label, glyph.form, glyph.box, confirmed=False
            )
            for line, sample in profile.samples(ids)
            for position, glyph in enumerate(sample.glyphs)
            if glyph.label == "ق"
        }
    )
    assert [text.count("غ") for text in read(profile, SECOND_PAGE)] == [3, 2, 0]


def test_a_word_misread_in_all_its_dots_is_learnt(model):
    sample = label_line(model, line_image("ثم جبر الرجل"), "ثم خيز الرجل", Kind.CORRECTION)
    assert confirmed_text(sample) == "ثم خيز الرجل"


@pytest.mark.parametrize("slip", ["الرجل\u0654", "ٵلرجل"])
def test_a_stray_sign_in_a_transcription_does_not_spread(profile, model, slip):
    teach(profile, model, FIRST_PAGE[:2], line_image, Kind.PAIR)
    text = FIRST_PAGE[2]
    profile.add([label_line(model, line_image(text), text.replace("الرجل", slip), Kind.PAIR)])
    assert read(profile, SECOND_PAGE, line_image) == SECOND_PAGE


def test_a_mislabel_comes_first(profile, model):
    image = line_image("ثم دخل الزمخل داره ونام")
    profile.add([label_line(model, image, "ثم دخل الزمطل داره ونام", Kind.CORRECTION)])
    assert next(iter(profile.most_doubtful(None, 5).values())).label == "ط"


def test_only_confirmed_stretches_are_used_as_lines(model):
    text = "ثم دخل الرجل داره ونام"
    confirmed = [not 7 <= index < 12 for index in range(len(text))]
    runs = confirmed_runs(label_line(model, line_image(text), text, Kind.CORRECTION, confirmed))
    assert [run.text for run in runs] == ["ثم دخل", "داره ونام"]
    assert [read_text(NeuralEngine(model), run.image) for run in runs] == ["ثم دخل", "داره ونام"]


def test_broken_caches_are_passed_over(profile, model):
    [line] = teach(profile, model, FIRST_PAGE[:1])
    profile.keep_network(model.digest, np.random.default_rng(0).bytes(500))
    profile.keep_patterns("other weights", {line: b"stale"})
    assert read(profile, FIRST_PAGE[:1]) == FIRST_PAGE[:1]


@pytest.mark.parametrize("unsure", [True, False])
def test_a_ligature_that_was_read_unsurely_as_one_sign_is_no_rewrite(unsure):
    assert labelling._is_near("في", "2", unsure) is unsure


def test_a_line_may_begin_with_a_space():
    said = np.eye(len(CLASSES), dtype=np.float32)[[CLASS_OF[" "], CLASS_OF["ب"]]]
    shifts = 40 * np.eye(len(CLASSES), dtype=np.float32)[[CLASS_OF["ت"]]]
    revised = within_reach(said, np.array([1]), shifts, witnesses=np.array([1]))
    assert revised.argmax() == CLASS_OF["ب"]
