"""Equal pixels give equal text, so only the lossy forms are also read."""

import errno
import io
import os
import random
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from rapidfuzz.distance import Levenshtein

from mirqam.core import limits, pipeline
from mirqam.core.engines.registry import create_engine
from mirqam.core.errors import SourceError
from mirqam.core.sources import open_source, source_from_bytes
from mirqam.core.sources.source import unreadable
from mirqam.core.sources.tiff import quietly
from tests.files import SAMPLE, encoded

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:PIL")
INK = np.kron(np.random.default_rng(1).random((8, 12)) < 0.3, np.ones((8, 8), bool))
PAGE = np.where(INK, 0, 255).astype(np.uint8)
IMAGE = Image.fromarray(PAGE)
BITS = Image.fromarray(~INK)
# What a camera stores under each orientation, for an upright picture.
STORED = {
    1: PAGE,
    2: PAGE[:, ::-1],
    3: PAGE[::-1, ::-1],
    4: PAGE[::-1],
    5: PAGE.T,
    6: np.rot90(PAGE),
    7: PAGE[::-1, ::-1].T,
    8: np.rot90(PAGE, -1),
}


def grey(data, index=0):
    pixels = source_from_bytes("page", data).image(index)
    assert pixels.dtype == np.uint8
    return np.asarray(Image.fromarray(pixels).convert("L"))


def tiff(pixels, **options):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, **options)
    return file.getvalue()


def on_nothing(level, mode):
    image = Image.new("L", IMAGE.size, level).convert(mode)
    image.putalpha(Image.fromarray(255 - PAGE))
    return image


def palette():
    image = Image.fromarray(INK.astype(np.uint8)).convert("P")
    image.putpalette([0, 0, 0, 0, 0, 0])
    return image


def exif(*entries):
    return b"Exif\0\0II*\0" + struct.pack("<IH", 8, len(entries)) + b"".join(entries) + bytes(4)


def entry(tag, kind, count, value):
    return struct.pack("<HHII", tag, kind, count, value)


DEEP = PAGE.astype(np.uint16) * 257
FORMS = {
    "png": lambda: encoded(IMAGE),
    "bmp": lambda: encoded(IMAGE.convert("RGB"), "BMP"),
    "webp": lambda: encoded(IMAGE, "WEBP", lossless=True),
    "jpeg 2000": lambda: encoded(IMAGE, "JPEG2000"),
    "jpeg 2000 codestream": lambda: encoded(IMAGE, "JPEG2000", no_jp2=True),
    "gif": lambda: encoded(IMAGE, "GIF"),
    "pbm": lambda: encoded(BITS, "PPM"),
    "1-bit png": lambda: encoded(BITS),
    "1-bit bmp": lambda: encoded(BITS, "BMP"),
    "group 3": lambda: encoded(BITS, "TIFF", compression="group3"),
    "group 4": lambda: encoded(BITS, "TIFF", compression="group4"),
    "1-bit, white is zero": lambda: tiff(INK, photometric="miniswhite"),
    "16-bit png": lambda: encoded(DEEP),
    "16-bit pgm": lambda: encoded(DEEP, "PPM"),
    "16-bit big-endian": lambda: tiff(DEEP, byteorder=">"),
    "16-bit, white is zero": lambda: tiff(~DEEP, photometric="miniswhite"),
    "16-bit big-endian, white is zero": lambda: tiff(
        ~DEEP, photometric="miniswhite", byteorder=">"
    ),
    "16-bit rgb": lambda: tiff(np.dstack([DEEP] * 3)),
    "16-bit planes": lambda: tiff(np.stack([DEEP] * 3), photometric="rgb", planarconfig="separate"),
    "16-bit with alpha": lambda: tiff(
        np.dstack([0 * DEEP, ~DEEP]), photometric="minisblack", extrasamples=["unassalpha"]
    ),
    "12 bits in 16": lambda: encoded(DEEP >> 4),
    "32-bit": lambda: tiff(DEEP.astype(np.uint32) * 65537),
    "float": lambda: tiff(PAGE.astype(np.float32) / 255),
    "float rgb": lambda: tiff(np.dstack([PAGE.astype(np.float32) / 255] * 3), photometric="rgb"),
    "bigtiff in tiles": lambda: tiff(PAGE, bigtiff=True, tile=(32, 32), compression="zlib"),
    "palette": lambda: encoded(IMAGE.convert("P")),
    "cmyk": lambda: encoded(IMAGE.convert("CMYK"), "TIFF"),
    "black on nothing": lambda: encoded(on_nothing(0, "RGB")),
    "grey and alpha": lambda: encoded(on_nothing(0, "L")),
    "white on nothing": lambda: encoded(on_nothing(255, "RGB")),
    "transparent palette": lambda: encoded(palette(), transparency=0),
    "unused alpha": lambda: encoded(np.dstack([PAGE] * 3 + [0 * PAGE])),
    "1 dpi": lambda: encoded(IMAGE, dpi=(1, 1)),
    "0 dpi": lambda: encoded(IMAGE, "TIFF", dpi=(0, 0)),
    "absurd dpi": lambda: encoded(IMAGE, dpi=(72, 9600)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_pixels(form):
    assert np.array_equal(grey(FORMS[form]()), PAGE)


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_jpeg(mode):
    assert np.array_equal(grey(encoded(IMAGE.convert(mode), "JPEG", progressive=True)) < 128, INK)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "AVIF"])
