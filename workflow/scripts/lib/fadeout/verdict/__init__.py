"""How much to sample, and whether to trust the result."""
