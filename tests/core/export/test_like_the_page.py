"""Word and ODT, page by page. The pages are A4 at 150 dpi, so a point is about two pixels."""

import io
import random
import re
import subprocess
import zipfile
from collections import Counter
from dataclasses import replace

import cv2
import docx
import numpy as np
import pypdfium2
import pytest
from lxml import etree

from mirqam.core.export import Options, export, write
from mirqam.core.export.options import ExportNotes
from mirqam.core.export.typeset.document import typeset
from mirqam.core.export.typeset.model import Columns, Grid, Rule, Side, Text, texts_in
from mirqam.core.export.typeset.scans import Ground, Scale
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Char, Font, Line, Page, Role, Style, Zone, ZoneKind
from tests.files import encoded, needs, pdf_of, sheet, styled, table

SIZE, LEFT, RIGHT, EM, PITCH = (1240, 1754), 150, 1090, 25, 40  # The type is of 12 points.
PROSE = (
    "كان الناس في تلك البلاد يكتبون على الورق ما يحفظون من العلم ثم يعرضونه على شيوخهم في المسجد"
)
HALF = PROSE[:43]


def line(text, top, left=LEFT, right=RIGHT, em=EM, **fields):
    """Evenly spread from the right. A tab is four characters wide."""
    edges = np.cumsum([0, *(4 if char == "\t" else 1 for char in text)])
    xs = (right - edges * (right - left) / edges[-1]).round().astype(int).tolist()
    boxes = (Box(low, top, high, top + em) for high, low in zip(xs, xs[1:], strict=False))  # noqa: RUF007
    chars = tuple(Char(c, box, font=Font(size=em)) for c, box in zip(text, boxes, strict=True))
    return Line(Box(left, top, right, top + em), chars, text, **fields)


def block(top, *rows, role=Role.BODY, em=EM, starts=True):
    """From rows of a text with its left and right."""
    lines = tuple(
        line(text, top + n * PITCH, left, right, em, starts_paragraph=starts and n == 0)
        for n, (text, left, right) in enumerate(rows)
    )
    return Zone(ZoneKind.TEXT, Box.around(one.box for one in lines), lines, role)


def prose(top, count=4, text=PROSE, left=LEFT, right=RIGHT, indent=60, **more):
    rows = [(text, left, right)] * (count - 2)
    last = (text[:20], right - 200, right)
    return block(top, (text[6:], left, right - indent), *rows, last, **more)


def printed(*zones, paint=lambda _: None, dpi=150):
    pixels = np.full((*SIZE[::-1], 3), 255, np.uint8)
    paint(pixels)
    data = encoded(pixels, dpi=(dpi, dpi), compress_level=1)
    return sheet(Page(Frame(SIZE, SIZE), zones), data)


def section(*zones, **more):
    return typeset([printed(*zones, **more)], Options(), ExportNotes()).sections[0]


def worded(blocks):
    return [text for text in texts_in(blocks) if text.paragraph.text]


def written(name, *sheets, **options):
    write(sheets, file := io.BytesIO(), name, Options(**options))
    return file


def points(pixels):
    return pytest.approx(pixels * 9.6, abs=45)  # In twips.


def test_the_paper_and_margins_are_those_of_the_scan():
    own = section(prose(200))
    assert own.paper == (11906, 16838)
    assert (own.area.left, own.area.right) == (points(LEFT), points(RIGHT))
    assert section(prose(200), dpi=212).paper == (8391, 11906)
    assert section(prose(200), dpi=72).paper == (11906, 16838)  # No scanner made that.
    pdf = pdf_of(np.zeros(SIZE[::-1], np.uint8), points=0.4)
    one = sheet(Page(Frame(SIZE, SIZE), (prose(200),)), pdf, "a.pdf")
    assert docx.Document(written("docx", one)).sections[0].page_height.pt == pytest.approx(
        702, 0.01
    )


