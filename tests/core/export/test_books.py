"""The continuous book, in each format that has one."""

import io
import re
import subprocess
import zipfile
from pathlib import Path

import docx
import pytest
from lxml import etree
from markdown_it import MarkdownIt

from mirqam.core.export import Details, Options, export, write
from tests.core.export.test_details import DETAILS, emphatic
from tests.files import book_pages, needs, page, sheet, without_controls, zone

SHEETS = [sheet(one, name="رحلة & <كتاب>.png") for one in book_pages()]
NOTES = ["الزاد طعام السفر.", "هي قرطبة، وكانت يومئذ دار الملك.", "من الوافر."]
JOINED = "الوادي الذي [ص ١٢] وصفه لنا"
HALVES = ["فما ضل الركاب", "ولا طال الطريق"]
EPUBCHECK = Path("/usr/share/java/epubcheck.jar")


def written(name, sheets=SHEETS, **options):
    file = io.BytesIO()
    write(sheets, file, name, Options(book=True, **options))
    return file


def part(file, name):
    return etree.fromstring(zipfile.ZipFile(file).read(name))


def text_of(element):
    return "".join(element.itertext()).strip()


def values(root, path):
    return root.xpath(path, namespaces={key: uri for key, uri in root.nsmap.items() if key})


def test_word():
    file = written("docx")
    document, body = docx.Document(file), part(file, "word/document.xml")
    styled = [(paragraph.style.name, paragraph.text) for paragraph in document.paragraphs]
    assert [text for style, text in styled if style == "Heading 1"] == [
        "الباب الأول",
        "الباب الثاني",
    ]
    assert ("Heading 2", "فصل في الزاد") in styled
    assert JOINED in text_of(body) and "كتاب الرحلات" not in text_of(body)
    assert not values(body, "//w:pageBreakBefore")
    marks = values(body, "//w:r[w:rPr/w:rStyle/@w:val='PageMarker']/w:t/text()")
    assert marks == ["[ص ١١]", "[ص ١٢]", "[ص ١٣]"]
    notes = part(file, "word/footnotes.xml")
    keys = values(body, "//w:footnoteReference/@w:id")
    assert [text_of(*values(notes, f"w:footnote[@w:id={key}]")) for key in keys] == NOTES
    assert (
        values(body, "//w:r[w:footnoteReference]/preceding-sibling::w:r[1]")[1].findtext("{*}t")
        == "وخرجنا من المدينة"
    )
    assert [cell.text for cell in document.tables[0].rows[1].cells][::2] == HALVES
    used = set(
        values(body, "//w:pStyle/@w:val | //w:rStyle/@w:val") + values(notes, "//w:pStyle/@w:val")
    )
    assert used <= set(values(part(file, "word/styles.xml"), "//@w:styleId"))


def test_word_lists():
    file = written("docx")
    numbering, found = part(file, "word/numbering.xml"), []
    for item in values(part(file, "word/document.xml"), "//w:p[w:pPr/w:numPr]"):
        depth, key = values(item, "w:pPr/w:numPr/*/@w:val")
        (kind,) = values(numbering, f"w:num[@w:numId={key}]/w:abstractNumId/@w:val")
        level = f"w:abstractNum[@w:abstractNumId={kind}]/w:lvl[@w:ilvl={depth}]"
        found.append((*values(numbering, f"{level}/*/@w:val")[1:3], text_of(item)))
    assert found == [
        ("decimal", "%1-", "ماء يكفيه"),
        ("bullet", "•", "في قربة"),
        ("bullet", "•", "أو في جرة"),
        ("decimal", "%1-", "خبز يابس"),
        ("arabicAbjad", "(%1)", "الأولى في البر"),
        ("arabicAbjad", "(%1)", "الثانية في البحر"),
    ]


def test_odt():
    body = part(written("odt"), "content.xml")
    assert [text_of(note) for note in values(body, "//text:note-body")] == NOTES
    assert values(body, "//text:h/@text:outline-level") == ["1", "2", "1"]
    assert values(body, "//text:list//text:list//text:p/text()") == ["في قربة", "أو في جرة"]
    assert [text_of(cell) for cell in values(body, "//table:table-row")[1]][::2] == HALVES
    assert JOINED in text_of(body) and not values(body, "//@fo:break-before")


@needs("soffice")
@needs("pdftotext")
def test_libreoffice_sets_the_notes_at_the_foot_and_counts_the_lists(tmp_path):
    files = [
        export(SHEETS, tmp_path / f"{n}.{n}", n, Options(book=True))[0] for n in ("docx", "odt")
    ]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], check=True, capture_output=True)
    for file in files:
        boxes = subprocess.check_output(["pdftotext", "-bbox", file.with_suffix(".pdf"), "-"])
        words = re.findall(
            r'xMax="([\d.]+)" yMax="([\d.]+)">(.*)</', without_controls(boxes.decode())
        )
        places = {word[::-1]: (float(x), float(y)) for x, y, word in words}
        assert places["طعام"][1] > 700 > places["البحر"][1]
        assert places["سرينا"][0] == pytest.approx(places["فما"][0], abs=1)
        assert places["وعدنا"][1] == places["سرينا"][1]
        assert places["وعدنا"][0] < 298 < places["دليل"][0]
        assert any(word.strip("()") == "ب" for word in places)


