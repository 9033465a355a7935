"""Five published recognisers that read glyph by glyph. docs/methods.md describes them."""
