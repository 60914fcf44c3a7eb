"""Sizes of the majorities, assortative levels."""

from fadeout.figures.vaccination.panels import majority_sizes

draw = majority_sizes
