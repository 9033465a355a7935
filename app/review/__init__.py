"""The views of the whole book: suspects, letters, matches, bookmarks and proposed changes."""
