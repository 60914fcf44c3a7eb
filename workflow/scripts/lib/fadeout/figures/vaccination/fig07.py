"""Edge density, disassortative levels."""

from fadeout.figures.vaccination.panels import adjacency

draw = adjacency
