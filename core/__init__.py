"""The recognition library. Nothing here imports Qt."""
