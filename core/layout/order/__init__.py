"""Divides a page into columns, and puts all that it holds in reading order."""
