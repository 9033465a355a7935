"""Each PDF shows hollow bars, and its fonts claim whatever the test says."""

import io
import random
import unicodedata
from dataclasses import replace

import pytest

from mirqam.core import pipeline
from mirqam.core.arabic.order import to_scan
from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.batch import Output, Reading, run_batch
from mirqam.core.editing.text import replace_lines
from mirqam.core.engines.numbers import doubted
from mirqam.core.page import Font, Style
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import SIZE, page, pdf_claiming, zipped, zone

SOUND = "ذهب الطالب إلى المكتبة صباحا وقرأ كتاب التاريخ"


def shown(text):
    """The meanings of a line's glyphs, from the right."""
    return list(to_scan(text))


def merged(read, claimed, doubtful="", context=SOUND, **drawing):
    claimed = shown(claimed) if isinstance(claimed, str) else claimed
    scan = Scan(source_from_bytes("a.pdf", pdf_claiming(claimed, shown(context), **drawing)))
    found = page(zone(100, read, SOUND, doubtful=doubtful))
    line, other = with_text_layer(found, scan, scan.image()).lines
    assert other.text == SOUND
    assert not line.touched
    return line


@pytest.mark.parametrize("rotate", [0, 90])
@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("صدرت محلة العلوم", "صدرت مجلة العلوم"),
        ("المساحة 90 م2 فقط", "المساحة 90 م² فقط"),
        ("قال (رحمه اللة) هنا", "قال (رحمه الله) هنا"),
        ("بلغ ..... دينار", "بلغ ١٠٠٠٠ دينار"),
        ("برنامج Visua1 Studio هنا", "برنامج Visual Studio هنا"),
        ("وحل    المرتبة", "وحل في المرتبة"),
    ],
)
def test_a_sound_layer_is_taken_exactly(read, printed, rotate):
    line = merged(read, printed, read.split()[1], rotate=rotate)
    assert (line.text.split(), line.suspects()) == (printed.split(), [])


def test_persian_keeps_its_letters_and_its_non_joiner():
    claimed = [*"او م", "ي", "ر\u200d", *"ود به خانه"]
    assert merged("او می\u200cرود به حانه", claimed, "حانه").text == "او می\u200cرود به خانه"


def test_scripts_that_the_engine_cannot_read_are_taken():
    claimed = [*shown("كلمة "), *"Привет"[::-1], *shown(" هنا")]
    assert merged("كلمة TlpMBe هنا", claimed, "TlpMBe").text == "كلمة Привет هنا"


@pytest.mark.parametrize("ligature", ["لا", "ال"])
def test_a_ligature_may_be_in_either_order(ligature):
    claimed = [*"أهل الب", ligature, *"د هنا"]
    assert merged("أهل اليلاد هنا", claimed, "يلاد").text == "أهل البلاد هنا"


@pytest.mark.parametrize(
    "claimed",
    [
        "ﺳﺎﻓﺮ ﻓﻲ اﻟﺼﻴﻒ",
        "رفاس يف فيصلا",
        "\ufffdافر \ue001\ue002 ال\x01يف",
        "ÓÇÝÑ Ýí ÇáÕíÝ",
        "سافر فی الصیف",
        " افر في ال يف",
        "ثافر في الغيف",
    ],
    ids=["shaped", "reversed", "unmapped", "mojibake", "Persian", "spaces", "wrong letters"],
)
def test_a_broken_layer_does_no_harm(claimed):
    wanted = "سافر في الصيف"
    read = "سافر فى الصيف" if "ی" in claimed else wanted
    assert merged(read, list(claimed)).text == read


def test_a_garbled_font_is_not_believed_even_where_we_doubt():
    garbled = SOUND.translate(str.maketrans("لبكت", "منصج"))
    line = merged("جاء قاسم هنا", "جاء قائم هنا", "سم", context=garbled)
    assert (line.text, bool(line.suspects())) == ("جاء قاسم هنا", True)


def test_a_disputed_number_stays_as_read_and_is_marked():
    line = merged("سنة 2017 كلها", "سنة 2018 كلها")
    assert (line.text, line.suspects()) == ("سنة 2017 كلها", [4, 5, 6, 7])
    assert merged("سنة 2017 كلها", "سنة 2018 كلها", "7").text == "سنة 2018 كلها"


def test_one_wrong_glyph_in_a_sound_font_does_not_give_a_rarer_word():
    line = merged("قسمت حسب العمق", "قسمت حجب العمق")
    assert (line.text, line.suspects()) == ("قسمت حسب العمق", [5, 6, 7])


@pytest.mark.parametrize(
    ("read", "claimed"),
    [
        ("في الخسائر الائتمانية", "في الخسائرالائتمانية"),
        ("(أو الخسائر) المستقلة", "(أو الخسائر )المستقلة"),
        ("بلغ ٠٫٧٥ فقط", "بلغ 0.75 فقط"),
    ],
)
def test_the_habits_of_a_typist_or_a_program_do_not_spoil_a_right_reading(read, claimed):
    assert merged(read, claimed).text == read


