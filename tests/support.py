"""What tests and benchmarks share."""

import importlib.util
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("MIRQAM_SHARED", Path(__file__).parents[2] / "shared"))
DATA = SHARED / "data"

needs_shared = pytest.mark.skipif(
    not DATA.is_dir(), reason="needs the real scans that MIRQAM_SHARED names"
)
needs_torch = pytest.mark.skipif(
    importlib.util.find_spec("torch") is None, reason="needs the train extra"
)


def score(pairs, mode="default"):
    """The yardstick's figures for (truth, output) pairs: `cer`, `wer` and `missed`, in percent."""
    return yardstick().score(pairs, mode)


def yardstick():
    spec = importlib.util.spec_from_file_location("score", SHARED / "tools" / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
