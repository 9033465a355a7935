"""Repeats the experiments of the five papers on rendered and degraded glyphs."""
