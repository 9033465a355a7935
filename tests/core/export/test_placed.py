"""The formats that give every word a box."""

import json
import os
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from mirqam.core.export import export
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import encoded, line, page, rich_page, sheet, turned, zipped, zone

SCHEMAS = os.environ.get("MIRQAM_SCHEMAS")
PAGE, PIXELS = turned(rich_page(), 93)
SHEET = sheet(PAGE, encoded(PIXELS), 'a "scan" & <more>.png')
LINES = [" ".join(line.text.split()) for line in PAGE.lines]


def tree(tmp_path, name, *sheets):
    return etree.parse(export(sheets or [SHEET], tmp_path / "out.xml", name)[0])


def assert_on_ink(boxes):
    for left, top, right, bottom in boxes:
        assert PIXELS[top:bottom, left:right].mean() < 100


def assert_unique(ids):
    assert len(ids) == len(set(ids)) > 50


def test_json_has_the_fixed_shape_in_the_pixels_of_the_scan(tmp_path):
    (path,) = export([SHEET, sheet(page())], tmp_path / "out.json", "json")
    record = json.loads(path.read_bytes())
    first, blank = record["pages"]
    assert (record["version"], first["width"], first["height"], blank["zones"]) == (
        1,
        1600,
        1200,
        [],
    )
    assert [zone["kind"] for zone in first["zones"]] == [zone.kind for zone in PAGE.zones]
    lines = [line for zone in first["zones"] for line in zone["lines"]]
    assert [line["text"] for line in lines] == [line.text for line in PAGE.lines]
    assert all("".join(char["text"] for char in line["chars"]) == line["text"] for line in lines)
    chars = [char for line in lines for char in line["chars"] if char["text"].strip()]
    assert_on_ink(char["box"] for char in chars)
    assert [char["confidence"] for char in chars if char["suspect"]] == [0.4]


def test_hocr(tmp_path):
    root = tree(tmp_path, "hocr", SHEET, SHEET)
    lines = root.xpath("//*[@class='ocr_line']")
    assert [" ".join(word.text for word in line) for line in lines] == LINES * 2
    titles = root.xpath("//*[@class='ocrx_word']/@title")
    assert_on_ink(map(int, title.split(";")[0].split()[1:]) for title in titles)
    assert_unique(root.xpath("//@id"))
    (declared,) = root.xpath("//*[@name='ocr-capabilities']/@content")
    assert set(root.xpath("//@class")) < set(declared.split())


def test_alto(tmp_path):
    root = tree(tmp_path, "alto", SHEET, SHEET)
    lines = root.iterfind(".//{*}TextLine")
    assert ["".join(part.get("CONTENT", " ") for part in line[1:]) for line in lines] == LINES * 2
    sizes = (
        [int(word.get(key)) for key in ("HPOS", "VPOS", "WIDTH", "HEIGHT")]
        for word in root.iterfind(".//{*}String")
    )
    assert_on_ink((x, y, x + width, y + height) for x, y, width, height in sizes)
    assert_unique(root.xpath("//@ID"))
    assert root.findtext(".//{*}fileName") == SHEET.scan.source.name


def test_page_xml(tmp_path):
    root, text = tree(tmp_path, "page"), "{*}TextEquiv/{*}Unicode"
    lines = root.findall(".//{*}TextLine")
    assert [line.findtext(text) for line in lines] == LINES
    assert [" ".join(w.findtext(text) for w in line.iterfind("{*}Word")) for line in lines] == LINES
    for outline in root.iterfind(".//{*}Word/{*}Coords"):
        xs, ys = zip(*(map(int, p.split(",")) for p in outline.get("points").split()), strict=True)
        assert_on_ink([(min(xs), min(ys), max(xs), max(ys))])
    assert root.xpath("//@regionRef") == [region.get("id") for region in root.find("{*}Page")[1:]]
    assert_unique(root.xpath("//@id"))
    assert len(root.findall(".//{*}TableRegion//{*}TableCellRole")) == 7


def points(text):
    return [tuple(map(int, point.split(","))) for point in text.split()]


@pytest.mark.parametrize("degrees", [0, 180])
def test_baselines_run_from_the_left_under_the_letters_that_stand_on_them(tmp_path, degrees):
    own = line("دار جميل", 100)
    chars = [replace(c, box=c.box._replace(bottom=128)) if c.text in "دا" else c for c in own.chars]
    one = replace(zone(100, "x"), lines=(replace(own, chars=tuple(chars)),))
    found, pixels = turned(page(one), degrees)
    wanted = [(212, 1472), (100, 1472)] if degrees else [(988, 128), (1100, 128)]
    page_xml, alto = (tree(tmp_path, n, sheet(found, encoded(pixels))) for n in ("page", "alto"))
    assert points(page_xml.find(".//{*}TextLine")[1].get("points")) == wanted
    assert page_xml.find(".//{*}TextLine")[1].tag.endswith("}Baseline")
    assert points(alto.find(".//{*}TextLine").get("BASELINE")) == wanted


def test_each_page_names_its_own_image(tmp_path):
    packed = source_from_bytes("book.zip", zipped({"b.png": encoded(PIXELS)}))
    sheets = sheet(page(), name="a.png"), Sheet(PAGE, Scan(packed))
    root = tree(tmp_path, "alto", *sheets)
    names = {one.get("fileIdentifierLocation"): one.text for one in root.iter("{*}fileIdentifier")}
    assert [names[one.get("ID")] for one in root.iter("{*}Page")] == ["a.png", "b.png"]
    assert root.find(".//{*}fileName") is None
    assert tree(tmp_path, "page", sheets[1]).find("{*}Page").get("imageFilename") == "b.png"


class LocalSchemas(etree.Resolver):
    def resolve(self, url, _, context):
        return self.resolve_filename(str(Path(SCHEMAS, Path(url).name)), context)


@pytest.mark.skipif(not SCHEMAS, reason="set MIRQAM_SCHEMAS as CONTRIBUTING.md says")
@pytest.mark.parametrize("name", ["alto", "page"])
def test_the_published_schemas(tmp_path, name):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalSchemas())
    schema = etree.XMLSchema(etree.parse(Path(SCHEMAS, f"{name}.xsd"), parser))
    for one in (SHEET, sheet(page())):
        schema.assertValid(tree(tmp_path, name, one))
