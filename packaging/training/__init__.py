"""Makes the shipped models. It is not installed, and needs the `train` extra."""
