"""The image side of the window: the page, its zones, and the thumbnails."""
