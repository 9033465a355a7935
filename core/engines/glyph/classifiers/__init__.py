"""Classifiers on rows of features. They know nothing of images or of Arabic."""
