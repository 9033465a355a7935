"""Measuring scripts. Run one as `python -m tests.benchmarks.NAME`."""
