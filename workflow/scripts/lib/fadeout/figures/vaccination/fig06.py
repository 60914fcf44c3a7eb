"""Edge density, assortative levels."""

from fadeout.figures.vaccination.panels import adjacency

draw = adjacency
