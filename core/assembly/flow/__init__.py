"""Text without coordinates: a page, or a whole book, as paragraphs, lists, verse and tables."""
