"""The main window: it wires the panes together, and owns the menus and the files."""
