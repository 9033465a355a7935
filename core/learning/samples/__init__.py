"""From corrections, transcriptions and unchecked lines to the samples of a profile."""
