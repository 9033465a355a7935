import numpy as np
import pytest

from mirqam.core import limits, pipeline
from mirqam.core.engines.neural.engine import NeuralEngine
from mirqam.core.errors import MirqamError
from mirqam.core.geometry import Box, BoxIndex
from mirqam.core.layout.tables import merged_cells
from tests.printing import NASKH, SAMPLE_TEXT, printed_page


def test_a_page_of_too_many_lines_is_refused_before_any_is_read(monkeypatch):
    image, _ = printed_page(SAMPLE_TEXT.split(), NASKH)
    monkeypatch.setattr(limits, "MAX_LINES", 3)
    monkeypatch.delattr(NeuralEngine, "read_line")
    with pytest.raises(MirqamError, match=r"more than 3 lines.*cut the image into parts"):
        pipeline.read_image(image, NeuralEngine())


def test_a_table_may_have_just_so_many_cells():
    def cells(rows, columns):
        walls, floors = np.ones((rows, columns - 1), bool), np.ones((rows - 1, columns), bool)
        return merged_cells(list(range(columns + 1)), list(range(rows + 1)), walls, floors)

    assert len(cells(200, 100)) == 20_000
    with pytest.raises(MirqamError, match="more than 20,000 cells"):
        cells(200, 101)


def test_the_index_finds_the_boxes_that_touch():
    boxes = [Box(0, 0, 10, 10), Box(20, 0, 30, 10), Box(0, 20, 10, 30)]
    assert BoxIndex(boxes).touching(Box(5, 5, 20, 19)) == [0, 1]
    assert BoxIndex([]).touching(boxes[0]) == []
