"""Severity against maximum coreness."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.vaccination.panels import CORENESS, severity


def draw(table: pd.DataFrame) -> Figure:
    return severity(table, {"max_coreness": CORENESS})
