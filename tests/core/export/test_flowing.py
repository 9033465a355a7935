import io
import re
import subprocess
import zipfile

import docx
import odfdo
import openpyxl
import pytest
from docx.oxml.ns import qn
from lxml import etree
from PIL import Image

from mirqam.core.export import Digits, Options, export, write
from mirqam.core.page import Role
from tests.files import line, needs, page, rich_page, sheet, table, without_controls, zone

RICH = sheet(rich_page())
PROSE = "قالَ الكاتب (رحمه الله) سنة ١٩٩٨/١١/٢٣ إن لغة Python فيها 25 بابا."
MARKUP = "الوسم <b> & الصيغة =1+1"


def written(name, *sheets, **options):
    file = io.BytesIO()
    write(sheets or [RICH], file, name, Options(**options))
    file.seek(0)
    return file


def text(*zones, **options):
    return written("txt", sheet(page(*zones)), **options).read().decode()


def test_text_has_lines_paragraphs_and_pages():
    first, second = page(zone(0, "أ", "ب"), zone(200, "ج")), page(zone(0, "د"))
    sheets = map(sheet, (first, page(), second))
    assert written("txt", *sheets).read().decode() == "أ\nب\n\nج\n\f\fد\n"


def test_text_parts_cells_with_tabs():
    assert "الاسم\tالثمن\t\n\t=1+1\t007\nقلم\t\t٣\n" in written("txt").read().decode()


def test_reflow_joins_prose_across_columns_but_not_verse_or_lists():
    zones = (
        zone(0, "بدأ", "الكلام"),
        zone(0, "وانتهى.", right=500, starts=False),
        zone(200, "صدر", "عجز", role=Role.VERSE),
        zone(400, "باب ..... ١", "باب ..... ٢"),
    )
    wanted = "بدأ الكلام وانتهى.\n\nصدر\nعجز\n\nباب ..... ١\nباب ..... ٢\n"
    assert text(*zones, reflow=True) == wanted


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({"strip_marks": True}, "آية ١٢ و 3.5 ورق A4"),
        ({"digits": Digits.WESTERN}, "آيَةٌ 12 و 3.5 ورق A4"),
        ({"digits": Digits.ARABIC}, "آيَةٌ ١٢ و ٣.٥ ورق A4"),
        ({"mark_suspects": True}, "آيَةٌ ١٢ و 3.5 ⟦ورق⟧ A4"),
        ({"mark_suspects": True, "threshold": 0.3}, "آيَةٌ ١٢ و 3.5 ورق A4"),
    ],
)
def test_options(options, wanted):
    assert text(zone(0, "آيَةٌ ١٢ و 3.5 ورق A4", doubtful="رق"), **options) == f"{wanted}\n"


def test_running_heads_can_be_left_out():
    whole, bare = (written("txt", running_heads=kept).read().decode() for kept in (True, False))
    assert whole == f"مجلة الرحلات\n\n{bare}\n٧٧\n"


def test_overlapping_cells_and_stray_lines_lose_no_text():
    odd = table(0, ("أ", 0, 0, 2, 2), ("ب", 1, 1, 1, 1), ("ج", 2, 2, 1, 1))
    odd = type(odd)(odd.kind, odd.box, (*odd.lines, line("د", 130, 400)), cells=odd.cells)
    assert text(odd) == "أ ب\t\t\n\t\tج د\n"


def test_a_negative_figure_in_an_arabic_table_keeps_its_sign_and_its_side():
    one = sheet(page(table(0, ("الربح", 0, 0, 1, 1), ("-3.5", 1, 0, 1, 1))))
    figure = docx.Document(written("docx", one)).tables[0].cell(1, 0).paragraphs[0]._p
    assert (figure.xpath(".//w:bidi | .//w:rtl"), figure.xpath(".//w:jc/@w:val")) == ([], ["right"])
    assert b'dir="ltr" lang="" style="text-align: right">-3.5' in written("html", one).read()


def test_leaving_out_marks_spares_a_persian_hamza():
    assert text(zone(0, "خانهٔ ٱلۡحَمۡدُ \u06dd٢"), strip_marks=True) == "خانهٔ ٱلحمد \u06dd٢\n"


def test_a_table_in_english_starts_at_the_left():
    english = table(0, ("Price", 0, 0, 1, 2), ("Name", 0, 2, 1, 1), ("-5", 1, 0, 1, 1))
    one = sheet(page(english))
    assert text(english) == "Name\tPrice\t\n\t\t-5\n"
    (grid,) = docx.Document(written("docx", one)).tables
    assert [cell.text for cell in grid.rows[0].cells] == ["Name", "Price", "Price"]
    assert not grid._tbl.xpath(".//w:bidiVisual | .//w:bidi")
    assert b'dir="rtl"' not in written("html", one).read().partition(b"<body>")[2]
    assert b"rl-tb" not in zipfile.ZipFile(written("odt", one)).read("content.xml")
    assert not openpyxl.load_workbook(written("xlsx", one)).active.sheet_view.rightToLeft


