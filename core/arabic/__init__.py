"""What the rest of the library needs to know about Arabic text."""