def test_paragraphs_keep_their_size_side_indent_and_spacing():
    title = block(150, ("عنوان الكتاب", 500, 740), role=Role.HEADING, em=42)
    signed = block(900, ("المدير العام", LEFT, 280))
    head, first, second, last = worded(section(title, prose(300), prose(560), signed).blocks)
    assert (head.style, head.look.size, head.look.side) == ("Heading 1", 20, Side.CENTRE)
    assert (first.look.size, first.look.side, first.look.start) == (12, Side.BOTH, 0)
    assert (first.look.first, first.look.pitch) == (points(60), points(PITCH))
    assert second.look.before == points(100)
    assert "\n" not in first.paragraph.text
    assert last.look.side is Side.END
    ragged = block(200, *((PROSE[: -n - 1], LEFT + 11 * n, RIGHT) for n in (0, 4, 2, 5, 30)))
    assert worded(section(ragged).blocks)[0].look.side is Side.START


def test_an_address_keeps_its_lines():
    address = block(200, ("السيد", 1030, RIGHT), (HALF, 640, RIGHT), ("المحترم", 1000, RIGHT))
    assert worded(section(address).blocks)[0].paragraph.text == f"السيد\n{HALF} المحترم"


def test_what_most_paragraphs_share_is_in_their_style():
    document = docx.Document(written("docx", printed(prose(200), prose(380), prose(560))))
    style = document.styles["Body Text"]
    assert (style.font.size.pt, style.element.xpath("w:pPr/w:jc/@w:val")) == (12, ["both"])
    assert not document.element.xpath("//w:jc | //w:ind | //w:szCs | //w:txbxContent | //w:framePr")


def test_rows_of_dots_and_wide_gaps_become_tabs():
    rows = [(f"الباب الأول {'.' * 70} ١٢", LEFT, RIGHT), ("الاسم\tسعيد", 700, RIGHT)]
    entry, field = worded(section(block(200, *rows), prose(400)).blocks)[:2]
    assert (entry.paragraph.text, field.paragraph.text) == ("الباب الأول\t١٢", "الاسم\tسعيد")
    assert entry.look.tabs == ((points(RIGHT - LEFT), Side.END, True),)
    assert field.look.tabs == ((points(270), Side.START, False),)


def letterhead():
    return (
        block(100, ("وزارة التعليم", 900, RIGHT), ("إدارة الشؤون", 900, RIGHT)),
        block(100, ("الرقم: ١٢٣", LEFT, 300), ("التاريخ: أمس", LEFT, 300)),
        Zone(ZoneKind.PICTURE, Box(560, 80, 680, 200)),
    )


def test_the_sides_of_a_letterhead_stay_side_by_side_round_its_emblem():
    own = section(*letterhead(), prose(400))
    (grid,) = (one for one in own.blocks if isinstance(one, Grid))
    assert [worded(slot.blocks)[0].paragraph.text[:5] for slot in grid.rows[0]] == [
        "وزارة",
        "الرقم",
    ]
    assert not grid.is_data
    (emblem,) = own.blocks[0].floats
    assert (emblem.box.left, emblem.box.top) == (points(560), points(80))


def columns(carries_on):
    first = block(200, *[(HALF, 640, RIGHT)] * 8)
    return first, block(200, *[(HALF, LEFT, 600)] * 8, starts=not carries_on)


@pytest.mark.parametrize("carries_on", [False, True])
def test_columns_are_real(carries_on):
    (own,) = (one for one in section(*columns(carries_on)).blocks if isinstance(one, Columns))
    assert (own.count, own.gap, len(worded([own]))) == (2, points(40), 2 - carries_on)
    body = docx.Document(written("docx", printed(*columns(carries_on)))).element
    assert body.xpath("//w:cols/@w:num") == ["2"]
    assert len(body.xpath("//w:br[@w:type='column']")) == 1 - carries_on


