from dataclasses import replace

import cv2
import numpy as np
import pytest

from mirqam.core import pipeline
from mirqam.core.detection import detector, finder
from mirqam.core.detection.cutting import cut_track, line_of_track
from mirqam.core.detection.mending import mended
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cleaned_image, cut_line
from mirqam.core.detection.tracing import Detections
from mirqam.core.geometry import Box, Frame, Track
from mirqam.core.page import Line, Step, with_fonts_of
from mirqam.core.recognition.rereading import read_again
from tests import spoiling
from tests.core.layout.typesetting import Sheet, engine, straight
from tests.printing import accuracy

VOWELLED = [
    "ذَهَبَ الطَّالِبُ إِلَى الْمَكْتَبَةِ فِي الصَّبَاحِ الْبَاكِرِ",
    "وَقَرَأَ كِتَابًا جَدِيدًا عَنْ تَارِيخِ الْمُدُنِ الْقَدِيمَةِ",
    "ثُمَّ عَادَ مَسْرُورًا بِعِلْمٍ نَافِعٍ وَهُوَ شَاكِرٌ لِرَبِّهِ",
]
PLAIN = [
    "يجري الغلام إلى الجامع في جمع من رفاقه",
    "لكل كاتب أسلوب لا يشاركه فيه أحد آخر",
    "وجميع من في الحي يعرفون حديث جارهم",
    "كلما أطال الكلام كان أكثر خطأ وأقل نفعا",
]


def ink(image):
    return np.count_nonzero(image < 140)


def page_of(pixels, *steps_off):
    return PageImage(pixels, Frame(pixels.shape[1::-1], pixels.shape[1::-1]), frozenset(steps_off))


@pytest.fixture
def looks(monkeypatch):
    """The shape of each image that the network is given."""
    shapes, run = [], detector.Detector._tile_maps
    monkeypatch.setattr(
        detector.Detector,
        "_tile_maps",
        lambda self, image: shapes.append(image.shape) or run(self, image),
    )
    return shapes


@pytest.mark.parametrize(("texts", "pitch", "slack"), [(VOWELLED, 76, 0.03), (PLAIN, 52, 0.05)])
def test_each_line_is_isolated_with_its_own_ink_and_no_other(texts, pitch, slack):
    sheet, alone = Sheet(1000, 500), []
    for number, text in enumerate(texts):
        single = Sheet(1000, 500)
        for target in sheet, single:
            target.text(text, 950, 120 + number * pitch, 44)
        alone.append(ink(single.pixels))
    strips = [strip for line in sheet.read().lines for strip in cut_line(sheet.cleaned, line)]
    assert [ink(strip.isolated) for strip in strips] == pytest.approx(alone, rel=slack)


@pytest.fixture(scope="module")
def poem():
    sheet = Sheet(height=500)
    sheet.verses(200, 1100, sheet.paragraph(150, 1150, 80, 3), 2)
    return sheet, list(sheet.read().lines)


def test_a_stored_line_is_cut_again_as_it_was_read_and_without_the_detector(poem, looks):
    sheet, lines = poem
    assert [line.text.count("\t") for line in lines] == [0, 0, 0, 1, 1]
    for line in lines:  # Sizes come from the whole page, and are carried over.
        again = read_again(sheet.cleaned, line, engine())
        assert replace(again, chars=with_fonts_of(line.chars, again.chars)) == line
    assert not looks


def test_a_line_stored_without_its_tracks_is_found_again(poem):
    sheet, lines = poem
    cleaned = sheet.cleaned
    for line in lines:
        old = replace(line, tracks=())
        assert len(cut_line(cleaned, old)) == len(line.tracks)
        assert accuracy([line.text], [read_again(cleaned, old, engine()).text]) > 0.97


def test_lines_that_were_joined_or_split_are_cut_as_they_now_stand(poem):
    sheet, (first, second, *_) = poem
    joined = replace(
        first, box=Box.around([first.box, second.box]), chars=first.chars + second.chars
    )
    assert len(cut_line(sheet.cleaned, joined)) == 2
    word = first.words[1]
    (strip,) = cut_line(sheet.cleaned, replace(first, box=word.box, chars=word.chars))
    assert strip.box.width < word.box.width + first.box.height


@pytest.mark.parametrize("turns", [0, 1, 3])
def test_a_strip_stands_upright_and_leads_back_to_the_page(turns):
    upright = np.full((200, 300), 255, np.uint8)
    upright[85:95, 200:220] = 0
    pixels = np.ascontiguousarray(np.rot90(upright, turns))
    strip = cut_track(page_of(pixels), Track((50, 250), (100, 100), 40, turns))
    left, top, width, height = cv2.boundingRect(255 - strip.image)
    blot = Box(left, top, left + width, top + height)
    assert blot == Box(160, 19, 180, 29)
    assert not pixels[strip.to_page(blot).slices].any()
    assert strip.from_page(strip.to_page(blot)) == blot


