"""From a clean page to zones in reading order, and the lines in them."""
