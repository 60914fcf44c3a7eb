"""Sizes of the majorities, disassortative levels."""

from fadeout.figures.vaccination.panels import majority_sizes

draw = majority_sizes