def test_a_ligature_that_claims_one_of_its_letters_does_not_lose_the_other():
    claimed = [*"لم يبق إ", "لـ", *" ا", "لـ", *"رشادي"]
    assert merged("لم يبق إلا الارشادي", claimed).text == "لم يبق إلا الارشادي"


def test_a_tick_does_not_replace_the_box_that_it_is_in():
    assert merged("☑ أوافق على ذلك", "✔ أوافق على ذلك", "☑").text == "☑ أوافق على ذلك"


def test_a_disputed_vowel_stays_as_read_and_is_marked():
    line = merged("كان هذا نسبيًا", [*"كان هذا نسب", "يٍ", "ا"])
    assert (line.text, line.suspects(), line.doubtful_marks()) == ("كان هذا نسبيًا", [], [12])


def test_a_stray_vowel_mark_goes_but_those_that_a_font_has_no_text_for_stay():
    assert merged("قرأ الكتابّ", "قرأ الكتاب").text == "قرأ الكتاب"
    vowelled = "قرأَ الكتابَ كلهُ"
    assert merged(vowelled, "قرأ  الكتاب  كله").text.split() == vowelled.split()


def test_digits_keep_the_family_that_is_printed():
    assert merged("سنة ١٩٩٦ كلها", "سنة 1998 كلها", "٦").text == "سنة ١٩٩٨ كلها"


@pytest.mark.parametrize("text", ["بلغ ١٢٥٠٣ دينارا", "في 14/03/2023 كله", "زاد 12.5 فقط"])
def test_narrow_glyphs_do_not_part_a_number(monkeypatch, text):
    glyphs = Scan.glyphs
    monkeypatch.setattr(Scan, "glyphs", lambda *a: [g._replace(advance=0.1) for g in glyphs(*a)])
    assert merged(text, text).text == text


@pytest.mark.parametrize(
    "number",
    [
        "٨\u00a0١٣٧\u00a0٣٩٤",
        "8\u00a0137\u00a0394",
        "\u200e2022-01-11",
        "\u200e+20\u00a0100\u00a01234567",
    ],
)
@pytest.mark.parametrize("read", ["صدرت", "صدرث"])
def test_a_number_keeps_its_order_and_its_form(number, read):
    printed = to_scan(f"صدرت {number} هنا").replace("\u200e", "").replace("\u00a0", " ")
    line = merged(f"{read} {number} هنا", list(printed), read)
    assert line.text == f"صدرت {number} هنا"


def test_groups_that_may_be_two_numbers_stay_highlighted():
    text = "صفحة 12\u00a0345 هنا"
    found = zone(100, text, SOUND)
    line, other = found.lines
    chars = tuple(doubted(char) if n in (6, 7, 8) else char for n, char in enumerate(line.chars))
    found = page(replace(found, lines=(replace(line, chars=chars), other)))
    scan = Scan(source_from_bytes("a.pdf", pdf_claiming(shown(text), shown(SOUND))))
    line, _ = with_text_layer(found, scan).lines
    assert (line.text, line.engine, line.suspects()) == (text, "text-layer", [6, 7, 8])


def test_a_line_in_the_gap_of_another_does_not_come_twice():
    scan = Scan(source_from_bytes("a.pdf", pdf_claiming(shown("جاء قاسم هنا"), shown(SOUND))))
    inner = zone(96, "قاسم", right=1100 - 14 * 4)
    found = with_text_layer(page(zone(100, "جاء      هنا", SOUND), inner), scan)
    assert found.text.split().count("قاسم") == 1


def test_text_that_is_blacked_out_stays_secret():
    cover = f"{1100 - 14 * 9 + 4} {SIZE[1] - 150} {14 * 6 - 8} 60 re f"
    assert merged("جاء      هنا", "جاء قاسم هنا").text.split() == ["جاء", "قاسم", "هنا"]
    assert merged("جاء      هنا", "جاء قاسم هنا", after=cover).text.split() == ["جاء", "هنا"]


def test_what_a_caller_paints_out_of_the_image_stays_secret():
    scan = Scan(source_from_bytes("a.pdf", pdf_claiming(shown("جاء قاسم هنا"), shown(SOUND))))
    image = scan.image()
    image[90:150, 1100 - 14 * 9 + 4 : 1100 - 14 * 3 - 4] = 0
    found = with_text_layer(page(zone(100, "جاء      هنا", SOUND)), scan, image)
    assert next(found.lines).text.split() == ["جاء", "هنا"]


