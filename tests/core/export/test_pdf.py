import io
import re
import subprocess
import unicodedata
from dataclasses import replace

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image

from mirqam.core.export import Options, export
from mirqam.core.geometry import Frame
from mirqam.core.page import PageSettings
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import (
    SIZE,
    drawn,
    encoded,
    needs,
    page,
    pdf_of,
    shade,
    sheet,
    turned,
    without_controls,
    zipped,
    zone,
)

pytestmark = needs("pdftotext")
LINES = [
    "لا إله إلا الله والسلام على الأولين والآخرين في كل زمان ومكان",
    "صدر القرار رقم ٤٧٥ بتاريخ ١٩٩٨/١١/٢٣ ثم في 2024/05/17 بالقاهرة",
    "قال المحقق (رحمه الله) إن «النسخة» [الأولى] ناقصة، فهل بقيت؟",
    "تعمل لغة Python منذ سنوات على 12,640 جهازا من أجهزة المكتبة.",
    "ذَهَبَ الطَّالِبُ إِلَى الْمَكْتَبَةِ صَبَاحًا وَقَرَأَ كِتَابًا",
]
LINES = [unicodedata.normalize("NFC", line) for line in LINES]
PAGE = page(zone(400, *LINES, doubtful="والسلام"))


@pytest.fixture
def written(tmp_path):
    def write(*sheets, **options):
        (path,) = export(sheets, tmp_path / "out.pdf", "pdf", Options(**options))
        with pikepdf.open(path) as pdf:
            assert pdf.check_pdf_syntax() == []
        return path

    return write


