"""Trains the network that finds the lines of a page."""
