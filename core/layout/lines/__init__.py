"""Finds the lines of a page with a small network, and cuts them out for an engine."""
