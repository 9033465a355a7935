"""Recognisers: each turns the image of one line into characters."""
