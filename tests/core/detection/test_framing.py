from dataclasses import replace

import cv2
import numpy as np
import pytest

from mirqam.core.detection import framing
from mirqam.core.detection.finder import LineFinder
from mirqam.core.detection.warp import straighten
from mirqam.core.geometry import Box, Frame, project
from mirqam.core.page import PageSettings, PageType, Step
from mirqam.core.recognition.reading import legibility as read
from tests import spoiling

PAGE = spoiling.sample(0.6)
HEIGHT, WIDTH = PAGE.shape
USUAL = PageSettings()
FRAME_STEPS = frozenset({Step.ORIENTATION, Step.PERSPECTIVE, Step.SPREAD, Step.SKEW, Step.SCALE})


def without(*steps):
    return PageSettings(steps_off=frozenset(steps))


def find_frames(image, settings, legibility=None):
    return framing.find_frames(image, settings, LineFinder(image).line_map, legibility or read)


def frame_of(image, settings=USUAL, legibility=None):
    (frame,) = find_frames(image, settings, legibility)
    return frame


def angle_of(frame):
    """Degrees clockwise at which the middle of the page lies in the source."""
    middle = np.divide(frame.size, 2)
    start, end = frame.points_to_source([middle, np.add(middle, (1, 0))])
    return np.degrees(np.arctan2(*(end - start)[::-1])).round(3) % 360


def test_a_straight_page_is_left_alone():
    assert frame_of(PAGE) == Frame((WIDTH, HEIGHT), (WIDTH, HEIGHT))


@pytest.mark.parametrize("degrees", [-15, -6.3, -0.8, 0.6, 2.5, 9, 15])
def test_skew_is_found(degrees):
    found = angle_of(frame_of(spoiling.rotated(PAGE, degrees)))
    assert found == pytest.approx(degrees % 360, abs=0.2)


def test_levelling_cuts_off_no_ink():
    tight = spoiling.rotated(PAGE, 12)[250:-250, 250:-250].copy()
    frame = frame_of(tight)
    ink = project(frame.matrix, np.argwhere(tight < 100)[:, ::-1])
    assert (ink >= 0).all() and (ink <= frame.size).all()


def test_two_words_are_not_turned_on_a_guess():
    words = np.pad(PAGE[110:190, 520:760], 200, constant_values=255)
    assert angle_of(frame_of(words)) == 0


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_quarter_turns_are_undone_together_with_skew(quarters):
    turned = spoiling.quarter_turned(spoiling.rotated(PAGE, 4), quarters)
    assert angle_of(frame_of(turned)) == pytest.approx(90 * quarters + 4, abs=0.15)


def test_an_upright_arabic_page_costs_one_reading():
    lines = []
    assert angle_of(frame_of(PAGE, legibility=lambda line, body: lines.append(line) or 0.95)) == 0
    assert len(lines) == 1


def latin_page():
    page = np.full((700, 900), 255, np.uint8)
    for row in range(10):
        cv2.putText(page, "TALL TEETH TELL THE TRUTH TO FEET", (60, 80 + 60 * row), 0, 1, 0)
    return page


@pytest.mark.parametrize("quarters", range(4))
def test_reading_settles_the_way_up_of_latin(quarters):
    turned = spoiling.quarter_turned(latin_page(), quarters)
    assert angle_of(frame_of(turned)) == 90 * quarters


def test_a_page_illegible_either_way_stays_as_it_came():
    page = spoiling.quarter_turned(latin_page(), 2)
    assert angle_of(frame_of(page, legibility=lambda line, body: 0.5 * read(line, body))) == 0


def test_the_users_turns_come_on_top():
    upside_down = spoiling.quarter_turned(PAGE, 2)
    frame = frame_of(upside_down, PageSettings(quarter_turns=1))
    assert np.array_equal(straighten(upside_down, frame), spoiling.quarter_turned(PAGE, 1))


def on_photo(corners, photo, points):
    own = np.float32(Box(0, 0, WIDTH, HEIGHT).corners)
    target = np.float32(corners) * np.float32(photo.shape[1::-1])
    return project(cv2.getPerspectiveTransform(own, target), points)


@pytest.mark.parametrize(
    ("corners", "desk"),
    [
        (spoiling.TILTED, {}),
        (spoiling.TILTED, {"desk": (240, 240, 240), "roughness": 2}),
        (((0.25, 0.05), (0.95, 0.2), (0.78, 0.96), (0.05, 0.8)), {"desk": (190, 170, 130)}),
        (((0.1, 0.2), (0.9, 0.04), (0.92, 0.97), (0.08, 0.8)), {}),
    ],
)
def test_the_sheet_is_found_in_a_photo(corners, desk):
    photo = spoiling.photographed(PAGE, corners, **desk)
    frame = frame_of(photo)
    found = frame.points_to_source(Box(0, 0, *frame.size).corners) / photo.shape[1::-1]
    assert found == pytest.approx(np.array(corners), abs=0.025)


