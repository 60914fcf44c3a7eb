"""How long the infection lasts."""