def test_word_paragraphs_flow_from_the_right():
    document = docx.Document(written("docx", RICH, RICH))
    found = {paragraph.text: paragraph for paragraph in document.paragraphs if paragraph.text}
    for words, paragraph in found.items():
        assert bool(paragraph._p.xpath("w:pPr/w:bidi")) != words.startswith("A line")
    assert found["الباب الأول"].style.element.xpath("w:pPr/w:jc/@w:val") == ["center"]
    assert found["الباب الأول"].style.name == "Heading 1"
    assert found["انظر الحاشية"].style.name == "Footnote Text"
    assert {MARKUP, "صدر البيت\tعجز البيت", "صدر آخر\tعجز آخر"} < found.keys()
    assert [(run.text, bool(run.font.rtl)) for run in found[PROSE].runs] == [
        ("قالَ الكاتب (رحمه الله) سنة ١٩٩٨/١١/٢٣ إن لغة ", True),
        ("Python", False),
        (" فيها ", True),
        ("25", False),
        (" بابا.", True),
    ]
    assert [run.font.rtl for run in found["A line of English (1998)."].runs] == [None]
    assert len(document.sections) == 2


def test_word_styles_set_the_complex_script():
    document = docx.Document(written("docx", book=True))
    (usual,) = document.styles.element.xpath("w:docDefaults//w:rPr")
    assert usual.find(qn("w:rFonts")).get(qn("w:cs")) == "Times New Roman"
    assert usual.find(qn("w:lang")).get(qn("w:bidi")) == "ar-SA"
    for paragraph in filter(lambda one: one.text, document.paragraphs):
        assert int(paragraph.style.element.rPr.find(qn("w:szCs")).get(qn("w:val"))) >= 22


def test_word_tables_pictures_and_options():
    document = docx.Document(written("docx", reflow=False, mark_suspects=True))
    (grid,), (picture,) = document.tables, document.inline_shapes
    assert grid._tbl.xpath("w:tblPr/w:bidiVisual")
    assert [[cell.text for cell in row.cells] for row in grid.rows] == [
        ["الاسم", "الثمن", "الثمن"],
        ["الاسم", "=1+1", "007"],
        ["قلم", "", "٣"],
    ]
    assert picture.width == pytest.approx(2 * picture.height, rel=0.01)
    (part,) = document.part.package.image_parts
    assert Image.open(io.BytesIO(part.blob)).getextrema() == (128, 128)
    runs = [run for paragraph in document.paragraphs for run in paragraph.runs]
    assert [run.text for run in runs if run.font.highlight_color] == ["الكاتب"]
    assert PROSE.replace("إن ", "إن\n") in [paragraph.text for paragraph in document.paragraphs]


def test_odt():
    file = written("odt", mark_suspects=True)
    body = odfdo.Document(io.BytesIO(file.getvalue())).body
    assert {PROSE, MARKUP} < {paragraph.inner_text for paragraph in body.paragraphs}
    assert [heading.inner_text for heading in body.headers] == ["الباب الأول"]
    assert [span.inner_text for span in body.spans] == ["الكاتب"]
    assert body.tables[0].get_values()[1] == [None, "=1+1", "007"]
    archive = zipfile.ZipFile(file)
    assert archive.namelist()[0] == "mimetype"
    assert body.images[0].url in archive.namelist()
    assert re.search('table-properties [^>]*"rl-tb"', archive.read("content.xml").decode())


@needs("soffice")
@needs("pdftotext")
def test_libreoffice_starts_arabic_at_the_right(tmp_path):
    book = Options(book=True)
    files = [export([RICH], tmp_path / f"{n}.{n}", n, book)[0] for n in ("docx", "odt")]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], check=True, capture_output=True)
    for file in files:
        boxes = subprocess.check_output(["pdftotext", "-bbox", file.with_suffix(".pdf"), "-"])
        words = re.findall(r'xMax="([\d.]+)".*>(.*)</word>', without_controls(boxes.decode()))
        right = {word: float(edge) for edge, word in words}
        assert right["انظر"[::-1]] == pytest.approx(538, abs=3)
        assert right["قلم"[::-1]] > 520 > 250 > right["007"]
        assert right["English"] < 200
        assert right["الباب"[::-1]] == pytest.approx(538, abs=3)  # No number stands before it.


def test_html_keeps_text_as_text_and_stands_alone():
    source = written("html", mark_suspects=True).read().decode()
    tree = etree.HTML(source)
    assert {PROSE, MARKUP} < {"".join(p.itertext()) for p in tree.iterfind(".//p")}
    assert tree.find(".//b") is None
    assert tree.find(".//p").get("style") == "text-align: right"
    assert (tree.get("dir"), tree.findtext(".//h2"), tree.findtext(".//mark")) == (
        "rtl",
        "الباب الأول",
        "الكاتب",
    )
    assert [(td.get("rowspan"), td.get("colspan")) for td in tree.find(".//tr")] == [
        ("2", None),
        (None, "2"),
    ]
    assert tree.find(".//img").get("src").startswith("data:image/png;base64,")


def test_spreadsheet_text_stays_text():
    grid, prose = openpyxl.load_workbook(written("xlsx", mark_suspects=True)).worksheets
    assert grid.sheet_view.rightToLeft
    assert list(grid.values) == [
        ("الاسم", "الثمن", None),
        (None, "=1+1", "007"),
        ("قلم", None, 3),
    ]
    assert (grid["B2"].data_type, grid["B2"].quotePrefix) == ("s", True)
    assert set(map(str, grid.merged_cells.ranges)) == {"A1:A2", "B1:C1"}
    assert [cell.value for (cell,) in prose.rows if cell.fill.fill_type] == [PROSE]