def test_a_curved_line_is_straightened_unless_that_is_switched_off():
    sheet = Sheet(height=500)
    sheet.paragraph(100, 1200, 100, 5)
    x, y = np.meshgrid(np.arange(1300, dtype=np.float32), np.arange(500, dtype=np.float32))
    grey = cv2.remap(sheet.pixels, x, y - 45 * (1 - x / 1300) ** 2, cv2.INTER_LINEAR, None, 1)
    sheet.image.frombytes(grey.tobytes())
    lines = list(sheet.read().lines)
    assert len(lines) == 5

    def densest_row(*steps_off):
        return (cut_line(page_of(grey, *steps_off), lines[2])[0].image < 140).sum(axis=1).max()

    assert densest_row() > 1.4 * densest_row(Step.CURVES)


def test_a_leader_is_written_as_dots():
    sheet = Sheet(height=500)
    for y in range(100, 450, 70):
        sheet.text("باب في صفة الكتاب", 1200, y)
        sheet.text("٢٤٧", 100, y, anchor="ls")
        sheet.leader(200, 880, y)
    lines = list(sheet.read().lines)
    assert [line.text for line in lines] == ["باب في صفة الكتاب ..... ٢٤٧"] * 5
    assert read_again(sheet.cleaned, lines[0], engine()).text == lines[0].text


def test_traces_are_joined_at_cracks_parted_at_rules_and_cleared_of_marks():
    def spans(*lines, down=()):
        traces = [line_of_track(Track(ends, (y, y), height)) for ends, y, height in lines]
        return [
            (t.left, t.right) for t in mended(Detections(traces, [], [], list(down), [], [])).lines
        ]

    line = (0, 400), 100, 40
    assert spans(line, ((410, 600), 102, 40)) == [(0, 600)]
    assert spans(line, ((440, 600), 100, 40)) == [(0, 400), (440, 600)]
    assert spans(line, ((100, 160), 72, 15)) == [(0, 400)]
    assert spans(line, down=[straight(0, 200, 150)]) == [(0, 144), (156, 400)]


def test_a_box_off_the_page_gives_nothing():
    assert cut_line(Sheet(100, 100).cleaned, Line(Box(200, 200, 300, 240))) == []


def test_the_cleaned_image_has_the_lines_dark_on_white_and_nothing_else():
    sheet = Sheet(1000, 400)
    sheet.text(PLAIN[0], 950, 100)
    text = ink(sheet.pixels)
    sheet.rule(100, 300, 900, 300)
    shown = cleaned_image(page_of(spoiling.toned(sheet.pixels, (255, 255, 200), (20, 30, 90))))
    assert ink(shown) == pytest.approx(text, rel=0.3)
    assert shown[200:].min() == 255


def test_an_ordinary_page_is_searched_only_once_and_from_afar(looks):
    pipeline.read_image(spoiling.rotated(spoiling.sample(), 0.8), engine())
    [(rows, columns)] = looks
    assert rows * columns < 1_500_000


def test_tiles_meet_without_a_seam_and_bound_what_the_network_is_given(monkeypatch, looks):
    image = spoiling.sample(0.4)
    whole = detector.shipped_detector().maps(image)[detector.Map.CORE] > 0
    monkeypatch.setattr(detector, "TILE", 256)
    tiled = detector.shipped_detector().maps(image)[detector.Map.CORE] > 0
    assert np.sum(whole != tiled) < 0.02 * whole.sum()
    assert np.max(looks[1:]) <= 256 + 2 * detector.TILE_MARGIN


@pytest.mark.parametrize(("large", "small", "drop"), [(110, 22, 50), (80, 18, 46)])
def test_small_print_close_under_a_title_is_a_line_of_its_own(large, small, drop):
    sheet, title = Sheet(1200, 700), "رحلة الكتاب العربي"
    sheet.text(title, 1140, 140, large)
    sheet.text(PLAIN[0], 1140, 140 + drop, small)
    for n, text in enumerate(PLAIN[1:]):
        sheet.text(text, 1140, 400 + 60 * n, 30)
    assert [line.text for line in sheet.read().lines] == [title, *PLAIN]


def test_fine_print_on_a_sheet_so_large_that_it_seems_blank_is_found(monkeypatch):
    sheet = Sheet(900, 900)
    for y in range(60, 880, 30):
        sheet.text(PLAIN[0], 560, y, 13)
    monkeypatch.setattr(finder, "FIRST_AREA", 30_000)
    monkeypatch.setattr(finder, "NARROWEST", 100)
    assert len(page_of(sheet.pixels).detect().lines) == len(sheet.placed)