def furnished(number):
    head = block(60, ("تاريخ الخط", 900, RIGHT), role=Role.RUNNING_HEAD)
    return head, prose(200), block(1650, (number, 605, 635), role=Role.PAGE_NUMBER)


def test_heads_and_numbers_are_in_real_headers_and_footers():
    sheets = [printed(*furnished(number)) for number in ("17", "18", "١٩")] + [printed(prose(200))]
    document = docx.Document(written("docx", *sheets))
    first, second, third, bare = document.sections
    assert [paragraph.text for paragraph in first.header.paragraphs] == ["تاريخ الخط"]
    assert second.header.is_linked_to_previous and not bare.header.paragraphs[0].text
    assert second.footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE"]
    assert document.element.xpath("//w:pgNumType/@w:start") == ["17", "18"]
    assert third.footer.paragraphs[0].text == "١٩"  # A field would show it in other digits.
    assert not any("الخط" in paragraph.text for paragraph in document.paragraphs)


def items(*labels):
    return [block(200 + 60 * n, (f"{one}\t{HALF}", 500, RIGHT)) for n, one in enumerate(labels)]


LABELS = ["1-3-5", "1-4", "2-", "2-1", "2-2", "2-2-1", "2-3", "3-", "3-1", "7-", "1-"]


def test_an_outline_is_one_list_for_as_long_as_it_counts_right():
    places = [text.item for text in worded(section(*items(*LABELS)).blocks)]
    assert [place.depth for place in places] == [2, 1, 0, 1, 1, 2, 1, 0, 1, 0, 0]
    assert [place.key for place in places] == [0, 1, *[2] * 7, 3, 4]


def test_a_list_that_opens_deep_takes_no_outer_item_whose_number_it_would_raise():
    *_, inner, outer = worded(section(*items("1-", "a)", "b)", "a)", "2-")).blocks)
    assert (inner.item[:2], outer.item[:2]) == ((1, 1), (2, 0))


def ruled_table():
    cells = [(t, r, c, 1, 1) for r, row in enumerate(["اب", "جد"]) for c, t in enumerate(row)]

    def paint(pixels):
        pixels[600:660, 500:1100] = 20, 40, 120
        pixels[719:722, 500:1100] = 0
        pixels[660:720, 799:801] = 0
        pixels[1000:1002, 800:RIGHT] = 0

    return table(600, *cells), paint


def test_a_table_has_its_widths_its_shading_and_only_the_rules_that_are_printed():
    grid, paint = ruled_table()
    own = section(prose(200), grid, prose(1100), paint=paint)
    (found,) = (one for one in own.blocks if isinstance(one, Grid))
    (head, _), (first, second) = found.rows
    assert found.widths == [points(300)] * 2
    assert (head.shade, first.shade) == (("#142878", "#ffffff"), None)
    assert head.blocks[0].look.colour == "#ffffff"
    assert [rule and rule.width for rule in first.rules] == [None, None, 30, 10]
    assert second.rules[1::2] == (Rule(), None)
    (rule,) = (one.look for one in own.blocks if isinstance(one, Text) and one.look.rule)
    assert rule.start == points(800 - LEFT)


def test_an_alef_at_the_edge_of_a_low_row_is_no_rule():
    pixels = np.full((200, 300), 255, np.uint8)
    pixels[[50, 75], 50:250] = pixels[50:75, 50] = 0  # A row of 12 points, with one wall.
    pixels[55:69, 244:246] = 0
    ground = Ground(pixels, Scale((0, 0), 9.6, 9.6, 0, 0))
    assert [ground.rule(Box(x, 50, x, 75)) for x in (50, 250)] == [Rule(), None]


