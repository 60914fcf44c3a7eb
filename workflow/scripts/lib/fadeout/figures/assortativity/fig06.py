"""PGP against its gamma surrogate."""

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.series import (
    LN_MTE,
    LOG_QSD,
    draw_degrees,
    draw_inset,
    draw_panel,
    legend_below,
)
from fadeout.figures.style import new_figure, note, panel_letters


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=3.4)
    draw_degrees(left, table[table["panel"] == "a"], "a", theory="gamma density")
    dynamics = table[table["panel"] != "a"]
    draw_panel(right, dynamics, "b")
    right.set(xlabel="$R_0$", ylabel=LN_MTE)
    draw_inset(right, dynamics, (0.17, 0.6, 0.42, 0.37), ("$I$", LOG_QSD))
    legend_below(right)
    panel_letters([left, right])
    if (table["role"] == "absent").any():
        note(right, "The PGP file is absent: surrogate alone")
    return figure
