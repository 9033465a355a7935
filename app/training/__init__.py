"""The Training menu: teaching on Save, glyphs, the training set, profiles and deep training."""
