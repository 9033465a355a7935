"""The probabilistic neural network that uses a lesson at once."""
