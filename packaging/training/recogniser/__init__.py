"""Trains the network that reads a line, and makes its lexicons and confidence model."""