def test_lines_and_margins_square_a_photo_that_shows_no_sheet():
    corners = (0.02, -0.01), (1, -0.05), (1.08, 1.07), (-0.07, 1.01)
    photo = spoiling.photographed(PAGE, corners, desk=(225, 218, 200), roughness=0)
    text = on_photo(corners, photo, Box(100, 250, 860, 1150).corners)
    x, y = project(frame_of(photo).matrix, text).T
    assert np.abs([y[0] - y[1], y[2] - y[3], x[1] - x[2], x[3] - x[0]]).max() < 15


def test_a_title_beside_a_white_box_is_not_taken_for_the_desk():
    slide = spoiling.toned(PAGE, 255, 60)
    slide[215:-40, 50:-50] = PAGE[215:-40, 50:-50]
    assert frame_of(slide).size == (WIDTH, HEIGHT)
    askew = spoiling.rotated(slide, 3, fill=60)
    assert frame_of(askew).size[1] >= HEIGHT
    assert frame_of(askew, PageSettings(PageType.PHOTO)).size[1] < HEIGHT - 200


@pytest.mark.parametrize("fold", [True, False])
def test_a_spread_is_split_right_page_first_and_each_levelled(fold):
    pages = (spoiling.rotated(PAGE, degrees, grow=False) for degrees in (1.2, -0.8))
    right, left = find_frames(spoiling.spread(*pages, fold), USUAL)
    middles = [page.points_to_source([np.divide(page.size, 2)])[0, 0] for page in (right, left)]
    assert middles == pytest.approx([1.5 * WIDTH, 0.5 * WIDTH], abs=30)
    assert (angle_of(right), angle_of(left)) == pytest.approx((1.2, 359.2), abs=0.2)


def test_a_spread_on_its_side_is_split_too():
    assert len(find_frames(spoiling.quarter_turned(spoiling.spread(PAGE, PAGE), 1), USUAL)) == 2


def with_heading(columns):
    columns[20:100, WIDTH // 2 : WIDTH // 2 + WIDTH] = PAGE[110:190]


def with_rule(columns):
    columns[230:1220, WIDTH - 1 : WIDTH + 2] = 0


def with_pale_grid(columns):
    columns[:, WIDTH - 1 : WIDTH + 2] = 210
    for row in (210, 510, 750, 1050):
        columns[row : row + 3] = 210


@pytest.mark.parametrize("join", [with_heading, with_rule, with_pale_grid])
def test_the_columns_of_a_wide_page_are_no_spread(join):
    columns = spoiling.spread(PAGE, PAGE, fold=False)
    join(columns)
    assert len(find_frames(columns, USUAL)) == 1


def test_a_table_is_never_split():
    assert len(find_frames(spoiling.spread(PAGE, PAGE), PageSettings(PageType.TABLE))) == 1


@pytest.mark.parametrize("scale", [0.25, 0.4, 2.2])
def test_text_is_brought_to_a_working_size(scale):
    page = spoiling.resized(spoiling.sample(), scale)
    assert 27 <= LineFinder(page).detect(frame_of(page)).line_height <= 77


def test_the_boxes_of_a_form_are_not_taken_for_large_type():
    form = np.full((2400, 1700), 255, np.uint8)
    for top in range(200, 2200, 200):
        for left in range(100, 1500, 130):
            cv2.rectangle(form, (left, top), (left + 100, top + 100), 0, 3)
    assert frame_of(form).size == (1700, 2400)


@pytest.mark.parametrize(
    ("step", "spoil"),
    [
        (Step.ORIENTATION, lambda page: spoiling.quarter_turned(page, 1)),
        (Step.PERSPECTIVE, lambda page: spoiling.photographed(page, shape=(1700, 1300))),
        (Step.SPREAD, lambda page: spoiling.spread(page, page)),
        (Step.SKEW, lambda page: spoiling.rotated(page, 5)),
        (Step.SCALE, lambda page: spoiling.resized(page, 0.5)),
    ],
)
def test_each_step_can_be_switched_off(step, spoil):
    image = spoil(PAGE)
    size = image.shape[1::-1]
    assert find_frames(image, without(*FRAME_STEPS)) == [Frame(size, size)]
    assert find_frames(image, without(*FRAME_STEPS - {step})) != [Frame(size, size)]
    assert find_frames(image, without(step)) != find_frames(image, USUAL)


def test_a_single_line_is_levelled_but_never_turned_over():
    line = spoiling.rotated(spoiling.quarter_turned(PAGE[220:280], 2), 3)
    frame = frame_of(line, replace(USUAL, page_type=PageType.LINE))
    assert angle_of(frame) == pytest.approx(3, abs=0.7)
