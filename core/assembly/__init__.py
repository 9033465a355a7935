"""What reaches beyond one page's pixels: a PDF's own text, a book's flow, and tables' values."""
