"""Word documents."""

from mirqam.core.export.word.body import write

__all__ = ["write"]
