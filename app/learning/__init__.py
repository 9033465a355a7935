"""Learning in the window: its controller, its menu and its dialogs."""