def test_a_number_with_a_covered_digit_is_left_as_read_and_in_doubt():
    cover = f"1 g {1100 - 14 * 7} {SIZE[1] - 150} 14 60 re f"
    for read in ("سنة 12845 كلها", "سنة 12 45 كلها"):
        line = merged(read, "سنة 12345 كلها", "4", after=cover)
        assert line.text == read
        assert read.index("4") in line.suspects()


def test_invisible_text_settles_no_doubt():
    data = pdf_claiming(shown("صدرت مجلة العلوم"), shown(SOUND), before="3 Tr")
    found = page(zone(100, "صدرت محلة العلوم", SOUND, doubtful="حلة"))
    assert with_text_layer(found, Scan(source_from_bytes("a.pdf", data))) == found


@pytest.mark.parametrize("read", ["XXXXX", "*****", "     "])
@pytest.mark.parametrize("secret", [["71352"], [*"71352"]], ids=["one glyph", "one shape"])
def test_a_mask_is_not_replaced_by_what_it_claims_to_mean(monkeypatch, read, secret):
    glyphs = Scan.glyphs
    monkeypatch.setattr(Scan, "glyphs", lambda *a: [g._replace(shape=(9, 9)) for g in glyphs(*a)])
    context = shown("100 200 300 400 500")
    data = pdf_claiming([*"رقم ", *secret, *" هنا"], context)
    found = page(zone(100, f"رقم {read} هنا", "100 200 300 400 500", doubtful=read))
    merged_page = with_text_layer(found, Scan(source_from_bytes("a.pdf", data)))
    assert merged_page.text == found.text


@pytest.mark.parametrize("shift", [-1, 1, 6])
def test_a_space_on_top_of_a_letter_does_not_split_its_word(monkeypatch, shift):
    def with_space(*arguments, glyphs=Scan.glyphs):
        found = glyphs(*arguments)
        last = next(glyph for glyph in found if glyph.text == "ع")
        x, y = last.origin[0] + shift, last.origin[1]
        return [*found, last._replace(text=" ", origin=(x, y), ahead=(x + 40, y), shape=(9, 0))]

    monkeypatch.setattr(Scan, "glyphs", with_space)
    assert merged("صدر من المرارع", "صدر من المزارع", "رارع").text == "صدر من المزارع"


@pytest.mark.parametrize("sign", ["😀", "𝑥", "𠮷"])
def test_a_character_above_the_basic_plane_is_taken_whole(sign):
    assert merged("جاء ? هنا", [*"جاء ", sign, *" هنا"], "?").text == f"جاء {sign} هنا"


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(("wanted", "text"), [(True, "€\n"), (False, "?\n")])
def test_the_layer_is_used_unless_it_is_turned_off(tmp_path, monkeypatch, packed, wanted, text):
    data = pdf_claiming(["€"])
    (path := tmp_path / "a").write_bytes(zipped({"a.pdf": data}) if packed else data)
    found = page(zone(100, "?", doubtful="?"))
    monkeypatch.setattr(
        pipeline, "read_image", lambda *a: [with_text_layer(found, a[4]) if a[4] else found]
    )
    run_batch([path], Output(stream := io.BytesIO()), Reading(text_layer=wanted))
    assert stream.getvalue().decode() == text
    assert pipeline.read(path, text_layer=wanted)[0].text == text.strip()


@pytest.mark.parametrize("seed", range(30))
def test_any_layer_leaves_a_well_formed_line(seed):
    rng = random.Random(seed)
    glyphs = [*"سافر في (12) ab.,«ـَّٔ\u200c\ufffd€", "لا", "fi", "ﷺ", "ﻷ", "😀", "     "]
    read = "".join(rng.choices("سافر في (12) ab.", k=24)).strip()
    line = merged(read, rng.choices(glyphs, k=20), " ".join(read.split()[::2]))
    assert line.text.strip() and line.text == unicodedata.normalize("NFC", line.text).replace(
        "\ufffd", ""
    )
    assert all(len(char.text) == 1 and char.box.area for char in line.chars)


def test_the_layers_letters_take_the_font_that_was_seen():
    found, struck = page(zone(100, "صدرت محلة العلوم", SOUND, doubtful="محلة")), Font(Style.STRIKE)
    line = next(found.lines)
    seen = [replace(c, font=struck, mark_confidence=0.5) for c in line.chars[5:9]]
    line = replace(line, chars=(*line.chars[:5], *seen, *line.chars[9:]))
    claiming = pdf_claiming(shown("صدرت مجلة العلوم"), shown(SOUND))
    scan = Scan(source_from_bytes("a.pdf", claiming))
    line, _ = with_text_layer(replace_lines(found, {0: [line]}), scan, scan.image()).lines
    assert "".join(char.text for char in line.chars if char.font == struck) == "مجلة"
    assert not line.doubtful_marks()


def test_a_raised_digit_stays_raised():
    assert merged("المساحة 90 م² فقط", "المساحة 90 م2 فقط").text == "المساحة 90 م² فقط"