def test_the_fonts_are_in_the_file():
    archive = zipfile.ZipFile(
        written("docx", printed(prose(200), block(500, ("عمر \ufd41", 990, RIGHT))))
    )
    fonts = etree.fromstring(archive.read("word/fontTable.xml"))
    names = fonts.xpath("*/@w:name", namespaces=fonts.nsmap)
    assert names[-1] == "Noto Naskh Honorifics"
    key = fonts.xpath("//@w:fontKey", namespaces=fonts.nsmap)[-1]
    mask = bytes.fromhex(re.sub("[{}-]", "", key))[::-1]
    data = archive.read("word/fonts/NotoNaskhHonorifics.odttf")
    assert bytes(a ^ b for a, b in zip(data[:4], mask, strict=False)) == b"\0\1\0\0"


@needs("soffice")
def test_in_libreoffice_each_page_is_one_page_and_every_number_is_as_printed(tmp_path):
    grid, paint = ruled_table()
    full = [styled(prose(20 + 200 * n, 5), PROSE[:40], Style.BOLD) for n in range(8)]
    note = block(300, ("هامش", 20, 80), role=Role.MARGIN)
    sheets = [
        printed(*items(*LABELS)),
        printed(*full, prose(1620, 3)),
        printed(*letterhead(), prose(300), note, grid, paint=paint),
        printed(),
        printed(*furnished("17")[::2], *columns(True)),
    ]
    files = [export(sheets, tmp_path / f"{name}.{name}", name)[0] for name in ("docx", "odt")]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], check=True, capture_output=True)
    for file in files:
        pages = pypdfium2.PdfDocument(file.with_suffix(".pdf").read_bytes())
        texts = [page.get_textpage().get_text_range() for page in pages]
        assert len(pages) == len(sheets)
        labels = [label.strip("-") for label in re.findall(r"[\d-]+", texts[0])]
        assert labels == [label.strip("-") for label in LABELS]
        assert "17" in texts[4]
        grey = cv2.cvtColor(pages[2].render(150 / 72).to_numpy(), cv2.COLOR_BGR2GRAY)
        assert grey[630, 520] < 80 and grey[630, 480] == 255  # The table stands where it stood,
        assert grey[290:340, :120].min() < 128  # and so does the note.


def scattered(chance):
    """A page of zones of any kind and size, anywhere, with a word of its own on each line."""
    zones = []
    for _ in range(chance.randint(1, 7)):
        left, top = chance.randint(-20, 1200), chance.randint(-20, 1750)
        right, kind = left + chance.choice([0, 3, 80, 600]), chance.random()
        signs = ["", "", "", "١- ", "• ", "2.1\t", "..... ", "\t", "Latin ", "(أ) "]
        word = lambda: "".join(chance.choices("بجسعقلم", k=7))  # noqa: E731
        rows = [
            (chance.choice(signs) + word() + chance.choice(signs), left, right)
            for _ in range(chance.randint(1, 6))
        ]
        if kind < 0.15:
            zones.append(Zone(ZoneKind.PICTURE, Box(left, top, right, top + 200)))
        elif kind < 0.3:
            spots = ((chance.randint(0, 2), chance.randint(0, 2)) for _ in rows)
            zones.append(table(top, *((word(), *spot, chance.randint(1, 2), 1) for spot in spots)))
        else:
            role, em = chance.choice([*Role, Role.BODY]), chance.choice([0, 2, 25, 300])
            zones.append(block(top, *rows, role=role, em=em, starts=chance.random() < 0.7))
    return zones


@pytest.mark.parametrize("name", ["docx", "odt"])
def test_no_word_is_lost_or_doubled_wherever_it_stands(name):
    chance, blank = random.Random(29), printed()
    pages = [replace(blank.page, zones=tuple(scattered(chance))) for _ in range(40)]
    archive = zipfile.ZipFile(written(name, *(replace(blank, page=page) for page in pages)))
    parts = (etree.fromstring(archive.read(n)) for n in archive.namelist() if n.endswith(".xml"))
    text = " ".join(" ".join(part.itertext()) for part in parts)
    words = re.compile("[بجسعقلم]{7}").findall
    assert Counter(words(text)) == Counter(words(" ".join(page.text for page in pages)))
