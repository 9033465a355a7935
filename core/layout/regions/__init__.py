"""What a page is made of: pieces of lines, rows, pictures and blocks."""
