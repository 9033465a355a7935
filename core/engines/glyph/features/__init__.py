"""The numbers by which each paper describes a glyph."""
