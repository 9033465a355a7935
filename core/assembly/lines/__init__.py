"""From the traces of a page to lines of text: reading, sifting, parting and joining."""
