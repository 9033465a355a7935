"""A searchable PDF is fit for an archive: PDF/A, of a fair size, and easy to find a place in."""

import io
import subprocess
from dataclasses import replace

import cv2
import numpy as np
import pikepdf
import pypdfium2
import pytest
from pikepdf import Dictionary, Name, OutlineItem
from PIL import Image, ImageCms, TiffImagePlugin

from mirqam.core.export import Options, export
from mirqam.core.geometry import Box, Frame
from mirqam.core.page import Role
from mirqam.core.sheet import Details, Sheet
from mirqam.core.sources import Scan, source_from_bytes
from tests.core.export.test_pdf_leaks import everything_in, saved
from tests.files import SAMPLE, SIZE, drawn, encoded, needs, page, pdf_of, shade, sheet, zone

PAGE = page(zone(400, "ذَهَبَ الطالب إلى المكتبة في الصباح الباكر", doubtful="الطالب"))
SMALL = replace(page(), frame=Frame((240, 200), (240, 200)))


@pytest.fixture
def written(tmp_path):
    def write(*sheets, tell=None, **options):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.pdf"
        return export(sheets, path, "pdf", Options(**options), tell)[0]

    return write


def sheets_of(data, *indices, found=PAGE):
    source = source_from_bytes("in.pdf", data)
    return [Sheet(found, Scan(source, index)) for index in indices or range(len(source))]


def status(path):
    with pikepdf.open(path) as pdf:
        return pdf.open_metadata().pdfa_status


def shown(path, size):
    own = pypdfium2.PdfDocument(path.read_bytes())[0]
    image = own.render(size[0] / own.get_width()).to_pil().convert("RGB")
    return np.asarray(image.crop((0, 0, *size))).astype(int)


def colour_scan():
    """Part of the sample page, with red print at its top, on grained yellow paper."""
    ink = 1 - np.asarray(Image.open(SAMPLE).convert("L"), float)[200:840, 300:1100, None] / 255
    colours = np.where(np.arange(len(ink))[:, None, None] < 320, (170, 20, 20), (20, 20, 30))
    grain = np.random.default_rng(1).normal(0, 6, ink.shape)
    return (ink * colours + (1 - ink) * (235, 225, 195) + grain).clip(0, 255).astype(np.uint8)


def blank_sheet(data):
    scan = Scan(source_from_bytes("scan", data))
    size = scan.image().shape[1::-1]
    return Sheet(replace(page(), frame=Frame(size, size)), scan)


def photograph():
    """The page on a dark desk, seen at a slant, and as it is found there."""
    corners = np.float32([(300, 250), (1150, 300), (1350, 1650), (150, 1600)])
    to_page = cv2.getPerspectiveTransform(corners, np.float32(Box(0, 0, *SIZE).corners))
    pixels = cv2.warpPerspective(drawn(PAGE), np.linalg.inv(to_page), (1500, 1900), borderValue=60)
    return replace(PAGE, frame=Frame((1500, 1900), SIZE, tuple(to_page.ravel()))), pixels


def first_part():
    """PDF/A-1a, which has no device's colours and so needs no profile."""
    with pikepdf.open(io.BytesIO(pdf_of(shade(9), shade(99)))) as pdf:
        for one in pdf.pages:
            grey = Dictionary(WhitePoint=[0.9505, 1, 1.089])
            one.Resources.XObject.Im.ColorSpace = [Name.CalGray, grey]
        with pdf.open_metadata() as meta:
            meta["pdfaid:part"], meta["pdfaid:conformance"], meta["dc:title"] = "1", "A", "قديم"
        return saved(pdf)


