"""Largest connected subgraphs, disassortative levels."""

from fadeout.figures.vaccination.panels import largest_subgraphs

draw = largest_subgraphs