@pytest.mark.parametrize("orientation", STORED)
def test_exif_orientation(kind, orientation):
    tags = Image.Exif()
    tags[274] = orientation
    data = encoded(np.ascontiguousarray(STORED[orientation]), kind, exif=tags.tobytes())
    assert np.array_equal(grey(data) < 128, INK)


@pytest.mark.parametrize(
    "broken",
    [
        entry(271, 2, 5000, 90_000),
        entry(271, 2, 10, 90_000),
        entry(282, 2, 1, 0),
        entry(34665, 4, 1, 2**31),
        bytes(12),
    ],
)
def test_malformed_exif_keeps_its_orientation(broken):
    notes = exif(broken, entry(274, 3, 1, 6), entry(296, 3, 1, 2))
    assert np.array_equal(grey(encoded(STORED[6].copy(), "JPEG", exif=notes)) < 128, INK)


@pytest.mark.parametrize("notes", [b"Exif\0\0", b"Exif\0\0rubbish!", exif(entry(274, 3, 1, 99))])
def test_unusable_exif_is_ignored(notes):
    assert np.array_equal(grey(encoded(IMAGE, "JPEG", exif=notes)) < 128, INK)


@pytest.mark.parametrize("kind", ["TIFF", "PNG"])
def test_fax_gets_square_pixels(kind):
    assert np.array_equal(grey(encoded(~INK[::2], kind, dpi=(200, 100))) < 128, INK)


def test_turned_fax_is_stretched_along_its_stored_rows():
    data = encoded(STORED[6][::2].copy(), "TIFF", dpi=(200, 100), tiffinfo={274: 6})
    assert np.array_equal(grey(data) < 128, INK)


def test_lossy_forms_give_the_same_text():
    engine = create_engine()
    image = Image.open(SAMPLE).convert("L").crop((0, 360, 1600, 656))
    fax = image.resize((1600, 142), Image.Resampling.BOX).point(lambda v: 255 * (v > 140), "1")

    def text(data):
        return pipeline.read_image(source_from_bytes("page", data).image(0), engine)[0].text

    plain = text(encoded(image))
    assert len(plain) > 80
    for data in (
        encoded(image.convert("CMYK"), "JPEG"),
        encoded(fax, "TIFF", compression="group3", dpi=(204, 98)),
    ):
        assert Levenshtein.normalized_distance(text(data), plain) < 0.05


def test_heic():
    """The file is PAGE as ImageMagick wrote it, since the library that reads HEIC cannot write."""
    assert np.array_equal(grey(Path(__file__).with_name("blocks.heic").read_bytes()) < 128, INK)


def test_tiff_pages_differ_in_size_and_kind_and_thumbnails_are_not_pages():
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as writer:
        writer.write(PAGE)
        writer.write(PAGE[::8, ::8], subfiletype=1)
        writer.write(np.dstack([PAGE.T] * 3))
    assert len(source_from_bytes("book.tif", file.getvalue())) == 2
    assert np.array_equal(grey(file.getvalue(), 1), PAGE.T)


def tiff_of_parts(parts, code, **layout):
    """With parts that are compressed already."""
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as writer:
        writer.write(iter(parts), shape=(*PAGE.shape, 3), dtype="u1", compression=8, **layout)
    deflate = struct.pack("<HHIH", 259, 3, 1, 8)
    return file.getvalue().replace(deflate, deflate[:-2] + struct.pack("<H", code))


@pytest.mark.parametrize(("kind", "code"), [("WEBP", 50001), ("JPEG2000", 34712), ("PNG", 34933)])
@pytest.mark.parametrize("tiled", [False, True])
def test_a_tiff_whose_parts_are_images(kind, code, tiled):
    padded = np.pad(PAGE, ((0, 32), (0, 0)))
    tiles = [padded[y : y + 48, x : x + 48] for y in (0, 48) for x in (0, 48)]
    parts = tiles if tiled else [PAGE[:48], PAGE[48:]]
    parts = [encoded(np.dstack([part] * 3), kind, lossless=True) for part in parts]
    layout = {"tile": (48, 48)} if tiled else {"rowsperstrip": 48}
    assert np.array_equal(grey(tiff_of_parts(parts, code, **layout)), PAGE)


def test_a_tiff_in_an_unknown_compression_is_not_called_damaged():
    with pytest.raises(SourceError, match="rare kind of TIFF"):
        grey(tiff_of_parts([b"jxl"], 50002, rowsperstrip=64))


