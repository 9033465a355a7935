"""Makes the training data whose truth is exact: text, lines set in type, and whole pages."""
