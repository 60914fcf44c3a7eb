"""How the mean time to extinction τ is found."""
