"""What can only be settled once the text has been read."""
