"""Trains the network that reads a line, and fits what goes with it."""
