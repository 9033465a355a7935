"""The window and the command line. Nothing here recognises text."""
