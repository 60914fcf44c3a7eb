"""Prevalence and coverage, assortative levels."""

from fadeout.figures.vaccination.panels import time_series

draw = time_series
