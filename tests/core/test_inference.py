import sys
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from mirqam import resources
from mirqam.core.engines.neural import model
from mirqam.core.inference import Runner, has_onnx_runtime, integer_path, softmax

needs_onnx_runtime = pytest.mark.skipif(not has_onnx_runtime(), reason="OpenCV runs the networks")


def test_the_integer_copy_was_made_from_the_shipped_network():
    exact, copy = model.MODEL_PATH.read_bytes(), integer_path(model.MODEL_PATH).read_bytes()
    assert model.in_integers(exact, copy) == copy


@needs_onnx_runtime
@pytest.mark.parametrize("integers", [False, True])
def test_opencv_and_onnx_runtime_see_the_same(integers):
    onnx = (integer_path(model.MODEL_PATH) if integers else model.MODEL_PATH).read_bytes()
    scan = cv2.imdecode(np.fromfile(resources.ROOT / "sample" / "sample.png", np.uint8), 0)
    strip = 1 - cv2.resize(scan, (400, 480), interpolation=cv2.INTER_AREA)[None, 200:248] / 255
    ours, theirs = (
        softmax(Runner(onnx, choice).run(strip.astype(np.float32), "scores")[0][:, 0].T)
        for choice in (False, True)
    )
    assert np.abs(ours - theirs).max() < 0.05


@needs_onnx_runtime
def test_the_onnx_runtime_that_is_installed_has_no_telemetry():
    library = Path(find_spec("onnxruntime").origin).with_name("capi")
    [binary] = library.glob("onnxruntime_pybind11_state*")
    assert b"events.data.microsoft" not in binary.read_bytes()


@pytest.mark.parametrize("module", [None, SimpleNamespace(__version__="1.29.0")])
def test_a_missing_or_later_onnx_runtime_is_not_used(monkeypatch, module):
    monkeypatch.setitem(sys.modules, "onnxruntime", module)
    assert not has_onnx_runtime.__wrapped__()


@pytest.mark.parametrize(("system", "used"), [("linux", True), ("darwin", True), ("win32", False)])
def test_onnx_runtime_is_used_where_its_build_has_no_telemetry(monkeypatch, system, used):
    monkeypatch.setitem(sys.modules, "onnxruntime", SimpleNamespace(__version__="1.28.0"))
    monkeypatch.setattr(sys, "platform", system)
    assert has_onnx_runtime.__wrapped__() == used
