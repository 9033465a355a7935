"""The default recogniser: a convolutional network that reads whole lines."""
