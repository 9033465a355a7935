"""A book's styles, contents, notes and template, and the details that a document gives exports."""

import io
import zipfile
from contextlib import closing
from dataclasses import replace

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt
from lxml import etree
from markdown_it import MarkdownIt

from mirqam.app.cli import main
from mirqam.core.document import Document, read_document
from mirqam.core.editing.queries import with_query
from mirqam.core.errors import ExportError
from mirqam.core.export import Details, Options, export, write
from mirqam.core.page import Role, Style
from tests.files import book_pages, encoded, page, shade, sheet, styled, table, zone

BOOK = [sheet(one, name="a01.png") for one in book_pages()]
DETAILS = Details("رحلة <الشتاء> & الصيف", "ابن سعيد", "fa", encoded(shade(90)))


def written(name, sheets=BOOK, **options):
    write(sheets, file := io.BytesIO(), name, Options(**{"book": True} | options))
    return file


def found(file, name, path):
    root = etree.fromstring(zipfile.ZipFile(file).read(name))
    spaces = {key: uri for one in root.iter() for key, uri in one.nsmap.items() if key}
    return root.xpath(path, namespaces=spaces)


def emphatic():
    own = zone(99, "غليظ جدا مائل مخطوط مشطوب عال واطئ أحمر س² «قول»")
    styles = dict(zip(["غليظ جدا", "مائل", "مخطوط", "مشطوب", "عال", "واطئ"], Style, strict=True))
    for words, style in (styles | {"²": Style.RAISED, "«قول»": Style.BOLD}).items():
        own = styled(own, words, style)
    return [sheet(page(styled(own, "أحمر", colour="#cc0000")))]


@pytest.mark.parametrize("book", [False, True])
def test_word_and_odt_carry_the_styles(book):
    file, tags = (
        written("docx", emphatic(), book=book),
        {"b": "b", "i": "i", "u": "u", "s": "strike"},
    )
    texts = [
        found(file, "word/document.xml", f"//w:r[w:rPr/w:{tag}]/w:t/text()")
        for tag in (*tags.values(), "vertAlign", "color")
    ]
    assert texts == [
        ["غليظ جدا", "«قول»"],
        ["مائل"],
        ["مخطوط"],
        ["مشطوب"],
        ["عال", "واطئ"],
        ["أحمر"],
    ]
    file = written("odt", emphatic(), book=book)
    names = (
        "font-weight-complex",
        "font-style-complex",
        "text-underline-style",
        "text-line-through-style",
        "text-position",
        "color",
    )
    having = (
        "//text:span[@text:style-name=//style:style[*/@*[local-name()='{}']]/@style:name]/text()"
    )
    assert [found(file, "content.xml", having.format(name)) for name in names] == texts


@pytest.mark.parametrize("name", ["html", "md"])
def test_html_and_markdown_carry_the_styles(name):
    source = written(name, emphatic()).getvalue().decode()
    if name == "md":
        assert "**غليظ جدا** *مائل*" in source
        source = MarkdownIt().enable("strikethrough").render(source)
    tree = etree.HTML(source)
    paths = (
        "//b|//strong",
        "//i|//em",
        "//u",
        "//s",
        "//sup",
        "//sub",
        "//*[@style='color: #cc0000']",
    )
    texts = [" ".join(one.text for one in tree.xpath(path)) for path in paths]
    assert texts == ["غليظ جدا «قول»", "مائل", "مخطوط", "مشطوب", "عال", "واطئ", "أحمر"]


def test_a_book_opens_with_its_contents():
    file, wanted = written("docx"), ["الباب الأول", "فصل في الزاد", "الباب الثاني"]
    assert found(file, "word/document.xml", "//w:hyperlink//w:t/text()") == wanted
    links = found(file, "word/document.xml", "//w:hyperlink/@w:anchor")
    assert links == found(file, "word/document.xml", "//w:bookmarkStart/@w:name")
    kinds = found(file, "word/document.xml", "//@w:fldCharType")
    assert kinds.count("begin") == kinds.count("end") == 4
    assert found(written("odt"), "content.xml", "//text:index-body//text:a/text()") == wanted
    assert etree.HTML(written("html").getvalue().decode()).xpath("//nav//a/text()") == wanted
    assert not found(written("docx", contents=False), "word/document.xml", "//w:hyperlink")


def test_notes_can_keep_their_printed_numbers():
    own = {"note_numbers": True}
    path = "//w:r[w:footnoteReference/@w:customMarkFollows]/w:t/text()"
    assert found(written("docx", **own), "word/document.xml", path) == ["١", "٢", "١"]
    assert found(written("odt", **own), "content.xml", "//@text:label") == ["١", "٢", "١"]
    tree = etree.HTML(written("html", **own).getvalue().decode())
    assert tree.xpath("//a[@role='doc-noteref']/text()") == ["١", "٢", "١"]


def test_the_head_of_a_table_over_pages_is_repeated():
    def part(top, name):
        return sheet(page(table(top, ("الصنف", 0, 0, 1, 1), (name, 1, 0, 1, 1))))

    sheets = [part(1300, "قمح"), part(99, "أرز")]
    assert found(
        written("docx", sheets), "word/document.xml", "//w:tr[*/w:tblHeader]//w:t/text()"
    ) == ["الصنف"]
    assert found(written("odt", sheets), "content.xml", "//table:table-header-rows//text()") == [
        "الصنف"
    ]


