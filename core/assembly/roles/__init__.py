"""The part that each line plays on its page."""
