"""Uses a PDF's own text where it agrees with the image, and our reading where it does not."""

from mirqam.core.assembly.text_layer.merging import with_text_layer

__all__ = ["with_text_layer"]
