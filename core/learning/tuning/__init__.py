"""Fits the network itself to a book: its top layers, or with PyTorch all of it."""
