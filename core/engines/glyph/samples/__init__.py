"""The glyphs that a method learns from: those of fonts, and those that people labelled."""
