"""Measuring scripts. Run one from the tests folder: python -m benchmarks.NAME"""
