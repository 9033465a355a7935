import html
import re
import zipfile
from dataclasses import replace

import pypdfium2
import pytest

from mirqam.core.arabic.order import is_left_to_right
from mirqam.core.document import read_document
from mirqam.core.errors import ExportError
from mirqam.core.export import FORMATS, export, is_exported
from mirqam.core.page import Origin, Style
from tests.files import encoded, page, rich_page, shade, sheet, styled, zone

every_format = pytest.mark.parametrize("name", FORMATS)


def contents(path, name):
    if name == "pdf":
        return pypdfium2.PdfDocument(path.read_bytes())[0].get_textpage().get_text_range()
    if name == "mirqam":
        return "".join(one.page.text for one in read_document(path))
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return html.unescape(
                b"".join(map(archive.read, archive.namelist())).decode("utf-8", "ignore")
            )
    return path.read_text("utf-8")


@every_format
def test_corrections_are_exported_and_control_characters_do_no_harm(tmp_path, name):
    typed = zone(99, "المصحح \x01 \x0b هنا", "  ")
    lines = tuple(
        replace(
            line, read="الخاطئ", chars=tuple(replace(c, origin=Origin.TYPED) for c in line.chars)
        )
        for line in typed.lines
    )
    one = sheet(page(replace(typed, lines=lines)), name="odd\x02.png")
    (path,) = export([one], tmp_path / "out", name)
    assert "المصحح" in contents(path, name)
    assert "الخاطئ" not in contents(path, name)


@every_format
def test_every_kind_of_character_is_carried(tmp_path, name):
    texts = ["او می\u200cرود به پارک ژاله چگونه ۴", "ٱلۡحَمۡدُ ذَٰلِكَ ۚ ۞ \u06dd٢", "بند • ☐ ☑ ✓ م² €"]
    texts.append("رمز \u200eA ثم\u200f هنا")
    (path,) = export([sheet(page(zone(99, *texts)))], tmp_path / "out", name)
    assert set("".join(texts)) - set(contents(path, name)) == set()


DIRECTIONS = {
    "json": (r'"direction": "(\w+)"', "rtl", "ltr"),
    "hocr": (r'"ocr_line".*dir="(\w+)"', "rtl", "ltr"),
    "alto": (r'BASEDIRECTION="(\w+)"', "rtl", "ltr"),
    "page": (r'<TextLine.*readingDirection="(\w+)', "right", "left"),
    "html": (r'<p class="body" dir="(\w+)"', "rtl", "ltr"),
    "epub": (r'<p class="body" dir="(\w+)"', "rtl", "ltr"),
    "docx": (r'pStyle w:val="BodyText"/>(<w:bidi/>|)', "<w:bidi/>", ""),
    "odt": (r'<text:p text:style-name="(M\d)"', "M1", "M2"),
    "xlsx": (r'readingOrder="(\d)"', "2", "1"),
    "md": (r"(?m)^(&lrm;|.)", "ق", "&lrm;"),
}


@pytest.mark.parametrize("name", DIRECTIONS)
def test_each_line_keeps_its_direction_inside_a_paragraph(tmp_path, name):
    english = "كتاب is the commonest word in all of these books"
    assert is_left_to_right(english)
    one = sheet(page(zone(99, "قال المؤلف في مقدمة كتابه الذي وضعه في الحروف كلها", english)))
    (path,) = export([one], tmp_path / "out", name)
    pattern, *wanted = DIRECTIONS[name]
    assert re.findall(pattern, contents(path, name)) == wanted


@every_format
def test_a_blank_page(tmp_path, name):
    (path,) = export([sheet(page())], tmp_path / "out", name)
    assert bool(contents(path, name)) != (name in ("txt", "pdf", "mirqam", "md", "csv"))


@every_format
def test_a_fault_halfway_leaves_the_old_file(tmp_path, name):
    def sheets():
        yield sheet(page(zone(0, "أول")))
        raise KeyboardInterrupt

    (path := tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export(sheets(), path, name)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", ["docx", "odt", "html", "epub", "md"])
def test_a_picture_whose_image_is_lost_is_named_in_its_place(tmp_path, name):
    (path,) = export([sheet(rich_page(), encoded(shade(9))[:60])], tmp_path / "out", name)
    assert "صورة مفقودة" in contents(path, name) and "الحاشية" in contents(path, name)


def test_page_xml_numbers_its_files(tmp_path):
    path = tmp_path / "book.page.xml"
    assert not is_exported(path, "page")
    paths = export([sheet(page())] * 2, path, "page")
    assert [path.name for path in paths] == ["book.p0001.page.xml", "book.p0002.page.xml"]
    assert is_exported(path, "page")


def test_faults_name_their_cause(tmp_path):
    with pytest.raises(ExportError, match=r"out\.txt cannot be written \(No such file"):
        export([sheet(page())], tmp_path / "missing" / "out.txt", "txt")
    with pytest.raises(ExportError, match="no format called rtf"):
        export([sheet(page())], tmp_path / "out", "rtf")
    with pytest.raises(ExportError, match="no pages"):
        export([], tmp_path / "out", "txt")


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - {"json", "mirqam"}))
def test_a_digit_that_the_user_raised_never_joins_its_number(tmp_path, name):
    one = sheet(page(styled(zone(99, "نحو ٧٣٦ خلية"), "٦", Style.RAISED)))
    written = contents(*export([one], tmp_path / "out", name), name)
    assert "٧٣" in written and "٧٣٦" not in written