@needs("verapdf")
def test_verapdf_accepts_what_is_claimed(written):
    scan, (slanted, photo) = colour_scan(), photograph()
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    kinds = [
        encoded(scan, "JPEG", icc_profile=profile),
        encoded(Image.fromarray(scan).convert("CMYK"), "JPEG"),
        encoded(scan, "JPEG2000", quality_layers=[40]),
        encoded(scan, "JPEG2000", quality_layers=[40], no_jp2=True),
        encoded(scan, "TIFF", compression="jpeg"),
    ]
    old_text = pdf_of(shade(9), shade(9), more=b"BT /F 9 Tf 3 Tr (old) Tj ET")
    details = Details("عنوان <b>", "مؤلف", cover=encoded(scan))
    titled = sheet(
        page(zone(99, "الباب", role=Role.HEADING), zone(999, "٧", role=Role.PAGE_NUMBER))
    )
    paths = {
        written(sheet(PAGE), titled, *map(blank_sheet, kinds), mark_suspects=True): "2B",
        written(blank_sheet(kinds[0]), sheet(slanted, encoded(photo)), small=True): "2B",
        written(*sheets_of(old_text), details=details): "2B",
        written(*sheets_of(first_part()), details=details): "1B",
        written(*sheets_of(first_part(), 1)): "1B",
        written(*sheets_of(first_part(), 1), *sheets_of(old_text, 0), sheet(PAGE)): "2B",
    }
    again = written(*sheets_of(written(sheet(PAGE), mark_suspects=True).read_bytes()))
    paths[again] = "2B"
    assert {path: status(path) for path in paths} == paths
    report = subprocess.run(["verapdf", "--format", "text", "-v", *paths], capture_output=True)
    assert [line.split()[0] for line in report.stdout.splitlines()] == [b"PASS"] * len(paths), (
        report
    )


@pytest.mark.parametrize("more", [b"BT /F 9 Tf 9 9 Td (Shown) Tj ET", b"0 0 0 1 k 0 0 1 1 re f"])
def test_what_may_not_conform_is_not_claimed(written, more):
    assert status(written(*sheets_of(pdf_of(shade(200)), found=SMALL))) == "2B"
    assert status(written(*sheets_of(pdf_of(shade(200), more=more), found=SMALL))) == ""


def test_the_loss_of_pdf_a_is_told(written):
    other, notes = pdf_of(shade(200), more=b"BT /F 9 Tf 9 9 Td (Shown) Tj ET"), []
    assert status(written(*sheets_of(first_part()), *sheets_of(other), tell=notes.append)) == ""
    assert notes == ["in.pdf: The original is PDF/A, but this copy cannot be."]


def tiled(pixels):
    """A TIFF whose one tile is a JPEG."""
    tile, tags = encoded(pixels, "JPEG", quality=50), TiffImagePlugin.ImageFileDirectory_v2()
    tags.update({256: 800, 257: 640, 258: (8, 8, 8), 259: 7, 262: 6, 277: 3})
    tags.update({322: 800, 323: 640, 324: 400, 325: len(tile)})
    return (b"II*\0\x08\0\0\0" + tags.tobytes(8)).ljust(400, b"\0") + tile


STORED = {
    "jp2": (lambda scan: encoded(scan, "JPEG2000", quality_layers=[30]), 0),
    "codestream": (lambda scan: encoded(scan, "JPEG2000", quality_layers=[30], no_jp2=True), 3),
    "rgb strips": (lambda scan: encoded(scan[:-3, :-5], "TIFF", compression="jpeg"), 0),
    "grey strips": (lambda scan: encoded(scan[..., 1], "TIFF", compression="jpeg"), 0),
    "turned": (lambda scan: encoded(scan, "TIFF", compression="jpeg", tiffinfo={274: 6}), 0),
    "tile": (tiled, 3),
}


@pytest.mark.parametrize("name", STORED)
def test_compressed_scans_do_not_double_in_size(written, name):
    store, most_change = STORED[name]
    one = blank_sheet(data := store(colour_scan()))
    path, pixels = written(one), np.atleast_3d(one.scan.image()).astype(int)
    assert path.stat().st_size < 2 * len(data)
    assert abs(shown(path, pixels.shape[1::-1]) - pixels).mean() <= most_change + 0.5


@pytest.mark.parametrize("in_pdf", [False, True])
def test_a_small_file_keeps_its_print_and_its_colours(written, in_pdf):
    one = blank_sheet(data := encoded(scan := colour_scan(), "JPEG", quality=90))
    one = replace(one, page=replace(one.page, zones=(zone(99, "نص عربي", right=700),)))
    path = written(
        *sheets_of(written(one).read_bytes(), found=one.page) if in_pdf else [one], small=True
    )
    assert path.stat().st_size < len(data) / 5
    result, ink = shown(path, (800, 640)), scan[..., 1] < 120
    assert ((result[..., 1] < 120) != ink).sum() < 0.15 * ink.sum()
    for part in np.s_[:300], np.s_[340:]:
        for where in ink[part], ~ink[part]:
            assert abs(np.median(result[part][where] - scan[part][where], axis=0)).max() < 15


