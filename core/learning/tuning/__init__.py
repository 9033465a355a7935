"""Fits the network's top layers to a book."""