def test_a_web_page_links_each_note_both_ways():
    tree = etree.HTML(written("html").getvalue().decode())
    marks = tree.xpath("//a[@role='doc-noteref']")
    notes = [tree.xpath("//*[@id=$key]", key=mark.get("href")[1:])[0] for mark in marks]
    assert [text_of(note) for note in notes] == [
        f"({n}) {t}" for n, t in zip("١٢٣", NOTES, strict=True)
    ]
    assert [note.find(".//a").get("href")[1:] for note in notes] == [m.get("id") for m in marks]


def test_epub():
    file = written("epub")
    archive, package = zipfile.ZipFile(file), part(file, "EPUB/package.opf")
    assert file.getvalue()[30:58] == b"mimetypeapplication/epub+zip"
    assert package.findtext(".//{*}title") == "رحلة & <كتاب>"
    assert package.find("{*}spine").get("page-progression-direction") == "rtl"
    listed = {f"EPUB/{name}" for name in package.xpath("//@href")}
    assert listed == set(archive.namelist()[2:]) - {"EPUB/package.opf"}
    first, second = (part(file, f"EPUB/{name}") for name in package.xpath("//@idref"))
    assert JOINED in text_of(first) and text_of(second.find("{*}body")).startswith("[ص ١٣]\nالباب")
    assert len(values(first, "//*[@epub:type='footnote']")) == 3
    links = list(part(file, "EPUB/nav.xhtml").iter("{*}a"))
    assert [link.text for link in links] == [
        "الباب الأول",
        "فصل في الزاد",
        "الباب الثاني",
        "١١",
        "١٢",
        "١٣",
    ]
    for link in links:
        name, key = link.get("href").split("#")
        assert link.text in text_of(*part(file, f"EPUB/{name}").xpath("//*[@id=$key]", key=key))


@needs("java")
@pytest.mark.skipif(not EPUBCHECK.exists(), reason="needs epubcheck")
@pytest.mark.parametrize("is_blank", [False, True])
def test_epubcheck_finds_no_fault(tmp_path, is_blank):
    sheets = [*SHEETS, *emphatic(), sheet(page(zone(99, "عمر \ufd41")))]
    options = Options(mark_suspects=True, details=Details() if is_blank else DETAILS)
    (path,) = export([sheet(page())] if is_blank else sheets, tmp_path / "a.epub", "epub", options)
    done = subprocess.run(
        ["java", "-jar", EPUBCHECK, "--failonwarnings", path], capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")


def rendered(source):
    return etree.HTML(MarkdownIt().enable(["table", "strikethrough"]).render(source))


def test_markdown():
    source = written("md").getvalue().decode()
    assert re.findall(r"(?m)^\[\^(\d)\]: (.*)", source) == list(zip("123", NOTES, strict=True))
    assert "المدينة[^2] عند" in source
    tree = rendered(source)
    assert tree.xpath("//h1/text()") == ["الباب الأول", "الباب الثاني"]
    assert tree.xpath("//ol//ul/li/text()") == ["في قربة", "أو في جرة"]
    assert JOINED in text_of(tree)
    assert {*HALVES, "*٣٠|"} < set(tree.xpath("//td/text()"))
    assert tree.find(".//img").get("src").startswith("data:image/png")


@pytest.mark.parametrize("reflow", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "# a",
        "> a",
        "+ a",
        "7) a",
        "---",
        "===",
        "```",
        "a_b_ *c* ~~d~~",
        "[a](b) ![c](d)",
        "<i>&amp;\\",
        "[a]: b",
    ],
)
def test_text_stays_text_in_markdown(text, reflow):
    source = written("md", [sheet(page(zone(99, text, "z " + text, text + " z")))], reflow=reflow)
    tree = rendered(source.getvalue().decode())
    assert {element.tag for element in tree.iter()} <= {"html", "body", "p", "br"}
    assert text_of(tree).split() == f"{text} z {text} {text} z".split()


def test_persian_is_labelled_as_persian():
    sheets = [sheet(page(zone(99, "این یک کتاب است")))]
    assert docx.Document(written("docx", sheets)).core_properties.language == "fa"
    assert part(written("epub", sheets), "EPUB/package.opf").findtext(".//{*}language") == "fa"
    assert (
        values(part(written("odt", sheets), "styles.xml"), "//@style:language-complex")[-1] == "fa"
    )
