"""Measuring scripts. Run one as `python -m tests.benchmarks.NAME`."""

import sys
from pathlib import Path

# Some draw their lines with the `training` package.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
