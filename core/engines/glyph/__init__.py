"""Five published recognisers that read glyph by glyph. See docs/reference/methods.md."""
