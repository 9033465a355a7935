import cv2
import numpy as np
import pytest

from mirqam import resources
from mirqam.core.engines.neural import model
from mirqam.core.engines.neural.weights import HEAD, layer_in
from mirqam.core.inference import integer_path
from mirqam.core.layout.lines import detector
from mirqam.core.layout.lines.detector import Detector, Map


@pytest.mark.parametrize("path", [model.MODEL_PATH, detector.MODEL_PATH], ids=lambda p: p.stem)
def test_each_integer_copy_was_made_from_the_shipped_network(path):
    """The head stays in floating point, so it is the same in both files."""
    ours, copied = (layer_in(file.read_bytes(), HEAD)[0] for file in (path, integer_path(path)))
    assert np.array_equal(ours, copied)


def test_the_detector_marks_the_same_lines_in_integers():
    scan = cv2.imdecode(np.fromfile(resources.ROOT / "sample" / "sample.png", np.uint8), 0)
    image = cv2.resize(scan, None, fx=0.4, fy=0.4, interpolation=cv2.INTER_AREA)
    exact, rough = (Detector(integers).maps(image)[Map.CORE] > 0 for integers in (False, True))
    assert (exact & rough).sum() > 0.95 * (exact | rough).sum()
