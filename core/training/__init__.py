"""Making the neural model. The modules that import PyTorch need the `train` extra."""
