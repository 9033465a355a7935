import pickle
import zipfile

import numpy as np
import pytest

from mirqam.core import limits
from mirqam.core.errors import SourceError
from mirqam.core.sources import files_in, open_source, source_from_bytes
from tests.files import encoded, pdf_of, shade, zipped


def shades(source):
    return [source.image(index)[9, 9] for index in range(len(source))]


def png(number):
    return encoded(shade(number))


def test_pages_come_in_natural_order_and_other_files_are_ignored(tmp_path):
    files = {
        "ج10/1.png": png(7),
        "ج2/10.PNG": png(6),
        "ج2/٩.pdf": pdf_of(shade(4), shade(5)),
        "p10.png": png(3),
        "p2.png": png(2),
        "../p1.png/": b"",
        "__MACOSX/p2.png": b"x",
        "._p2.png": b"x",
        "ComicInfo.xml": b"<x/>",
    }
    (path := tmp_path / "book.cbz").write_bytes(zipped(files))
    source = open_source(path, in_place=True)
    assert shades(source) == [2, 3, 4, 5, 6, 7]
    assert shades(pickle.loads(pickle.dumps(source))) == [2, 3, 4, 5, 6, 7]
    assert source.data() == path.read_bytes()
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("encoding", ["utf-8", "cp720"])
def test_names_whose_encoding_is_not_declared(encoding):
    name = "صفحة.png".encode(encoding)
    data = zipped({"x" * (len(name) - 4) + ".png": png(1)})
    data = data.replace(b"x" * (len(name) - 4) + b".png", name)
    assert source_from_bytes("a.zip", data).member_name(0) == "صفحة.png"


def test_a_damaged_file_costs_only_its_page():
    source = source_from_bytes("a.zip", zipped({"1.png": png(1)[:50], "2.png": png(2)}))
    assert source.image(1)[0, 0] == 2
    with pytest.raises(SourceError, match=r"a\.zip/1\.png is damaged"):
        source.image(0)


def test_an_archive_inside_is_reported_and_not_unpacked():
    source = source_from_bytes(
        "a.zip", zipped({"1.png": png(1), "2.cbz": zipped({"1.png": png(2)})})
    )
    with pytest.raises(SourceError, match=r"a\.zip/2\.cbz is an archive"):
        source.image(1)


def with_entry_field(data, offset, value):
    place = data.index(b"PK\1\2") + offset
    return data[:place] + value + data[place + len(value) :]


ONE = zipped({"1.png": png(1)})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (ONE[:-30], "is damaged"),
        (zipped({}), "not an archive of images"),
        (zipped({"[Content_Types].xml": b"", "word/1.png": png(1)}), "not an archive of images"),
        (with_entry_field(ONE, 8, b"\1"), "has a password"),
        (zipped({"1.png": png(1)}, zipfile.ZIP_BZIP2), "packed in a rare way"),
        (with_entry_field(ONE, 24, (600 * 10**6).to_bytes(4, "little")), "more than 500 MB"),
        (b"Rar!\x1a\7\0" + bytes(99), "unpack it"),
    ],
    ids=range(7),
)
def test_a_refusal_names_its_cause(data, message):
    with pytest.raises(SourceError, match=message):
        source_from_bytes("a.zip", data)


@pytest.mark.parametrize(("limit", "value"), [("MAX_UNPACKED", 2 * len(png(1))), ("MAX_PAGES", 2)])
def test_the_limits_hold_for_all_files_together(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(SourceError, match=r"a\.zip (unpacks to|has) more than"):
        source_from_bytes("a.zip", zipped({f"{n}.png": png(1) for n in range(3)}))


def test_a_file_larger_than_it_claims_is_not_unpacked():
    data = with_entry_field(zipped({"1.png": png(1) + bytes(10**7)}), 24, b"\0\1\0\0")
    with pytest.raises(SourceError, match="is damaged"):
        source_from_bytes("a.zip", data).image(0)


def test_a_folder_lists_only_the_zips_that_hold_pages(tmp_path):
    (tmp_path / "fonts.zip").write_bytes(zipped({"a.ttf": b""}))
    (tmp_path / "pages.zip").write_bytes(ONE)
    assert files_in(tmp_path) == [tmp_path / "pages.zip"]


@pytest.mark.parametrize("ground", [255, 30])
@pytest.mark.parametrize("packed", [False, True])
def test_a_long_screenshot_is_cut_between_its_lines(ground, packed):
    rows = np.arange(33_000) % 110 < 70
    pixels = np.where(rows[:, None] & (np.arange(60) % 6 < 3), 128, ground).astype(np.uint8)
    data = zipped({"1.png": encoded(pixels)}) if packed else encoded(pixels)
    source = source_from_bytes("long", data)
    pages = [source.image(index) for index in range(len(source))]
    # Stored documents rely on these very cuts.
    assert [len(page) for page in pages] == [6022, 6600, 6600, 6600, 7178]
    assert np.array_equal(np.vstack(pages), pixels)
    assert all((page[:9] == ground).all() for page in pages[1:])
    assert len(source_from_bytes("short", encoded(pixels[:32_000]))) == 1