def test_a_cut_tiff_keeps_its_first_pages():
    pages = encoded(BITS, "TIFF", compression="group4", save_all=True, append_images=[BITS] * 2)
    source = source_from_bytes("book.tif", pages[: len(pages) * 5 // 6])
    assert np.array_equal(source.image(1), PAGE)
    with pytest.raises(SourceError, match=r"Page 3 of book\.tif is damaged"):
        source.image(2)


@pytest.mark.parametrize("name", ["scan.JPG", "scan.pdf", "scan", "مجلد قديم/صفحة ١.png"])
@pytest.mark.parametrize("in_place", [False, True])
def test_the_name_does_not_matter(tmp_path, name, in_place):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(encoded(IMAGE))
    source = open_source(path, in_place=in_place)
    assert np.array_equal(source.image(0), PAGE)
    assert source.data() == path.read_bytes()


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "BMP", "WEBP", "JPEG2000"])
def test_a_truncated_file_is_named(kind, capfd):
    data = encoded(np.random.default_rng(2).integers(0, 255, (200, 200), np.uint8), kind)
    with pytest.raises(SourceError, match="page is damaged or cut short"):
        grey(data[: len(data) // 2])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("data", "cause"), [(None, "does not exist"), (b"", "is empty"), (b"%!PS", "is not an image")]
)
def test_a_bad_file_is_named(tmp_path, data, cause):
    if data is not None:
        (tmp_path / "a.png").write_bytes(data)
    with pytest.raises(SourceError, match=rf"a\.png {cause}"):
        open_source(tmp_path / "a.png")


def test_a_name_that_windows_finds_invalid_does_not_exist(tmp_path):
    invalid = OSError(errno.EINVAL, "Invalid argument")
    assert "does not exist" in str(unreadable(tmp_path / "*.png", invalid))
    assert "Invalid argument" in str(unreadable(tmp_path, invalid))


def test_libtiff_is_silenced_where_it_cannot_be_called(monkeypatch, capfd):
    monkeypatch.setattr("mirqam.core.sources.tiff._remove_error_handler", lambda: False)
    with pytest.raises(ZeroDivisionError), quietly():
        os.write(2, b"complaint")
        raise ZeroDivisionError
    os.write(2, b"ours")
    assert capfd.readouterr().err == "ours"


def test_spoilt_bytes_raise_nothing_but_source_errors(capfd):
    rng, refused = random.Random(3), 0
    for form in FORMS.values():
        whole = form()
        for _ in range(6):
            data = bytearray(whole)
            data[rng.randrange(4, min(len(data), 200))] ^= 1 << rng.randrange(8)
            try:
                assert source_from_bytes("page", bytes(data)).image(0).dtype == np.uint8
            except SourceError:
                refused += 1
    assert refused > 10
    assert capfd.readouterr().err == ""


def chunk(body):
    return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))


def claiming(width, height):
    png = encoded(BITS)
    return png[:8] + chunk(b"IHDR" + struct.pack(">II", width, height) + png[24:29]) + png[33:]


@pytest.mark.parametrize("size", [(20_000, 20_000), (100_000, 100_000), (40_000, 10)])
def test_too_large_is_refused_from_its_header(size):
    with pytest.raises(SourceError, match=r"huge\.png is too large.*300 million pixels"):
        source_from_bytes("huge.png", claiming(*size))


def test_a2_at_600_dpi_passes():
    png = claiming(9921, 14031)[:33] + chunk(b"IDAT" + zlib.compress(bytes(1242 * 14031), 1))
    assert source_from_bytes("a2.png", png + chunk(b"IEND")).image(0).shape == (14031, 9921)


def test_too_many_pages(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAGES", 2)
    with pytest.raises(SourceError, match="more than 2 pages"):
        grey(encoded(BITS, "TIFF", save_all=True, append_images=[BITS] * 2))


def test_a_heif_of_the_general_brand_is_not_taken_for_avif():
    data = Path(__file__).with_name("blocks.heic").read_bytes()
    assert np.array_equal(grey(data[:8] + b"mif1" + data[12:]), grey(data))


@pytest.mark.parametrize("in_place", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"compression": "tiff_lzw"}, {"big_tiff": True}], ids=["raw", "lzw", "big"]
)
def test_each_page_of_a_tiff_is_opened_directly(tmp_path, options, in_place):
    first, *others = (Image.new("L", (8 + shade, 8), shade) for shade in range(5))
    first.save(tmp_path / "a.tif", save_all=True, append_images=others, **options)
    source = open_source(tmp_path / "a.tif", in_place=in_place)
    pages = [source.image(index) for index in (4, 0, 2)]
    assert [(page.shape[1], page.max()) for page in pages] == [(12, 4), (8, 0), (10, 2)]


def test_a_tiff_whose_pages_run_in_a_circle_ends():
    data = bytearray(encoded(BITS, "TIFF"))
    (start,) = struct.unpack_from("<I", data, 4)
    (count,) = struct.unpack_from("<H", data, start)
    struct.pack_into("<I", data, start + 2 + 12 * count, start)
    assert len(source_from_bytes("a.tif", bytes(data))) == 1
