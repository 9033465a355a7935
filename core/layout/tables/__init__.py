"""Finds tables, with rules or without, and their cells."""
