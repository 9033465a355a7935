"""From an image to a straight page and its lines."""
