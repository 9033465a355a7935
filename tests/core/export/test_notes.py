import io
import zipfile
from base64 import b64decode
from dataclasses import replace

import docx
import numpy as np
import pytest
from PIL import Image

from mirqam.core.editing.queries import with_query
from mirqam.core.export import FORMATS, Options, export
from mirqam.core.geometry import Box
from mirqam.core.page import Line, Role, Zone, ZoneKind
from mirqam.core.sheet import Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.files import page, pdf_of, shade, sheet, zone

LEFT_OUT = "Left out as a running head or page number"


def headed_sheets():
    source = source_from_bytes("a.pdf", pdf_of(*map(shade, range(5))))
    head = zone(0, "تاريخ الخط", role=Role.RUNNING_HEAD)
    pages = [
        page(head, zone(200, "نص."), zone(1500, f"{n}", role=Role.PAGE_NUMBER)) for n in "12345"
    ]
    return [Sheet(pages[index], Scan(source, index)) for index in (0, 1, 2, 4)]


def notes_of(sheets, folder, name, **options):
    export(sheets, folder / "out", name, Options(**options), (notes := []).append)
    return notes


@pytest.mark.parametrize("name", ["md", "epub", "docx", "odt", "html"])
def test_a_book_lists_the_heads_that_it_leaves_out(name, tmp_path):
    notes = notes_of(headed_sheets(), tmp_path, name, book=True)
    assert notes == [f"a.pdf (1-3, 5): {LEFT_OUT}: تاريخ الخط"]


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "mirqam"])
def test_every_format_lists_what_the_option_leaves_out(name, tmp_path):
    assert notes_of(headed_sheets(), tmp_path, name, running_heads=False) == [
        f"a.pdf (1-3, 5): {LEFT_OUT}: تاريخ الخط",
        f"a.pdf (1-3, 5): {LEFT_OUT}: 1 · 2 · 3 · 5",
    ]


def test_there_are_no_notes_where_nothing_is_left_out(tmp_path):
    assert notes_of(headed_sheets(), tmp_path, "docx") == []


def picture_in(path):
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            (data,) = (
                archive.read(name)
                for name in archive.namelist()
                if name.endswith(".png") and "humbnail" not in name
            )
    else:
        data = b64decode(path.read_text("utf-8").split("base64,")[1].split('"')[0].split()[0])
    return np.asarray(Image.open(io.BytesIO(data)).convert("L"))


@pytest.mark.parametrize("name", ["docx", "odt", "html", "epub", "md"])
def test_an_ignored_zone_stays_out_of_a_picture(name, tmp_path):
    picture = Zone(ZoneKind.PICTURE, Box(100, 100, 500, 400))
    boxes = Box(200, 200, 300, 250), Box(450, 50, 600, 150), Box(0, 0, 700, 700)
    scan = sheet(page(picture))
    ignoring = page(picture, *(Zone(ZoneKind.IGNORE, box) for box in boxes))
    (path,) = export([replace(scan, page=ignoring)], tmp_path / "out", name)
    wanted = np.full((300, 400), 128)
    wanted[100:150, 100:200] = wanted[:50, 350:] = 255
    assert np.array_equal(picture_in(path), wanted)


def test_a_query_on_a_line_that_is_left_out_is_still_a_comment(tmp_path):
    head, body = zone(0, "رأس", role=Role.RUNNING_HEAD), zone(99, "نص")
    head = replace(head, lines=(with_query(head.lines[0], 0, 3, "أهو رأس؟"),))
    body = replace(body, lines=(*body.lines, Line(Box(0, 200, 99, 240), query="حذفته")))
    notes_of([sheet(page(head, body))], tmp_path, "docx", running_heads=False)
    comments = docx.Document(tmp_path / "out").comments
    assert [comment.text for comment in comments] == ["«رأس» أهو رأس؟", "حذفته"]
