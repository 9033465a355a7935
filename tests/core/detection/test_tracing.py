"""From maps that are drawn here to traces, and from traces to cuts. No network is run."""

import cv2
import numpy as np
import pytest

from mirqam.core.detection.cutting import cut_out
from mirqam.core.detection.detector import CELL, CORE_BOTTOM, CORE_TOP, USUAL_REACH, Map
from mirqam.core.detection.mending import mended
from mirqam.core.detection.tracing import (
    DetectedLine,
    Detections,
    trace_lines,
    trace_rules,
    trace_turned_lines,
)
from mirqam.core.geometry import Box
from mirqam.core.layout.flattening import Flattening
from mirqam.core.recognition.junk import bounded

HEIGHT = 20


def level(y):
    return lambda x: y + 0 * x


def maps_of(*lines):
    """Each line is its ends and a function that gives the top of its body."""
    maps = np.full((len(Map), 150, 300), -5, np.float32)
    y, x = (np.indices(maps.shape[1:]) + 0.5) * CELL
    for left, right, top_at in lines:
        depth = y - top_at(x)
        core = (left < x) & (x < right) & (depth > CORE_TOP * HEIGHT)
        core &= depth < CORE_BOTTOM * HEIGHT
        maps[Map.CORE, core] = 5
        maps[Map.ABOVE :, core] = np.log(
            np.array([depth[core], HEIGHT - depth[core]]) / USUAL_REACH
        )
    return maps


def curve(left, right, y_at, height=HEIGHT):
    x = np.linspace(left, right, 20)
    return DetectedLine(x, y_at(x), height, 1)


@pytest.mark.parametrize(
    "top_at", [level(100), lambda x: 60 + 0.2 * x, lambda x: 100 + 40 * (x / 600) ** 3]
)
def test_a_trace_follows_the_middle_of_its_line(top_at):
    (trace,) = trace_lines(maps_of((40, 560, top_at)))
    x = np.linspace(40, 560, 9)
    assert (trace.left, trace.right, trace.height) == pytest.approx((40, 560, HEIGHT), abs=0.5)
    assert trace.middle_at(x) == pytest.approx(top_at(x) + HEIGHT / 2, abs=1.5)


def test_lines_that_touch_stay_apart_and_a_speck_is_no_line():
    maps = maps_of((40, 560, level(100)), (40, 560, level(118)), (100, 102, level(200)))
    maps[Map.CORE, 105:] = -5
    assert [round(trace.y.mean()) for trace in trace_lines(maps)] == [110, 128]


def test_a_turned_line_has_its_height_from_its_core():
    maps = maps_of()
    maps[Map.TURNED_CORE, 20:90, 100:104] = 5
    (trace,) = trace_turned_lines(maps)
    assert (trace.left, trace.right, trace.y[0], trace.height) == pytest.approx(
        (40, 180, 204, HEIGHT), abs=1
    )


def test_a_rule_is_followed_through_a_doubtful_stretch_but_not_made_of_one():
    odds = np.full((50, 200), -5, np.float32)
    odds[10:12, 20:180], odds[10:12, 90:110], odds[30:32, 20:180] = 3, -0.5, -0.5
    assert [(rule.left, rule.right) for rule in trace_rules(odds, HEIGHT, 1)] == [(40, 360)]


def test_a_short_line_slopes_as_the_rule_beside_it():
    rule, word = curve(0, 600, lambda x: 100 + 0.1 * x, 0), curve(280, 340, level(110))
    (line,) = mended(Detections([word], [], [rule], [], [], [])).lines
    assert line.y[[0, -1]] == pytest.approx([107, 113])


def test_the_edge_of_the_desk_does_not_bend_the_page():
    rules = [curve(50, 550, lambda x, y=y: y + 0.05 * x, 0) for y in range(100, 400, 40)]
    edge = curve(0, 600, lambda x: 420 - 0.2 * x, 0)
    detections = Detections([curve(50, 150, level(50))], [], [*rules, edge], [], [], [])
    plane = Flattening(detections, Box(0, 0, 600, 600))
    ends = plane.places_of([rules[-1].between(x, x + 20) for x in (50, 530)])
    assert np.ptp([end.top for end in ends]) <= 2


def test_a_cut_is_straight_and_knows_where_its_body_is():
    trace = curve(50, 550, lambda x: 100 + 40 * (x / 600) ** 2)
    page = np.full((300, 600), 255, np.uint8)
    cv2.polylines(
        page, [np.stack([trace.x, trace.y], axis=1).round().astype(np.int32)], False, 0, 3
    )
    cut = cut_out(page, trace)
    darkest = cut.image[:, 10:-10].argmin(axis=0)
    assert np.abs(darkest - np.mean(cut.body)).max() <= 2
    assert (cut.left, cut.body.height, len(cut.tops)) == (45, HEIGHT, cut.image.shape[1])


@pytest.mark.parametrize("y", [-30, 0, 99, 140])
def test_beyond_the_edge_of_a_page_lies_more_of_its_ground(y):
    cut = cut_out(np.full((100, 200, 3), (20, 40, 120), np.uint8), curve(-10, 220, level(y)))
    assert cut.image.shape[1] == 200
    assert cut.image.min() == 255


def test_a_picture_takes_the_bounds_of_its_shape_but_not_of_a_frame():
    page = np.full((600, 600), 255, np.uint8)
    page[100:300, 100:400] = np.random.default_rng(0).integers(0, 200, (200, 300))
    cv2.rectangle(page, (20, 20), (580, 580), 0, 2)
    found = bounded([Box(130, 160, 380, 330)], [Box(100, 400, 500, 420)], page, HEIGHT)
    assert found == [pytest.approx((100, 100, 400, 300), abs=3)]


@pytest.mark.parametrize(("odds", "traced"), [(-0.3, True), (-2, False)])
def test_a_near_miss_is_traced_as_doubtful(odds, traced):
    maps = maps_of((100, 112, level(100)))
    maps[Map.CORE][maps[Map.CORE] > 0] = odds
    assert [0.4 < trace.sureness < 0.5 for trace in trace_lines(maps)] == [True] * traced


def test_a_mark_that_is_believed_in_one_cell_alone_is_traced_whole():
    maps = maps_of((100, 112, level(100)))
    core = np.nonzero(maps[Map.CORE] > 0)
    maps[Map.CORE][core] = -0.5
    maps[Map.CORE][core[0][0], core[1][0]] = 0.1
    assert [trace.length for trace in trace_lines(maps)] == [12]


def test_a_rule_that_is_found_in_short_parts_still_shows_the_bend():
    def sag(x):
        return 300 + 60 * (x / 600) ** 2

    parts = [curve(x, x + 60, sag, 0) for x in range(20, 540, 75)]
    detections = Detections([curve(280, 320, level(100))], [], parts, [], [], [])
    plane = Flattening(detections, Box(0, 0, 600, 600))
    assert np.ptp([place.top for place in plane.places_of(list(parts))]) <= 3


def test_a_turned_line_is_given_room_at_its_ends():
    line = curve(100, 200, level(50))
    (turned,) = mended(Detections([], [line], [], [], [], [])).turned
    assert (turned.left, turned.right) == (95, 205)