@pytest.mark.parametrize("book", [False, True])
def test_word_files_are_modern_and_define_every_style_that_they_use(book):
    own = zone(99, "كلمة")
    own = replace(own, lines=(with_query(own.lines[0], 0, 4, "أهي هكذا؟"),))
    file = written("docx", [*BOOK, sheet(page(own))], book=book)
    assert found(file, "word/settings.xml", "//*[@w:name='compatibilityMode']/@w:val") == ["15"]
    parts = [
        name
        for name in zipfile.ZipFile(file).namelist()
        if name.startswith("word/") and name.endswith(".xml")
    ]
    path = " | ".join(f"//w:{tag}/@w:val" for tag in ("pStyle", "rStyle", "tblStyle", "basedOn"))
    used = {key for name in parts if "theme" not in name for key in found(file, name, path)}
    assert (
        {"CommentText", "CommentReference"}
        <= used
        <= set(found(file, "word/styles.xml", "//@w:styleId"))
    )


@pytest.fixture
def template(tmp_path):
    """As Word in Arabic saves one: a .dotx whose styles have ids of their own."""
    own = docx.Document()
    own.add_paragraph("نص سري")
    own.core_properties.author = "صاحب القالب"
    own.sections[0].page_width, own.sections[0].header.paragraphs[0].text = Cm(17), "دار النشر"
    own.styles["Heading 1"].font.size, own.styles["Heading 1"].element.styleId = Pt(31), "1"
    own.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(path := tmp_path / "a.dotx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"document.main", b"template.main"))
    return path


def test_a_book_takes_the_styles_page_and_header_of_a_template(template):
    file = written("docx", book=False, word_template=template)
    document = docx.Document(file)
    heading = next(one for one in document.paragraphs if one.style.name == "Heading 1")
    assert (heading.text, heading.style.font.size.pt) == ("الباب الأول", 31)
    for section in document.sections:
        assert section.header.paragraphs[0].text == "دار النشر"
        assert section.page_width.cm == pytest.approx(17, abs=0.01)
    assert sum(column.width for column in document.tables[-1].columns) < Cm(11)
    archive = zipfile.ZipFile(file)
    whole = b"".join(map(archive.read, archive.namelist()))
    assert "سري ".encode() not in whole.replace(b"<", b" ") and "القالب".encode() not in whole


def test_no_reference_is_left_to_a_part_that_stays_behind_in_the_template(tmp_path):
    own = docx.Document()
    key = own.part.relate_to("printer.bin", RELATIONSHIP_TYPE.PRINTER_SETTINGS, is_external=True)
    own.element.body.sectPr.append(OxmlElement("w:printerSettings", {qn("r:id"): key}))
    own.save(path := tmp_path / "a.docx")
    assert not docx.Document(written("docx", word_template=path)).element.xpath("//@r:id")


@pytest.mark.parametrize(
    ("data", "said"), [(None, "cannot be opened"), (b"text", "cannot be used")]
)
def test_a_bad_template_is_named(tmp_path, data, said):
    if data:
        (tmp_path / "a.dotx").write_bytes(data)
    with pytest.raises(ExportError, match=rf"a\.dotx {said}"):
        export(BOOK, tmp_path / "out.docx", "docx", Options(word_template=tmp_path / "a.dotx"))
    assert not (tmp_path / "out.docx").exists()


def test_a_document_keeps_its_details_and_gives_them_to_every_export(tmp_path):
    (path,) = export(BOOK, tmp_path / "a.mirqam", "mirqam", Options(details=DETAILS))
    sheets, facts = list(read_document(path)), [DETAILS.title, DETAILS.author, "fa"]
    word = docx.Document(written("docx", sheets, book=False))
    about = word.core_properties
    assert [about.title, about.author, about.language] == facts
    assert word.paragraphs[0]._p.xpath(".//wp:anchor") and len(word.sections) == 4
    fields = "//dc:title/text() | //dc:creator/text() | //dc:language/text()"
    assert found(written("odt", sheets), "meta.xml", fields) == facts
    assert sorted(found(epub := written("epub", sheets), "EPUB/package.opf", fields)) == sorted(
        facts
    )
    assert found(epub, "EPUB/package.opf", "//*[@properties='cover-image']/@href") == ["cover.jpeg"]
    assert etree.HTML(written("html", sheets).getvalue().decode()).findtext(".//title") == facts[0]
    assert 'author: "ابن سعيد"' in written("md", sheets).getvalue().decode()


def test_the_command_line_sets_details_over_the_documents_own(tmp_path):
    (path,) = export(BOOK, tmp_path / "a.mirqam", "mirqam", Options(details=DETAILS))
    out = tmp_path / "out"
    assert main(["ocr", str(path), "-o", str(out), "-f", "docx,mirqam", "--title", "آخر"]) == 0
    about = docx.Document(out / "a.docx").core_properties
    assert (about.title, about.author) == ("آخر", "ابن سعيد")
    with closing(Document.open(out / "a.mirqam", read_only=True)) as copy:
        assert copy.details.title == "آخر" and copy.details.cover.startswith(b"\xff\xd8")
    assert main(["ocr", str(path), "--cover", str(tmp_path / "none.png")]) == 2


def test_an_untitled_book_goes_by_the_heading_of_its_first_page():
    first = sheet(page(zone(99, "كتاب الرحلات", role=Role.HEADING)), name="a01.png")
    assert found(written("epub", [first]), "EPUB/package.opf", "//dc:title/text()") == [
        "كتاب الرحلات"
    ]
    assert found(written("epub"), "EPUB/package.opf", "//dc:title/text()") == ["a01"]
