"""Severity against assortativity and spectral radius."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.vaccination.panels import ASSORTATIVITY, SPECTRAL_RADIUS, severity


def draw(table: pd.DataFrame) -> Figure:
    return severity(table, {"r": ASSORTATIVITY, "realized_spectral_radius": SPECTRAL_RADIUS})
