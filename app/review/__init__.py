"""The whole book at once: its suspects, letters, matches, bookmarks and queries."""
