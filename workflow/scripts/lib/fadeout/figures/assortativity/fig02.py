"""Relative τ against assortativity and against the CV."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.marks import legend
from fadeout.figures.series import draw_inset, draw_panel
from fadeout.figures.style import new_figure, panel_letters


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=3.2)
    relative = r"$\log_{10}(\tau/\tau_0)$"
    by_alpha = table[table["panel"] != "b"]
    draw_panel(left, by_alpha, "a", theory="Eq. 14")
    left.set(xlabel=r"assortativity $\alpha$", ylabel=relative)
    draw_inset(left, by_alpha, (0.14, 0.1, 0.38, 0.33), (r"$\alpha$", relative))
    legend(left, loc="upper right")
    draw_panel(right, table[table["panel"] == "b"], "b", theory="Eq. 14")
    right.set(xlabel=r"degree CV $\epsilon$", ylabel=relative)
    legend(right, loc="lower left")
    panel_letters([left, right])
    return figure
