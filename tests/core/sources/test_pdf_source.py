import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pikepdf
import pytest

from mirqam.core.errors import PasswordNeeded, SourceError
from mirqam.core.sources import open_source, source_from_bytes
from tests.files import pdf_of, shade

PAGE = (np.random.default_rng(1).random((351, 248)) > 0.3).astype(np.uint8) * 255
STAMP = b"BT /F 4 Tf 2 2 Td (Scanned) Tj ET"


def first_image(data, password=None):
    return source_from_bytes("book.pdf", data, password).image(0)


def altered(data, change):
    file = io.BytesIO()
    with pikepdf.open(io.BytesIO(data)) as pdf:
        change(pdf, pdf.pages[0].obj)
        pdf.save(file)
    return file.getvalue()


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("margin", [0, 17])
def test_rotated_and_cropped_scans_keep_their_pixels(rotate, margin):
    assert np.array_equal(first_image(pdf_of(PAGE, rotate=rotate, margin=margin)), PAGE)


@pytest.mark.parametrize("points", [0.01, 0.1234, 0.47, 1, 40, 3000])
def test_the_claimed_size_of_a_scan_does_not_matter(points):
    assert np.array_equal(first_image(pdf_of(PAGE, points=points)), PAGE)


def test_an_old_text_layer_is_not_drawn():
    assert np.array_equal(first_image(pdf_of(PAGE, more=b"3 Tr " + STAMP)), PAGE)


def test_a_stamp_leaves_the_scan_as_it_is():
    scan = np.tile(PAGE, (4, 4))
    image = first_image(pdf_of(scan, more=STAMP))
    assert np.array_equal(image[:-40], scan[:-40])
    assert not np.array_equal(image, scan)


def test_text_over_a_coarse_background_is_drawn_finely():
    assert first_image(pdf_of(PAGE, points=1, more=STAMP)).shape[0] == pytest.approx(1462, abs=1)


@pytest.mark.parametrize(("points", "least", "most"), [(5, 1e6, 2e6), (14_400, 1e7, 2e7)])
def test_absurd_pages_without_a_scan_are_scaled(points, least, most):
    def resize(pdf, page):
        page.MediaBox = page.CropBox = [0, 0, points, points]
        page.Contents = pdf.make_stream(STAMP)

    image = first_image(altered(pdf_of(PAGE), resize))
    assert least < image.size < most


def test_a_huge_embedded_image_is_refused():
    def swell(_, page):
        page.Resources.XObject.Im.Width = page.Resources.XObject.Im.Height = 30_000

    with pytest.raises(SourceError, match=r"book\.pdf is too large"):
        first_image(altered(pdf_of(PAGE), swell))


@pytest.mark.parametrize("password", [None, "meant for another file"])
def test_an_owner_locked_file_opens(password):
    lock = pikepdf.Encryption(owner="x", allow=pikepdf.Permissions(extract=False))
    assert np.array_equal(first_image(pdf_of(PAGE, encryption=lock), password), PAGE)


def test_a_password_is_asked_for_and_not_needed_again():
    data = pdf_of(PAGE, encryption=pikepdf.Encryption(owner="x", user="سر"))
    with pytest.raises(PasswordNeeded, match=r"book\.pdf is protected"):
        first_image(data)
    with pytest.raises(PasswordNeeded, match="wrong"):
        first_image(data, "guess")
    assert np.array_equal(first_image(source_from_bytes("book.pdf", data, "سر").data()), PAGE)


def test_a_truncated_or_pageless_file_is_named():
    with pytest.raises(SourceError, match=r"book\.pdf is damaged"):
        first_image(pdf_of(PAGE)[:2000])
    with pytest.raises(SourceError, match=r"book\.pdf (has no pages|is damaged)"):
        first_image(pdf_of())


def test_pages_are_read_in_place_from_several_threads(tmp_path):
    path = tmp_path / "كتاب قديم.TIF"
    path.write_bytes(b"junk before the header\n" + pdf_of(*map(shade, range(20))))
    source = open_source(path, in_place=True)
    with ThreadPoolExecutor(4) as threads:
        assert [image[0, 0] for image in threads.map(source.image, range(20))] == [*range(20)]
