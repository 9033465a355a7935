"""Makes the network that finds the structure of a page."""
