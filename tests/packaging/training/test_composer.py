"""The composer's truth must be what it painted. Its lines here are solid bars."""

from random import Random

import numpy as np
import pytest

pytest.importorskip("fontTools", reason="needs the train extra")

from mirqam.core.detection.detector import Map
from mirqam.core.detection.tracing import trace_lines
from mirqam.core.geometry import Box
from training.detector import samples
from training.synthetic import artwork, blocks, camera, composer
from training.synthetic.bank import ABOVE, BELOW, BODY_HEIGHT, Bank, Slug
from training.synthetic.canvas import Canvas
from training.synthetic.pen import Pen

WHITE, BLACK, SIZE = (255, 255, 255), (0, 0, 0), 18


@pytest.fixture(autouse=True)
def plain_icons(monkeypatch):
    """In place of those from fonts that only a training machine has."""
    for name in "icon", "ornament":
        monkeypatch.setattr(artwork, name, lambda size, rng: np.eye(size, dtype=np.uint8) * 255)


def bar(length):
    body = np.full((BODY_HEIGHT, round(length * BODY_HEIGHT)), 255, np.uint8)
    return Slug(np.pad(body, ((ABOVE, BELOW), (0, 0))))


BANK = Bank([bar(length) for length in np.geomspace(0.4, 20, 40)])


def painted(block, seed):
    canvas = Canvas(samples.WIDTH, samples.HEIGHT, WHITE)
    block(Pen(canvas, BANK, Random(seed), SIZE, WHITE, BLACK, True), canvas.box.grown(-8))
    return canvas


@pytest.mark.parametrize("block", [blocks.paragraphs, blocks.table, blocks.form, blocks.listing])
@pytest.mark.parametrize("seed", range(3))
def test_the_maps_of_a_block_lead_back_to_its_lines(block, seed):
    canvas = painted(block, seed)
    straight = camera.Warp(*np.indices(canvas.marks.shape, np.float32)[::-1])
    maps = samples._maps(canvas, straight)[: len(Map)]
    maps[Map.CORE] = 10 * (maps[Map.CORE] - 0.5)
    found = sorted(trace.box for trace in trace_lines(maps))
    assert canvas.lines
    assert len(found) == len(canvas.lines)
    for _, body, left, right in canvas.lines:
        assert pytest.approx((left, body.top, right, body.bottom), abs=2.5) in found
    assert np.median(canvas.pixels[canvas.owners > 0]) == 0


@pytest.mark.parametrize("block", composer.BLOCKS, ids=lambda block: block.__name__)
def test_every_block_marks_what_it_paints(block):
    canvases = [painted(block, seed) for seed in range(6)]
    assert any(canvas.marks.any() for canvas in canvases)
    assert all(canvas.marks.any() or canvas.pixels.min() == 255 for canvas in canvases)


def test_samples_are_whole_and_follow_from_their_seed():
    for seed in range(60):
        image, maps = samples.sample(BANK, Random(seed))
        assert (image.shape, image.dtype) == ((samples.HEIGHT, samples.WIDTH, 3), np.uint8)
        assert np.isfinite(maps).all() and maps[: Map.ABOVE].max() <= 1 <= maps[-1].min()
    assert np.array_equal(image, samples.sample(BANK, Random(seed))[0])


def test_a_page_too_small_for_a_line_is_left_blank():
    assert not composer.compose(40, 12, SIZE, BANK, Random(0), Box(0, 0, 40, 12)).lines


def test_only_joins_are_drawn_out():
    ink = bar(3).ink.copy()
    ink[: ABOVE + 22, 40:60] = ink[ABOVE + 26 :, 40:60] = 0
    longer = Slug(ink).stretched(Random(0)).ink
    assert longer.shape[1] > ink.shape[1]
    assert np.count_nonzero(longer[ABOVE]) == np.count_nonzero(ink[ABOVE])