def poppler(path, *options):
    command = ["pdftotext", "-eol", "unix", *options, path, "-"]
    done = subprocess.run(command, capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout.decode()


def pdfium(path):
    document = pypdfium2.PdfDocument(path.read_bytes())
    return "\n".join(page.get_textpage().get_text_range() for page in document)


def tidy(text):
    lines = unicodedata.normalize("NFC", without_controls(text)).splitlines()
    return [" ".join(line.split()) for line in lines if line.strip()]


def shown(path):
    return source_from_bytes("out.pdf", path.read_bytes()).image(0)


def assert_on_ink(path):
    image = pypdfium2.PdfDocument(path.read_bytes())[0].render(2, grayscale=True).to_numpy()
    boxes = re.findall(
        r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<',
        poppler(path, "-bbox", "-cropbox"),
    )
    covered = np.zeros(image.shape[:2], bool)
    for *edges, _ in boxes:
        left, top, right, bottom = (round(2 * float(edge)) for edge in edges)
        covered[top:bottom, left:right] = True
    ink = image.reshape(covered.shape) < 128
    assert (ink & covered).sum() > 0.8 * max(ink.sum(), covered.sum())


def images(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        return [
            one.read_raw_bytes() for page in pdf.pages for _, one in page.Resources.XObject.items()
        ]


@pytest.mark.parametrize("degrees", [0, 0.7, -3, 14, 90, 180, 275])
def test_words_lie_on_their_ink_and_come_back_in_order(written, degrees):
    found, pixels = turned(PAGE, degrees)
    path = written(sheet(found, encoded(pixels)))
    assert tidy(poppler(path)) == LINES
    assert tidy(pdfium(path)) == LINES
    assert_on_ink(path)


@pytest.mark.parametrize("row", ["التاريخ\t\u200e2022-01-11", "صدر في \u200e2022-01-11"])
def test_a_date_at_the_left_end_of_a_row_stays_one_word(written, row):
    path = written(sheet(page(zone(400, row))))
    assert "2022-01-11" in poppler(path)
    assert ">2022-01-11<" in poppler(path, "-bbox")


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("degrees", [0, 5])
def test_rotated_and_cropped_pdf_pages_keep_their_images(written, rotate, degrees):
    found, pixels = turned(PAGE, degrees)
    data = pdf_of(pixels, points=0.5, rotate=rotate, margin=40)
    path = written(sheet(found, data))
    assert images(path.read_bytes()) == images(data)
    assert tidy(poppler(path)) == tidy(pdfium(path)) == LINES
    assert_on_ink(path)


@pytest.mark.parametrize(
    "text",
    [
        "يعمل برنامج Visual Studio Code على أجهزة المكتبة",
        "كتبت كلمة Привет ثم Ωμέγα في أول الرسالة",
        "او می\u200cرود و در سال ۱۴۰۲ به خانه می\u200cرسد",
        "يعمل نظام Windows 10 Pro مع Adobe Acrobat Reader",
        "زر www.example.com أو info@example.com اليوم",
        "قال الشيخ \ufd40 عن عمر \ufd41 إن الله \ufdff رحيــم بعباده",
        "مساحته ٢٥ م² وقال¹² في شرحه إن H₂O ماء و 10³ قليل",
        "راجع الملف report_v2.docx في المجلد الأول من القرص",
    ],
)
def test_other_scripts_come_back_in_order(written, text):
    path = written(sheet(page(zone(400, LINES[0], text))))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == [LINES[0], text]
    assert_on_ink(path)


@pytest.mark.parametrize("rotate", [0, 90])
def test_a_narrow_crop_box_far_from_the_origin(written, rotate):
    data = pdf_of(drawn(PAGE), rotate=rotate, margin=230)
    path = written(sheet(PAGE, data))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == LINES
    assert_on_ink(path)


def test_bracketed_latin_keeps_its_spaces_in_pdfium(written):
    text = "قال (Ibn Khaldun, The Muqaddimah) في كتابه"
    assert tidy(pdfium(written(sheet(page(zone(400, text)))))) == [text]


@pytest.mark.parametrize(
    "text",
    ["The word كتاب means a book in all these lands", "A book is كتاب, and a pen is قلم to all"],
)
def test_an_english_page_with_arabic_in_it(written, text):
    path = written(sheet(page(zone(400, text))))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == [text]
    assert_on_ink(path)


def test_short_cells_far_apart_stay_whole_in_pdfium(written):
    rows = ["أول و ثان"] * 20
    path = written(sheet(page(zone(99, *rows), zone(99, *rows, right=300))))
    assert tidy(pdfium(path)) == rows * 2


@pytest.mark.parametrize("degrees", [90, 180])
@pytest.mark.parametrize("rotate", [0, 270])
def test_a_page_is_not_turned_on_the_strength_of_one_word(written, degrees, rotate):
    found, pixels = turned(page(zone(400, "auod ٠٠٠٠٠٠ ٠٠٠ ٠٠٠٠ ٠٠٠٠")), degrees)
    data = pdf_of(pixels, rotate=rotate)
    path = written(sheet(found, data))
    assert np.mean((shown(path) < 128) != (pixels < 128)) < 1e-3
    assert_on_ink(path)
    by_hand = replace(found, settings=PageSettings(quarter_turns=degrees // 90))
    assert np.mean((shown(written(sheet(by_hand, data))) < 128) != (drawn(by_hand) < 128)) < 1e-3


def test_visible_text_is_silenced_by_a_map_of_only_its_own_codes(written):
    file = io.BytesIO()
    with pikepdf.open(written(sheet(PAGE))) as pdf:  # Our own font stands in for any of two bytes.
        (own := pdf.pages[0]).contents_coalesce()
        own.Contents.write(own.Contents.read_bytes().replace(b"3 Tr", b"0 Tr"))
        own.Resources.Font.Old = own.Resources.Font.MirqamText
        own.Contents.write(own.Contents.read_bytes().replace(b"/MirqamText", b"/Old"))
        pdf.save(file)
    path = written(sheet(page(zone(99, "جديد")), file.getvalue()))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == ["جديد"]
    with pikepdf.open(path) as pdf:
        assert len(pdf.pages[0].Resources.Font.Old.ToUnicode.read_bytes()) < 2000


def test_the_pages_of_an_archive_go_in_as_they_are(written):
    jpeg, inner = encoded(drawn(PAGE), "JPEG"), pdf_of(drawn(PAGE))
    source = source_from_bytes("a.cbz", zipped({"1.jpg": jpeg, "2.pdf": inner}))
    path = written(*(Sheet(PAGE, Scan(source, index)) for index in (0, 1)))
    assert images(path.read_bytes()) == [jpeg, *images(inner)]


def test_skew_can_be_kept(written):
    found, pixels = turned(PAGE, 5)
    path = written(sheet(found, encoded(pixels)), straighten=False)
    assert np.array_equal(shown(path), pixels)
    assert_on_ink(path)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_goes_in_untouched_and_upright(written, orientation):
    tags = Image.Exif()
    tags[274] = orientation
    mode = ("L", "RGB", "CMYK")[orientation % 3]
    data = encoded(Image.fromarray(drawn(PAGE)[300:700, 700:]).convert(mode), "JPEG", exif=tags)
    scan = Scan(source_from_bytes("photo.jpg", data))
    upright = np.asarray(Image.fromarray(scan.image()).convert("L"))
    size = upright.shape[::-1]
    path = written(Sheet(replace(page(), frame=Frame(size, size)), scan))
    assert images(path.read_bytes()) == [data]
    result = np.asarray(Image.fromarray(shown(path)).convert("L"))
    assert np.array_equal(result < 128, upright < 128)


@pytest.mark.parametrize("shape", [SIZE[::-1], (*SIZE[::-1], 3), None])
def test_other_images_lose_nothing(written, shape):
    pixels = np.resize(np.arange(251, dtype=np.uint8), shape) if shape else drawn(PAGE)
    path = written(sheet(PAGE, encoded(pixels, dpi=(200, 200))))
    assert np.array_equal(shown(path), pixels)
    assert pypdfium2.PdfDocument(path.read_bytes())[0].get_size() == pytest.approx(
        (432, 576), abs=0.1
    )


def test_old_text_gives_way_but_a_stamp_stays_in_sight(written):
    old = b"BT /F 12 Tf 9 9 Td (Stamp) Tj 3 Tr 0 200 Td (stale words) Tj ET q 2 0 0 2 9 9 cm"
    data = pdf_of(drawn(PAGE), more=old)
    path = written(sheet(PAGE, data))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == LINES
    assert np.array_equal(shown(path), source_from_bytes("in.pdf", data).image(0))
    assert_on_ink(path)


def test_a_second_export_does_not_double_the_text(written):
    path = written(sheet(PAGE, written(sheet(PAGE)).read_bytes()))
    assert tidy(poppler(path)) == tidy(pdfium(path)) == LINES


def test_pages_are_chosen_mixed_and_repeated(written):
    lock = pikepdf.Encryption(owner="x", user="pass")
    book = source_from_bytes("a.pdf", pdf_of(*map(shade, (10, 20, 30)), encryption=lock), "pass")
    words = ["ثالث", "أول", "صورة", "مكرر"]
    scans = [Scan(book, 2), Scan(book, 0), sheet(PAGE, encoded(shade(40))).scan, Scan(book, 2)]
    path = written(
        *(Sheet(page(zone(99, word)), scan) for word, scan in zip(words, scans, strict=True))
    )
    assert tidy(poppler(path)) == words
    result = source_from_bytes("out.pdf", path.read_bytes())
    assert [result.image(index)[9, 9] for index in range(4)] == [30, 10, 40, 30]


def test_a_spread_stays_one_page_and_a_whole_book_keeps_its_bookmarks(written):
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf_of(drawn(PAGE)))) as pdf:
        with pdf.open_outline() as outline:
            outline.root.append(pikepdf.OutlineItem("مقدمة", 0))
        pdf.save(file)
    right = sheet(page(zone(99, "يمين")), file.getvalue())
    path = written(right, Sheet(page(zone(99, "يسار", right=400)), right.scan))
    assert tidy(poppler(path)) == ["يمين", "يسار"]
    with pikepdf.open(path) as pdf:
        assert (len(pdf.pages), pdf.open_outline().root[0].title) == (1, "مقدمة")


def test_suspects_are_highlighted(written):
    with pikepdf.open(written(sheet(PAGE), mark_suspects=True)) as pdf:
        (mark,), scale = pdf.pages[0].Annots, SIZE[0] / float(pdf.pages[0].MediaBox[2])
        word = PAGE.zones[0].lines[0].words[4].box
        assert [scale * float(mark.Rect[n]) for n in (0, 2)] == pytest.approx(word[::2], abs=2)


def test_a_note_on_a_turned_page_stays_where_it_was_seen(written):
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf_of(drawn(PAGE), rotate=90, margin=9))) as pdf:
        look = pdf.make_stream(b"0 0 30 10 re f", Subtype=pikepdf.Name.Form, BBox=[0, 0, 30, 20])
        note = {"/Subtype": pikepdf.Name.Stamp, "/Rect": [20, 30, 50, 50], "/AP": {"/N": look}}
        pdf.pages[0].Annots = [pdf.make_indirect(pikepdf.Dictionary(note))]
        pdf.save(file)
    original = sheet(PAGE, file.getvalue())
    assert (original.scan.image() != drawn(PAGE)).sum() > 4000
    assert np.mean((shown(written(original)) < 128) != (original.scan.image() < 128)) < 1e-4
