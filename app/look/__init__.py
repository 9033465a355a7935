"""Colours, icons, fonts and language."""
