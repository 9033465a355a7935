"""Groups the lines that were read into zones and tables, with their roles and reading order."""
