"""From a line image to the pieces that may be glyphs."""
