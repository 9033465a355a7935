import cv2
import numpy as np
import pytest
from skimage import measure

from mirqam.core.engines.glyph.features import chain, moments, outline, structure
from mirqam.core.engines.glyph.features.outline import BODIES, body_of
from mirqam.core.engines.glyph.segmentation import normaliser, segmenter
from mirqam.core.engines.letters.engine import LETTERS
from mirqam.core.image import binarise
from tests import printing


def letter(text):
    return normaliser.clip(binarise(printing.printed(text, size=60)) // 255)


def central(ink):
    return moments.central_moments(moments.raw_moments(ink))


def blots():
    return (np.random.default_rng(0).random((20, 17, 23)) > 0.55).astype(np.uint8)


def test_hu_moments_agree_with_opencv():
    expected = [cv2.HuMoments(cv2.moments(blot)).ravel() for blot in blots()]
    np.testing.assert_allclose(moments.hu_moments(central(blots())), expected, 1e-5, 1e-25)


def test_moments_accumulated_by_column_are_those_of_the_window():
    ink = letter("سعد")
    accumulated = moments.central_moments(moments.column_moments(ink)[9:40].sum(axis=0))
    np.testing.assert_allclose(accumulated, central(ink[:, 9:40]), atol=1e-9)


def test_only_the_signs_tell_a_letter_from_its_mirror_image():
    ink = letter("ح")
    own, mirrored = (moments.accumulative_features(central(each)) for each in (ink, ink[:, ::-1]))
    np.testing.assert_allclose(own[:7], mirrored[:7])
    assert (own[7:] * mirrored[7:]).tolist() == [-1, -1, -1, 1]


@pytest.mark.parametrize("degrees", [-20, -10, 0, 15, 25])
def test_the_search_finds_the_slant(degrees):
    square, rows = np.zeros((1, 16, 16), np.uint8), np.arange(16)
    square[0, rows, np.rint(7.6 + np.tan(np.radians(degrees)) * (rows - 7.5)).astype(int)] = 1
    assert np.degrees(normaliser.find_slants(square)[0]) == pytest.approx(degrees, abs=5)
    upright = normaliser.correct_slant(square)[0]
    assert upright.sum() == 16
    assert upright.any(axis=0).sum() <= 2


def test_scaling_keeps_a_thin_stroke_whole():
    square = normaliser.to_square(normaliser.thin(letter("س")))
    assert square.shape == (16, 16)
    assert measure.label(square).max() == 1


def test_the_euler_number_agrees_with_scikit_image():
    found = [structure.euler_number(blot) for blot in blots()]
    assert found == [measure.euler_number(blot, connectivity=2) for blot in blots()]


def test_the_sixteen_features_of_a_plain_shape():
    corner = np.zeros((10, 20), np.uint8)
    corner[:-1, 0] = corner[-1, 1:] = 1
    (found,) = structure.structural_features([corner])
    ratios = [5 / 45, 0, 13 / 37, 10 / 40, 5, 13 / 10, 5 / 13, 0, 5 / 10, 0]
    np.testing.assert_allclose(found, [0.5, 28 / 172, 20, 40, *ratios, 1, 1])


@pytest.mark.parametrize(
    ("text", "group"), [("و", "NONE"), ("خ", "ABOVE"), ("ب", "BELOW"), ("ج", "MIDDLE")]
)
def test_letters_are_grouped_by_their_dots(text, group):
    assert structure.group_of(letter(text)).name == group


def test_pairs_are_kept_as_in_the_papers_example():
    raw = "5454543454596565454545656565676767670707070701019"
    kept = "545454345495654545456565656767676707070707010" + "9"
    assert "".join(map(str, chain.keep_pairs([int(n) for n in raw]))) == kept


def test_the_chain_starts_at_the_top_right_and_follows_every_branch():
    rows = ["....#", "...#.", "###..", "...#.", "....#"]
    skeleton = np.array([[c == "#" for c in row] for row in rows], np.uint8)
    code = chain.chain_code(skeleton)
    assert code == [5, 5, 9, 4, 4, 9, 7, 9]
    assert chain.at_important_points(code) == [5, 9, 4, 9, 7, 9]


def test_the_iteration_matrix_adds_the_running_counts():
    expected = np.zeros((9, 9))
    expected[4, [4, 5]] = 3, 1
    expected[5, [4, 5]] = 1, 1
    expected[8, [4, 5, 8]] = 2, 1, 1
    assert (chain.iteration_matrix([5, 4, 5, 6, 5, 4, 9]) == expected).all()


def test_the_chain_gives_85_inputs_for_16_bodies():
    (row,) = chain.chain_features([letter("ح")])
    assert (len(row), row[:81].max(), row[81:].sum()) == (85, 1, pytest.approx(1))
    assert len(BODIES) == 16
    assert {body_of(text) for text in (*LETTERS, "لأ")} == set(BODIES)


def test_the_bitmap_ends_in_its_deviation():
    ink = np.zeros((70, 50), np.uint8)
    ink[:, :10] = 1
    (row,) = outline.with_deviation(outline.binary_bitmaps([ink]))
    assert row.tolist() == [1, 0, 0, 0, 0] * 7 + [pytest.approx(0.4)]


def test_projection_finds_lines_words_and_characters():
    page, _ = printing.printed_page(["بيت", "لعل"] * 12, printing.NASKH)
    ink = binarise(page[:600])
    lines = segmenter.find_lines(ink)
    words = [segmenter.find_words(ink[top:bottom]) for top, bottom in lines]
    assert (len(lines), sum(map(len, words))) == (2, 24)
    teeth = np.ones((9, 30), np.uint8)
    teeth[:7, 4:12] = teeth[:7, 16:26] = 0
    assert segmenter.find_characters(teeth) == [(21, 30), (8, 21), (0, 8)]
