"""Where the pages lie in an image: the steps that move, turn and scale."""
