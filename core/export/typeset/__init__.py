"""Sets pages as a word processor's document, for Word, ODT and the preview to write or draw."""