@pytest.mark.parametrize("store", [encoded, pdf_of])
def test_a_photograph_becomes_a_flat_sheet_of_paper(written, store):
    (found, pixels), notes = photograph(), []
    path = written(sheet(found, store(pixels)), tell=notes.append)
    own = pypdfium2.PdfDocument(path.read_bytes())[0]
    assert own.get_size() == pytest.approx((612, 792))
    flat = np.asarray(own.render(2).to_pil().convert("L").resize(SIZE))
    assert np.mean((flat < 128) != (drawn(PAGE) < 128)) < 0.005
    left, _, right, top = own.get_textpage().get_charbox(1)
    assert PAGE.zones[0].box.grown(9).contains((left + right) / 2 / 0.51, (792 - top) / 0.495)
    assert notes and notes[0].startswith("scan.png: The photograph is flattened")
    whole = written(sheet(found, store(pixels)), straighten=False)
    assert np.median(shown(whole, (150, 190))[:9]) == 60


def test_a_photograph_with_no_sheet_found_in_it_loses_nothing(written):
    corners = np.float32([(90, 0), (1200, 0), (1250, 1600), (40, 1600)])
    to_page = cv2.getPerspectiveTransform(corners, np.float32(Box(0, 0, *SIZE).corners))
    pixels = np.full(SIZE[::-1], 250, np.uint8)
    pixels[700:740, 5:30] = 0  # Outside the page's frame.
    found = replace(PAGE, frame=Frame(SIZE, SIZE, tuple(to_page.ravel())))
    own = pypdfium2.PdfDocument(written(sheet(found, encoded(pixels))).read_bytes())[0]
    assert (own.render(1, grayscale=True).to_numpy() < 99).sum() > 150


def places(path):
    with pikepdf.open(path) as pdf:

        def listed(items):
            return [
                (
                    one.title,
                    pdf.pages.index(pikepdf.Page(one.destination[0])),
                    *listed(one.children),
                )
                for one in items
            ]

        title = str(pdf.docinfo.get(Name.Title, ""))
        return title, [one.label for one in pdf.pages], listed(pdf.open_outline().root)


def test_headings_become_bookmarks_and_printed_numbers_labels(written):
    def leaf(heading, number):
        zones = [zone(200, heading, role=Role.HEADING), zone(300, "نص الصفحة هنا.")]
        zones += [zone(1500, number, role=Role.PAGE_NUMBER)] if number else []
        return sheet(page(*zones))

    leaves = leaf("الباب الأول", ""), leaf("فصل في الماء", "١"), leaf("الباب الثاني", "٢")
    marks = [("الباب الأول", 0, ("فصل في الماء", 1)), ("الباب الثاني", 2)]
    assert places(written(*leaves)) == ("", ["[1]", "1", "2"], marks)
    details = Details("عنوان", language="fa", cover=encoded(shade(9)))
    covered = written(leaves[2], details=details)
    assert places(covered) == ("عنوان", ["الغلاف", "2"], [("الباب الثاني", 1)])
    with pikepdf.open(covered) as pdf:
        assert pdf.Root.Lang == "fa"


def test_chosen_and_merged_pages_keep_what_applies_and_no_more(written):
    with pikepdf.open(io.BytesIO(pdf_of(*map(shade, (10, 20, 30, 40))))) as pdf:
        pdf.docinfo.Title = "كتاب"
        ranges = [0, {"/S": Name.r}, 1, {"/P": "SECRET"}, 2, {"/S": Name.D, "/St": 41}]
        pdf.Root.PageLabels = Dictionary(Nums=ranges)
        pdf.Root.Dests = Dictionary(last=[pdf.pages[3].obj, Name.XYZ, 0, 9.5, None])
        with pdf.open_outline() as outline:
            outline.root.extend([OutlineItem("أول", 0), OutlineItem("SECRET", 1)])
            outline.root[1].children.append(OutlineItem("ثالث", 2))
            outline.root[1].children[0].children.append(OutlineItem("رابع", Name.last))
        data = saved(pdf)
    path = written(*sheets_of(data, 0, 2, 3), sheet(PAGE))
    assert places(path) == ("كتاب", ["i", "41", "42", "4"], [("أول", 0), ("ثالث", 1, ("رابع", 2))])
    assert b"SECRET" not in everything_in(path.read_bytes())
    assert places(written(*sheets_of(data, 2), *[sheet(PAGE), sheet(PAGE)]))[0] == ""
