"""Largest connected subgraphs, assortative levels."""

from fadeout.figures.vaccination.panels import largest_subgraphs

draw = largest_subgraphs
