"""The right-to-left editor, and the tools for proofreading in it."""
