"""Separate handwritten letters, as on boxed forms and worksheets."""
