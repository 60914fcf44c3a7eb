"""Relative τ against assortativity and against the CV."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import draw_inset, draw_panel, legend_below
from fadeout.figures.style import new_figure, panel_letters


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=3.5)
    relative = r"$\log_{10}(\tau/\tau_0)$"
    by_alpha = table[table["panel"] != "b"]
    draw_panel(left, by_alpha, "a", theory="Eq. 14")
    left.set(xlabel=r"assortativity $\alpha$", ylabel=relative)
    draw_inset(left, by_alpha, (0.15, 0.13, 0.4, 0.38), (r"$\alpha$", relative))
    legend_below(left)
    draw_panel(right, table[table["panel"] == "b"], "b", theory="Eq. 14")
    right.set(xlabel=r"degree CV $\epsilon$", ylabel=relative)
    legend_below(right)
    panel_letters([left, right])
    return figure
