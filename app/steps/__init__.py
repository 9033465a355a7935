"""Shows how a glyph engine reads the selected word."""

from mirqam.app.steps.view import StepsView

__all__ = ["StepsView"]
